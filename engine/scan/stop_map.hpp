// Where the runs of one set stop within a window of the input, a bit a byte. Rules that take one short run after
// another wait for each vector test before they can start the next. Reading the length from here takes a third as long.
#pragma once

#include <algorithm>

#include "engine/scan/kernels.hpp"

namespace parse {

struct StopMap {
  static constexpr std::size_t positions = 4096;  // from `first`, at which a run can be looked up
  static constexpr std::size_t sure_bits = 56;    // of eight bytes that are read at a position's byte
  static constexpr std::size_t nowhere = std::size_t{1} << 63U;

  // The end of the bytes is a stop too.
  void fill(const SetTables& stops, std::string_view bytes, std::size_t position) {
    first = position;
    const std::string_view window = bytes.substr(position, 8 * bits.size());
    kernels().mark_set(stops, window, bits.data());
    std::fill(bits.begin() + (window.size() + 7) / 8, bits.end(), 0xFF);
  }

  std::size_t first = nowhere;
  std::array<std::uint8_t, positions / 8 + 8> bits;
};

}  // namespace parse
