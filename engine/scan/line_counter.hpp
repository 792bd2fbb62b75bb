// The numbers of the lines in a piece of input, at the cost of the distance from the last answer.
#pragma once

#include <algorithm>
#include <optional>
#include <string_view>

#include "engine/scan/bytes.hpp"

namespace parse {

class LineCounter {
 public:
  LineCounter() = default;
  LineCounter(std::string_view text, std::size_t first_line, char separator)
      : text_(text), first_line_(first_line), line_(first_line), separator_(separator) {}

  std::string_view text() const { return text_; }

  std::size_t line_at(std::size_t offset) {
    offset = std::min(offset, text_.size());
    const auto [low, high] = std::minmax(offset, offset_);
    const std::size_t between = count_byte(text_.substr(low, high - low), separator_);
    line_ = offset >= offset_ ? line_ + between : line_ - between;
    offset_ = offset;
    return line_;
  }

  // One less than the first, if the piece is empty.
  std::size_t last_line() {
    if (!last_line_) last_line_ = first_line_ + count_byte(text_, separator_) - (is_open_ended() ? 0 : 1);
    return *last_line_;
  }

  bool ends_input = true;

 private:
  bool is_open_ended() const { return !text_.empty() && text_.back() != separator_; }

  std::string_view text_;
  std::size_t first_line_ = 1;
  std::size_t offset_ = 0;
  std::size_t line_ = 1;
  std::optional<std::size_t> last_line_;
  char separator_ = '\n';
};

}  // namespace parse
