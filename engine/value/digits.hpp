// Decimal digits as a number.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/value/short_bytes.hpp"

namespace parse {

// One to eight digits, all at once, where eight bytes may be read. False for anything else.
inline bool parse_few_digits(const char* digits, std::size_t size, std::int64_t& result) {
  if (size - 1 >= 8 || std::endian::native != std::endian::little) return false;
  // The digits go to the highest bytes, so that the rest are leading zeros.
  auto bytes = load_word<std::uint64_t>(digits);
  bytes = (bytes ^ 0x3030303030303030) << (64 - 8 * size);
  if (((bytes | (bytes + 0x0606060606060606)) & 0xF0F0F0F0F0F0F0F0) != 0) return false;
  bytes = (bytes * 10 + (bytes >> 8U)) & 0x00FF00FF00FF00FF;
  bytes = (bytes * 100 + (bytes >> 16U)) & 0x0000FFFF0000FFFF;
  result = static_cast<std::int64_t>((bytes * 10000 + (bytes >> 32U)) & 0xFFFFFFFF);
  return true;
}

// Digits after an optional sign. Nothing for any other text, or beyond 64 bits.
inline std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t number = 0;
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  // Counted downwards, since the lowest integer has no positive twin.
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
