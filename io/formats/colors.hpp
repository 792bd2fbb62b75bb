// The colours of results, which are grep's.
#pragma once

#include <string>
#include <string_view>

namespace parse::io {
namespace colors {

inline constexpr std::string_view match = "\x1B[1;31m";
inline constexpr std::string_view line_number = "\x1B[32m";
inline constexpr std::string_view file_name = "\x1B[35m";
inline constexpr std::string_view separator = "\x1B[36m";
inline constexpr std::string_view plain = "\x1B[0m";

}  // namespace colors

inline std::string painted(std::string_view color, std::string_view text, bool paints) {
  return paints ? std::string(color).append(text).append(colors::plain) : std::string(text);
}

}  // namespace parse::io
