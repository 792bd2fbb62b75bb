#include "engine/value/binary_number.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

#include "engine/value/mold.hpp"
#include "engine/value/number.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

using Kind = NumberForm::Kind;

constexpr auto forms = std::to_array<NumberForm>({
    {"u8", Kind::natural, 1},
    {"i8", Kind::twos_complement, 1},
    {"u16le", Kind::natural, 2},
    {"u16be", Kind::natural, 2, true},
    {"u32le", Kind::natural, 4},
    {"u32be", Kind::natural, 4, true},
    {"u64le", Kind::natural, 8},
    {"u64be", Kind::natural, 8, true},
    {"i16le", Kind::twos_complement, 2},
    {"i16be", Kind::twos_complement, 2, true},
    {"i32le", Kind::twos_complement, 4},
    {"i32be", Kind::twos_complement, 4, true},
    {"i64le", Kind::twos_complement, 8},
    {"i64be", Kind::twos_complement, 8, true},
    {"f32le", Kind::floating, 4},
    {"f32be", Kind::floating, 4, true},
    {"f64le", Kind::floating, 8},
    {"f64be", Kind::floating, 8, true},
    {"varint", Kind::varint, 10},
});

constexpr std::uint64_t more_follows = 0x80;

std::optional<std::uint64_t> float_bits(const NumberForm& form, double number) {
  if (form.size == sizeof number) return std::bit_cast<std::uint64_t>(number);
  // Up to half a step beyond the largest float, a number rounds to that.
  constexpr double too_large = 0x1.ffffffp127;
  if (std::isfinite(number) && std::abs(number) >= too_large) return std::nullopt;
  return std::bit_cast<std::uint32_t>(static_cast<float>(number));
}

std::optional<std::uint64_t> integer_bits(const NumberForm& form, const Number& number) {
  const std::size_t width = std::min<std::size_t>(8 * form.size, 64);
  if (number.form() == Number::Form::long_integer) {
    const std::string_view digits = number.long_digits();
    std::uint64_t bits = 0;
    const bool fits = std::from_chars(digits.data(), digits.data() + digits.size(), bits).ec == std::errc();
    if (!fits || number.is_negative() || width < 64 || form.kind == Kind::twos_complement) return std::nullopt;
    return bits;
  }
  constexpr double most_exact = 0x1p53;
  const double real = number.approximate();
  if (!number.is_whole() && (real != std::trunc(real) || std::abs(real) > most_exact)) return std::nullopt;
  const std::int64_t whole = number.is_whole() ? number.digits() : static_cast<std::int64_t>(real);
  const std::int64_t beyond = whole >> (form.kind == Kind::twos_complement || width == 64 ? width - 1 : width);
  if (beyond != 0 && (beyond != -1 || form.kind != Kind::twos_complement)) return std::nullopt;
  return static_cast<std::uint64_t>(whole);
}

}  // namespace

std::size_t NumberForm::size_in(std::string_view bytes) const {
  if (kind != Kind::varint) return bytes.size() >= size ? size : no_match;
  for (std::size_t index = 0; index < std::min(size, bytes.size()); ++index) {
    // The last byte has room for one bit.
    if (static_cast<unsigned char>(bytes[index]) < (index + 1 < size ? more_follows : 2)) return index + 1;
  }
  return no_match;
}

Value NumberForm::read(std::string_view bytes) const {
  std::uint64_t bits = 0;
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    const auto byte = static_cast<unsigned char>(bytes[is_big_endian ? index : bytes.size() - 1 - index]);
    bits = kind == Kind::varint ? bits << 7U | byte % more_follows : bits << 8U | byte;
  }
  if (kind == Kind::floating) {
    return Value::floating(size == sizeof bits ? std::bit_cast<double>(bits)
                                               : double{std::bit_cast<float>(static_cast<std::uint32_t>(bits))});
  }
  if (kind == Kind::twos_complement)
    return Value::integer(static_cast<std::int64_t>(bits << (64 - 8 * size)) >> (64 - 8 * size));
  if (bits > std::numeric_limits<std::int64_t>::max()) return numeral_value(std::to_string(bits));
  return Value::integer(static_cast<std::int64_t>(bits));
}

std::string NumberForm::write(const Value& number) const {
  const std::optional<Number> known = number_in(number);
  if (!known) throw NotNumber(number);
  const std::optional<std::uint64_t> found =
      kind == Kind::floating ? float_bits(*this, known->approximate()) : integer_bits(*this, *known);
  if (!found) throw Error(ErrorKind::math, "overflow", form(number) + " does not fit in " + std::string(name));
  std::string bytes;
  std::uint64_t bits = *found;
  if (kind == Kind::varint) {
    for (; bits >= more_follows; bits >>= 7U) bytes += static_cast<char>(bits | more_follows);
    return bytes + static_cast<char>(bits);
  }
  for (; bytes.size() < size; bits >>= 8U) bytes += static_cast<char>(bits);
  if (is_big_endian) std::ranges::reverse(bytes);
  return bytes;
}

std::span<const NumberForm> number_forms() { return forms; }

const NumberForm* number_form_named(Symbol name) {
  static const auto names = [] {
    std::array<Symbol, forms.size()> symbols;
    std::ranges::transform(forms, symbols.begin(), [](const NumberForm& form) { return Symbol::intern(form.name); });
    return symbols;
  }();
  const auto* const found = std::ranges::find(names, name);
  return found != names.end() ? &forms[static_cast<std::size_t>(found - names.begin())] : nullptr;
}

}  // namespace parse
