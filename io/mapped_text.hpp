// A mapped file as its pieces share it. Its lines are counted only when someone asks for a number.
#pragma once

#include <memory>
#include <mutex>
#include <string_view>
#include <utility>

#include "io/coding/line_endings.hpp"
#include "io/system/mapped_file.hpp"

namespace parse {

class MappedText {
 public:
  // The text begins at the offset `start`.
  MappedText(std::unique_ptr<MappedFile> file, std::size_t start, LineEndings endings)
      : file_(std::move(file)), text_(file_->bytes().substr(start)), endings_(endings), counted_to_(text_.data()) {}

  const MappedFile& file() const { return *file_; }
  std::string_view text() const { return text_; }

  // The number of the line that starts there. Any thread may ask.
  std::size_t line_at(const char* start) {
    const std::scoped_lock lock(mutex_);
    if (start >= counted_to_) {
      line_ += endings_.count({counted_to_, start});
    } else {
      line_ -= endings_.count({start, counted_to_});
    }
    counted_to_ = start;
    return line_;
  }

 private:
  std::unique_ptr<MappedFile> file_;
  std::string_view text_;
  LineEndings endings_;
  std::mutex mutex_;
  const char* counted_to_;
  std::size_t line_ = 1;
};

}  // namespace parse
