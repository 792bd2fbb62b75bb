// Bytes that arrive over time. Decompressing and decoding are streams over other streams.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>

#include "io/system/byte_buffer.hpp"
#include "io/system/file.hpp"

namespace parse::io {

enum class Flow : std::uint8_t { running, paused, ended };

// None means that a read waits for ever.
using Deadline = std::optional<std::chrono::steady_clock::time_point>;

class Stream {
 public:
  virtual ~Stream() = default;

  // Appends roughly `wanted` bytes or fewer, perhaps none. Do not call it again once it has ended.
  virtual Flow read(ByteBuffer& into, std::size_t wanted, Deadline deadline) = 0;
};

class FileStream final : public Stream {
 public:
  // What is read is added to `count`. `size` is what a regular file claims to hold.
  FileStream(const File& file, bool regular, std::optional<std::uint64_t> size, std::atomic<std::uint64_t>& count)
      : file_(file), regular_(regular), size_(size), count_(count) {}

  Flow read(ByteBuffer& into, std::size_t wanted, Deadline deadline) override;

 private:
  void widen_pipe();

  const File& file_;
  bool regular_;
  std::optional<std::uint64_t> size_;
  bool is_at_end_ = false;
  bool widened_ = false;
  std::atomic<std::uint64_t>& count_;
};

// Stands in for a stream that ended while its first bytes were being examined.
class EndedStream final : public Stream {
 public:
  Flow read(ByteBuffer& /*into*/, std::size_t /*wanted*/, Deadline /*deadline*/) override { return Flow::ended; }
};

}  // namespace parse::io
