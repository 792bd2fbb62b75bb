// Each library is called directly, since only it can tell where a member ends, why it failed, and what it reserved.
#include "io/coding/codecs.hpp"

#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <array>
#include <climits>
#include <cstring>
#include <new>

#include "io/system/file.hpp"

namespace parse::io {
namespace {

// With 16 added, zlib itself reads and writes the header and the checksum of gzip.
constexpr int gzip_window_bits = MAX_WBITS + 16;
constexpr std::string_view corrupt = "is corrupt";

void require_memory(bool got_it) {
  if (!got_it) throw std::bad_alloc();
}

// Three of the libraries describe their buffers by fields of the same names.
template <typename Buffers, typename Call>
auto call_with(Buffers& buffers, std::string_view& input, std::span<char>& room, Call call) {
  buffers.next_in = reinterpret_cast<decltype(buffers.next_in)>(const_cast<char*>(input.data()));
  buffers.avail_in = static_cast<decltype(buffers.avail_in)>(input.size());
  buffers.next_out = reinterpret_cast<decltype(buffers.next_out)>(room.data());
  buffers.avail_out = static_cast<decltype(buffers.avail_out)>(room.size());
  const auto result = call();
  input.remove_prefix(input.size() - buffers.avail_in);
  room = room.last(buffers.avail_out);
  return result;
}

template <typename Call>
std::size_t call_zstd(std::string_view& input, std::span<char>& room, Call call) {
  ZSTD_inBuffer from{input.data(), input.size(), 0};
  ZSTD_outBuffer to{room.data(), room.size(), 0};
  const std::size_t result = call(&to, &from);
  input.remove_prefix(from.pos);
  room = room.subspan(to.pos);
  require_memory(ZSTD_getErrorCode(result) != ZSTD_error_memory_allocation);
  return result;
}

class GzipUnpacker final : public Codec {
 public:
  explicit GzipUnpacker(GzipLabel& label) : label_(&label) {
    require_memory(inflateInit2(&stream_, gzip_window_bits) == Z_OK);
    header_.name = name_.data();
    header_.comment = comment_.data();
    header_.name_max = header_.comm_max = longest_text;
    inflateGetHeader(&stream_, &header_);
  }
  ~GzipUnpacker() override { inflateEnd(&stream_); }

  bool step(std::string_view& input, std::span<char>& room, bool /*last*/) override {
    const int result = call_with(stream_, input, room, [this] { return inflate(&stream_, Z_NO_FLUSH); });
    require_memory(result != Z_MEM_ERROR);
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR) throw_bad_data(Compression::gzip, corrupt);
    if (label_ != nullptr && header_.done == 1) {
      *std::exchange(label_, nullptr) = {text_of(name_), text_of(comment_), static_cast<std::uint32_t>(header_.time),
                                         header_.os};
    }
    return result == Z_STREAM_END;
  }
  void restart() override { inflateReset(&stream_); }

 private:
  static constexpr unsigned longest_text = PATH_MAX;
  using Text = std::array<Bytef, longest_text + 1>;

  static std::string text_of(const Text& text) { return reinterpret_cast<const char*>(text.data()); }

  z_stream stream_{};
  gz_header header_{};
  Text name_{};
  Text comment_{};
  GzipLabel* label_;  // until it is filled
};

class GzipPacker final : public Codec {
 public:
  explicit GzipPacker(GzipLabel label) : label_(std::move(label)) {
    constexpr int memory_level = 8;
    require_memory(deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window_bits, memory_level,
                                Z_DEFAULT_STRATEGY) == Z_OK);
    const auto field = [](std::string& text) { return text.empty() ? nullptr : reinterpret_cast<Bytef*>(text.data()); };
    header_.name = field(label_.name);
    header_.comment = field(label_.comment);
    header_.time = label_.time;
    header_.os = label_.system;
    deflateSetHeader(&stream_, &header_);
  }
  ~GzipPacker() override { deflateEnd(&stream_); }

  bool step(std::string_view& input, std::span<char>& room, bool last) override {
    return call_with(stream_, input, room, [&] { return deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH); }) ==
           Z_STREAM_END;
  }

 private:
  GzipLabel label_;
  z_stream stream_{};
  gz_header header_{};
};

class Bzip2Unpacker final : public Codec {
 public:
  Bzip2Unpacker() { start(); }
  ~Bzip2Unpacker() override { BZ2_bzDecompressEnd(&stream_); }

  bool step(std::string_view& input, std::span<char>& room, bool /*last*/) override {
    const int result = call_with(stream_, input, room, [this] { return BZ2_bzDecompress(&stream_); });
    require_memory(result != BZ_MEM_ERROR);
    if (result != BZ_OK && result != BZ_STREAM_END) throw_bad_data(Compression::bzip2, corrupt);
    return result == BZ_STREAM_END;
  }
  void restart() override {
    BZ2_bzDecompressEnd(&stream_);
    start();
  }

 private:
  void start() { require_memory(BZ2_bzDecompressInit(&stream_, 0, 0) == BZ_OK); }

  bz_stream stream_{};
};

class Bzip2Packer final : public Codec {
 public:
  Bzip2Packer() {
    constexpr int default_level = 9;
    require_memory(BZ2_bzCompressInit(&stream_, default_level, 0, 0) == BZ_OK);
  }
  ~Bzip2Packer() override { BZ2_bzCompressEnd(&stream_); }

  bool step(std::string_view& input, std::span<char>& room, bool last) override {
    return call_with(stream_, input, room, [&] { return BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN); }) ==
           BZ_STREAM_END;
  }

 private:
  bz_stream stream_{};
};

class XzCodec : public Codec {
 public:
  ~XzCodec() override { lzma_end(&stream_); }

  bool step(std::string_view& input, std::span<char>& room, bool last) override {
    const lzma_ret result =
        call_with(stream_, input, room, [&] { return lzma_code(&stream_, last ? LZMA_FINISH : LZMA_RUN); });
    require_memory(result != LZMA_MEM_ERROR);
    if (result == LZMA_OPTIONS_ERROR) throw_bad_data(Compression::xz, "needs a newer version of xz");
    if (result != LZMA_OK && result != LZMA_STREAM_END && result != LZMA_BUF_ERROR)
      throw_bad_data(Compression::xz, corrupt);
    return result == LZMA_STREAM_END;
  }

 protected:
  lzma_stream stream_{};
};

class XzUnpacker final : public XzCodec {
 public:
  XzUnpacker() { restart(); }

  void restart() override { require_memory(lzma_stream_decoder(&stream_, UINT64_MAX, 0) == LZMA_OK); }
  std::size_t memory() const override { return lzma_memusage(&stream_); }
};

class XzPacker final : public XzCodec {
 public:
  // Small decoders, such as the kernel's, know no other checksum.
  XzPacker() { require_memory(lzma_easy_encoder(&stream_, LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC32) == LZMA_OK); }
};

class ZstdUnpacker final : public Codec {
 public:
  ZstdUnpacker() {
    require_memory(context_ != nullptr);
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~ZstdUnpacker() override { ZSTD_freeDCtx(context_); }

  bool step(std::string_view& input, std::span<char>& room, bool /*last*/) override {
    const std::size_t result =
        call_zstd(input, room, [this](auto* to, auto* from) { return ZSTD_decompressStream(context_, to, from); });
    switch (ZSTD_getErrorCode(result)) {
      case ZSTD_error_no_error: return result == 0;
      case ZSTD_error_dictionary_wrong: throw_bad_data(Compression::zstd, "needs a dictionary; unpack it with zstd -D");
      case ZSTD_error_frameParameter_windowTooLarge:
        throw_bad_data(Compression::zstd, "needs a larger window than zstd has");
      default: throw_bad_data(Compression::zstd, corrupt);
    }
  }
  std::size_t memory() const override { return ZSTD_sizeof_DCtx(context_); }

 private:
  ZSTD_DCtx* context_ = ZSTD_createDCtx();
};

class ZstdPacker final : public Codec {
 public:
  ZstdPacker() {
    require_memory(context_ != nullptr);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_checksumFlag, 1);
  }
  ~ZstdPacker() override { ZSTD_freeCCtx(context_); }

  bool step(std::string_view& input, std::span<char>& room, bool last) override {
    const std::size_t result = call_zstd(input, room, [&](auto* to, auto* from) {
      return ZSTD_compressStream2(context_, to, from, last ? ZSTD_e_end : ZSTD_e_continue);
    });
    if (ZSTD_isError(result) != 0) throw_fault(std::string("cannot compress: ") + ZSTD_getErrorName(result));
    return last && result == 0;
  }

 private:
  ZSTD_CCtx* context_ = ZSTD_createCCtx();
};

}  // namespace

std::unique_ptr<Codec> make_unpacker(Compression compression, GzipLabel& label) {
  switch (compression) {
    case Compression::gzip: return std::make_unique<GzipUnpacker>(label);
    case Compression::bzip2: return std::make_unique<Bzip2Unpacker>();
    case Compression::xz: return std::make_unique<XzUnpacker>();
    default: return std::make_unique<ZstdUnpacker>();
  }
}

std::unique_ptr<Codec> make_packer(Compression compression, const GzipLabel& label) {
  switch (compression) {
    case Compression::gzip: return std::make_unique<GzipPacker>(label);
    case Compression::bzip2: return std::make_unique<Bzip2Packer>();
    case Compression::xz: return std::make_unique<XzPacker>();
    default: return std::make_unique<ZstdPacker>();
  }
}

void throw_bad_data(Compression compression, std::string_view cause) {
  throw_fault("the " + std::string(name_of(compression)) + " data " + std::string(cause));
}

}  // namespace parse::io
