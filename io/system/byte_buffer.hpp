// Growing bytes under the memory budget. Unlike a string it lends its spare room, and grows large sizes by remapping.
#pragma once

#include <cstddef>
#include <cstring>
#include <string_view>

#include "engine/value/short_bytes.hpp"

namespace parse::io {

class ByteBuffer {
 public:
  ByteBuffer() = default;
  // So many bytes are not charged to the budget.
  explicit ByteBuffer(std::size_t allowance) : allowance_(allowance) {}
  ByteBuffer(ByteBuffer&& other) noexcept { swap(other); }
  ByteBuffer& operator=(ByteBuffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~ByteBuffer();

  std::string_view view() const { return {data_, size_}; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  // Room for `count` more bytes, which `extend` then adds to the content.
  char* room(std::size_t count) {
    if (capacity_ - size_ < count) grow(count);
    return data_ + size_;
  }
  std::size_t spare() const { return capacity_ - size_; }
  void extend(std::size_t count) { size_ += count; }
  void extend_to(const char* end) { size_ = static_cast<std::size_t>(end - data_); }

  void append(char byte) {
    *room(1) = byte;
    ++size_;
  }
  void append(std::string_view bytes) {
    copy_bytes(room(bytes.size()), bytes);
    size_ += bytes.size();
  }

  void truncate(std::size_t size) { size_ = size; }
  void clear() { size_ = 0; }
  void drop_front(std::size_t count);
  // Returns the spare room to the budget.
  void shrink();

 private:
  void swap(ByteBuffer& other) noexcept;
  void grow(std::size_t count);
  void set_capacity(std::size_t capacity);
  std::size_t charge_for(std::size_t capacity) const { return capacity > allowance_ ? capacity - allowance_ : 0; }

  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  std::size_t allowance_ = 0;
};

}  // namespace parse::io
