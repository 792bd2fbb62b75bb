// Small spellings that several formats share. None allocates for text that needs no escapes.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "engine/interface/sink.hpp"
#include "engine/value/depth.hpp"
#include "io/formats/format.hpp"
#include "io/system/byte_buffer.hpp"

namespace parse::io {

// The bytes that a format cannot write as they are: those listed, and with `Unprintable` all but printable ASCII.
template <bool Unprintable, char... Listed>
class SpecialBytes {
 public:
  // The offset of the first one, or the size.
  static std::size_t find(std::string_view text) {
    const std::size_t size = text.size();
    std::size_t offset = 0;
    while (offset + chunk_size < size && !in_chunk(text.data() + offset, chunk_size)) offset += chunk_size;
    if (offset + chunk_size >= size && size >= fewest) {
      const std::size_t last = std::min(size, chunk_size);
      if (!in_chunk(text.data() + size - last, last)) return size;
    }
    while (offset < size && !table[static_cast<unsigned char>(text[offset])]) ++offset;
    return offset;
  }

 private:
  static constexpr std::size_t fewest = 4;
  static constexpr std::size_t chunk_size = 16;
  using Chunk = signed char __attribute__((vector_size(chunk_size)));
  using Words = std::uint32_t __attribute__((vector_size(chunk_size)));

  // Most cells are short and of unpredictable length. Four words that may overlap cover 4 to 16 bytes without a branch.
  static Chunk load(const char* bytes, std::size_t size) {
    const auto word = [bytes](std::size_t offset) {
      std::uint32_t value = 0;
      std::memcpy(&value, bytes + offset, sizeof value);
      return value;
    };
    const std::size_t step = size >= 8 ? 4 : 0;
    return std::bit_cast<Chunk>(Words{word(0), word(step), word(size - 4 - step), word(size - 4)});
  }

  // As signed numbers, the bytes beyond ASCII are below the space too.
  static bool in_chunk(const char* bytes, std::size_t size) {
    const Chunk chunk = load(bytes, size);
    auto found = ((chunk == Listed) | ...);
    if constexpr (Unprintable) found |= chunk < ' ';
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

template <typename Integer>
void write_integer(Integer number, ByteBuffer& into) {
  constexpr std::size_t longest = 20;
  char* const start = into.room(longest);
  into.extend_to(std::to_chars(start, start + longest, number).ptr);
}

void write_hex(std::string_view bytes, ByteBuffer& into);
// As `mold/flat` and `form` would.
void write_molded(const Cell& cell, ByteBuffer& into);
void write_formed(const Cell& cell, ByteBuffer& into);
// The prefix that grep would write, as in "file:12:".
void write_labels(const FormatContext& context, std::size_t line, ByteBuffer& into);

inline Cell text_cell(std::string_view text) { return {Cell::Kind::text, text, {}}; }
// Strings and binaries become views of the value's bytes, so that formats meet them in one shape.
Cell cell_of(const Value& value);
inline bool is_view(const Cell& cell) { return cell.kind != Cell::Kind::value; }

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
