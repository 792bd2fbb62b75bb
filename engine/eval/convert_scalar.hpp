// Conversions to the scalar types, from integer! to date!.
#pragma once

#include <optional>

#include "engine/value/value.hpp"

namespace parse {

// Nothing if the value has no such form. Throws Error if it has one that is out of the type's range.
std::optional<Value> convert_to_scalar(Type type, const Value& value);

// The value that the text spells, if it spells just one, with nothing but white space around it.
std::optional<Value> single_value_in(std::string_view text);

// Drops the fraction. Throws Error beyond 64 bits.
std::int64_t truncate_to_integer(long double number);

}  // namespace parse
