#include "cli/live/pane.hpp"

#include <algorithm>

namespace parse::cli::live {

Pane Pane::rows(std::size_t first, std::size_t count) const {
  first = std::min(first, height);
  return {terminal, top + first, left, std::min(count, height - first), width};
}

Pane Pane::columns(std::size_t first, std::size_t count) const {
  first = std::min(first, width);
  return {terminal, top, left + first, height, std::min(count, width - first)};
}

void Pane::put(std::size_t row, const ScreenRow& glyphs, const std::function<Ink(std::size_t)>& ink_at) const {
  for (const Glyph& glyph : glyphs.glyphs) {
    if (row >= height || glyph.column + std::max<std::size_t>(glyph.shown.width, 1) > width) return;
    terminal.put(top + row, left + glyph.column, glyph.shown.text, ink_at(glyph.offset));
  }
}

std::size_t Pane::put(std::size_t row, std::size_t column, std::string_view text, Ink ink) const {
  const Pane rest = columns(column);
  const ScreenRow glyphs = cut_row(text, 0, rest.width);
  rest.put(row, glyphs, [ink](std::size_t /*offset*/) { return ink; });
  return column + glyphs.width;
}

std::size_t Pane::put_wrapped(std::string_view text, Ink ink) const {
  std::size_t row = 0;
  for (; !text.empty() && row < height; ++row) {
    const ScreenRow fitting = cut_row(text, 0, width);
    const bool is_cut = fitting.next == fitting.end && fitting.end < text.size();
    const std::size_t space = is_cut ? text.rfind(' ', fitting.end) : std::string_view::npos;
    const bool breaks_at_space = space != std::string_view::npos && space > text.find_first_not_of(' ');
    put(row, 0, text.substr(0, breaks_at_space ? space : fitting.end), ink);
    text.remove_prefix(breaks_at_space ? space + 1 : fitting.next);
  }
  return row;
}

std::size_t Pane::put_message(std::size_t column, std::string_view message) const {
  const io::Shown shown = io::escape_for_terminal(message);
  put(0, column, "^", Ink::message);
  const bool fits_after = column + 2 + shown.width <= width;
  if (!fits_after && shown.width >= column) return rows(1).put_wrapped(shown.text, Ink::message) + 1;
  put(0, fits_after ? column + 2 : column - shown.width - 1, shown.text, Ink::message);
  return 1;
}

}  // namespace parse::cli::live
