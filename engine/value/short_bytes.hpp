// Most fields and keys are a few bytes long, and of a length that the processor cannot foresee. Loads that overlap
// cover a whole range of lengths without a loop or a call, and without reading beyond the bytes.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace parse {

template <typename Word>
Word load_word(const char* bytes) {
  Word word{};
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

template <typename Word>
void store_word(char* bytes, Word word) {
  std::memcpy(bytes, &word, sizeof word);
}

// Four words that hold all of 4 to 16 bytes, or 1 to 3 bytes in each. With the size, they tell the bytes.
class ShortBytes {
 public:
  static constexpr std::size_t most = 16;

  ShortBytes() = default;
  // The size is from 1 to `most`.
  [[gnu::always_inline]] ShortBytes(const char* bytes, std::size_t size) {
    if (size >= 4) {
      const std::size_t step = size >> 3U == 0 ? 0 : 4;
      words = {load_word<std::uint32_t>(bytes), load_word<std::uint32_t>(bytes + step),
               load_word<std::uint32_t>(bytes + size - 4 - step), load_word<std::uint32_t>(bytes + size - 4)};
    } else {
      const auto byte = [bytes](std::size_t offset) {
        return std::uint32_t{static_cast<unsigned char>(bytes[offset])};
      };
      const std::uint32_t word = byte(0) | byte(size / 2) << 8U | byte(size - 1) * 0x01010000U;
      words = {word, word, word, word};
    }
  }

  [[gnu::always_inline]] void store(char* to, std::size_t size) const {
    if (size >= 4) {
      const std::size_t step = size >> 3U == 0 ? 0 : 4;
      store_word(to, words[0]);
      store_word(to + step, words[1]);
      store_word(to + size - 4 - step, words[2]);
      store_word(to + size - 4, words[3]);
    } else {
      to[0] = static_cast<char>(words[0]);
      to[size / 2] = static_cast<char>(words[0] >> 8U);
      to[size - 1] = static_cast<char>(words[0] >> 16U);
    }
  }
  std::uint64_t low() const { return words[0] | std::uint64_t{words[1]} << 32U; }
  std::uint64_t high() const { return words[2] | std::uint64_t{words[3]} << 32U; }

  std::array<std::uint32_t, 4> words{};
};

// The two places may overlap.
[[gnu::always_inline]] inline void copy_short(char* to, const char* from, std::size_t size) {
  if (size > 0) ShortBytes(from, size).store(to, size);
}

[[gnu::always_inline]] inline void copy_bytes(char* to, std::string_view bytes) {
  if (bytes.size() <= ShortBytes::most) return copy_short(to, bytes.data(), bytes.size());
  if (bytes.size() > 2 * ShortBytes::most) return static_cast<void>(std::memcpy(to, bytes.data(), bytes.size()));
  const std::size_t last = bytes.size() - ShortBytes::most;
  std::memcpy(to, bytes.data(), ShortBytes::most);
  std::memcpy(to + last, bytes.data() + last, ShortBytes::most);
}

}  // namespace parse
