// Equality and order of values, as Red's comparison operators define them.
#pragma once

#include <compare>

#include "engine/value/value.hpp"

namespace parse {

enum class Equality {
  loose,   // `=`: ignores case, and the type within a family
  strict,  // `==`
  same,    // `=?`
};

// Safe on values that contain themselves.
bool equal(const Value& left, const Value& right, Equality equality);

// Within ten representable numbers of each other, which is how `=` compares floats.
bool nearly_equal(double left, double right);

// The order of types among values that cannot be compared, as Red has it.
int sorting_rank(Type type);

// For `<` and its kin. Throws Error for values that have no order.
std::partial_ordering order(const Value& left, const Value& right, bool exact_case = false);

}  // namespace parse
