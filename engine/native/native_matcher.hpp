// Runs compiled rules on a match state.
#pragma once

#include <exception>

#include "engine/interpreter/interpreter.hpp"
#include "engine/native/machine_code.hpp"
#include "engine/state/match_state.hpp"
#include "engine/state/verdict.hpp"

namespace parse {

// Threads may share it.
struct NativeRules {
  Program program;
  MachineCode code;
  bool portable = false;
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
    registers_.free_calls = state_.memo.free_calls;
    for (StopMap& map : stop_maps_) map.first = StopMap::nowhere;
  }

  // Matches from the state's position.
  Verdict run() {
    load_window();
    registers_.depth_left = deepest_;
    const std::size_t result = rules_.code.entry(registers_, state_.position);
    if (result < support_abandoned) {
      state_.position = result;
      return Verdict::matched;
    }
    return result == support_failed ? Verdict::failed : abandoned();
  }

  // For support functions
  MatchState& state() { return state_; }
  Interpreter& interpreter() { return interpreter_; }
  MatchState& enter_support(std::size_t position) {
    state_.position = position;
    state_.rule_depth = static_cast<std::size_t>(deepest_ - registers_.depth_left);
    return state_;
  }
  void load_window() {
    const Text::Window window = state_.subject.text()->window(state_.position);
    registers_.base = window.base;
    registers_.first = window.first;
    registers_.limit = state_.subject.limit();
    const std::size_t readable = registers_.limit + slack();
    registers_.vector_end = readable - std::min(readable, vector_size - 1);
  }
  std::size_t slack() const { return state_.subject.text()->borrowed() ? slack_ : 0; }
  BudgetVector<std::size_t>& portable_stack() { return portable_stack_; }
  void hold_error(std::exception_ptr error) { error_ = std::move(error); }

 private:
  static constexpr std::size_t vector_size = 16;
  static constexpr std::size_t most_slack = 48;

  Verdict abandoned();
  void visit_positions(const std::function<void(std::size_t&)>& visit) override;

  const NativeRules& rules_;
  MatchState& state_;
  Interpreter& interpreter_;
  Registers registers_;
  BudgetVector<StopMap> stop_maps_;
  std::int64_t deepest_ = 0;
  std::size_t slack_ = 0;
  std::exception_ptr error_;
  BudgetVector<std::size_t> portable_stack_;
};

}  // namespace parse
