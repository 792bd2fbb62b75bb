// Which encoding an input has: by its byte-order mark, by the name that the user gave, or by the look of UTF-16.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/coding/input_form.hpp"

namespace parse::io {

// No more of an input's first bytes are looked at.
inline constexpr std::size_t encoding_sample_size = 512;

// Whether fewer bytes will do because they hold a whole line. A live pipe is not kept waiting for more.
bool settles_encoding(std::string_view head, char separator, bool guesses);

// Sets the form's encoding, its name and the mark. A mark outranks `name`, which may be empty.
void detect_encoding(std::string_view head, const std::string& name, bool guesses, InputForm& form);
// Sets the encoding that a text names in ASCII, if `name` is not empty. Throws Error if that is unknown, or would not
// have spelled its own name so.
void take_declared_encoding(const std::string& name, InputForm& form);

}  // namespace parse::io
