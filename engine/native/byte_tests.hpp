// How to test bytes of the input with few instructions, on any processor.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/scan/kernels.hpp"
#include "engine/value/char_set.hpp"

namespace parse::native {

struct ByteRange {
  std::uint8_t first;
  std::uint8_t last;
};

// The range that `set` spans, unless a byte of `others` lies in it. The set has members.
std::optional<ByteRange> range_among(const ByteSet& set, const ByteSet& others);

// `width` bytes at `offset` match if, with the bits of `mask` set, they are `value`. The first byte is the lowest.
struct WordTest {
  std::size_t offset = 0;
  std::uint32_t width = 0;
  std::uint64_t value = 0;
  std::uint64_t mask = 0;
};

// Tests that cover a literal and read nothing beyond it. `widest` is a power of two, up to 8.
std::vector<WordTest> word_tests(std::string_view bytes, std::string_view mask, std::size_t widest);

// A test of sixteen bytes at once, for the members of a run or for its stops, whichever takes less.
struct VectorTest {
  enum class Method : std::uint8_t {
    lookup,      // a byte is in `set` if it is ASCII, and equals the entry of its low nibble in `lookup`
    ascii_bits,  // a table has a bit for each byte, and none from 128 is in `set`
    all_bits,
  };

  Method method;
  ByteSet set;
  bool is_of_stops;
  NibbleTable lookup{};
};

VectorTest vector_test(const ByteSet& members);

NibbleTable filled(std::uint8_t byte);

}  // namespace parse::native
