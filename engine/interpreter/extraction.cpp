// `set`, `copy`, `collect`, `keep`, `keep-as` and `mark-as`.
#include "engine/interpreter/interpreter.hpp"

namespace parse {

Interpreter::Flow Interpreter::start_assignment(const KeywordUse& use) {
  push(use.keyword == Keyword::copy ? FrameKind::copy : FrameKind::set, use.word).word = use.argument;
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_assignment(Frame& frame, bool matched) {
  if (matched && frame.kind == FrameKind::copy) state_.words.copy(frame.word, frame.start);
  if (matched && frame.kind == FrameKind::set) state_.set(frame.word, frame.start, frame.effects);
  return pop(matched);
}

Interpreter::Flow Interpreter::start_collect(const KeywordUse& use) {
  push(FrameKind::collect, use.word);
  state_.collector.open(use.collect_head());
  return Flow::operand;
}

// As in Red, the block is delivered whether or not the rule matched.
Interpreter::Flow Interpreter::resume_collect(Frame& /*frame*/, bool matched) {
  state_.collector.close();
  return pop(matched);
}

Interpreter::Flow Interpreter::start_keep(const KeywordUse& use) {
  const Value name = use.keyword == Keyword::keep_as ? use.argument.as_type(Type::set_word) : Value();
  if (!cursor_.at_end() && cursor_.peek().is(Type::paren)) {
    if (name.is(Type::set_word)) state_.collector.keep_name(name);
    const Value result = state_.code.evaluate(Value(cursor_.take()));
    state_.collector.keep_value(result, use.has_option, state_.input.position);
    notify("paren", true);
    return Flow::matched;
  }
  Frame& frame = push(FrameKind::keep, use.word);
  frame.keyword = Keyword::keep;
  frame.name = name;
  frame.has_option = use.has_option;
  if (use.has_option || cursor_.next_keyword() != Keyword::copy) return Flow::operand;
  const KeywordUse copy = cursor_.take_use(cursor_.take());
  frame.word = copy.argument;
  frame.keyword = Keyword::copy;
  cursor_.expect_rule(copy.word);
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_keep(Frame& frame, bool matched) {
  if (matched && frame.name.is(Type::set_word)) state_.collector.keep_name(frame.name);
  if (matched && frame.keyword == Keyword::copy) state_.keep_copy(frame.word, frame.start);
  if (matched && frame.keyword == Keyword::keep)
    state_.keep(frame.start, frame.has_option ? KeepForm::each : KeepForm::natural, frame.effects);
  return pop(matched);
}

Interpreter::Flow Interpreter::start_part(const KeywordUse& use) {
  Frame& frame = push(FrameKind::part, use.word);
  frame.name = use.argument;
  frame.is_muted = !are_parts(state_.logged) || state_.nodes.is_skipping();
  if (frame.is_muted) return Flow::operand;
  state_.nodes.open_part(use.argument, state_.input.position);
  if (state_.logged == Nodes::guided_parts) state_.nodes.ask_guide();
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_part(const Frame& frame, bool matched) {
  if (!frame.is_muted) matched ? state_.nodes.close(state_.input.position) : state_.nodes.abandon();
  return pop(matched);
}

}  // namespace parse
