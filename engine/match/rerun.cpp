#include "engine/match/rerun.hpp"

namespace parse {

[[gnu::noinline]] void limit_to_part(Input& input, const Settings& settings, std::string_view bytes) {
  const std::size_t elements = settings.part.value_or(unbounded);
  input.limit_to(settings.input == InputKind::text ? size_of_characters(bytes, elements)
                                                   : std::min(elements, input.subject.size()));
}

Mismatch diagnose(Runtime& runtime, const BoundProgram& program, const Rerun& rerun) {
  Settings settings = program->settings;
  if (settings.product != Product::record) settings.product = Product::none;
  settings.lists_edits = false;
  MatchState state(runtime, settings, program->survey, program.constants, rerun.replay);
  const Ref<Text> text = make_ref<Text>();
  text->borrow(rerun.bytes);
  state.attach(Value::holding(settings.input == InputKind::binary ? Type::binary : Type::string, *text));
  if (settings.part) limit_to_part(state.input, settings, rerun.bytes);
  state.restart(rerun.bytes);
  state.lines = rerun.lines;
  state.begin_attempt(rerun.start);

  Interpreter interpreter(state);
  Diagnosis diagnosis(state);
  interpreter.diagnosis = &diagnosis;
  struct Playing {
    Replay* replay;
    ~Playing() {
      if (replay != nullptr) replay->stop_playing();
    }
  } const playing{rerun.replay};
  if (rerun.replay != nullptr) rerun.replay->start_playing(state.input.subject);
  bool succeeded = false;
  try {
    for (const Value& name : rerun.names) diagnosis.enter_rule(name);
    succeeded = interpreter.run(program.rules(), settings.exact_case) == Verdict::matched;
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the first run had no error, so what was noted stands
  }
  return diagnosis.conclude(succeeded && !reaches_end(state.input, settings));
}

}  // namespace parse
