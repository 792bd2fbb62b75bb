// Numbers as binary formats store them.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/value/value.hpp"

namespace parse {

struct NumberForm {
  enum class Kind : std::uint8_t { natural, twos_complement, floating, varint };

  // How many bytes at the start are such a number, or `no_match`.
  std::size_t size_in(std::string_view bytes) const;
  // Of exactly those bytes. An integer too large for an integer! is a numeral.
  Value read(std::string_view bytes) const;
  // Throws Error for a number that does not fit.
  std::string write(const Value& number) const;

  std::string_view name;
  Kind kind;
  std::size_t size;  // the most, for a varint
  bool is_big_endian = false;
};

std::span<const NumberForm> number_forms();
// Null unless the word is the name of one.
const NumberForm* number_form_named(Symbol name);

}  // namespace parse
