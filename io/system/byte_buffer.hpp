// Growing bytes under the memory budget. Unlike a string it lends its spare room, and grows large sizes by remapping.
#pragma once

#include <cstddef>
#include <cstring>
#include <string_view>
#include <utility>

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

// Adds many short parts to a buffer. It holds the end for itself, since the compiler must assume that each byte which
// is written changes the buffer's own fields.
class Appender {
 public:
  explicit Appender(ByteBuffer& buffer) : buffer_(buffer) { take_room(0); }
  ~Appender() { give_back(); }
  Appender(const Appender&) = delete;
  Appender& operator=(const Appender&) = delete;

  [[gnu::always_inline]] char* room(std::size_t count) {
    if (static_cast<std::size_t>(limit_ - end_) < count) [[unlikely]] {
      give_back();
      take_room(count);
    }
    return end_;
  }
  void extend_to(char* end) { end_ = end; }
  // For code that writes to the buffer itself.
  template <typename Write>
  [[gnu::always_inline]] void lend(const Write& write) {
    give_back();
    write();
    take_room(0);
  }

 private:
  [[gnu::always_inline]] void take_room(std::size_t count) {
    end_ = buffer_.room(count);
    limit_ = end_ + buffer_.spare();
  }
  [[gnu::always_inline]] void give_back() {
    if (end_ != nullptr) buffer_.extend_to(std::exchange(end_, nullptr));
  }

  ByteBuffer& buffer_;
  char* end_ = nullptr;
  const char* limit_ = nullptr;
};

}  // namespace parse::io
