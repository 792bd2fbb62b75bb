// `skip`, `none`, `end`, `quote` and `parse-name`.
#include "engine/interpreter/interpreter.hpp"
#include "engine/rules/terminals.hpp"

namespace parse {

Interpreter::Flow Interpreter::start_skip(const Value& word) {
  const bool more = state_.position < state_.subject.limit();
  if (more) state_.position = state_.subject.next(state_.position);
  return tested(more, Diagnosis::Kind::keyword, word);
}

Interpreter::Flow Interpreter::start_none(const Value& word) { return tested(true, Diagnosis::Kind::keyword, word); }

Interpreter::Flow Interpreter::start_end(const Value& word) {
  return tested(state_.position == state_.subject.limit(), Diagnosis::Kind::keyword, word);
}

Interpreter::Flow Interpreter::start_quote(const Value& word) {
  const Value& literal = cursor_.take_value(word);
  if (state_.subject.text() != nullptr) return match_terminal(literal, quoted_terminal(literal));
  const bool matched = state_.position < state_.subject.limit() &&
                       match_quoted(state_.subject.element(state_.position), literal, exact_case_);
  if (matched) ++state_.position;
  return tested(matched, Diagnosis::Kind::terminal, literal.is(Type::word) ? literal.as_type(Type::lit_word) : literal);
}

Interpreter::Flow Interpreter::start_parse_name(const Value& word) {
  if (state_.subject.text() == nullptr) {
    throw Error(ErrorKind::script, "parse-unsupported", "parse-name needs text or binary input", word.location());
  }
  if (name_sets_[0].is(Type::unset)) name_sets_ = {Value::bitset(name_space()), Value::bitset(~name_space())};
  skipper_.skip_run(name_sets_[0]);
  // The rules that apply to it directly see the name without the space.
  for (auto frame = frames_.rbegin(); frame->kind >= FrameKind::copy; ++frame) frame->start = state_.position;
  skipper_.skip_run(name_sets_[1]);
  return tested(true, Diagnosis::Kind::keyword, word);
}

}  // namespace parse
