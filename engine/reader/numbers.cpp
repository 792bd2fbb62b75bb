// Integers, floats, percents, money, pairs and tuples.
#include "engine/reader/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <limits>

#include "engine/reader/cursor.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/digits.hpp"

namespace parse::reader {
namespace {

// Tells whether the sign is a minus.
bool take_sign(Cursor& cursor) { return !cursor.take('+') && cursor.take('-'); }

// An apostrophe may stand between two digits.
std::string take_grouped_digits(Cursor& cursor) {
  std::string digits(cursor.take_while(is_digit));
  while (!digits.empty() && cursor.peek() == '\'' && is_digit(cursor.peek(1))) {
    ++cursor.offset;
    digits += cursor.take_while(is_digit);
  }
  return digits;
}

std::optional<double> scan_special_float(std::string_view name) {
  if (equal_caseless(name, "1.#INF")) return std::numeric_limits<double>::infinity();
  if (equal_caseless(name, "1.#NaN")) return std::numeric_limits<double>::quiet_NaN();
  return std::nullopt;
}

// What is too small for a float is zero, and what is too large is no float.
std::optional<double> nearest_float(std::string_view plain) {
  double number = 0;
  if (std::from_chars(plain.begin(), plain.end(), number).ec == std::errc()) return number;
  number = std::strtod(std::string(plain).c_str(), nullptr);
  return number < 1 ? std::optional(number) : std::nullopt;
}

std::optional<double> scan_unsigned_float(Cursor cursor, int scale) {
  constexpr std::int64_t beyond_any_exponent = std::int64_t{1} << 48;
  if (cursor.peek(2) == '#') return scan_special_float(cursor.rest());
  std::string digits = take_grouped_digits(cursor);
  std::int64_t exponent = scale;
  if (cursor.take('.')) {
    const std::string_view fraction = cursor.take_while(is_digit);
    digits += fraction;
    exponent -= static_cast<std::int64_t>(fraction.size());
  }
  if (digits.empty()) return std::nullopt;
  if (cursor.take('e') || cursor.take('E')) {
    const auto written = parse_integer(cursor.rest());
    if (!written) return std::nullopt;
    exponent += std::clamp(*written, -beyond_any_exponent, beyond_any_exponent);
  } else if (!cursor.at_end()) {
    return std::nullopt;
  }
  return nearest_float(digits + 'e' + std::to_string(exponent));
}

template <typename Scalar>
std::optional<Value> scalar_value(const std::optional<Scalar>& scalar) {
  return scalar ? std::optional(to_value(*scalar)) : std::nullopt;
}

std::optional<Value> float_value(std::optional<double> number, Type type) {
  return number ? std::optional(Value::floating(*number, type)) : std::nullopt;
}

}  // namespace

std::int64_t fraction_value(std::string_view digits, std::size_t places) {
  std::int64_t value = 0;
  for (std::size_t place = 0; place < places; ++place) {
    value = value * 10 + (place < digits.size() ? digits[place] - '0' : 0);
  }
  return value;
}

std::optional<std::int64_t> scan_integer(std::string_view token) {
  if (const auto plain = parse_integer(token)) return plain;
  if (token.find('\'') == std::string_view::npos) return std::nullopt;
  Cursor cursor{token};
  const std::string sign = take_sign(cursor) ? "-" : "";
  const std::string digits = take_grouped_digits(cursor);
  return cursor.at_end() ? parse_integer(sign + digits) : std::nullopt;
}

std::optional<std::int64_t> scan_hexadecimal(std::string_view token) {
  constexpr std::size_t most_digits = 16;
  if (!token.ends_with('h') || token.size() < 3 || token.size() > most_digits + 1) return std::nullopt;
  std::uint64_t bits = 0;
  for (const char digit : token.substr(0, token.size() - 1)) {
    if (hex_value(digit) < 0 || digit > 'F') return std::nullopt;
    bits = bits << 4 | static_cast<unsigned>(hex_value(digit));
  }
  return static_cast<std::int64_t>(bits);
}

std::optional<double> scan_float(std::string_view token, int scale) {
  Cursor cursor{token};
  const bool negative = take_sign(cursor);
  double plain = 0;
  if (scale == 0 && is_digit(cursor.peek())) {
    const auto [end, error] = std::from_chars(cursor.rest().begin(), token.end(), plain);
    if (error == std::errc() && end == token.end()) return negative ? -plain : plain;
  }
  const auto magnitude = scan_unsigned_float(cursor, scale);
  return magnitude && negative ? std::optional(-*magnitude) : magnitude;
}

std::optional<Money> scan_money(std::string_view token) {
  Cursor cursor{token};
  Money money;
  const bool negative = take_sign(cursor);
  const std::string_view currency = cursor.take_while(is_letter);
  if ((!currency.empty() && currency.size() != money.currency.size()) || !cursor.take('$')) return std::nullopt;
  std::transform(currency.begin(), currency.end(), money.currency.begin(),
                 [](char letter) { return static_cast<char>(letter & ~0x20); });
  const auto whole = parse_integer(take_grouped_digits(cursor));
  if (!whole) return std::nullopt;
  money.amount = Int128{*whole} * Money::unit;
  if (cursor.take('.')) {
    const std::string_view fraction = cursor.take_while(is_digit);
    if (fraction.empty() || fraction.size() > Money::decimals) return std::nullopt;
    money.amount += fraction_value(fraction, Money::decimals);
  }
  if (!cursor.at_end() || money.amount >= Money::limit) return std::nullopt;
  if (negative) money.amount = -money.amount;
  return money;
}

std::optional<Pair> scan_pair(std::string_view token) {
  const std::size_t mark = token.find_first_of("xX");
  if (mark == std::string_view::npos) return std::nullopt;
  const auto x = scan_integer(token.substr(0, mark));
  const auto y = scan_integer(token.substr(mark + 1));
  return x && y ? std::optional(Pair{*x, *y}) : std::nullopt;
}

std::optional<Tuple> scan_tuple(std::string_view token) {
  Cursor cursor{token};
  Tuple tuple{.size = 0};
  do {
    const auto part = parse_integer(cursor.take_while(is_digit));
    if (!part || *part > 255 || tuple.size == Tuple::most) return std::nullopt;
    tuple.parts[tuple.size++] = static_cast<std::uint8_t>(*part);
  } while (cursor.take('.'));
  return cursor.at_end() && tuple.size >= Tuple::fewest ? std::optional(tuple) : std::nullopt;
}

Type intended_type(std::string_view token) {
  if (token.find('$') != std::string_view::npos) return Type::money;
  if (token.ends_with('%')) return Type::percent;
  Cursor cursor{token};
  take_sign(cursor);
  cursor.take_while([](char byte) { return is_digit(byte) || byte == '\''; });
  switch (cursor.peek()) {
    case '-':
    case '/':
    case 'T': return Type::date;
    case ':': return Type::time;
    case 'x':
    case 'X': return Type::pair;
    case 'e':
    case 'E': return Type::floating;
    case '.': return token.rfind('.') == cursor.offset ? Type::floating : Type::tuple;
    default: return Type::integer;
  }
}

std::optional<Value> scan_scalar(std::string_view token) {
  if (const auto integer = scan_integer(token)) return Value::integer(*integer);
  if (const auto integer = scan_hexadecimal(token)) return Value::integer(*integer);
  switch (intended_type(token)) {
    case Type::money: return scalar_value(scan_money(token));
    case Type::percent: return float_value(scan_float(token.substr(0, token.size() - 1), -2), Type::percent);
    case Type::date: return scalar_value(scan_date(token));
    case Type::time: return scalar_value(scan_time(token));
    case Type::pair: return scalar_value(scan_pair(token));
    case Type::tuple: return scalar_value(scan_tuple(token));
    default: return float_value(scan_float(token), Type::floating);
  }
}

}  // namespace parse::reader
