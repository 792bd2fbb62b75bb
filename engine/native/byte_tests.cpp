#include "engine/native/byte_tests.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace parse::native {
namespace {

std::size_t lowest_byte(const ByteSet& set) {
  std::size_t byte = 0;
  while ((set << (set.size() - 32 - byte)).none()) byte += 32;
  while (!set[byte]) ++byte;
  return byte;
}

std::size_t highest_byte(const ByteSet& set) {
  std::size_t byte = set.size() - 1;
  while ((set >> (byte - 31)).none()) byte -= 32;
  while (!set[byte]) --byte;
  return byte;
}

// If no two members share a low nibble, a shuffle by the input gives back exactly the members.
std::optional<NibbleTable> table_of_members(const ByteSet& members) {
  if ((members >> 128).any()) return std::nullopt;
  NibbleTable table = filled(0x80);
  for (std::size_t byte = 0; byte < 128; ++byte) {
    if (!members[byte]) continue;
    if (table[byte & 15U] != 0x80) return std::nullopt;
    table[byte & 15U] = static_cast<std::uint8_t>(byte);
  }
  return table;
}

}  // namespace

std::optional<ByteRange> range_among(const ByteSet& set, const ByteSet& others) {
  const std::size_t first = lowest_byte(set);
  const std::size_t last = highest_byte(set);
  if ((others >> first << (first + 255 - last)).any()) return std::nullopt;
  return ByteRange{static_cast<std::uint8_t>(first), static_cast<std::uint8_t>(last)};
}

std::vector<WordTest> word_tests(std::string_view bytes, std::string_view mask, std::size_t widest) {
  const std::size_t width = std::bit_floor(std::min(bytes.size(), widest));
  std::vector<WordTest> tests;
  for (std::size_t done = 0; done < bytes.size(); done += width) {
    // The last test may overlap the one before it.
    WordTest test{std::min(done, bytes.size() - width), static_cast<std::uint32_t>(width)};
    std::memcpy(&test.value, bytes.data() + test.offset, width);
    std::memcpy(&test.mask, mask.data() + test.offset, width);
    tests.push_back(test);
  }
  return tests;
}

VectorTest vector_test(const ByteSet& members) {
  using Method = VectorTest::Method;
  const ByteSet stops = ~members;
  if (const auto table = table_of_members(members)) return {Method::lookup, members, false, *table};
  if (const auto table = table_of_members(stops)) return {Method::lookup, stops, true, *table};
  if ((stops >> 128).none()) return {Method::ascii_bits, stops, true};
  return {(members >> 128).none() ? Method::ascii_bits : Method::all_bits, members, false};
}

NibbleTable filled(std::uint8_t byte) {
  NibbleTable table{};
  table.fill(byte);
  return table;
}

}  // namespace parse::native
