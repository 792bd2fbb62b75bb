// `ahead`, `not`, `behind`, `line-start`, `line-end` and `boundary`.
#include "engine/interpreter/interpreter.hpp"
#include "engine/rules/terminals.hpp"

namespace parse {

// A look-ahead by name fails as that name, which lets a grammar say what is wrong and where.
Interpreter::Flow Interpreter::start_ahead(const Value& word) {
  Frame& frame = push(FrameKind::ahead, word);
  if (diagnosis == nullptr || cursor_.at_end()) return Flow::operand;
  frame.word = cursor_.peek();
  frame.option = frame.word.is(Type::word) && cursor_.next_keyword() == Keyword::plain &&
                 state_.runtime.slot(frame.word).is(Type::block);
  if (frame.option) diagnosis->mute();
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_ahead(Frame& frame, bool matched) {
  state_.backtrack(frame.start);
  if (frame.option) {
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
  state_.backtrack(frame.start);
  if (diagnosis != nullptr) {
    diagnosis->unmute();
    if (matched) diagnosis->expect(Diagnosis::Kind::absence, operand_source(frame));
  }
  return pop(!matched);
}

Interpreter::Flow Interpreter::start_behind(const Value& word) {
  const Value& target = cursor_.take_value(word);
  return tested(state_.behind(behind_terminal(state_.runtime, target), exact_case_), Diagnosis::Kind::earlier, target);
}

Interpreter::Flow Interpreter::start_anchor(const Value& word) {
  const Keyword keyword = keyword_of(word);
  const bool at_line_edge =
      keyword == Keyword::line_start ? state_.at_line_start() : keyword == Keyword::line_end && state_.at_line_end();
  return tested(keyword == Keyword::boundary ? state_.at_boundary() : at_line_edge, Diagnosis::Kind::keyword, word);
}

}  // namespace parse
