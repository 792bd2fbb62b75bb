#include "engine/state/match_state.hpp"

namespace parse {

void MatchState::set(const Value& word, std::size_t start, std::uint64_t effects) {
  const NumberForm* number = number_since(start, effects);
  if (number == nullptr) return words.set(word, start);
  words.set_to(word, number->read(input.subject.text()->range(start, input.position)));
}

void MatchState::keep(std::size_t start, KeepForm form, std::uint64_t effects) {
  const NumberForm* number = number_since(start, effects);
  if (number == nullptr) return collector.keep(start, form);
  collector.keep_value(number->read(input.subject.text()->range(start, input.position)), false, start);
}

bool MatchState::is_in(const LineRange& range) {
  std::size_t offset = input.position;
  if (lines.text().data() != nullptr && !edits_when_counted_) {
    offset = static_cast<std::size_t>(input.original().data() - lines.text().data()) + input.original_offset(offset);
  } else if (std::exchange(edits_when_counted_, memos.edits) != memos.edits ||
             lines.text().data() != input.subject.text()->from(0).data()) {
    // The input of the `parse` function has no original.
    lines = LineCounter(input.subject.text()->from(0), 1, '\n');
  }
  const auto line = static_cast<std::int64_t>(lines.line_at(offset));
  const auto number_of = [&](std::int64_t end) {
    if (end > 0) return end;
    return lines.ends_input ? static_cast<std::int64_t>(lines.last_line()) + 1 + end : std::int64_t{unbounded};
  };
  return number_of(range.first) <= line && line <= number_of(range.last);
}

bool MatchState::drop_line() {
  const auto outermost = std::ranges::find_if(withins_, [](const auto& outer) { return outer.has_value(); });
  const std::size_t beyond = input.subject.beyond_limit();
  return editor.drop(outermost != withins_.end() ? std::min(outermost->value_or(0), beyond) : beyond);
}

void MatchState::begin_within() {
  withins_.emplace_back();
  collector.mute();
  ++editor.muted;
}

void MatchState::narrow_to_window() {
  collector.unmute();
  --editor.muted;
  withins_.back() = input.subject.beyond_limit();
  memos.stretches.narrow(input.subject.limit() - input.position);
  input.limit_to(input.position);
}

void MatchState::leave_within(bool matched) {
  Subject& subject = input.subject;
  if (const std::optional<std::size_t> beyond = withins_.back()) {
    if (matched) input.position = subject.limit();
    subject.limit_to(subject.size() - std::min(*beyond, subject.beyond_limit()));
    memos.stretches.widen();
  } else {
    collector.unmute();
    --editor.muted;
  }
  withins_.pop_back();
}

}  // namespace parse
