// The series that rules are matching. Positions count bytes in text and binary input, and values in a block.
#pragma once

#include <algorithm>
#include <string_view>

#include "engine/value/block.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {

class Subject {
 public:
  Subject() = default;
  explicit Subject(Value series)
      : series_(std::move(series)), text_(has_text(series_.type()) ? &series_.text() : nullptr) {}

  const Value& series() const { return series_; }
  Text* text() const { return text_; }  // null for a block
  bool binary() const { return series_.is(Type::binary); }

  std::size_t size() const { return text_ != nullptr ? text_->size() : series_.as_block().items.size(); }
  // What lies beyond the limit stays there, whatever edits do before it.
  std::size_t limit() const { return size() - std::min(size(), beyond_limit_); }
  void limit_to(std::size_t position) { beyond_limit_ = size() - position; }
  std::size_t beyond_limit() const { return beyond_limit_; }
  // Code can edit beyond the limit, which that must not move. Called after the edit.
  void keep_limit(std::size_t offset, std::size_t removed, std::size_t inserted);

  std::string_view rest(std::size_t position) const {
    return {text_->window(position).base + position, limit() - position};
  }
  // The bytes up to the limit, of which only those from `position` may be read.
  std::string_view readable_from(std::size_t position) const { return {text_->window(position).base, limit()}; }
  // The position after the element at `position`, which is before the limit.
  std::size_t next(std::size_t position) const {
    return position + (text_ == nullptr || binary() ? 1 : decode(rest(position)).size);
  }

  Value mark(std::size_t position) const;
  std::size_t position_of(const Value& mark) const;
  Value element(std::size_t position) const;
  Value slice(std::size_t begin, std::size_t end) const;

 private:
  Value series_;
  Text* text_ = nullptr;
  std::size_t beyond_limit_ = 0;
};

}  // namespace parse
