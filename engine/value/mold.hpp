// Values as text: `mold` for the reader, `form` for people.
#pragma once

#include <string>

#include "engine/value/value.hpp"

namespace parse {

struct MoldOptions {
  bool only = false;  // without the outer brackets
  bool all = false;   // #(none) for none, and so on
  bool flat = false;  // on one line
  std::size_t most_characters = static_cast<std::size_t>(-1);
};

// Both are safe on values that contain themselves, and obey the limits on depth and memory.
std::string mold(const Value& value, const MoldOptions& options = {});
std::string form(const Value& value);

// The start of the molded value, on one line, for a message.
std::string describe(const Value& value);

// The bytes that `insert` adds for this value to a string, or to a binary.
std::string text_to_insert(const Value& value);
std::string bytes_to_insert(const Value& value);

}  // namespace parse
