// Arithmetic on scalars, with Red's types of result. Overflow and division by zero throw Error.
#pragma once

#include "engine/value/scalars.hpp"

namespace parse {

// The remainder has the sign of the dividend; the modulo is never negative.
enum class Operation { add, subtract, multiply, divide, remainder, modulo };

Value calculate(Operation operation, const Value& left, const Value& right);
Value raise_to_power(const Value& base, const Value& exponent);

enum class Rounding { half_away, half_even, half_down, half_ceiling, down, floor, ceiling };

// To a multiple of the scale, which may be none.
Value round_to(const Value& value, const Value& scale, Rounding rounding);

[[noreturn]] void throw_unrelated(std::string_view verb, const Value& left, const Value& right);
// Throws Error beyond 64 bits.
std::int64_t narrowed(Int128 number, Type result = Type::integer);

}  // namespace parse
