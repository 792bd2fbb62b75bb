// Messages about text that an encoding does not have.
#include "io/coding/faults.hpp"

#include "engine/value/literals.hpp"
#include "engine/value/utf8.hpp"
#include "io/system/file.hpp"

namespace parse::io {
namespace {

std::string describe_character(std::string_view text) {
  const Decoded character = decode(text);
  if (is_stray_byte(character.code)) return "the stray byte " + hexadecimal(static_cast<unsigned char>(text[0]), 2);
  const std::string number = "U+" + hexadecimal(character.code, 4);
  const bool control = character.code < 0xA0;
  return control ? number : '"' + std::string(text.substr(0, character.size)) + "\" (" + number + ")";
}

}  // namespace

void throw_undecodable(const std::string& encoding, std::size_t offset) {
  throw_fault("the bytes at offset " + std::to_string(offset) + " of the text are not " + encoding +
              "; see --encoding, or read bytes with --binary");
}

void throw_cut_character(const std::string& encoding) {
  throw_fault("the " + encoding + " text is truncated: it ends in the middle of a character");
}

void throw_unencodable(const std::string& encoding, std::string_view text) {
  throw_fault("its encoding, " + encoding + ", cannot hold " + describe_character(text));
}

}  // namespace parse::io
