// Copies of values.
#pragma once

#include "engine/value/value.hpp"

namespace parse {

// A series from its index, or a bitset, map or object. Any other value is returned as it is.
Value shallow_copy(const Value& value);
// Nested series are copied too. Safe on values that contain themselves.
Value deep_copy(const Value& value);

}  // namespace parse
