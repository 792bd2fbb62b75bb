// Decimal digits as a number.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace parse {

// Digits after an optional sign. Nothing for any other text, or beyond 64 bits.
inline std::optional<std::int64_t> parse_integer(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  // Counted downwards, since the lowest integer has no positive twin.
  std::int64_t number = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9' || __builtin_mul_overflow(number, 10, &number) ||
        __builtin_sub_overflow(number, digit - '0', &number)) {
      return std::nullopt;
    }
  }
  if (negative) return number;
  return number == INT64_MIN ? std::nullopt : std::optional(-number);
}

}  // namespace parse
