// The parts of Lingukit's notation that stand for characters: literals, ranges, categories and classes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/lingukit/cursor.hpp"
#include "engine/value/char_set.hpp"

namespace parse::lingukit {

struct Terminal {
  std::string literal;             // empty unless it is one
  std::optional<CharSet> members;  // absent for a literal of several characters
  std::string name;                // of a set, for reports
};

// The class that this symbol stands for, as `9` does for the digits.
std::optional<Terminal> find_class(std::string_view symbol);

// Reads a terminal if one starts here. `Z` and `z` are left unread, because they may begin a name.
std::optional<Terminal> read_terminal(Cursor& cursor);

}  // namespace parse::lingukit
