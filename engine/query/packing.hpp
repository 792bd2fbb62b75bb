// Cells as plain bytes, which may outlive their piece and pass to another thread.
#pragma once

#include "engine/interface/sink.hpp"
#include "engine/value/growing_bytes.hpp"
#include "engine/value/number.hpp"

namespace parse::query {

class Packer {
 public:
  std::string_view view() const { return bytes_.view(); }
  std::size_t size() const { return bytes_.size(); }
  void clear() { bytes_.clear(); }

  [[gnu::always_inline]] void add_bytes(std::string_view bytes) { bytes_.append(bytes); }
  void add_byte(unsigned byte) { *bytes_.extend(1) = static_cast<char>(byte); }
  void add_size(std::uint64_t size) {
    for (; size >= 0x80; size >>= 7U) add_byte(static_cast<unsigned>(size) | 0x80U);
    add_byte(static_cast<unsigned>(size));
  }
  void add_text(std::string_view text) {
    add_size(text.size());
    add_bytes(text);
  }
  // Two cells give the same bytes only if they are exactly the same.
  void add_cell(const Cell& cell) {
    if (!is_view(cell)) return add_value(cell.value);
    add_byte(static_cast<unsigned>(cell.kind));
    add_text(cell.data);
  }
  void add_row(const Row& row);

  // Keys of which the bytes compare as the cells sort. They cannot be unpacked. Gives whether it is a number.
  enum class Order : std::uint8_t { up, down, largest_first };
  bool add_sort_key(const Cell& cell, Order order);

 private:
  void add_value(const Value& value);
  void add_big_endian(std::uint64_t bits);
  void add_number_key(const Number& number);
  void add_text_key(std::string_view text);
  void invert_from(std::size_t start);

  GrowingBytes bytes_;
};

// What it gives views the bytes.
class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

  bool at_end() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }
  std::uint64_t take_size() {
    std::uint64_t size = 0;
    for (unsigned shift = 0;; shift += 7) {
      const unsigned byte = take_byte();
      size |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return size;
    }
  }
  std::string_view take_text() { return take_bytes(take_size()); }
  Cell take_cell();
  // It views the two lists too.
  Row take_row(BudgetVector<Cell>& cells, BudgetVector<std::string_view>& names);

 private:
  unsigned take_byte() { return static_cast<unsigned char>(take_bytes(1).front()); }
  std::string_view take_bytes(std::size_t count) {
    const std::string_view taken(rest_.data(), count);
    rest_.remove_prefix(count);
    return taken;
  }
  Value take_value();

  std::string_view rest_;
};

}  // namespace parse::query
