// `remove`, `insert` and `change`.
#include "engine/interpreter/interpreter.hpp"

namespace parse {

Interpreter::Flow Interpreter::start_insert(const KeywordUse& use) {
  const Replacement replacement{.source = &cursor_.take_replacement(use.word), .only = use.has_option};
  const bool evaluates = replacement.source->is(Type::paren);
  if (use.has_mark()) {
    state_.editor.insert_at_mark(state_.words.mark_in(use.argument), replacement);
  } else {
    state_.editor.change(state_.input.position, replacement);
  }
  if (evaluates) notify("paren", true);
  return Flow::matched;
}

Interpreter::Flow Interpreter::start_change(const KeywordUse& use) {
  if (!use.has_mark()) {
    push(FrameKind::change, use.word).has_option = use.has_option;
    return Flow::operand;
  }
  const Value* source = use.keyword == Keyword::remove ? nullptr : &cursor_.take_replacement(use.word);
  const bool evaluates = source != nullptr && source->is(Type::paren);
  state_.backtrack(
      state_.editor.change_at_mark(state_.words.mark_in(use.argument), {.source = source, .only = use.has_option}));
  if (evaluates) notify("paren", true);
  return Flow::matched;
}

Interpreter::Flow Interpreter::resume_change(Frame& frame, bool matched) {
  const Value* source = frame.keyword == Keyword::remove ? nullptr : &cursor_.take_replacement(frame.word);
  if (!matched) return pop(false);
  const bool evaluates = source != nullptr && source->is(Type::paren);
  state_.editor.change(
      frame.start,
      {.source = source, .only = frame.has_option, .number = state_.number_since(frame.start, frame.effects)});
  if (evaluates) notify("paren", true);
  return pop(true);
}

}  // namespace parse
