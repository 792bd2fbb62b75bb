// When buffered bytes are sent, and when they must not be.
#include "io/output/output.hpp"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

#include "io/input/input.hpp"
#include "io/system/file.hpp"

namespace parse::io {
namespace {

constexpr std::size_t output_buffer_size = std::size_t{128} << 10;

}  // namespace

OutputError::OutputError(int error_number)
    : std::runtime_error("cannot write the output: " + std::generic_category().message(error_number)),
      error_number_(error_number) {}

bool OutputError::closed_pipe() const { return error_number_ == EPIPE; }

Output::Output(int descriptor)
    : Output([descriptor](std::string_view bytes) {
        if (const int error_number = write_fully(descriptor, bytes)) throw OutputError(error_number);
      }) {
  report_size_limits();
}

// The buffer is bounded, so only a record too long for it counts towards the budget.
Output::Output(Drain drain)
    : buffer_(4 * output_buffer_size), drain_(std::move(drain)), flush_size_(output_buffer_size) {}

void Output::flush() {
  if (!drain_ || buffer_.empty()) return;
  check_guarded_input();
  // Emptied first, so that a failed write is not repeated by the next flush.
  const std::string_view bytes = buffer_.view();
  buffer_.clear();
  guarded_from_ = 0;
  has_sent_ = true;
  drain_(bytes);
}

void Output::write_beyond_buffer(std::string_view bytes) {
  flush();
  if (bytes.size() < flush_size_ / 2) return buffer_.append(bytes);
  // In parts, since the bytes may lie in a mapped file that shrinks while a slow reader takes them.
  constexpr std::size_t most = std::size_t{1} << 20;
  for (std::size_t done = 0; done < bytes.size(); done += most) send_unbuffered(bytes.substr(done, most));
}

void Output::send_unbuffered(std::string_view bytes) {
  check_guarded_input();
  has_sent_ = true;
  try {
    drain_(bytes);
  } catch (const OutputError&) {
    check_guarded_input();  // the system reports a lost page as a failed write
    throw;
  }
}

void Output::check_guarded_input() {
  if (guarded_input_ != nullptr && drop_if_damaged()) guarded_input_->check_intact();
}

bool Output::drop_if_damaged() {
  if (guarded_input_->intact()) return false;
  buffer_.truncate(std::min(guarded_from_, buffer_.size()));
  return true;
}

Output::Guard::Guard(Output& output, const InputFile& input) : output_(output) {
  output_.guarded_input_ = &input;
  output_.guarded_from_ = output_.buffer_.size();
}

Output::Guard::~Guard() {
  output_.drop_if_damaged();
  output_.guarded_input_ = nullptr;
}

}  // namespace parse::io
