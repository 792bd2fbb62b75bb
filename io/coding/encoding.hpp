// Text in other encodings to UTF-8 and back. Whatever is read without an Error is written back as the same bytes.
#pragma once

#include <memory>

#include "io/coding/converter.hpp"
#include "io/coding/input_form.hpp"
#include "io/system/stream.hpp"

namespace parse::io {

// `head` was read from the source already, and is without the mark. See make_system_decoder for `reversibly`.
std::unique_ptr<Stream> decoded(const InputForm& form, bool reversibly, ByteBuffer head,
                                std::unique_ptr<Stream> source);

// For any encoding but UTF-8. It writes no mark.
std::unique_ptr<Converter> make_encoder(const InputForm& form);

}  // namespace parse::io
