// The words that every runtime starts with: built-in functions, types, constants and character sets.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/eval/runtime.hpp"

namespace parse {

std::optional<Value> build_predefined(Runtime& runtime, Symbol symbol);
std::vector<std::string> predefined_names();

}  // namespace parse
