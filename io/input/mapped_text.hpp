// A mapped file as its pieces share it. A whole input is matched where it lies. So is a piece of lines, if the pages
// are large. Otherwise it is copied out, because touching a small page for the first time can cost several times what
// reading it does, above all in a virtual machine. Lines are counted only when someone asks for a number.
#pragma once

#include <mutex>

#include "io/coding/line_endings.hpp"
#include "io/system/byte_buffer.hpp"
#include "io/system/mapped_file.hpp"

namespace parse::io {

// Any thread may use it.
class MappedText {
 public:
  // The text begins at the offset `start`.
  MappedText(std::unique_ptr<MappedFile> file, std::size_t start, LineEndings endings)
      : file_(std::move(file)), text_(file_->bytes().substr(start)), endings_(endings), counted_to_(text_.data()) {}

  const MappedFile& file() const { return *file_; }
  std::string_view text() const { return text_; }
  // A part of the text, or a copy of it in the buffer where that is quicker.
  std::string_view fetch(std::string_view part, ByteBuffer& buffer) const;

  // The size of the first lines of `rest`, a part of the text, that reach `least` bytes.
  std::size_t size_of_lines(std::string_view rest, std::size_t least) const;
  // The number of the line that starts there.
  std::size_t line_at(const char* start);

 private:
  std::size_t count_lines(std::string_view part);

  std::unique_ptr<MappedFile> file_;
  std::string_view text_;
  LineEndings endings_;
  mutable std::once_flag sampled_;
  mutable bool has_large_pages_ = false;
  std::mutex mutex_;
  const char* counted_to_;
  std::size_t line_ = 1;
  ByteBuffer counted_;
};

}  // namespace parse::io
