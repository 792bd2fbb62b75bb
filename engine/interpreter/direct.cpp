// `skip`, `quote` and `parse-name`.
#include "engine/interpreter/interpreter.hpp"
#include "engine/rules/terminals.hpp"

namespace parse {

Interpreter::Flow Interpreter::start_skip(const Value& word) {
  const bool more = state_.input.position < state_.input.subject.limit();
  if (more) state_.input.position = state_.input.subject.next(state_.input.position);
  return tested(more, Diagnosis::Kind::keyword, word);
}

Interpreter::Flow Interpreter::start_quote(const KeywordUse& use) {
  const Value& literal = use.argument;
  if (state_.input.subject.text() != nullptr) return match_terminal(literal, quoted_terminal(literal));
  const bool matched = state_.input.position < state_.input.subject.limit() &&
                       match_quoted(state_.input.subject.element(state_.input.position), literal, exact_case_);
  if (matched) ++state_.input.position;
  return tested(matched, Diagnosis::Kind::terminal, literal.is(Type::word) ? literal.as_type(Type::lit_word) : literal);
}

Interpreter::Flow Interpreter::start_parse_name(const Value& word) {
  if (state_.input.subject.text() == nullptr) {
    throw Error(ErrorKind::script, "parse-unsupported", "parse-name needs text or binary input", word.location());
  }
  if (name_sets_[0].is(Type::unset)) name_sets_ = {Value::bitset(name_space()), Value::bitset(~name_space())};
  skipper_.skip_run(name_sets_[0]);
  // The rules that apply to it directly see the name without the space.
  const auto captures = [](FrameKind kind) {
    return kind == FrameKind::copy || kind == FrameKind::set || kind == FrameKind::keep || kind == FrameKind::change;
  };
  for (auto frame = frames_.rbegin(); captures(frame->kind); ++frame) frame->start = state_.input.position;
  skipper_.skip_run(name_sets_[1]);
  return tested(true, Diagnosis::Kind::keyword, word);
}

}  // namespace parse
