// `ahead`, `not`, `behind` and `within`.
#include "engine/interpreter/interpreter.hpp"
#include "engine/rules/terminals.hpp"

namespace parse {

// A look-ahead by name fails as that name, which lets a grammar say what is wrong and where.
Interpreter::Flow Interpreter::start_ahead(const Value& word) {
  Frame& frame = push(FrameKind::ahead, word);
  if (diagnosis == nullptr || cursor_.at_end()) return Flow::operand;
  frame.word = cursor_.peek();
  frame.is_muted = frame.word.is(Type::word) && cursor_.next_keyword() == Keyword::plain &&
                   state_.runtime.slot(frame.word).is(Type::block);
  if (frame.is_muted) diagnosis->mute();
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_ahead(Frame& frame, bool matched) {
  go_back(frame, matched);
  if (frame.is_muted) {
    diagnosis->unmute();
    if (!matched) diagnosis->expect(Diagnosis::Kind::terminal, frame.word);
  }
  return pop(matched);
}

Interpreter::Flow Interpreter::start_not(const Value& word) {
  push(FrameKind::negate, word);
  if (diagnosis != nullptr) diagnosis->mute();
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_not(Frame& frame, bool matched) {
  go_back(frame);
  if (diagnosis != nullptr) {
    diagnosis->unmute();
    if (matched) diagnosis->expect(Diagnosis::Kind::absence, operand_source(frame));
  }
  return pop(!matched);
}

Interpreter::Flow Interpreter::start_behind(const KeywordUse& use) {
  const Value& target = use.argument;
  return tested(follows(state_.input, behind_terminal(state_.runtime, target), exact_case_), Diagnosis::Kind::earlier,
                target);
}

Interpreter::Flow Interpreter::start_within(const Value& word) {
  cursor_.expect_rule(word);
  state_.begin_within();
  push(FrameKind::window, word);
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_window(Frame& frame, bool matched) {
  cursor_.expect_rule(frame.word);
  frame.kind = FrameKind::within;
  if (!matched) {
    skip_rule(state_.runtime, cursor_, state_.input.subject.series());
    return Flow::failed;
  }
  state_.narrow_to_window();
  go_back(frame);
  return Flow::operand;
}

}  // namespace parse
