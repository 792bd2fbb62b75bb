// Decimal digits as a number.
#pragma once

#include <bit>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/value/short_bytes.hpp"

namespace parse {

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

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

inline constexpr std::size_t longest_integer = 20;

// Writes into room for the longest, and gives the end. Up to eight digits are worked out at once.
template <typename Integer>
char* spell_integer(Integer number, char* out) {
  const auto value = static_cast<std::uint64_t>(number);
  if (value >= 100'000'000 || std::endian::native != std::endian::little)
    return std::to_chars(out, out + longest_integer, number).ptr;
  // Each step splits every lane in two, by multiplying with the inverse of a power of ten.
  const std::uint64_t fours = value / 10'000 | value % 10'000 << 32U;
  const std::uint64_t hundreds = fours * 10'486 >> 20U & 0x0000007F0000007F;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16U;
  const std::uint64_t tens = twos * 103 >> 10U & 0x000F000F000F000F;
  const std::uint64_t digits = tens | (twos - 10 * tens) << 8U;
  const auto zeros = static_cast<unsigned>(std::countr_zero(digits | std::uint64_t{1} << 56U)) / 8;
  store_word(out, (digits | 0x3030303030303030) >> 8 * zeros);
  return out + 8 - zeros;
}

// Digits after an optional sign. Nothing for any other text, or beyond 64 bits.
inline std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t number = 0;
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  // Counted downwards, since the lowest integer has no positive twin.
  for (const char digit : text) {
    if (!is_digit(digit) || __builtin_mul_overflow(number, 10, &number) ||
        __builtin_sub_overflow(number, digit - '0', &number)) {
      return std::nullopt;
    }
  }
  if (negative) return number;
  return number == INT64_MIN ? std::nullopt : std::optional(-number);
}

}  // namespace parse
