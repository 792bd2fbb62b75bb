// `remove`, `insert` and `change`.
#include "engine/interpreter/interpreter.hpp"

namespace parse {

bool Interpreter::at_mark() {
  return cursor_.at_possible_mark() && is_mark_in(state_.runtime.slot(cursor_.peek()), state_.subject.series());
}

Interpreter::Flow Interpreter::start_insert(const Value& word) {
  const bool only = cursor_.take_option(Keyword::only);
  const Value mark = at_mark() ? cursor_.take() : Value();
  const Value& source = cursor_.take_replacement(word);
  const bool evaluates = source.is(Type::paren);
  if (mark.is(Type::unset)) {
    state_.change(state_.position, {&source, {}, only});
  } else {
    state_.insert_at_mark(mark, {&source, {}, only});
  }
  if (evaluates) notify("paren", true);
  return Flow::matched;
}

Interpreter::Flow Interpreter::start_change(const Value& word) {
  const bool removes = keyword_of(word) == Keyword::remove;
  const bool only = !removes && cursor_.take_option(Keyword::only);
  if (!at_mark()) {
    push(FrameKind::change, word).option = only;
    return Flow::operand;
  }
  const Value mark = cursor_.take();
  const Value* source = removes ? nullptr : &cursor_.take_replacement(word);
  const bool evaluates = !removes && source->is(Type::paren);
  state_.change_at_mark(mark, {source, {}, only});
  if (evaluates) notify("paren", true);
  return Flow::matched;
}

Interpreter::Flow Interpreter::resume_change(Frame& frame, bool matched) {
  const Value* source = frame.keyword == Keyword::remove ? nullptr : &cursor_.take_replacement(frame.word);
  if (!matched) return pop(false);
  const bool evaluates = source != nullptr && source->is(Type::paren);
  state_.change(frame.start, {source, {}, frame.option});
  if (evaluates) notify("paren", true);
  return pop(true);
}

}  // namespace parse
