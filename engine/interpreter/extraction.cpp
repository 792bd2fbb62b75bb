// `set`, `copy`, `collect` and `keep`.
#include "engine/interpreter/interpreter.hpp"

namespace parse {

Interpreter::Flow Interpreter::start_assignment(const Value& word) {
  const Value target = cursor_.take_word(word);
  push(keyword_of(word) == Keyword::copy ? FrameKind::copy : FrameKind::set, word).word = target;
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_assignment(Frame& frame, bool matched) {
  if (matched && frame.kind == FrameKind::copy) state_.copy(frame.word, frame.start);
  if (matched && frame.kind == FrameKind::set) state_.set(frame.word, frame.start);
  return pop(matched);
}

Interpreter::Flow Interpreter::start_collect(const Value& word) {
  const CollectHead head = cursor_.take_collect_head(word);
  push(FrameKind::collect, word);
  state_.open_collect(head);
  return Flow::operand;
}

// As in Red, the block is delivered whether or not the rule matched.
Interpreter::Flow Interpreter::resume_collect(Frame& /*frame*/, bool matched) {
  state_.close_collect();
  return pop(matched);
}

Interpreter::Flow Interpreter::start_keep(const Value& word) {
  if (!state_.collector.is_open()) throw_keep_without_collect(word);
  const bool pick = cursor_.take_option(Keyword::pick);
  if (!cursor_.at_end() && cursor_.peek().is(Type::paren)) {
    state_.keep_result(Value(cursor_.take()), pick);
    notify("paren", true);
    return Flow::matched;
  }
  Frame& frame = push(FrameKind::keep, word);
  frame.option = pick;
  if (pick || cursor_.next_keyword() != Keyword::copy) return Flow::operand;
  const Value& copy = cursor_.take();
  frame.word = cursor_.take_word(copy);
  frame.keyword = Keyword::copy;
  cursor_.expect_rule(copy);
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_keep(Frame& frame, bool matched) {
  if (matched && frame.keyword == Keyword::copy) state_.keep_copy(frame.word, frame.start);
  if (matched && frame.keyword == Keyword::keep)
    state_.keep(frame.start, frame.option ? KeepForm::each : KeepForm::natural);
  return pop(matched);
}

}  // namespace parse
