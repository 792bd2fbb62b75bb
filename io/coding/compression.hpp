// gzip, bzip2, xz and zstd: recognising, reading and writing them.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "io/coding/converter.hpp"
#include "io/coding/input_form.hpp"
#include "io/system/stream.hpp"

namespace parse::io {

// By an input's first bytes. Nothing while more of them are needed to tell.
std::optional<Compression> detect_compression(std::string_view head);

// `head` was read from the source already. Members may follow one another. Truncation and corruption throw Error.
// The form names the compression, is told what else is found, and must outlive the stream.
std::unique_ptr<Stream> decompressed(InputForm& form, ByteBuffer head, std::unique_ptr<Stream> source);

std::unique_ptr<Converter> make_compressor(const InputForm& form);

}  // namespace parse::io
