// The literal text of single values, for `mold` and `form`.
#pragma once

#include <string>

#include "engine/value/value.hpp"

namespace parse {

struct ScalarStyle {
  bool for_people = false;  // groups the digits of money
  bool exact = false;       // keeps every digit of a percent
};

// Of a number, money, pair, tuple, time or date.
std::string scalar_literal(const Value& scalar, ScalarStyle style = {});

// A longer string, in characters, is written in braces.
inline constexpr std::size_t longest_in_quotes = 49;

// With `only_ascii`, other characters are written by their code.
std::string character_literal(char32_t code, bool only_ascii);
std::string string_literal(std::string_view text, bool only_ascii);
std::string quoted_literal(std::string_view text, bool only_ascii);  // never in braces
std::string file_literal(std::string_view name);
std::string url_literal(std::string_view url);

inline constexpr std::string_view hex_alphabet = "0123456789ABCDEF";
std::string hex_digits(std::string_view bytes);
std::string hexadecimal(std::uint64_t number, std::size_t least_digits);

// The bitmap of a set, with code 0 in the highest bit of the first byte. For a complemented set, of what it excludes.
std::string bitmap_of(const CharSet& set);

}  // namespace parse
