// `to` and `make` for plain data: everything but objects, errors, functions and bitsets as the result.
#pragma once

#include <optional>

#include "engine/value/value.hpp"

namespace parse {

// Both throw Error when the value has no such form. New words are global.
Value convert_to(Type type, const Value& value);
// Differs from `convert_to` where a number means room for a series, and in making a logic.
Value make_from(Type type, const Value& specification);

}  // namespace parse
