// Reads a file descriptor, and tells a pause from the end.
#include "io/system/stream.hpp"

#include <algorithm>

#include "engine/platform/platform.hpp"

namespace parse::io {

Flow FileStream::read(ByteBuffer& into, std::size_t wanted, Deadline deadline) {
  // Among many small files, a further read just to see the end would count.
  if (is_at_end_) return Flow::ended;
  if (deadline) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(*deadline - std::chrono::steady_clock::now());
    if (!file_.readable_within(std::max(0, static_cast<int>(left.count())))) return Flow::paused;
  }
  const std::size_t size = file_.read(into.room(wanted), wanted);
  into.extend(size);
  count_ += size;
  widen_pipe();
  is_at_end_ = size < wanted && size_ == count_.load();
  return size == 0 ? Flow::ended : Flow::running;
}

// A busy pipe of the default 64 KiB makes its two ends take turns.
void FileStream::widen_pipe() {
  constexpr int capacity = 1 << 20;
  if (regular_ || widened_ || count_ < capacity) return;
  widened_ = true;
  platform::widen_pipe(file_.descriptor(), capacity);
}

}  // namespace parse::io
