// What compiled rules take for granted: that certain words keep their values, and certain series their content. Only
// code that is made while the rules run can break that, so only rules with such code need to check.
#pragma once

#include "engine/code/constants.hpp"
#include "engine/rules/rule_scan.hpp"

namespace parse {

class Premises {
 public:
  Premises(Runtime& runtime, const RuleScan& scan, Constants& constants);

  bool hold(Runtime& runtime, const Constants& constants) const;

 private:
  struct Premise {
    Constant subject;
    Constant expected;
  };

  std::vector<Premise> words_;
  std::vector<Premise> contents_;
};

}  // namespace parse
