// Runs compiled rules on a match state.
#pragma once

#include <exception>

#include "engine/interpreter/interpreter.hpp"
#include "engine/native/lookout.hpp"
#include "engine/native/machine_code.hpp"
#include "engine/native/window.hpp"
#include "engine/rules/premises.hpp"
#include "engine/state/match_state.hpp"
#include "engine/state/verdict.hpp"

namespace parse::native {

// Threads may share it.
struct NativeRules {
  Bytecode bytecode;
  MachineCode code;
  bool portable = false;
  std::optional<Premises> premises;  // if code could break them
};

class NativeMatcher final : private SavedPositions {
 public:
  // The interpreter takes over where a guard fails.
  NativeMatcher(const NativeRules& rules, MatchState& state, Interpreter& interpreter);
  ~NativeMatcher();
  NativeMatcher(const NativeMatcher&) = delete;
  NativeMatcher& operator=(const NativeMatcher&) = delete;

  // Before any run, at about the depth of the stack from which it is made.
  void measure_stack();
  // For each subject. Borrowed input may be read for `slack` bytes beyond its limit.
  void start_subject(std::size_t slack) {
    slack_ = std::min(slack, most_slack);
    registers_.free_calls = state_.memos.rules.free_calls;
    for (StopMap& map : stop_maps_) map.first = StopMap::nowhere;
    if (state_.input.subject.text()->borrowed()) load_view();
  }
  // The same for a line that stays where it is. The memos are started too.
  void start_line(std::string_view line, std::size_t slack) {
    assert(stop_maps_.empty());
    if (registers_.free_calls < 0) state_.memos.start(line.size());
    state_.memos.stretches.clear();
    slack_ = std::min(slack, most_slack);
    registers_.free_calls = PackratMemo::free_calls_for(line.size());
    set_view({line.data(), 0}, line.size(), slack_);
  }

  // Matches from the state's position.
  Verdict run() {
    load_view();
    return run_in_place();
  }
  // The same, if the text is where it was when the subject was started.
  Verdict run_in_place() {
    registers_.depth_left = deepest_;
    const std::size_t result = rules_.code.entry(registers_, state_.input.position);
    if (result < support_abandoned) {
      state_.input.position = result;
      return Verdict::matched;
    }
    return result == support_failed ? Verdict::failed : abandoned();
  }

  // Once the premises are broken, only the interpreter may run the rules.
  bool is_stale() const { return is_stale_; }

  Window* window = nullptr;  // for rules that were compiled for one
  // It may be null.
  void use_lookout(Lookout* lookout) {
    lookout_ = lookout;
    registers_.next_report = lookout != nullptr ? lookout->next_report : no_match;
  }

  // For support functions
  void check_premises() {
    if (rules_.premises && state_.code.take_doubt() && !is_stale_)
      is_stale_ = !rules_.premises->hold(state_.runtime, state_.constants);
  }
  Lookout& lookout() { return *lookout_; }
  Interpreter& interpreter() { return interpreter_; }
  MatchState& enter_support(std::size_t position) {
    state_.input.position = position;
    state_.code.rule_depth = static_cast<std::size_t>(deepest_ - registers_.depth_left);
    return state_;
  }
  // Only text that has been edited can move.
  void leave_support() {
    if (!state_.input.subject.text()->borrowed()) load_view();
  }
  void load_view() {
    set_view(state_.input.subject.text()->window(state_.input.position), state_.input.subject.limit(), slack());
  }
  std::size_t slack() const { return state_.input.subject.text()->borrowed() ? slack_ : 0; }
  BudgetVector<std::size_t>& portable_stack() { return portable_stack_; }
  // Keeps the exception that is being handled, until the generated code has been left.
  void hold_error(SourceLocation location) noexcept;

 private:
  static constexpr std::size_t vector_size = 16;
  static constexpr std::size_t most_slack = 48;

  void set_view(Text::Window view, std::size_t limit, std::size_t slack) {
    registers_.base = view.base;
    registers_.first = view.first;
    registers_.limit = limit;
    registers_.vector_end = limit + slack - std::min(limit + slack, vector_size - 1);
  }
  Verdict abandoned();
  void visit_positions(const std::function<void(std::size_t&)>& visit) override;

  const NativeRules& rules_;
  MatchState& state_;
  Interpreter& interpreter_;
  Lookout* lookout_ = nullptr;
  Registers registers_;
  BudgetVector<StopMap> stop_maps_;
  std::int64_t deepest_ = 0;
  std::size_t slack_ = 0;
  bool is_stale_ = false;
  std::exception_ptr error_;
  BudgetVector<std::size_t> portable_stack_;
};

}  // namespace parse::native
