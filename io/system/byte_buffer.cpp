// Growth of a byte buffer, and its account with the memory budget.
#include "io/system/byte_buffer.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>
#include <utility>

#include "engine/value/memory.hpp"

namespace parse::io {

ByteBuffer::~ByteBuffer() {
  std::free(data_);
  refund_memory(charge_for(capacity_));
}

void ByteBuffer::drop_front(std::size_t count) {
  if (count == 0) return;
  size_ -= count;
  std::memmove(data_, data_ + count, size_);
}

void ByteBuffer::shrink() {
  if (size_ > 0 && size_ < capacity_) set_capacity(size_);
}

void ByteBuffer::swap(ByteBuffer& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(size_, other.size_);
  std::swap(capacity_, other.capacity_);
  std::swap(allowance_, other.allowance_);
}

// Doubling slows down near the limit, so that what fits the budget is not refused for its spare room.
void ByteBuffer::grow(std::size_t count) {
  constexpr std::size_t smallest = 256;
  const std::size_t left = memory_limit() - std::min(memory_in_use(), memory_limit());
  const std::size_t doubled = capacity_ + std::min(capacity_, std::max(left / 4, allowance_ / 4));
  set_capacity(std::max({size_ + count, doubled, smallest}));
}

void ByteBuffer::set_capacity(std::size_t capacity) {
  const std::size_t before = charge_for(capacity_);
  const std::size_t after = charge_for(capacity);
  if (after > before) charge_memory(after - before);
  void* const moved = std::realloc(data_, capacity);
  if (moved == nullptr) {
    if (after > before) refund_memory(after - before);
    throw std::bad_alloc();
  }
  if (after < before) refund_memory(before - after);
  if (capacity > capacity_) prefer_huge_pages(moved, capacity);
  data_ = static_cast<char*>(moved);
  capacity_ = capacity;
}

}  // namespace parse::io
