// Bytes that are put together from short parts.
#pragma once

#include <utility>

#include "engine/value/memory.hpp"
#include "engine/value/short_bytes.hpp"

namespace parse {

class GrowingBytes {
 public:
  std::size_t size() const { return size_; }
  std::string_view view() const { return {bytes_.data(), size_}; }
  char* data() { return bytes_.data(); }
  void clear() { size_ = 0; }
  void truncate(std::size_t size) { size_ = size; }

  // Gives the new bytes, for the caller to fill.
  [[gnu::always_inline]] char* extend(std::size_t count) {
    if (bytes_.size() - size_ < count) make_room(count);
    return bytes_.data() + std::exchange(size_, size_ + count);
  }
  [[gnu::always_inline]] void append(std::string_view part) { copy_bytes(extend(part.size()), part); }

 private:
  [[gnu::noinline]] void make_room(std::size_t count) { bytes_.resize(size_ + count + size_ / 2); }

  BudgetVector<char> bytes_;
  std::size_t size_ = 0;
};

}  // namespace parse
