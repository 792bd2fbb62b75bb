// The words that every runtime starts with: built-in functions, types, constants and character sets.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/value/value.hpp"

namespace parse {

std::optional<Value> build_predefined(Symbol symbol);
std::vector<std::string> predefined_names();

}  // namespace parse
