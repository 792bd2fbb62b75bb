// The rule by which a grammar finds the encoding that an input declares for itself.
#pragma once

#include <string>
#include <string_view>

#include "engine/match/matcher.hpp"

namespace parse::cli {

class EncodingDeclaration {
 public:
  EncodingDeclaration(Runtime& runtime, const Value& rule);

  // What the rule keeps from the first bytes of an input. Empty if it does not match.
  std::string find(std::string_view head);

  bool is_independent() { return plan_.is_independent(true).yes; }
  // After this, any thread may call `find`.
  void share() { shared_ = plan_.share(); }

 private:
  Plan plan_;
  std::shared_ptr<const SharedPlan> shared_;
};

}  // namespace parse::cli
