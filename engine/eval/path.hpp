// Paths: reading and setting a part of a value, step by step.
#pragma once

#include "engine/eval/runtime.hpp"

namespace parse {

struct PathWalk {
  Value value;
  Symbol name{};         // of the function, if the value is one
  std::size_t next = 0;  // the first of its refinements, among the items of the path
};

// Follows a path up to its end or to the first function on the way. Throws Error if that gives no value.
PathWalk walk_path(Runtime& runtime, const Value& path);

// The value at the end of a path, which may be unset. Nothing is called but the parens in the path.
Value get_path(Runtime& runtime, const Value& path, bool exact_case = false);
void set_path(Runtime& runtime, const Value& path, const Value& value, bool exact_case = false);

// One step of a path. Nothing if the value cannot have such a part.
std::optional<Value> part_at(Runtime& runtime, const Value& whole, const Value& selector, bool exact_case = false);
// The reverse, which says whether it could be done. A scalar is replaced; anything else is changed in place.
bool store_part(Runtime& runtime, Value& whole, const Value& selector, const Value& part, bool exact_case = false);

}  // namespace parse
