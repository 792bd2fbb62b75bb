// Turns bytes into other bytes, a part at a time.
#pragma once

#include <cstddef>
#include <string_view>

#include "io/system/byte_buffer.hpp"

namespace parse::io {

class Converter {
 public:
  virtual ~Converter() = default;

  // Appends the result, and returns how many bytes it used. Unless these are the `last`, a character that is cut off
  // at their end is left, to be offered again with what follows. Throws Error for what cannot be converted.
  virtual std::size_t convert(std::string_view bytes, ByteBuffer& into, bool last) = 0;
};

}  // namespace parse::io
