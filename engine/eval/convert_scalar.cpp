// Scalars from other scalars, from their literal text, from bytes, and from blocks of their parts.
#include "engine/eval/convert_scalar.hpp"

#include <cmath>

#include "engine/reader/cursor.hpp"
#include "engine/reader/numbers.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/number.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

std::string_view without_surrounding_space(std::string_view text) {
  const auto is_space = [](char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

// Of the first eight bytes at most.
std::uint64_t bits_of_bytes(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (const char byte : bytes.substr(0, 8)) bits = bits << 8 | static_cast<unsigned char>(byte);
  return bits;
}

bool all_numbers(std::span<const Value> items) {
  return std::all_of(items.begin(), items.end(), [](const Value& item) { return is_number(item.type()); });
}

// Of a number, or of a value that stands for one.
std::optional<double> quantity_of(const Value& value) {
  switch (value.type()) {
    case Type::character: return value.as_character();
    case Type::money: return as_money(value).approximate();
    case Type::time: return as_time(value).seconds();
    default: return is_number(value.type()) ? std::optional(as_number(value)) : std::nullopt;
  }
}

std::optional<std::int64_t> integer_from_issue(std::string_view name) {
  std::string digits(name.size() == 1 ? "0" : "");
  for (const char digit : name) digits += digit >= 'a' && digit <= 'f' ? static_cast<char>(digit - 'a' + 'A') : digit;
  return reader::scan_hexadecimal(digits + 'h');
}

std::optional<std::int64_t> integer_from(const Value& value) {
  if (is_any_string(value.type())) return reader::scan_integer(without_surrounding_space(value.bytes()));
  switch (value.type()) {
    case Type::integer: return value.as_integer();
    case Type::character: return value.as_character();
    case Type::floating:
    case Type::percent: return truncate_to_integer(value.as_floating());
    case Type::money: return static_cast<std::int64_t>(as_money(value).amount / Money::unit);
    case Type::time: return std::llround(as_time(value).seconds());
    case Type::date: return static_cast<std::int64_t>(as_date(value).instant() / Time::second);
    case Type::issue: return integer_from_issue(value.symbol().name());
    case Type::binary:
      if (value.bytes().size() > sizeof(std::int64_t)) return std::nullopt;
      return static_cast<std::int64_t>(bits_of_bytes(value.bytes()));
    default: return std::nullopt;
  }
}

std::optional<double> float_from(const Value& value) {
  if (is_any_string(value.type())) {
    const std::string_view text = without_surrounding_space(value.bytes());
    return text.ends_with('%') ? reader::scan_float(text.substr(0, text.size() - 1), -2) : reader::scan_float(text);
  }
  if (value.is(Type::binary)) return std::bit_cast<double>(bits_of_bytes(value.bytes()));
  if (!is_any_list(value.type())) return quantity_of(value);
  const std::span<const Value> parts = value.items();
  if (parts.size() != 2 || !all_numbers(parts)) return std::nullopt;
  return as_number(parts[0]) * std::pow(10.0, as_number(parts[1]));
}

std::optional<char32_t> character_from(const Value& value) {
  if (has_text(value.type())) return value.bytes().empty() ? std::nullopt : std::optional(decode(value.bytes()).code);
  if (!is_number(value.type())) return std::nullopt;
  const double code = as_number(value);
  if (!(code >= 0 && code <= last_code_point)) {
    throw Error(ErrorKind::script, "out-of-range", describe(value) + " is not the code of a character");
  }
  return static_cast<char32_t>(code);
}

// A currency, an amount, or both. A further integer counts hundred-thousandths.
std::optional<Money> money_from_parts(std::span<const Value> parts) {
  std::optional<Money> money = Money{};
  if (parts.empty()) return std::nullopt;
  if (parts[0].is(Type::word)) {
    money = reader::scan_money(form(parts[0]) + "$0");
    parts = parts.subspan(1);
  }
  if (!money || parts.size() > 2 || !all_numbers(parts)) return std::nullopt;
  if (!parts.empty()) money->amount = Money::of(parts[0]).amount;
  if (parts.size() < 2) return money;
  const std::int64_t fraction = parts[1].is(Type::integer) ? parts[1].as_integer() : -1;
  if (!parts[0].is(Type::integer) || fraction < 0 || fraction >= Money::unit) return std::nullopt;
  money->amount += money->amount < 0 ? -fraction : fraction;
  return money;
}

std::optional<Money> money_from(const Value& value) {
  if (is_any_list(value.type())) return money_from_parts(value.items());
  if (value.is(Type::word)) return money_from_parts({&value, 1});
  if (is_number(value.type())) return Money::of(value);
  if (!is_any_string(value.type())) return std::nullopt;
  std::string text(without_surrounding_space(value.bytes()));
  if (text.find('$') == std::string::npos) text.insert(text.starts_with('-') || text.starts_with('+') ? 1 : 0, "$");
  return reader::scan_money(text);
}

std::optional<Pair> pair_from(const Value& value) {
  if (is_any_string(value.type())) return reader::scan_pair(without_surrounding_space(value.bytes()));
  const bool listed = is_any_list(value.type());
  const std::span<const Value> parts = listed ? value.items() : std::span(&value, 1);
  if ((listed && parts.size() != 2) || !all_numbers(parts)) return std::nullopt;
  return Pair{integer_from(parts.front()).value(), integer_from(parts.back()).value()};
}

// A colour: three, six or eight hexadecimal digits, where each of three stands for itself twice.
std::optional<Tuple> tuple_from_issue(std::string_view digits) {
  if (digits.size() != 3 && digits.size() != 6 && digits.size() != 8) return std::nullopt;
  const std::size_t width = digits.size() == 3 ? 1 : 2;
  Tuple tuple{.size = 0};
  for (; !digits.empty(); digits.remove_prefix(width)) {
    const int high = reader::hex_value(digits.front());
    const int low = reader::hex_value(digits[width - 1]);
    if (high < 0 || low < 0) return std::nullopt;
    tuple.parts[tuple.size++] = static_cast<std::uint8_t>(high * 16 + low);
  }
  return tuple;
}

std::optional<Tuple> tuple_from(const Value& value) {
  if (value.is(Type::issue)) return tuple_from_issue(value.symbol().name());
  if (is_any_string(value.type())) return reader::scan_tuple(without_surrounding_space(value.bytes()));
  Tuple tuple{.size = 0};
  if (value.is(Type::binary)) {
    for (const char byte : value.bytes().substr(0, Tuple::most))
      tuple.parts[tuple.size++] = static_cast<std::uint8_t>(byte);
  } else if (is_any_list(value.type()) && value.items().size() <= Tuple::most) {
    for (const Value& item : value.items()) {
      const auto part = quantity_of(item);
      if (!part || !(*part >= 0 && *part < 256)) return std::nullopt;
      tuple.parts[tuple.size++] = static_cast<std::uint8_t>(*part);
    }
  } else {
    return std::nullopt;
  }
  tuple.size = std::max<std::uint32_t>(tuple.size, Tuple::fewest);
  return tuple;
}

// Hours, minutes and seconds, of which only the first may have a sign.
std::optional<Time> time_from_parts(std::span<const Value> parts) {
  if (parts.size() > 3 || !all_numbers(parts)) return std::nullopt;
  long double seconds = 0;
  for (std::size_t index = 0; index < 3; ++index) {
    const double part = index < parts.size() ? as_number(parts[index]) : 0;
    if (part < 0 && index > 0) return std::nullopt;
    seconds = seconds * 60 + std::abs(part);
  }
  return Time::of_seconds(!parts.empty() && as_number(parts[0]) < 0 ? -seconds : seconds);
}

std::optional<Time> time_from(const Value& value) {
  if (is_any_string(value.type())) return reader::scan_time(without_surrounding_space(value.bytes()));
  if (is_any_list(value.type())) return time_from_parts(value.items());
  return is_number(value.type()) ? std::optional(Time::of_seconds(as_number(value))) : std::nullopt;
}

// Day, month and year in either order, then a time and a zone. Each of those is one value, or its parts.
std::optional<Date> date_from_parts(std::span<const Value> parts) {
  constexpr std::int64_t beyond_any_year = 100'000;
  if (parts.size() < 3 || !all_numbers(parts.first(3))) return std::nullopt;
  const auto field = [&](std::size_t index) {
    return static_cast<int>(std::clamp(integer_from(parts[index]).value(), -beyond_any_year, beyond_any_year));
  };
  auto date = field(0) > 31 ? Date::of({field(0), field(1), field(2)}) : Date::of({field(2), field(1), field(0)});
  parts = parts.subspan(3);
  if (!date || parts.empty()) return date;

  const std::size_t time_parts = parts[0].is(Type::time) ? 1 : std::min<std::size_t>(parts.size(), 3);
  const auto time = parts[0].is(Type::time) ? as_time(parts[0]) : time_from_parts(parts.first(time_parts));
  if (!time || time->nanoseconds < 0 || time->nanoseconds >= Time::day) return std::nullopt;
  date->time = *time;
  date->has_time = 1;
  parts = parts.subspan(time_parts);
  const auto zone = parts.size() == 1 && parts[0].is(Type::time) ? as_time(parts[0]) : time_from_parts(parts);
  if (!zone || parts.size() > 2 || std::abs(zone->nanoseconds / Time::minute) > Date::widest_zone) return std::nullopt;
  date->zone = static_cast<std::int16_t>(zone->nanoseconds / Time::minute);
  return date;
}

std::optional<Date> date_from(const Value& value) {
  if (is_any_list(value.type())) return date_from_parts(value.items());
  if (is_any_string(value.type())) {
    if (const std::optional<Date> date = reader::scan_timestamp(without_surrounding_space(value.bytes()))) return date;
  } else if (!value.is(Type::integer) && !value.is(Type::floating)) {
    return std::nullopt;
  }
  const std::optional<Number> seconds = number_in(value);
  if (!seconds) return std::nullopt;
  // A float of today's size holds no finer part than a microsecond.
  const Int128 nanoseconds = seconds->form() == Number::Form::integer
                                 ? Int128{seconds->digits()} * Time::second
                                 : Int128{truncate_to_integer(std::round(seconds->approximate() * 1e6))} * 1000;
  return Date{.time = {}, .has_time = 1}.plus(nanoseconds);
}

template <typename Plain, typename Wrap>
std::optional<Value> wrapped(const std::optional<Plain>& plain, Wrap wrap) {
  return plain ? std::optional(wrap(*plain)) : std::nullopt;
}

}  // namespace

std::optional<Value> convert_to_scalar(Type type, const Value& value) {
  if (value.is(type)) return value;
  const auto packed = [](auto layout) { return to_value(layout); };
  switch (type) {
    case Type::integer: return wrapped(integer_from(value), Value::integer);
    case Type::character: return wrapped(character_from(value), Value::character);
    case Type::money: return wrapped(money_from(value), packed);
    case Type::pair: return wrapped(pair_from(value), packed);
    case Type::tuple: return wrapped(tuple_from(value), packed);
    case Type::time: return wrapped(time_from(value), packed);
    case Type::date: return wrapped(date_from(value), packed);
    default: return wrapped(float_from(value), [&](double number) { return Value::floating(number, type); });
  }
}

std::optional<Value> single_value_in(std::string_view text) {
  text = without_surrounding_space(text);
  try {
    auto first = read_first(text);
    if (first && first->end == text.size()) return std::move(first->value);
  } catch (const ReadError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

std::int64_t truncate_to_integer(long double number) {
  if (!(number >= -0x1p63L && number < 0x1p63L)) {
    throw Error(
        ErrorKind::math, "overflow",
        "overflow: " + describe(Value::floating(static_cast<double>(number))) + " is beyond the range of integer!");
  }
  return static_cast<std::int64_t>(number);
}

}  // namespace parse
