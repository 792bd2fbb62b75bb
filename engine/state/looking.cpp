#include "engine/state/looking.hpp"

#include "engine/patterns/pattern.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/letters.hpp"

namespace parse {
namespace {

bool is_combining_mark(char32_t code) { return code >= 0x300 && combining_marks().contains(code); }

// It looks across combining marks.
bool follows_word_character(const Input& input) {
  for (std::size_t width = input.subject.binary() ? 1 : longest_character;; width *= 4) {
    std::string_view before = input.text_before(width);
    const bool is_all = before.size() < width || input.subject.binary();
    while (before.size() >= (is_all ? 1 : longest_character)) {
      const Decoded last = decode_last(before);
      if (!is_combining_mark(last.code)) return is_word_character(last.code);
      before.remove_suffix(last.size);
    }
    if (is_all) return false;
  }
}

}  // namespace

bool take_terminal(Input& input, const Value& terminal, bool exact_case) {
  std::size_t size = no_match;
  if (input.subject.text() == nullptr) {
    if (input.position < input.subject.limit() &&
        match_in_block(input.subject.series().as_block().items[input.position], terminal, exact_case))
      size = 1;
  } else {
    // A mark is a terminal too, and viewing it may move the gap.
    if (terminal.heap_object() == input.subject.text()) input.subject.text()->window(0);
    const std::string_view rest = input.subject.rest(input.position);
    size = input.subject.binary() ? match_in_binary(rest, terminal) : match_in_text(rest, terminal, exact_case);
  }
  if (size != no_match) input.position += size;
  return size != no_match;
}

bool follows(const Input& input, const Value& terminal, bool exact_case) {
  const std::span<const Value> parts = parts_behind(terminal);
  if (input.subject.text() == nullptr) {
    std::size_t index = input.position - parts.size();
    return input.position >= parts.size() && std::ranges::all_of(parts, [&](const Value& part) {
             const Value& element = input.subject.element(index++);
             return (part.is(Type::bitset) && part.as_char_set() == ~CharSet()) ||
                    match_in_block(element, part, exact_case);
           });
  }
  std::size_t elements = 0;
  for (const Value& part : parts) {
    elements += most_elements_in(part);
    if (part.heap_object() == input.subject.text()) input.subject.text()->window(0);
  }
  std::string_view before = input.text_before(elements * longest_character);
  return std::all_of(parts.rbegin(), parts.rend(), [&](const Value& part) {
    return take_from_end(before, part, exact_case, input.subject.binary());
  });
}

bool at_line_start(const Input& input) {
  if (input.subject.text() == nullptr) return input.position == 0;
  const std::string_view before = input.text_before(1);
  return before.empty() || (before == "\n" && input.position < input.subject.limit());
}

bool at_line_end(const Input& input) {
  if (input.subject.text() == nullptr) return input.position == input.subject.limit();
  return input.position < input.subject.limit() ? input.subject.text()->byte_at(input.position) == '\n'
                                                : input.text_before(1) != "\n";
}

bool at_word_end(const Input& input) {
  return may_end_match(MatchEnd::word, input.subject.rest(input.position), 0, input.subject.binary());
}

bool at_boundary(const Input& input) {
  if (input.subject.text() == nullptr) return true;
  const std::string_view after =
      input.subject.rest(input.position).substr(0, input.subject.binary() ? 1 : longest_character);
  const char32_t next = after.empty() ? U' ' : decode(after).code;
  return !is_combining_mark(next) && follows_word_character(input) != is_word_character(next);
}

}  // namespace parse
