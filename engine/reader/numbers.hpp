// Literals made of digits. Each function takes a whole token, and gives nothing if that is not such a literal.
#pragma once

#include <optional>

#include "engine/value/scalars.hpp"

namespace parse::reader {

// Digits may be grouped by apostrophes.
std::optional<std::int64_t> scan_integer(std::string_view token);
// As in 0Fh. Sixteen digits give the bits of a negative integer too.
std::optional<std::int64_t> scan_hexadecimal(std::string_view token);
// Also takes an integer. The result is the nearest float to the number times ten to the `scale`.
std::optional<double> scan_float(std::string_view token, int scale = 0);
std::optional<Money> scan_money(std::string_view token);
std::optional<Pair> scan_pair(std::string_view token);
std::optional<Tuple> scan_tuple(std::string_view token);
std::optional<Time> scan_time(std::string_view token);
std::optional<Date> scan_date(std::string_view token);
// The same, or a time as web logs and mail have it, or as ISO 8601 but with spaces.
std::optional<Date> scan_timestamp(std::string_view text);

// The type that a token which starts like a number is meant to have.
Type intended_type(std::string_view token);
// An integer beyond 64 bits gives a float.
std::optional<Value> scan_scalar(std::string_view token);

// Digits after a point, in units of ten to the minus `places`. Further digits are dropped.
std::int64_t fraction_value(std::string_view digits, std::size_t places);

}  // namespace parse::reader
