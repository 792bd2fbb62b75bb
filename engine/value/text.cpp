#include "engine/value/text.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>

#include "engine/value/short_bytes.hpp"

namespace parse {
namespace {

// Below this size a copy is cheaper than sharing, and does not keep a large input alive.
constexpr std::size_t least_shared_part = 1024;

void move_bytes(char* to, const char* from, std::size_t size) {
  size <= 16 ? copy_short(to, from, size) : static_cast<void>(std::memmove(to, from, size));
}

}  // namespace

Text::~Text() { free_buffer(); }

void Text::free_buffer() {
  if (buffer_ != small_.data()) BudgetAllocator<char>().deallocate(buffer_, capacity_);
}

void Text::assign(std::string_view bytes) {
  if (bytes.size() > capacity_) {
    char* const larger = BudgetAllocator<char>().allocate(bytes.size());
    free_buffer();
    buffer_ = larger;
    capacity_ = bytes.size();
  }
  move_bytes(buffer_, bytes.data(), bytes.size());
  data_ = buffer_;
  size_ = gap_ = bytes.size();
  gap_size_ = capacity_ - size_;
  if (owner_) owner_.reset();
  forget_places();
}

void Text::assign_or_share(std::string_view bytes, const std::shared_ptr<const void>& owner) {
  if (owner && bytes.size() >= least_shared_part) return borrow(bytes, owner);
  assign(bytes);
}

void Text::borrow(std::string_view bytes, std::shared_ptr<const void> owner) {
  borrow(bytes);
  owner_ = std::move(owner);
}

void Text::detach() {
  if (borrowed() && !owner_) own(size_, 0);
}

// Moves the content into a buffer of its own that has a gap of at least `room` at `gap`.
void Text::own(std::size_t gap, std::size_t room) {
  if (borrowed()) {
    gap_ = gap;
  } else {
    move_gap(gap);
  }
  const bool fits = borrowed() && size_ + room <= capacity_;
  const std::size_t capacity = fits ? capacity_ : size_ + room + (borrowed() ? size_ / 8 : size_ / 2) + 24;
  char* buffer = fits ? buffer_ : BudgetAllocator<char>().allocate(capacity);
  const std::size_t tail = size_ - gap;
  move_bytes(buffer, data_, gap);
  move_bytes(buffer + capacity - tail, data_ + gap + gap_size_, tail);
  if (!fits) free_buffer();
  data_ = buffer_ = buffer;
  capacity_ = capacity;
  gap_size_ = capacity - size_;
  owner_.reset();
}

void Text::move_gap(std::size_t offset) {
  if (offset < gap_) {
    move_bytes(buffer_ + offset + gap_size_, buffer_ + offset, gap_ - offset);
  } else {
    move_bytes(buffer_ + gap_, buffer_ + gap_ + gap_size_, offset - gap_);
  }
  gap_ = offset;
}

void Text::uncover(std::size_t offset) { move_gap(size_ - gap_ <= gap_ - offset ? size_ : offset); }

void Text::replace_bytes(std::size_t offset, std::size_t removed, std::string_view inserted) {
  if (gap_ < offset) move_gap(offset);
  if (gap_ > offset + removed) move_gap(offset + removed);
  move_bytes(buffer_ + offset, inserted.data(), inserted.size());
  gap_ = offset + inserted.size();
  gap_size_ = gap_size_ + removed - inserted.size();
  size_ = size_ - removed + inserted.size();
}

void Text::splice(std::size_t offset, std::size_t removed, std::string_view inserted) {
  if (removed == 0 && inserted.empty()) return;
  if (std::less_equal<>()(buffer_, inserted.data()) && std::less<>()(inserted.data(), buffer_ + capacity_)) {
    return splice(offset, removed, BudgetString(inserted));
  }
  // Whatever can fail for want of memory comes before the observers hear of the edit.
  const auto lender = owner_;  // `inserted` may view what it keeps alive
  if (borrowed() || gap_size_ + removed < inserted.size()) own(offset, inserted.size());
  announce_splice(offset, removed, inserted.size());
  if (ascii_size_ == 0 && !places_) {
    replace_bytes(offset, removed, inserted);
  } else {
    replace_and_reindex(offset, removed, inserted);
  }
  confirm_splice();
}

}  // namespace parse
