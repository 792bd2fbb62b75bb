// Small helpers for the text of messages and options.
#pragma once

#include <algorithm>
#include <cctype>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/value/split.hpp"

namespace parse::cli {

template <typename... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  ((text += parts), ...);
  return text;
}

template <typename Parts>
std::string join_with(const Parts& parts, std::string_view separator, std::string_view last_separator) {
  std::string text;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (index > 0) text += index + 1 == parts.size() ? last_separator : separator;
    text += parts[index];
  }
  return text;
}

template <typename Parts>
std::string join_with(const Parts& parts, std::string_view separator) {
  return join_with(parts, separator, separator);
}

// "a, b or c"
template <typename Parts>
std::string one_of(const Parts& parts) {
  return join_with(parts, ", ", " or ");
}

// The text as one word of a shell command.
inline std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char byte) {
    return std::isalnum(byte) != 0 ||
           std::string_view("-_./:,=+@%").find(static_cast<char>(byte)) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string quoted = "'";
  for (const char byte : text) quoted += byte == '\'' ? std::string("'\\''") : std::string(1, byte);
  return quoted + "'";
}

inline std::string parse_command(std::span<const std::string> arguments) {
  std::string text = "parse";
  for (const std::string& word : arguments) text += ' ' + shell_word(word);
  return text;
}

// One or more short options, as in -nE.
inline bool is_bundle(std::string_view word) { return word.size() > 1 && word[0] == '-' && word[1] != '-'; }

inline std::string padded(std::string text, std::size_t width) {
  text.resize(std::max(width, text.size() + 1), ' ');
  return text;
}

}  // namespace parse::cli
