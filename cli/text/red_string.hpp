// Skips a Red string in text that may be unfinished, which the reader would refuse.
#pragma once

#include <optional>
#include <string_view>

namespace parse::cli {

// The text starts with a quote or an opening brace. Nothing if that is never closed.
inline std::optional<std::size_t> size_of_red_string(std::string_view text) {
  const char closer = text[0] == '{' ? '}' : '"';
  for (std::size_t index = 1, open = 1; index < text.size(); ++index) {
    if (text[index] == '^') {
      ++index;
    } else if (text[index] == closer) {
      if (--open == 0) return index + 1;
    } else if (text[index] == text[0]) {
      ++open;
    }
  }
  return std::nullopt;
}

}  // namespace parse::cli
