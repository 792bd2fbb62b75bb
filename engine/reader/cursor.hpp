// A position in the text that is being read, and the classes of characters that the reader tells apart.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "engine/value/digits.hpp"
#include "engine/value/source.hpp"

namespace parse::reader {

constexpr bool is_letter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }
constexpr bool is_blank(char byte) { return byte != 0 && static_cast<unsigned char>(byte) <= ' '; }

// -1 for a character that is no hexadecimal digit.
constexpr int hex_value(char byte) {
  if (is_digit(byte)) return byte - '0';
  return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'f' ? (byte | 0x20) - 'a' + 10 : -1;
}

class ByteClass {
 public:
  // Every class holds the blanks and NUL, which `Cursor::peek` gives at the end.
  constexpr explicit ByteClass(std::string_view members) {
    for (std::size_t code = 0; code <= ' '; ++code) members_[code] = true;
    for (const char byte : members) members_[static_cast<unsigned char>(byte)] = true;
  }
  constexpr bool operator()(char byte) const { return members_[static_cast<unsigned char>(byte)]; }

 private:
  std::array<bool, 256> members_{};
};

inline constexpr ByteClass is_delimiter("[](){}\";,");

// The size of the space beyond ASCII that the text starts with, or 0.
std::size_t wide_space_size(std::string_view text);

struct Cursor {
  std::string_view text;
  std::size_t offset = 0;
  SourceLocation start{};

  bool at_end() const { return offset >= text.size(); }
  char peek(std::size_t ahead = 0) const { return offset + ahead < text.size() ? text[offset + ahead] : '\0'; }
  std::string_view rest() const { return text.substr(offset); }
  std::string_view since(std::size_t begin) const { return text.substr(begin, offset - begin); }

  bool take(char byte) {
    if (at_end() || text[offset] != byte) return false;
    ++offset;
    return true;
  }
  template <typename Test>
  std::string_view take_while(Test test) {
    const std::size_t begin = offset;
    while (!at_end() && test(text[offset])) ++offset;
    return since(begin);
  }
  template <typename Test>
  std::string_view take_until(const Test& test) {
    return take_while([&](char byte) { return !test(byte); });
  }

  // Passes white space and comments, and tells whether a line ended among them.
  bool skip_space();

  // All throw ReadError. `fail_invalid` shows the text from `begin` to the end of the token under the cursor.
  [[noreturn]] void fail(std::size_t at, const char* id, const std::string& message) const;
  [[noreturn]] void fail_invalid(std::size_t begin, std::string_view what) const;
  [[noreturn]] void fail_unexpected() const;
  [[noreturn]] void fail_unclosed(std::size_t begin, std::string_view closer, std::string_view what) const;
};

}  // namespace parse::reader
