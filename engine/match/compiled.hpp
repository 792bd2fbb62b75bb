// Rules taken as far towards machine code as they can go, and one way to run them whichever matcher serves.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/interpreter/interpreter.hpp"
#include "engine/native/native_matcher.hpp"
#include "engine/rules/builder.hpp"

namespace parse {

struct CompiledRules {
  Value rules;
  bool exact_case = false;
  std::unique_ptr<RuleTree> tree;  // null if the rules cannot be analysed
  std::unique_ptr<NativeRules> native;
  std::string reason;  // why there is no machine code

  // Gives false, and the reason, where the rules cannot be compiled.
  bool analyse(Runtime& runtime, const Reach& reach, const BuildOptions& options);
  // Machine code if that is wanted and possible, and else portable code.
  void generate_code(bool wants_machine_code);
  bool has_machine_code() const { return native && !native->portable; }
};

class Runner {
 public:
  Runner(Runtime& runtime, const CompiledRules& rules, const StateOptions& options)
      : state(runtime, options), interpreter(state), rules_(rules) {
    if (rules.native) native_.emplace(*rules.native, state, interpreter);
  }

  // Before a series of runs from one place in the caller.
  void measure_stack() {
    if (native_) native_->measure_stack();
  }
  // After the subject has been given its content. See NativeMatcher::start_subject for `slack`.
  void start_subject(std::string_view original, std::size_t slack = 0, bool follows_line_end = false) {
    state.restart(original, follows_line_end);
    if (native_) native_->start_subject(slack);
  }
  // Whether the rules succeed from the state's position.
  bool succeeds() {
    return (native_ ? native_->run() : interpreter.run(rules_.rules, rules_.exact_case)) == Verdict::matched;
  }

  MatchState state;
  Interpreter interpreter;

 private:
  const CompiledRules& rules_;
  std::optional<NativeMatcher> native_;
};

}  // namespace parse
