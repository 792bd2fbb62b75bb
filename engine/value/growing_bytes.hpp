// Bytes that are put together from short parts. Unlike io::ByteBuffer, which is made for large input and output, it
// starts at the size that is asked for and grows by half.
#pragma once

#include <utility>

#include "engine/value/memory.hpp"
#include "engine/value/short_bytes.hpp"

namespace parse {

class GrowingBytes {
 public:
  GrowingBytes() = default;
  GrowingBytes(GrowingBytes&& other) noexcept { swap(other); }
  GrowingBytes& operator=(GrowingBytes&& other) noexcept {
    swap(other);
    return *this;
  }
  ~GrowingBytes() { BudgetAllocator<char>().deallocate(bytes_, capacity_); }

  std::size_t size() const { return size_; }
  std::string_view view() const { return {bytes_, size_}; }
  char* data() { return bytes_; }
  void clear() { size_ = 0; }
  void truncate(std::size_t size) { size_ = size; }

  // Gives the new bytes, for the caller to fill.
  [[gnu::always_inline]] char* extend(std::size_t count) {
    if (capacity_ - size_ < count) make_room(count);
    return bytes_ + std::exchange(size_, size_ + count);
  }
  [[gnu::always_inline]] void append(std::string_view part) { copy_bytes(extend(part.size()), part); }

 private:
  void swap(GrowingBytes& other) noexcept {
    std::swap(bytes_, other.bytes_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }
  [[gnu::noinline]] void make_room(std::size_t count) {
    GrowingBytes larger;
    const std::size_t capacity = size_ + count + size_ / 2;
    larger.bytes_ = BudgetAllocator<char>().allocate(capacity);
    larger.capacity_ = capacity;
    larger.size_ = view().copy(larger.bytes_, size_);
    swap(larger);
  }

  char* bytes_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace parse
