// Predefined functions that are written in Red. Each is read and evaluated when its word is first used.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/eval/runtime.hpp"

namespace parse {

struct LibraryWord {
  std::string_view name;
  std::string_view source;  // code whose last value is the function; it sets no global word, and does not name itself
};

std::span<const LibraryWord> csv_words();
std::span<const LibraryWord> json_words();

// The name is in lower case.
std::optional<Value> build_library_word(Runtime& runtime, std::string_view name);
std::vector<std::string_view> library_names();

}  // namespace parse
