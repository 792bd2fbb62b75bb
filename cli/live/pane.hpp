// A rectangle of the terminal. What does not fit is cut off, and control characters are drawn as escapes.
#pragma once

#include <functional>

#include "cli/live/terminal.hpp"
#include "cli/text/screen_row.hpp"

namespace parse::cli::live {

// What is wrong, and at which offset.
struct Fault {
  std::size_t offset;
  std::string message;
};

struct Pane {
  // These count from the pane's own corner, and give an empty pane beyond it.
  Pane rows(std::size_t first, std::size_t count = static_cast<std::size_t>(-1)) const;
  Pane columns(std::size_t first, std::size_t count = static_cast<std::size_t>(-1)) const;

  // One line. Gives the column after it.
  std::size_t put(std::size_t row, std::size_t column, std::string_view text, Ink ink = Ink::plain) const;
  // `ink_at` takes an offset in the row's text.
  void put(std::size_t row, const ScreenRow& glyphs, const std::function<Ink(std::size_t)>& ink_at) const;
  // On as many rows as it needs, broken at spaces. Gives their number.
  std::size_t put_wrapped(std::string_view text, Ink ink) const;
  // The same for a message, with a pointer to a column of the row above.
  std::size_t put_message(std::size_t column, std::string_view message) const;

  Terminal& terminal;
  std::size_t top;
  std::size_t left;
  std::size_t height;
  std::size_t width;
};

}  // namespace parse::cli::live
