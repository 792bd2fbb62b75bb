// Small spellings that several formats share. None allocates for text that needs no escapes.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "engine/interface/sink.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/digits.hpp"
#include "io/formats/format.hpp"
#include "io/system/byte_buffer.hpp"

namespace parse::io {

inline constexpr std::size_t spare_room = 16;

// Bytes that may be read beyond the end of a cell that lies among them.
class Readable {
 public:
  Readable() = default;
  explicit Readable(std::string_view bytes)
      : first_(reinterpret_cast<std::uintptr_t>(bytes.data())),
        starts_(bytes.size() - std::min(bytes.size(), spare_room)) {}

  bool holds_chunk_at(const char* start) const { return reinterpret_cast<std::uintptr_t>(start) - first_ < starts_; }

 private:
  std::uintptr_t first_ = 0;
  std::size_t starts_ = 0;
};

// The bytes that a format cannot write as they are: those listed, and with `Unprintable` all but printable ASCII.
template <bool Unprintable, char... Listed>
class SpecialBytes {
 public:
  // The offset of the first one, or the size.
  static std::size_t find(std::string_view text) {
    std::size_t offset = 0;
    while (offset + chunk_size <= text.size() && !is_in(load_word<Chunk>(text.data() + offset))) offset += chunk_size;
    if (const std::size_t rest = text.size() - offset;
        rest > 0 && rest < chunk_size && !is_in(ShortBytes(text.data() + offset, rest)))
      return text.size();
    while (offset < text.size() && !table[static_cast<unsigned char>(text[offset])]) ++offset;
    return offset;
  }

  // Copies the text, and tells whether it is free of them. If not, the copy may be incomplete. It is quicker within
  // `readable`, and may write `spare_room` bytes too many.
  [[gnu::always_inline]] static bool copy_if_plain(std::string_view text, char* to, Readable readable) {
    const std::size_t size = text.size();
    if (size <= chunk_size && readable.holds_chunk_at(text.data())) {
      const auto chunk = load_word<Chunk>(text.data());
      store_word(to, chunk);
      return !any(specials_in(chunk) & load_word<Chunk>(masks.data() + chunk_size - size));
    }
    if (size == 0) return true;
    if (size <= ShortBytes::most) {
      const ShortBytes bytes(text.data(), size);
      bytes.store(to, size);
      return !is_in(bytes);
    }
    for (std::size_t offset = 0;; offset += chunk_size) {
      offset = std::min(offset, size - chunk_size);
      const auto chunk = load_word<Chunk>(text.data() + offset);
      store_word(to + offset, chunk);
      if (is_in(chunk)) return false;
      if (offset == size - chunk_size) return true;
    }
  }

 private:
  static constexpr std::size_t chunk_size = spare_room;
  static constexpr std::array<char, 2 * chunk_size> masks = [] {
    std::array<char, 2 * chunk_size> bytes{};
    std::fill_n(bytes.begin(), chunk_size, '\xFF');
    return bytes;
  }();
  using Chunk = signed char __attribute__((vector_size(chunk_size)));
  using Words = std::uint32_t __attribute__((vector_size(chunk_size)));

  [[gnu::always_inline]] static bool is_in(const ShortBytes& bytes) {
    return is_in(std::bit_cast<Chunk>(Words{bytes.words[0], bytes.words[1], bytes.words[2], bytes.words[3]}));
  }
  [[gnu::always_inline]] static bool is_in(Chunk chunk) { return any(specials_in(chunk)); }
  // As signed numbers, the bytes beyond ASCII are below the space too.
  [[gnu::always_inline]] static Chunk specials_in(Chunk chunk) {
    auto found = ((chunk == Listed) | ...);
    if constexpr (Unprintable) found |= chunk < ' ';
    return found;
  }
  [[gnu::always_inline]] static bool any(Chunk found) {
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(found);
    return (halves[0] | halves[1]) != 0;
  }

  static constexpr std::array<bool, 256> table = [] {
    std::array<bool, 256> special{};
    for (std::size_t byte = 0; byte < special.size(); ++byte) {
      special[byte] = (Unprintable && (byte < ' ' || byte > 0x7F)) || ((byte == Listed) || ...);
    }
    return special;
  }();
};

// Copies the text, but lets `escape` write for each special byte. That gets the rest, and returns how much it took.
template <typename Special, typename Escape>
void write_escaped(std::string_view text, ByteBuffer& into, Escape escape) {
  while (true) {
    const std::size_t plain = Special::find(text);
    into.append(text.substr(0, plain));
    if (plain == text.size()) return;
    text.remove_prefix(plain);
    text.remove_prefix(escape(text));
  }
}

// Text that is written again and again. It is padded, so that a short one is copied in one step.
class Phrase {
 public:
  explicit Phrase(std::string_view text) : padded_(text), size_(text.size()) { padded_.append(step, '\0'); }

  std::size_t room() const { return padded_.size(); }
  // Gives the end.
  char* write(char* out) const {
    const char* const bytes = padded_.data();
    const std::size_t size = size_;
    std::memcpy(out, bytes, step);
    for (std::size_t done = step; done < size; done += step) std::memcpy(out + done, bytes + done, step);
    return out + size;
  }

 private:
  static constexpr std::size_t step = 16;

  std::string padded_;
  std::size_t size_;
};

template <typename Integer>
void write_integer(Integer number, ByteBuffer& into) {
  into.extend_to(spell_integer(number, into.room(longest_integer)));
}

void write_hex(std::string_view bytes, ByteBuffer& into);
// As `mold/flat` and `form` would.
void write_molded(const Cell& cell, ByteBuffer& into);
void write_formed(const Cell& cell, ByteBuffer& into);
// The prefix that grep would write, as in "file:12:".
void write_labels(const FormatContext& context, std::size_t line, ByteBuffer& into, bool is_context = false);
// The line between groups of context.
void write_gap(const FormatContext& context, ByteBuffer& into);

// One level of a walk through nested values. Throws Error at the depth limit, and in a value that contains itself.
class OpenValue {
 public:
  using Path = std::vector<const Value*>;

  OpenValue(Path& path, const Value& container);
  ~OpenValue() { path_.pop_back(); }
  OpenValue(const OpenValue&) = delete;
  OpenValue& operator=(const OpenValue&) = delete;

 private:
  DepthGuard depth_;
  Path& path_;
};

}  // namespace parse::io
