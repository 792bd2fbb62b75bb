// Any bytes as rows of a terminal.
#pragma once

#include <string_view>
#include <vector>

#include "io/formats/escape.hpp"

namespace parse::cli {

struct Glyph {
  std::size_t offset;
  std::size_t column;
  io::Shown shown;
};

struct ScreenRow {
  // Of the glyph that holds this offset, or the width if that lies after all of them.
  std::size_t column_of(std::size_t offset) const;

  std::vector<Glyph> glyphs;
  std::size_t width = 0;
  std::size_t begin = 0;
  std::size_t end = 0;   // of the glyphs
  std::size_t next = 0;  // beyond `end` if a separator follows
};

// What fits from `begin` on, up to the end of its line. That is at least one character, if the line has one left.
ScreenRow cut_row(std::string_view text, std::size_t begin, std::size_t width, char separator = '\n');

}  // namespace parse::cli
