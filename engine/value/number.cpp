#include "engine/value/number.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "engine/value/digits.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

std::string_view take_digits(std::string_view& text) {
  std::size_t size = 0;
  while (size < text.size() && is_digit(text[size])) ++size;
  return std::exchange(text, text.substr(size)).substr(0, size);
}

bool take_either(std::string_view& text, char one, char other) {
  const bool found = text.starts_with(one) || text.starts_with(other);
  if (found) text.remove_prefix(1);
  return found;
}

// Whether the rest of a number is nothing, or an exponent.
bool is_number_end(std::string_view rest) {
  if (!take_either(rest, 'e', 'E')) return rest.empty();
  take_either(rest, '+', '-');
  return !take_digits(rest).empty() && rest.empty();
}

std::optional<double> nearest_float(std::string_view digits) {
  double real = 0;
  const bool fits = std::from_chars(digits.data(), digits.data() + digits.size(), real).ec == std::errc();
  return fits ? std::optional(real) : std::nullopt;
}

}  // namespace

std::optional<Number> read_any_number(std::string_view text) {
  while (take_either(text, ' ', '\t')) continue;
  while (text.ends_with(' ') || text.ends_with('\t')) text.remove_suffix(1);
  const bool is_negative = text.starts_with('-');
  std::string_view rest = text;
  take_either(rest, '+', '-');
  const std::string_view unsigned_text = rest;
  const std::string_view whole = take_digits(rest);
  const bool has_point = take_either(rest, '.', '.');
  const std::string_view fraction = take_digits(rest);
  if ((whole.empty() && fraction.empty()) || !is_number_end(rest) ||
      whole.size() > std::numeric_limits<std::uint32_t>::max())
    return std::nullopt;
  if (!has_point && rest.empty()) {
    if (const std::optional<std::int64_t> integer = parse_integer(text)) return Number(*integer);
    return Number(whole.substr(whole.find_first_not_of('0')), is_negative);
  }
  if (rest.empty() && whole.size() + fraction.size() <= most_short_digits) {
    std::int64_t digits = 0;
    for (const char digit : whole) digits = 10 * digits + (digit - '0');
    for (const char digit : fraction) digits = 10 * digits + (digit - '0');
    return Number(is_negative ? -digits : digits, static_cast<std::uint32_t>(fraction.size()));
  }
  const std::optional<double> real = nearest_float(unsigned_text);
  return real ? std::optional(Number(is_negative ? -*real : *real)) : std::nullopt;
}

double Number::converted() const {
  if (form_ == Form::long_integer) {
    const double real = nearest_float(long_digits()).value_or(std::numeric_limits<double>::infinity());
    return is_negative_ ? -real : real;
  }
  static constexpr std::array<double, most_short_digits + 1> powers{
      1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};
  // Both operands are exact, so the quotient is the nearest float.
  if (without_sign(digits_) <= std::uint64_t{1} << 53U) return static_cast<double>(digits_) / powers[size_];
  return nearest_float(std::to_string(digits_) + "e-" + std::to_string(size_)).value_or(0);
}

std::string Number::spelling() const {
  if (form_ == Form::integer) return std::to_string(digits_);
  if (form_ == Form::long_integer) return (is_negative_ ? "-" : "") + std::string(long_digits());
  std::array<char, std::numeric_limits<double>::max_exponent10 + 2> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), std::trunc(approximate()), std::chars_format::fixed, 0).ptr};
}

Value Number::value() const {
  if (form_ == Form::integer) return Value::integer(digits_);
  return form_ == Form::long_integer ? numeral_value(spelling()) : Value::floating(approximate());
}

// Where two numbers have the same nearest float, only the digits before the point can still tell them apart.
std::partial_ordering Number::compare_slowly(const Number& other) const {
  const double real = approximate();
  const std::partial_ordering order = real <=> other.approximate();
  if (!std::is_eq(order) || std::abs(real) < 0x1p53) return order;
  const std::string left = (real < 0 ? other : *this).spelling();
  const std::string right = (real < 0 ? *this : other).spelling();
  return left.size() != right.size() ? left.size() <=> right.size() : left <=> right;
}

std::optional<Number> number_in(const Value& value) {
  if (value.is(Type::integer)) return Number(value.as_integer());
  if (is_float(value.type())) return Number(value.as_floating());
  if (value.is(Type::money)) return Number(as_money(value).approximate());
  return value.is(Type::string) ? read_number(value.bytes()) : std::nullopt;
}

bool is_missing(const Value& value) {
  return value.is(Type::none) || (value.is(Type::string) && is_missing(value.bytes()));
}

Value numeral_value(std::string_view digits) {
  Value numeral = Value::string(digits);
  numeral.set(Value::numeral);
  return numeral;
}

// Code may have changed the string since.
bool is_numeral(const Value& value) {
  return value.has(Value::numeral) && value.is(Type::string) && is_strict_number(value.bytes());
}

bool is_strict_number(std::string_view text) {
  take_either(text, '-', '-');
  const std::string_view whole = take_digits(text);
  if (whole.empty() || (whole.size() > 1 && whole.front() == '0')) return false;
  return (!take_either(text, '.', '.') || !take_digits(text).empty()) && is_number_end(text);
}

NotNumber::NotNumber(const Value& value)
    : Error(ErrorKind::script, "expect-val", describe(value) + " is not a number"), shown(describe(value)) {}

}  // namespace parse
