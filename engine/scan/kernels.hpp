// The vector kernels, compiled once for each instruction set and chosen at run time. No load crosses the end of the
// bytes that a kernel is given.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace parse {

using NibbleTable = std::array<std::uint8_t, 16>;

alignas(16) inline constexpr NibbleTable high_nibble_bits{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};

// A byte set as two shuffle tables: the entry of a byte's low nibble has a bit for each high nibble.
struct alignas(16) SetTables {
  NibbleTable below_128{};
  NibbleTable from_128{};

  void add(char byte) {
    const auto code = static_cast<unsigned char>(byte);
    (code < 128 ? below_128 : from_128)[code & 15U] |= high_nibble_bits[code >> 4U];
  }
  bool contains(char byte) const {
    const auto code = static_cast<unsigned char>(byte);
    return ((code < 128 ? below_128 : from_128)[code & 15U] >> (code >> 4U & 7U) & 1U) != 0;
  }
};

// A test of the byte at an offset, for eight groups of shapes at once: a bit a group.
struct alignas(16) Probe {
  NibbleTable low{};
  NibbleTable high{};
  std::size_t offset = 0;
  // Under `Teddy::compares`, the test is just whether `byte | mask` is `value`.
  std::uint8_t mask = 0;
  std::uint8_t value = 0;
};

// Probes find candidates quickly, and `columns` confirm them: for each offset and byte, a bit for each shape.
struct Teddy {
  static constexpr std::size_t most_probes = 4;

  std::vector<Probe> probes;     // the most telling first
  std::size_t quick_probes = 0;  // the others are tried only where these pass
  bool compares = false;         // in the quick probes
  bool all_compare = false;
  std::vector<std::array<std::uint64_t, 256>> columns;
  std::vector<std::uint64_t> complete;  // for each length, the shapes that are no longer

  bool confirms(std::string_view bytes, std::size_t position) const {
    const std::size_t size = std::min(columns.size(), bytes.size() - position);
    const auto at = [&](std::size_t offset) {
      return columns[offset][static_cast<unsigned char>(bytes[position + offset])];
    };
    std::uint64_t alive = size < columns.size() ? complete[size] : ~std::uint64_t{0};
    std::size_t offset = 0;
    for (; offset + 4 <= size; offset += 4) {
      if ((alive &= at(offset) & at(offset + 1) & at(offset + 2) & at(offset + 3)) == 0) return false;
    }
    for (; offset < size; ++offset) alive &= at(offset);
    return alive != 0;
  }
};

// A bit for each position of a window.
struct Marks {
  static constexpr std::size_t positions = 2048;

  std::array<std::uint64_t, positions / 64> words{};
  std::uint64_t used_words = 0;  // a bit for each that is not zero
};

// The searches give the first position from `from`, or the size of the bytes.
struct Kernels {
  static constexpr std::size_t spare_offsets = 4;

  std::string_view name;
  std::size_t (*count_byte)(std::string_view bytes, char byte);
  std::size_t (*find_stray_byte)(std::string_view bytes);
  std::size_t (*find_in_set)(const SetTables& set, std::string_view bytes, std::size_t from);
  // Writes a bit for each byte, the lowest first, that is set for a member. So are the spare bits of the last.
  void (*mark_set)(const SetTables& set, std::string_view bytes, std::uint8_t* bits);
  std::size_t (*find_fingerprint)(const Teddy& teddy, std::string_view bytes, std::size_t from);
  // Marks at least the positions where a shape begins. The longest shape fits between the window and the end.
  void (*mark_fingerprints)(const Teddy& teddy, std::string_view bytes, std::size_t from, Marks& marks);
  // Gives the number of offsets. It may write `spare_offsets` more.
  std::size_t (*list_byte)(std::string_view bytes, char byte, std::uint16_t* offsets);
  // Passes at most `count` members, and takes them off it. Gives the position after the last, or else `from`. It may
  // stop short of the end.
  std::size_t (*pass_members)(const SetTables& set, std::string_view bytes, std::size_t from, std::size_t& count);
};

// Those that this processor can run, the best first.
std::vector<Kernels> supported_kernels();
const Kernels& kernels();

}  // namespace parse
