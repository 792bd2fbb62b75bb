// Vector kernels over plain bytes.
#pragma once

#include <cstddef>
#include <string_view>

namespace parse {

std::size_t count_byte(std::string_view bytes, char byte);

// The offset of the first byte that is not UTF-8, or the size.
std::size_t find_stray_byte(std::string_view bytes);

// The offset of the first CR or LF from `from`, or the size.
std::size_t find_line_break(std::string_view bytes, std::size_t from);

// The name of the instruction set that the kernels use on this processor.
std::string_view kernel_name();

}  // namespace parse
