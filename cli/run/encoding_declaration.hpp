// The rule by which a grammar finds the encoding that an input declares for itself.
#pragma once

#include <string>
#include <string_view>

#include "engine/match/matcher.hpp"

namespace parse {

class EncodingDeclaration {
 public:
  EncodingDeclaration(Runtime& runtime, const Value& rule);

  // What the rule keeps from the first bytes of an input. Empty if it does not match.
  std::string find(std::string_view head) const;
  // Whether several threads may call `find`.
  bool parallel() const { return plan_.parallel(); }

 private:
  Plan plan_;
};

}  // namespace parse
