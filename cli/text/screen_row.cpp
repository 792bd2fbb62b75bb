#include "cli/text/screen_row.hpp"

#include <algorithm>
#include <utility>

#include "engine/value/utf8.hpp"

namespace parse::cli {

std::size_t ScreenRow::column_of(std::size_t offset) const {
  if (offset >= end) return width;
  const auto after = std::ranges::upper_bound(glyphs, offset, {}, &Glyph::offset);
  return after == glyphs.begin() ? 0 : after[-1].column;
}

ScreenRow cut_row(std::string_view text, std::size_t begin, std::size_t width, char separator) {
  ScreenRow row{.glyphs = {}, .begin = begin, .end = begin};
  while (row.end < text.size() && text[row.end] != separator) {
    const std::size_t size = decode(text.substr(row.end)).size;
    io::Shown shown = io::escape_for_terminal(text.substr(row.end, size));
    if (row.width + shown.width > width && !row.glyphs.empty()) break;
    const std::size_t column = std::exchange(row.width, row.width + shown.width);
    row.glyphs.push_back({std::exchange(row.end, row.end + size), column, std::move(shown)});
  }
  row.next = row.end + (row.end < text.size() && text[row.end] == separator ? 1 : 0);
  return row;
}

}  // namespace parse::cli
