// Drives a codec one step at a time, so that a live pipe never waits for a buffer to fill.
#include "io/coding/compression.hpp"

#include <algorithm>
#include <array>

#include "engine/value/error.hpp"
#include "engine/value/memory.hpp"
#include "io/coding/codecs.hpp"

namespace parse::io {
namespace {

using namespace std::string_view_literals;

struct Signature {
  Compression compression;
  std::string_view bytes;
  std::size_t variable = std::string_view::npos;  // the place of a byte whose low four bits may be any
};

constexpr std::array signatures = {
    Signature{Compression::gzip, "\x1F\x8B\x08"},
    Signature{Compression::bzip2, "BZh01AY&SY", 3},                    // a first block
    Signature{Compression::bzip2, "BZh0\x17\x72\x45\x38\x50\x90", 3},  // no blocks
    Signature{Compression::xz, "\xFD\x37\x7A\x58\x5A\x00"sv},
    Signature{Compression::zstd, "\x28\xB5\x2F\xFD"},
    Signature{Compression::zstd, "\x50\x2A\x4D\x18", 0},  // a skippable frame
};

bool may_start_with(std::string_view head, const Signature& signature) {
  for (std::size_t place = 0; place < std::min(head.size(), signature.bytes.size()); ++place) {
    const unsigned compared = place == signature.variable ? 0xF0 : 0xFF;
    if ((static_cast<unsigned char>(head[place] ^ signature.bytes[place]) & compared) != 0) return false;
  }
  return true;
}

bool step_into(Codec& codec, std::string_view& input, ByteBuffer& into, std::size_t most, bool last) {
  std::span<char> room(into.room(most), most);
  const bool complete = codec.step(input, room, last);
  into.extend(most - room.size());
  return complete;
}

class Decompressor final : public Stream {
 public:
  Decompressor(InputForm& form, ByteBuffer head, std::unique_ptr<Stream> source)
      : form_(form),
        codec_(make_unpacker(form.compression, form.gzip_label)),
        stored_(std::move(head)),
        source_(std::move(source)) {}
  ~Decompressor() override { refund_memory(charged_); }
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;

  Flow read(ByteBuffer& into, std::size_t wanted, Deadline deadline) override {
    if (between_members_ && !find_next_member()) return form_.has_other_tail ? end() : fetch(wanted, deadline);
    if (unread_.empty() && !holds_output_) return fetch(wanted, deadline);
    const std::size_t before = into.size();
    between_members_ = step_into(*codec_, unread_, into, wanted, false);
    holds_output_ = !between_members_ && into.size() - before == wanted;
    charge_codec();
    return Flow::running;
  }

 private:
  Flow fetch(std::size_t wanted, Deadline deadline) {
    constexpr std::size_t most = std::size_t{64} << 10;
    stored_.drop_front(stored_.size() - unread_.size());
    const Flow flow = source_->read(stored_, std::min(wanted, most), deadline);
    unread_ = stored_.view();
    if (flow != Flow::ended) return flow;
    if (!between_members_ || !unread_.empty()) throw_bad_data(form_.compression, "is truncated");
    return end();
  }

  bool find_next_member() {
    // Tapes and some archivers pad with zeros.
    unread_.remove_prefix(std::min(unread_.find_first_not_of('\0'), unread_.size()));
    const std::optional<Compression> next = detect_compression(unread_);
    if (!next) return false;
    if (next != form_.compression) {
      // Of the four tools, only bzip2 calls this a success, and not if the tail starts as a member would.
      if (form_.compression != Compression::bzip2 || unread_.starts_with("BZh"))
        throw_bad_data(form_.compression, "is followed by bytes that are corrupt or of another kind");
      form_.has_other_tail = true;
      return false;
    }
    codec_->restart();
    between_members_ = false;
    return true;
  }

  void charge_codec() {
    const std::size_t needed = codec_->memory();
    if (needed <= charged_) return;
    try {
      charge_memory(needed - charged_);
    } catch (const Error& error) {
      const std::string megabytes = std::to_string((needed >> 20U) + 1);
      throw_bad_data(form_.compression, "takes " + megabytes + "M to unpack; " + error.what());
    }
    charged_ = needed;
  }

  Flow end() {
    codec_.reset();
    refund_memory(std::exchange(charged_, 0));
    return Flow::ended;
  }

  InputForm& form_;
  std::unique_ptr<Codec> codec_;
  ByteBuffer stored_;
  std::string_view unread_ = stored_.view();
  std::unique_ptr<Stream> source_;
  std::size_t charged_ = 0;
  bool holds_output_ = false;
  bool between_members_ = false;
};

class Compressor final : public Converter {
 public:
  explicit Compressor(const InputForm& form) : codec_(make_packer(form.compression, form.gzip_label)) {}

  std::size_t convert(std::string_view bytes, ByteBuffer& into, bool last) override {
    constexpr std::size_t most = std::size_t{16} << 10;
    std::string_view rest = bytes;
    while (!rest.empty()) step_into(*codec_, rest, into, most, false);
    for (bool complete = !last; !complete;) complete = step_into(*codec_, rest, into, most, true);
    return bytes.size();
  }

 private:
  std::unique_ptr<Codec> codec_;
};

}  // namespace

std::string_view name_of(Compression compression) {
  constexpr std::array<std::string_view, 5> names = {"none", "gzip", "bzip2", "xz", "zstd"};
  return names.at(static_cast<std::size_t>(compression));
}

std::optional<Compression> detect_compression(std::string_view head) {
  bool undecided = false;
  for (const Signature& signature : signatures) {
    if (!may_start_with(head, signature)) continue;
    if (head.size() >= signature.bytes.size()) return signature.compression;
    undecided = true;
  }
  return undecided ? std::nullopt : std::optional(Compression::none);
}

std::unique_ptr<Stream> decompressed(InputForm& form, ByteBuffer head, std::unique_ptr<Stream> source) {
  return std::make_unique<Decompressor>(form, std::move(head), std::move(source));
}

std::unique_ptr<Converter> make_compressor(const InputForm& form) { return std::make_unique<Compressor>(form); }

}  // namespace parse::io
