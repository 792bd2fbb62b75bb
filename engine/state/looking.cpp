// Tests of the input at and before the position.
#include "engine/rules/terminals.hpp"
#include "engine/state/match_state.hpp"
#include "engine/value/letters.hpp"

namespace parse {
namespace {

bool is_word_character(char32_t code) {
  if (code < 0x80)
    return code == '_' || (code >= '0' && code <= '9') || ((code | 0x20U) >= 'a' && (code | 0x20U) <= 'z');
  return letters().contains(code);
}

bool is_mark(char32_t code) { return code >= 0x300 && combining_marks().contains(code); }

}  // namespace

bool MatchState::match_terminal(const Value& terminal, bool exact_case) {
  std::size_t size = no_match;
  if (subject.text() == nullptr) {
    if (position < subject.limit() && match_in_block(subject.series().as_block().items[position], terminal, exact_case))
      size = 1;
  } else {
    // A mark is a terminal too, and viewing it may move the gap.
    if (terminal.heap_object() == subject.text()) subject.text()->window(0);
    const std::string_view rest = subject.rest(position);
    size = subject.binary() ? match_in_binary(rest, terminal) : match_in_text(rest, terminal, exact_case);
  }
  if (size != no_match) position += size;
  return size != no_match;
}

std::string_view MatchState::text_before(std::size_t most_bytes) {
  const bool original = options_.looks_at_original && edit_log.untouched_from(position, subject.size());
  const std::size_t end = original ? original_offset(position) : position;
  if (end == 0) return follows_line_end_ ? "\n" : "";
  const std::size_t begin = end - std::min(end, most_bytes);
  return original ? original_.substr(begin, end - begin) : subject.text()->range(begin, end);
}

bool MatchState::behind(const Value& terminal, bool exact_case) {
  const std::span<const Value> parts = parts_behind(terminal);
  if (subject.text() == nullptr) {
    std::size_t index = position - parts.size();
    return position >= parts.size() && std::ranges::all_of(parts, [&](const Value& part) {
             const Value& element = subject.element(index++);
             return (part.is(Type::bitset) && part.as_char_set() == ~CharSet()) ||
                    match_in_block(element, part, exact_case);
           });
  }
  std::size_t elements = 0;
  for (const Value& part : parts) {
    elements += has_text(part.type()) ? part.bytes().size() + 2 : 1;
    if (part.heap_object() == subject.text()) subject.text()->window(0);
  }
  std::string_view before = text_before(elements * longest_character);
  return std::all_of(parts.rbegin(), parts.rend(),
                     [&](const Value& part) { return take_from_end(before, part, exact_case, subject.binary()); });
}

bool MatchState::at_line_start() {
  if (subject.text() == nullptr) return position == 0;
  const std::string_view before = text_before(1);
  return before.empty() || (before == "\n" && position < subject.limit());
}

bool MatchState::at_line_end() {
  if (subject.text() == nullptr) return position == subject.limit();
  return position < subject.limit() ? subject.text()->byte_at(position) == '\n' : text_before(1) != "\n";
}

bool MatchState::follows_word_character() {
  for (std::size_t width = subject.binary() ? 1 : longest_character;; width *= 4) {
    std::string_view before = text_before(width);
    const bool is_all = before.size() < width || subject.binary();
    while (before.size() >= (is_all ? 1 : longest_character)) {
      const Decoded last = decode_last(before);
      if (!is_mark(last.code)) return is_word_character(last.code);
      before.remove_suffix(last.size);
    }
    if (is_all) return false;
  }
}

bool MatchState::at_boundary() {
  if (subject.text() == nullptr) return true;
  const std::string_view after = subject.rest(position).substr(0, subject.binary() ? 1 : longest_character);
  const char32_t next = after.empty() ? U' ' : decode(after).code;
  return !is_mark(next) && follows_word_character() != is_word_character(next);
}

}  // namespace parse
