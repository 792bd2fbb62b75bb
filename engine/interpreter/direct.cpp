// `skip`, `quote`, `regex`, `parse-name` and binary numbers.
#include "engine/interpreter/interpreter.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/mold.hpp"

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

void Interpreter::require_text(const Value& keyword) const {
  if (state_.input.subject.text() != nullptr) return;
  throw Error(ErrorKind::script, "parse-unsupported", describe(keyword) + " needs text or binary input",
              keyword.location());
}

Interpreter::Flow Interpreter::start_number(const Value& word) {
  Input& input = state_.input;
  if (!input.subject.binary()) throw_needs_binary_input(word);
  const NumberForm& form = *number_form_named(word.symbol());
  const std::size_t start = input.position;
  const std::size_t size =
      form.size_in(input.subject.text()->range(start, std::min(start + form.size, input.subject.limit())));
  if (size != no_match) {
    input.position += size;
    state_.note_number(form, start);
    if (annotator != nullptr) annotator->add(NamedPart::Kind::number, word.symbol(), {start, input.position});
  }
  return tested(size != no_match, Diagnosis::Kind::keyword, word);
}

Interpreter::Flow Interpreter::start_regex(const KeywordUse& use) {
  require_text(use.word);
  const SharedPattern pattern = pattern_of(state_.runtime, use.argument, state_.input.subject.binary());
  const bool wants_groups = state_.patterns.wants_groups(*pattern);
  const bool matched = state_.patterns.take(pattern, wants_groups);
  if (matched && wants_groups) {
    const std::vector<Value> words = group_words(*pattern);
    state_.take_groups(words.size(), [&](std::size_t number, Extent part) {
      if (words[number].is(Type::word)) state_.words.copy_part(words[number], part);
    });
    if (annotator != nullptr) annotate_groups(*pattern);
  }
  const bool is_named = !matched && diagnosis != nullptr;
  return tested(matched, Diagnosis::Kind::pattern, is_named ? Value::string(pattern->description) : Value());
}

Interpreter::Flow Interpreter::start_parse_name(const Value& word) {
  require_text(word);
  if (name_sets_[0].is(Type::unset)) name_sets_ = {Value::bitset(name_space()), Value::bitset(~name_space())};
  skipper_.skip_run(name_sets_[0]);
  // The rules that apply to it directly see the name without the space.
  const auto captures = [](FrameKind kind) {
    return kind == FrameKind::copy || kind == FrameKind::set || kind == FrameKind::keep || kind == FrameKind::change ||
           kind == FrameKind::part;
  };
  std::size_t parts = 0;
  for (auto frame = frames_.rbegin(); captures(frame->kind); ++frame) {
    frame->start = state_.input.position;
    if (annotator != nullptr) frame->begun = annotator->now();
    if (frame->kind == FrameKind::part && !frame->is_muted) ++parts;
  }
  state_.nodes.postpone(parts, state_.input.position);
  skipper_.skip_run(name_sets_[1]);
  return tested(true, Diagnosis::Kind::keyword, word);
}

}  // namespace parse
