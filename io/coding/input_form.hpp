// The form in which an input was saved: all that is undone when it is read, and done again when it is written.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/coding/line_endings.hpp"

namespace parse::io {

enum class Compression : std::uint8_t { none, gzip, bzip2, xz, zstd };
enum class Encoding : std::uint8_t { utf8, utf16le, utf16be, utf32le, utf32be, latin1, windows1252, other };

// What a gzip file says of the file that it was made from.
struct GzipLabel {
  std::string name;
  std::string comment;
  std::uint32_t time = 0;
  int system = 3;  // Unix
};

struct InputForm {
  Compression compression = Compression::none;
  GzipLabel gzip_label;
  bool has_other_tail = false;  // bytes after the compressed data were ignored; known only with the last piece
  Encoding encoding = Encoding::utf8;
  std::string encoding_name = "UTF-8";
  std::string_view mark;       // the byte-order mark as it was saved, if any
  std::string_view resembles;  // the name of an encoding that the text may well have instead, if any
  LineEndings endings;
  std::string_view first_ending = "\n";  // what a new line is given
};

std::string_view name_of(Compression compression);

// Throws Error if --encoding cannot take this name.
void check_encoding_name(const std::string& name);

}  // namespace parse::io
