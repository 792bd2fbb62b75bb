// The storage of strings and binaries. It borrows its bytes until the first edit, and then keeps a gap at the last
// edit, so that a pass of edits costs time in proportion to their size.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string_view>

#include "engine/value/splice_observer.hpp"
#include "engine/value/value.hpp"

namespace parse {

class Text final : public HeapObject, public Observable {
 public:
  // `base[offset]` is the byte at `offset`, for offsets from `first` to the size.
  struct Window {
    const char* base;
    std::size_t first;
  };

  Text() = default;
  explicit Text(std::string_view bytes) { assign(bytes); }
  ~Text() override;

  std::size_t size() const { return size_; }
  // Unlike a view, this does not move the gap.
  char byte_at(std::size_t offset) const { return data_[offset < gap_ ? offset : offset + gap_size_]; }

  // Views last until the text is changed or viewed from an earlier offset. Offsets are at most `size()`.
  Window window(std::size_t offset) {
    if (offset < gap_ && gap_ < size_) uncover(offset);
    return gap_ == size_ ? Window{data_, 0} : Window{data_ + gap_size_, gap_};
  }
  std::string_view from(std::size_t offset) { return {window(offset).base + offset, size_ - offset}; }
  std::string_view range(std::size_t begin, std::size_t end) {
    return end <= gap_ ? std::string_view(data_ + begin, end - begin) : from(begin).substr(0, end - begin);
  }

  // `inserted` may view this text.
  void splice(std::size_t offset, std::size_t removed, std::string_view inserted);
  // Replaces the content without telling observers, and reuses the buffer.
  void assign(std::string_view bytes);

  // Reads the bytes where they lie. Without an owner, the lender calls `detach` before they go away.
  void borrow(std::string_view bytes) {
    data_ = bytes.data() != nullptr ? bytes.data() : "";
    size_ = gap_ = bytes.size();
    gap_size_ = 0;
    if (owner_) owner_.reset();
    forget_places();
  }
  // The same for a text that borrows already, from no owner.
  void borrow_again(std::string_view bytes) {
    data_ = bytes.data();
    size_ = gap_ = bytes.size();
    forget_places();
  }
  void borrow(std::string_view bytes, std::shared_ptr<const void> owner);
  void detach();
  const char* borrowed_bytes() const { return data_; }
  bool borrowed() const { return data_ != buffer_; }
  // Becomes a copy of the bytes, or shares them if they are long and have an owner.
  void assign_or_share(std::string_view bytes, const std::shared_ptr<const void>& owner);
  void assign_part(Text& other, std::size_t begin, std::size_t end) {
    assign_or_share(other.range(begin, end), other.owner_);
  }

  // Conversions for strings. They cost the distance from a recent one, and clamp to the tail.
  std::size_t offset_of(std::size_t index) { return index <= ascii_size_ ? index : seek(index, &Place::index).offset; }
  std::size_t index_of(std::size_t offset) {
    return offset <= ascii_size_ ? offset : seek(offset, &Place::offset).index;
  }

 private:
  struct Place {
    std::size_t index = 0;
    std::size_t offset = 0;
  };

  void uncover(std::size_t offset);
  void move_gap(std::size_t offset);
  void own(std::size_t gap, std::size_t room);
  void replace_bytes(std::size_t offset, std::size_t removed, std::string_view inserted);
  void replace_and_reindex(std::size_t offset, std::size_t removed, std::string_view inserted);

  void forget_places() {
    ascii_size_ = 0;
    if (places_) places_.reset();
  }
  std::string_view run_from(std::size_t offset) const;
  unsigned character_size_at(std::size_t offset) const;
  unsigned character_size_before(std::size_t offset) const;
  Place walk(Place place, std::size_t target, std::size_t Place::*measure) const;
  Place seek(std::size_t target, std::size_t Place::*measure);
  std::size_t characters_between(std::size_t begin, std::size_t end) const;

  void free_buffer();

  std::array<char, 24> small_;  // the buffer of a short text
  char* buffer_ = small_.data();
  std::size_t capacity_ = small_.size();
  const char* data_ = buffer_;  // or borrowed bytes
  std::size_t size_ = 0;
  std::size_t gap_ = 0;
  std::size_t gap_size_ = capacity_;
  std::shared_ptr<const void> owner_;

  std::size_t ascii_size_ = 0;                    // of a prefix that is known to be ASCII
  std::unique_ptr<std::array<Place, 4>> places_;  // the most recent first
};

inline Text& Value::text() const { return static_cast<Text&>(*cell_.object); }

// The byte offset of a string's or binary's index.
inline std::size_t byte_offset(const Value& series) {
  Text& text = series.text();
  if (!series.is(Type::binary)) return text.offset_of(series.index());
  return series.index() < text.size() ? series.index() : text.size();
}

inline std::string_view Value::bytes() const { return text().from(byte_offset(*this)); }

}  // namespace parse
