// Drives the filters of Boost.Iostreams one step at a time. Its stream classes would wait for a full buffer, which
// stalls a live pipe, and do not all notice that their input was cut short.
#include "io/coding/compression.hpp"

#include <algorithm>
#include <array>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <boost/iostreams/filter/zlib.hpp>
#include <boost/iostreams/filter/zstd.hpp>

namespace parse {
namespace {

namespace filters = boost::iostreams;
using namespace std::string_view_literals;

// With 16 added, zlib itself reads and writes the header and the checksum of gzip.
constexpr int gzip_window_bits = 15 + 16;

struct Signature {
  Compression compression;
  std::string_view bytes;  // '?' stands for any byte
};

constexpr std::array signatures = {
    Signature{Compression::gzip, "\x1F\x8B\x08"},
    Signature{Compression::bzip2, "BZh?1AY&SY"},                    // a first block
    Signature{Compression::bzip2, "BZh?\x17\x72\x45\x38\x50\x90"},  // no blocks
    Signature{Compression::xz, "\xFD\x37\x7A\x58\x5A\x00"sv},
    Signature{Compression::zstd, "\x28\xB5\x2F\xFD"},
    Signature{Compression::zstd, "\x50\x2A\x4D\x18"},  // a skippable frame, as pzstd writes
};

// The filters do not all tell where a member ends. So a known member is offered after the input: it comes out as it
// should only if the input stopped at such an end.
constexpr std::string_view probe_text = "end";

std::string_view probe_member(Compression compression) {
  switch (compression) {
    case Compression::gzip:
      return "\x1F\x8B\x08\x00\x00\x00\x00\x00\x00\x03\x4B\xCD\x4B\x01\x00\xB1\x33\xFC\x00\x03\x00\x00\x00"sv;
    case Compression::bzip2:
      return "\x42\x5A\x68\x31\x31\x41\x59\x26\x53\x59\xB2\xC5\x3B\x91\x00\x00\x00\x81\x00\x06\x01\x20\x00\x21"
             "\x98\x19\x84\x61\x77\x24\x53\x85\x09\x0B\x2C\x53\xB9\x10"sv;
    case Compression::xz:
      return "\xFD\x37\x7A\x58\x5A\x00\x00\x00\xFF\x12\xD9\x41\x02\x00\x21\x01\x0C\x00\x00\x00\x8F\x98\x41\x9C"
             "\x01\x00\x02\x65\x6E\x64\x00\x00\x00\x01\x13\x03\x03\xA5\x60\xD8\x06\x72\x9E\x7A\x01\x00\x00\x00"
             "\x00\x00\x59\x5A"sv;
    default: return "\x28\xB5\x2F\xFD\x04\x58\x19\x00\x00\x65\x6E\x64\x62\x09\xE7\x5E"sv;
  }
}

// Returns false at the end of a member.
template <typename Filter>
bool step(Filter& filter, std::string_view& input, ByteBuffer& into, std::size_t most, bool last) {
  const char* next = input.data();
  char* out = into.room(most);
  const bool goes_on = filter.filter().filter(next, next + input.size(), out, out + most, last);
  input.remove_prefix(static_cast<std::size_t>(next - input.data()));
  into.extend_to(out);
  return goes_on;
}

template <typename Filter>
class Decompressor final : public Stream {
 public:
  Decompressor(Filter filter, Compression compression, ByteBuffer head, std::unique_ptr<Stream> source)
      : filter_(std::move(filter)), compression_(compression), stored_(std::move(head)), source_(std::move(source)) {}

  Flow read(ByteBuffer& into, std::size_t wanted, Deadline deadline) override {
    if (unread_.empty() && !holds_output_) {
      stored_.clear();
      const Flow flow = source_->read(stored_, std::min(wanted, stored_size), deadline);
      unread_ = stored_.view();
      if (flow == Flow::ended && !stopped_after_member()) fail("is truncated");
      return flow;
    }
    if (!expand(into, wanted)) fail("is corrupt");
    return Flow::running;
  }

 private:
  static constexpr std::size_t stored_size = std::size_t{64} << 10;

  bool expand(ByteBuffer& into, std::size_t most) {
    // Tapes and some archivers pad with zeros, and gzip accepts that.
    if (between_members_) unread_.remove_prefix(std::min(unread_.find_first_not_of('\0'), unread_.size()));
    if (between_members_ && unread_.empty()) return true;
    const std::size_t before = into.size();
    try {
      between_members_ = !step(filter_, unread_, into, most, false);
    } catch (const filters::zlib_error& error) {
      // Its way to say that no output was left after all.
      if (error.error() != filters::zlib::buf_error) return false;
    } catch (const std::ios_base::failure&) {
      return false;
    }
    if (between_members_) filter_.filter().close();
    holds_output_ = !between_members_ && into.size() - before == most;
    return true;
  }

  bool stopped_after_member() {
    ByteBuffer text;
    unread_ = probe_member(compression_);
    return expand(text, 2 * probe_text.size()) && unread_.empty() && text.view() == probe_text;
  }

  [[noreturn]] void fail(const char* cause) const {
    throw_fault("the " + std::string(name_of(compression_)) + " data " + cause);
  }

  Filter filter_;
  Compression compression_;
  ByteBuffer stored_;
  std::string_view unread_ = stored_.view();
  std::unique_ptr<Stream> source_;
  bool holds_output_ = false;
  bool between_members_ = false;
};

template <typename Filter>
class Compressor final : public Converter {
 public:
  explicit Compressor(Filter filter) : filter_(std::move(filter)) {}

  std::size_t convert(std::string_view bytes, ByteBuffer& into, bool last) override {
    constexpr std::size_t most = std::size_t{16} << 10;
    std::string_view rest = bytes;
    try {
      while (!rest.empty()) step(filter_, rest, into, most, false);
      for (bool goes_on = last; goes_on;) goes_on = step(filter_, rest, into, most, true);
    } catch (const std::ios_base::failure& failure) {
      throw_fault(std::string("cannot compress: ") + failure.what());
    }
    return bytes.size();
  }

 private:
  Filter filter_;
};

template <typename Filter>
std::unique_ptr<Converter> compressor_with(Filter filter) {
  return std::make_unique<Compressor<Filter>>(std::move(filter));
}

}  // namespace

std::string_view name_of(Compression compression) {
  constexpr std::array<std::string_view, 5> names = {"none", "gzip", "bzip2", "xz", "zstd"};
  return names.at(static_cast<std::size_t>(compression));
}

std::optional<Compression> detect_compression(std::string_view head) {
  bool undecided = false;
  for (const Signature& signature : signatures) {
    const std::string_view known = head.substr(0, signature.bytes.size());
    const auto fits = [](char byte, char expected) { return byte == expected || (expected == '?' && byte != '\n'); };
    if (!std::equal(known.begin(), known.end(), signature.bytes.begin(), fits)) continue;
    if (known.size() == signature.bytes.size()) return signature.compression;
    undecided = true;
  }
  return undecided ? std::nullopt : std::optional(Compression::none);
}

std::unique_ptr<Stream> decompressed(Compression compression, ByteBuffer head, std::unique_ptr<Stream> source) {
  const auto with = [&]<typename Filter>(Filter filter) -> std::unique_ptr<Stream> {
    return std::make_unique<Decompressor<Filter>>(std::move(filter), compression, std::move(head), std::move(source));
  };
  switch (compression) {
    case Compression::gzip: return with(filters::zlib_decompressor(gzip_window_bits));
    case Compression::bzip2: return with(filters::bzip2_decompressor());
    case Compression::xz: return with(filters::lzma_decompressor());
    default: return with(filters::zstd_decompressor());
  }
}

std::unique_ptr<Converter> make_compressor(Compression compression) {
  filters::zlib_params gzip;
  gzip.window_bits = gzip_window_bits;
  switch (compression) {
    case Compression::gzip: return compressor_with(filters::zlib_compressor(gzip));
    case Compression::bzip2: return compressor_with(filters::bzip2_compressor());
    case Compression::xz: return compressor_with(filters::lzma_compressor());
    default: return compressor_with(filters::zstd_compressor());
  }
}

}  // namespace parse
