// The encodings that iconv provides. Making a converter throws Error if the system lacks the encoding.
#pragma once

#include <memory>
#include <string>

#include "io/coding/converter.hpp"

namespace parse::io {

// Some encodings can spell one text in several ways. With `reversibly`, it is an Error if the text that is read would
// be written back as other bytes.
std::unique_ptr<Converter> make_system_decoder(const std::string& name, bool reversibly);
std::unique_ptr<Converter> make_system_encoder(const std::string& name);

}  // namespace parse::io
