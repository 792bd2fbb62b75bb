// `compress` and `decompress`, for zlib's three formats.
#include <zlib.h>

#include <array>
#include <memory>

#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

// zlib chooses the wrapper by the sign and range of this number.
int window_bits_for(const Value& method) {
  if (is_named(method, "zlib")) return MAX_WBITS;
  if (is_named(method, "deflate")) return -MAX_WBITS;
  if (is_named(method, "gzip")) return MAX_WBITS + 16;
  throw_script_error("invalid-arg", "the methods are zlib, deflate and gzip, not " + describe(method));
}

// Feeds the input to `deflate` or `inflate` until the stream ends.
Value run_stream(z_stream& stream, int (*step)(z_streamp, int), std::string_view input) {
  std::array<char, 4096> buffer{};
  BudgetString output;
  for (int status = Z_OK; status != Z_STREAM_END;) {
    const std::size_t offered = std::min(input.size(), buffer.size());
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    status = step(&stream, step == deflate && offered == input.size() ? Z_FINISH : Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw_script_error("invalid-data", "the compressed data is damaged or cut short");
    }
    input.remove_prefix(offered - stream.avail_in);
    output.append(buffer.data(), buffer.size() - stream.avail_out);
  }
  return Value::binary(output);
}

using OpenStream = std::unique_ptr<z_stream, int (*)(z_streamp)>;

Value compress_builtin(Runtime& /*runtime*/, Arguments arguments) {
  constexpr int memory_level = 8;
  const int bits = window_bits_for(arguments[1]);
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, bits, memory_level, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const OpenStream open(&stream, deflateEnd);
  return run_stream(stream, deflate, arguments[0].bytes());
}

Value decompress_builtin(Runtime& /*runtime*/, Arguments arguments) {
  z_stream stream{};
  if (inflateInit2(&stream, window_bits_for(arguments[1])) != Z_OK) throw std::bad_alloc();
  const OpenStream open(&stream, inflateEnd);
  return run_stream(stream, inflate, arguments[0].bytes());
}

constexpr Builtin compression_table[] = {
    {"compress", "data [any-string! binary!] method [word!]", pure, compress_builtin},
    // The size is a hint, which a buffer that grows does not need.
    {"decompress", "data [binary!] method [word!] /size bytes [integer!]", pure, decompress_builtin},
};

}  // namespace

std::span<const Builtin> compression_builtins() { return compression_table; }

}  // namespace parse
