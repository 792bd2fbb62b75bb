// The errors that every encoding can meet.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace parse::io {

[[noreturn]] void throw_undecodable(const std::string& encoding, std::size_t offset);
[[noreturn]] void throw_cut_character(const std::string& encoding);
// The text starts with the character that the encoding lacks.
[[noreturn]] void throw_unencodable(const std::string& encoding, std::string_view text);

}  // namespace parse::io
