// Buffered output: to a file descriptor in few large writes, or to memory.
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string_view>

#include "io/system/byte_buffer.hpp"

namespace parse::io {

class InputFile;

// A write failed, and the run cannot go on. It is no Error, so that `try` in the rules does not catch it.
class OutputError : public std::runtime_error {
 public:
  explicit OutputError(int error_number);

  // Nobody reads any more, so the run should end without a message.
  bool closed_pipe() const;

 private:
  int error_number_;
};

class Output {
 public:
  using Drain = std::function<void(std::string_view)>;

  // Keeps everything in `buffer`, under the memory budget.
  Output() = default;
  // Throws OutputError when a write fails. The destructor does not flush.
  explicit Output(int descriptor);
  explicit Output(Drain drain);

  // Long spans are sent without a copy.
  void write(std::string_view bytes) {
    if (buffer_.size() + bytes.size() < flush_size_) return buffer_.append(bytes);
    write_beyond_buffer(bytes);
  }
  void write_line(std::string_view text, char ending) {
    if (buffer_.size() + text.size() >= flush_size_) [[unlikely]] {
      write_beyond_buffer(text);
      return buffer_.append(ending);
    }
    char* const line = buffer_.room(text.size() + 1);
    buffer_.extend(text.size() + 1);
    line[text.size()] = ending;
    copy_bytes(line, text);
  }
  void flush();
  bool is_untouched() const { return !has_sent_ && buffer_.empty(); }

  // A record may be built in the buffer, and taken back by truncating it, until `end_record`.
  ByteBuffer& buffer() { return buffer_; }
  void end_record() {
    if (buffer_.size() >= flush_size_) flush();
  }

  // While a guard lives, what is written counts as derived from its input. If that is no longer intact, those bytes
  // are dropped and not sent, and a flush throws the input's Error. One guard at a time.
  class Guard {
   public:
    Guard(Output& output, const InputFile& input);
    ~Guard();
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;

   private:
    Output& output_;
  };

 private:
  void write_beyond_buffer(std::string_view bytes);
  void send_unbuffered(std::string_view bytes);
  void check_guarded_input();
  bool drop_if_damaged();

  ByteBuffer buffer_;
  Drain drain_;
  std::size_t flush_size_ = static_cast<std::size_t>(-1);
  const InputFile* guarded_input_ = nullptr;
  std::size_t guarded_from_ = 0;
  bool has_sent_ = false;
};

}  // namespace parse::io
