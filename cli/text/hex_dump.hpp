// Bytes as a row of a hex dump.
#pragma once

#include "cli/text/text.hpp"
#include "engine/value/literals.hpp"

namespace parse::cli {

inline constexpr std::size_t bytes_in_dump_row = 16;

inline std::string dump_offset(std::size_t offset) { return hexadecimal(offset, 8); }
inline std::string dump_code(char byte) { return hexadecimal(static_cast<unsigned char>(byte), 2); }
inline char dump_letter(char byte) { return byte >= ' ' && byte <= '~' ? byte : '.'; }

// The codes, and then the letters.
inline std::string dump_of(std::string_view bytes, std::size_t bytes_in_row = bytes_in_dump_row) {
  std::string codes;
  std::string letters;
  for (const char byte : bytes) {
    codes += dump_code(byte) + ' ';
    letters += dump_letter(byte);
  }
  return padded(codes, 3 * bytes_in_row + 1) + letters;
}

}  // namespace parse::cli
