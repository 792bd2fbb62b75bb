// The vector kernels, compiled once for each instruction set and chosen at run time. No load crosses the end of the
// bytes that a kernel is given.
#pragma once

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
  bool compares = false;
  std::vector<std::array<std::uint64_t, 256>> columns;
  std::vector<std::uint64_t> complete;  // for each length, the shapes that are no longer

  bool confirms(std::string_view bytes, std::size_t position) const {
    std::uint64_t alive = ~std::uint64_t{0};
    for (std::size_t offset = 0; offset < columns.size() && alive != 0; ++offset) {
      if (position + offset == bytes.size()) return (alive & complete[offset]) != 0;
      alive &= columns[offset][static_cast<unsigned char>(bytes[position + offset])];
    }
    return alive != 0;
  }
};

// The searches give the first position from `from`, or the size of the bytes.
struct Kernels {
  std::string_view name;
  std::size_t (*count_byte)(std::string_view bytes, char byte);
  std::size_t (*find_stray_byte)(std::string_view bytes);
  std::size_t (*find_in_set)(const SetTables& set, std::string_view bytes, std::size_t from);
  // Writes a bit for each byte, the lowest first, that is set for a member. So are the spare bits of the last.
  void (*mark_set)(const SetTables& set, std::string_view bytes, std::uint8_t* bits);
  std::size_t (*find_fingerprint)(const Teddy& teddy, std::string_view bytes, std::size_t from);
};

// Those that this processor can run, the best first.
std::vector<Kernels> supported_kernels();
const Kernels& kernels();

}  // namespace parse
