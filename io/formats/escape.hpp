// Makes any bytes safe to show on a terminal.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace parse::io {

struct Shown {
  std::string text;
  std::size_t width = 0;  // in terminal cells
};

// Control characters, marks that reorder text, and bytes that are not UTF-8 become escapes such as \x1B.
Shown escape_for_terminal(std::string_view bytes);

}  // namespace parse::io
