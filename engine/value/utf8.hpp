// Characters in UTF-8. A byte that is not part of a valid sequence is one character with a code beyond Unicode, so
// that any bytes can be read and written back as they came.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace parse {

inline constexpr char32_t last_code_point = 0x10FFFF;
inline constexpr char32_t stray_byte_base = 0x110000;
inline constexpr std::size_t longest_character = 4;  // in bytes
inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

constexpr bool is_stray_byte(char32_t code) { return code >= stray_byte_base; }
constexpr bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }
constexpr bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

struct Decoded {
  char32_t code;
  unsigned size;
};

// The first character of a text that starts with a byte beyond ASCII.
Decoded decode_wide(std::string_view text);
// The same for a loop over much text. Most alphabets take two bytes, which need no call.
inline Decoded decode_common(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0xC2 || lead > 0xDF || text.size() < 2 || !is_continuation(text[1])) return decode_wide(text);
  return {(lead & 0x1FU) << 6U | (static_cast<unsigned char>(text[1]) & 0x3FU), 2};
}

// The first character of a text that is not empty.
inline Decoded decode(std::string_view text) {
  return is_ascii(text.front()) ? Decoded{static_cast<char32_t>(text.front()), 1} : decode_wide(text);
}
// The same, or in binary input the first byte.
inline Decoded decode_element(std::string_view bytes, bool binary) {
  return binary ? Decoded{static_cast<unsigned char>(bytes.front()), 1} : decode(bytes);
}
// The last character of a text that is not empty.
Decoded decode_last(std::string_view text);

// The position itself, unless it is inside a character: then the end of that. `from` is not inside one.
std::size_t outside_character(std::string_view text, std::size_t from, std::size_t position);

std::string encode(char32_t code);
std::size_t count_characters(std::string_view text);
// The size in bytes of the first `count` characters, or of all of them.
std::size_t size_of_characters(std::string_view text, std::size_t count);
// The size of the longest prefix that is ASCII, or valid UTF-8.
std::size_t ascii_prefix(std::string_view text);
std::size_t valid_prefix(std::string_view text);

// Simple case mappings. Ignoring case means comparing `to_upper`.
char32_t to_upper(char32_t code);
char32_t to_lower(char32_t code);
// Every character with the same uppercase as this one, itself included.
std::vector<char32_t> case_variants(char32_t code);

inline constexpr std::size_t no_match = static_cast<std::size_t>(-1);
// The size of the prefix of `text` that has the characters of `literal`, or `no_match`.
std::size_t match_prefix(std::string_view text, std::string_view literal, bool exact_case);

}  // namespace parse
