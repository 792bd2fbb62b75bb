// What a value matches when it stands for itself in a rule.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"
#include "engine/rules/cursor.hpp"
#include "engine/value/block.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/utf8.hpp"
#include "engine/value/value.hpp"

namespace parse {

// Whether the value, held by a word, is matched as it is. The others are run, or count, or are errors.
constexpr bool is_terminal(Type type) {
  switch (type) {
    case Type::unset:
    case Type::integer:
    case Type::word:
    case Type::set_word:
    case Type::get_word:
    case Type::block:
    case Type::paren:
    case Type::path:
    case Type::syntax: return false;
    default: return true;
  }
}

inline bool is_type_rule(const Value& terminal) { return terminal.is(Type::datatype) || terminal.is(Type::typeset); }

// What `parse-name` skips.
inline CharSet name_space() { return CharSet::range(0, ' '); }

// The bytes of a string, binary or char as a literal. A tag has its brackets.
std::string literal_bytes(const Value& literal);

// Throws Error for a terminal that is a mistake in rules over text or bytes. `source` is how the rules name it.
void check_terminal(const Value& source, const Value& terminal, bool binary);
// Whether `to` and `thru` can look for a terminal in text or bytes. Elsewhere, one that is not so merely fails.
bool is_searchable(const Value& terminal);

// On text or bytes, what `quote` makes of its value: a terminal, or none where it can never match.
Value quoted_terminal(const Value& literal);
// The char, string or set that `behind` looks for, or a block of those. Throws Error if `target` stands for anything
// else.
Value behind_terminal(Runtime& runtime, const Value& target);

// The set that `one-of` or `none-of` means by a string, or by a word that holds one. Throws Error for anything else.
Value listed_set(Runtime& runtime, const KeywordUse& use);

// Each gives the size of what matches at the start of the input, or `no_match`.
inline std::size_t match_set(std::string_view input, const CharSet& set, bool binary) {
  if (input.empty()) return no_match;
  const Decoded next = decode_element(input, binary);
  return set.contains(next.code) ? next.size : no_match;
}
std::size_t match_in_text(std::string_view input, const Value& terminal, bool exact_case);
std::size_t match_in_binary(std::string_view input, const Value& terminal);

// The parts of what `behind_terminal` gives, in their order.
inline std::span<const Value> parts_behind(const Value& terminal) {
  return terminal.is(Type::block) ? terminal.items() : std::span(&terminal, 1);
}
// At least as many elements as such a part matches. A tag has two brackets besides its bytes.
inline std::size_t most_elements_in(const Value& part) { return has_text(part.type()) ? part.bytes().size() + 2 : 1; }
// Takes such a part off the end of the input, if it matches there.
bool take_from_end(std::string_view& input, const Value& terminal, bool exact_case, bool binary);

bool match_in_block(const Value& element, const Value& terminal, bool exact_case);
// After `quote`, datatypes and sets are plain values too.
bool match_quoted(const Value& element, const Value& literal, bool exact_case);

}  // namespace parse
