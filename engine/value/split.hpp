// Text cut at a separator.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

namespace parse {

// The parts between separators, less the empty ones.
inline std::vector<std::string_view> split_at(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::size_t size = std::min(text.find(separator), text.size());
    if (size > 0) parts.push_back(text.substr(0, size));
    text.remove_prefix(std::min(size + 1, text.size()));
  }
  return parts;
}

}  // namespace parse
