// Numbers, money, pairs, tuples, times and dates as text that reads back to the same value.
#include <charconv>
#include <cmath>

#include "engine/value/compare.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/scalars.hpp"

namespace parse {
namespace {

std::string zero_padded(std::uint64_t number, std::size_t width) {
  const std::string digits = std::to_string(number);
  return std::string(width - std::min(width, digits.size()), '0') + digits;
}

// The digits after a point, without zeros at the end beyond the `fewest`.
std::string fraction_digits(std::uint64_t fraction, std::size_t width, std::size_t fewest) {
  std::string digits = zero_padded(fraction, width);
  while (digits.size() > fewest && digits.back() == '0') digits.pop_back();
  return digits;
}

// The number is the first digit, a point and the other digits, times ten to the exponent.
struct Decimal {
  std::string digits;
  int exponent = 0;
};

// The fewest digits that read back exactly. `tidy` drops the noise of arithmetic, if the number still compares equal.
Decimal decimal_of(double magnitude, bool tidy) {
  constexpr int tidy_precision = 14;
  std::array<char, 32> buffer{};
  char* const first = buffer.data();
  char* const last = first + buffer.size() - 1;
  char* end = nullptr;
  double read_back = -1;
  if (tidy) {
    end = std::to_chars(first, last, magnitude, std::chars_format::scientific, tidy_precision).ptr;
    std::from_chars(first, end, read_back);
  }
  if (!nearly_equal(read_back, magnitude)) {
    end = std::to_chars(first, last, magnitude, std::chars_format::scientific).ptr;
  }
  const std::string_view text(first, end);
  const std::size_t mark = text.find('e');
  Decimal decimal{std::string(text.substr(0, mark))};
  std::erase(decimal.digits, '.');
  while (decimal.digits.size() > 1 && decimal.digits.back() == '0') decimal.digits.pop_back();
  std::from_chars(first + mark + (text[mark + 1] == '+' ? 2 : 1), end, decimal.exponent);
  return decimal;
}

std::string with_point(std::string digits, std::size_t whole_digits, bool always) {
  if (digits.size() > whole_digits) return digits.insert(whole_digits, 1, '.');
  digits.resize(whole_digits, '0');
  return always ? digits + ".0" : digits;
}

std::string magnitude_literal(double magnitude, bool percent, bool exact) {
  constexpr int lowest_plain_exponent = -4;
  constexpr int highest_plain_exponent = 15;
  if (std::isnan(magnitude)) return "1.#NaN";
  if (std::isinf(magnitude)) return "1.#INF";
  auto [digits, exponent] = decimal_of(magnitude, percent && !exact);
  if (percent && magnitude != 0) exponent += 2;
  if (exponent < lowest_plain_exponent || exponent > highest_plain_exponent) {
    return with_point(digits, 1, !percent) + 'e' + std::to_string(exponent);
  }
  if (exponent < 0) return "0." + std::string(static_cast<std::size_t>(-exponent - 1), '0') + digits;
  return with_point(digits, static_cast<std::size_t>(exponent) + 1, !percent);
}

std::string float_literal(double number, bool percent, bool exact) {
  std::string text = magnitude_literal(std::abs(number), percent, exact);
  if (std::signbit(number) && !std::isnan(number)) text.insert(0, 1, '-');
  if (percent) text += '%';
  return text;
}

std::string money_literal(const Money& money, bool grouped) {
  const Int128 amount = money.amount < 0 ? -money.amount : money.amount;
  std::string whole = std::to_string(static_cast<std::uint64_t>(amount / Money::unit));
  for (std::size_t place = whole.size(); grouped && place > 3;) whole.insert(place -= 3, 1, '\'');
  std::string text = money.amount < 0 ? "-" : "";
  if (money.has_currency()) text.append(money.currency.data(), money.currency.size());
  return text + '$' + whole + '.' +
         fraction_digits(static_cast<std::uint64_t>(amount % Money::unit), Money::decimals, 2);
}

std::string tuple_literal(const Tuple& tuple) {
  std::string text = std::to_string(tuple.parts[0]);
  for (std::size_t index = 1; index < tuple.size; ++index) text += '.' + std::to_string(tuple.parts[index]);
  return text;
}

std::string time_literal(Time time) {
  const std::uint64_t span = without_sign(time.nanoseconds);
  std::string text = time.nanoseconds < 0 ? "-" : "";
  text += std::to_string(span / Time::hour) + ':' + zero_padded(span % Time::hour / Time::minute, 2) + ':' +
          zero_padded(span % Time::minute / Time::second, 2);
  if (span % Time::second != 0) text += '.' + fraction_digits(span % Time::second, 9, 1);
  return text;
}

std::string date_literal(const Date& date) {
  const CalendarDay day = date.calendar_day();
  const char separator = day.year < 0 ? '/' : '-';
  std::string text = std::to_string(day.day) + separator;
  text += month_names[static_cast<std::size_t>(day.month - 1)].substr(0, 3);
  text += day.year < 0 ? "/-" : "-";
  text += zero_padded(without_sign(day.year), 4);
  if (date.has_time == 0) return text;
  text += '/' + time_literal(date.time);
  if (date.zone == 0) return text;
  const std::uint64_t minutes = without_sign(date.zone);
  return text + (date.zone < 0 ? '-' : '+') + zero_padded(minutes / 60, 2) + ':' + zero_padded(minutes % 60, 2);
}

}  // namespace

std::string scalar_literal(const Value& scalar, ScalarStyle style) {
  switch (scalar.type()) {
    case Type::floating:
    case Type::percent: return float_literal(scalar.as_floating(), scalar.is(Type::percent), style.exact);
    case Type::money: return money_literal(as_money(scalar), style.for_people);
    case Type::pair: return std::to_string(as_pair(scalar).x) + 'x' + std::to_string(as_pair(scalar).y);
    case Type::tuple: return tuple_literal(as_tuple(scalar));
    case Type::time: return time_literal(as_time(scalar));
    case Type::date: return date_literal(as_date(scalar));
    default: return std::to_string(scalar.as_integer());
  }
}

}  // namespace parse
