// One thread's state for a program, and one way to run it whichever matcher serves.
#pragma once

#include "engine/match/program.hpp"

namespace parse {

class Runner {
 public:
  // Both must outlive it, as must the replay if there is one.
  Runner(Runtime& runtime, const BoundProgram& program, Replay* replay = nullptr)
      : state(runtime, program->settings, program->survey, program.constants, replay),
        interpreter(state),
        program_(program) {
    state.words.captures.declare(program.constants.all_of(program->captures),
                                 program->settings.input == InputKind::binary ? Type::binary : Type::string);
    if (program->native) native_.emplace(*program->native, state, interpreter);
  }

  // Before a series of runs from one place in the caller.
  void measure_stack() {
    if (native_) native_->measure_stack();
  }
  void use_window(native::Window& window) { native_.value().window = &window; }
  void use_lookout(native::Lookout* lookout) { native_.value().use_lookout(lookout); }
  // After the subject has been given its content. See NativeMatcher::start_subject for `slack`.
  void start_subject(std::string_view original, std::size_t slack = 0, bool follows_line_end = false) {
    state.restart(original, follows_line_end);
    if (native_) native_->start_subject(slack);
  }
  // These two are quicker, for compiled rules that leave their input as it is.
  void start_line_in_place(std::string_view line, std::size_t slack) {
    state.input.restart(line, line.size(), false);
    state.editor.deferred.start();
    native_->start_line(line, slack);
  }
  bool succeeds_in_place() { return native_->run_in_place() == Verdict::matched; }
  // Whether what was worked out about the rules still holds.
  bool is_as_compiled() const { return native_ && !native_->is_stale(); }
  // Whether the rules succeed from the state's position.
  bool succeeds() {
    if (native_ && !native_->is_stale()) return native_->run() == Verdict::matched;
    return interpreter.run(program_.rules(), program_->settings.exact_case) == Verdict::matched;
  }

  MatchState state;
  Interpreter interpreter;

 private:
  const BoundProgram& program_;
  std::optional<native::NativeMatcher> native_;
};

}  // namespace parse
