// The layouts of pair!, tuple!, time!, date! and money!, which fit in a value's two words.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "engine/value/value.hpp"

namespace parse {

constexpr bool is_float(Type type) { return type == Type::floating || type == Type::percent; }
inline bool is_nan(const Value& value) { return is_float(value.type()) && std::isnan(value.as_floating()); }
constexpr bool is_number(Type type) { return type >= Type::integer && type <= Type::percent; }

// Of an integer, a float or a percent.
inline double as_number(const Value& number) {
  return number.is(Type::integer) ? static_cast<double>(number.as_integer()) : number.as_floating();
}

// Unlike `std::abs`, it takes the lowest integer too.
constexpr std::uint64_t without_sign(std::int64_t number) {
  return number < 0 ? 0 - static_cast<std::uint64_t>(number) : static_cast<std::uint64_t>(number);
}

// For a result that the type cannot hold.
[[noreturn]] void throw_overflow(Type type);

struct Pair {
  std::int64_t x = 0;
  std::int64_t y = 0;

  auto operator<=>(const Pair&) const = default;  // NOLINT(modernize-use-nullptr): it compares with 0
};

struct Tuple {
  static constexpr std::size_t fewest = 3;
  static constexpr std::size_t most = 12;

  std::array<std::uint8_t, most> parts{};  // zero beyond `size`
  std::uint32_t size = fewest;
};

struct Time {
  static constexpr std::int64_t second = 1'000'000'000;
  static constexpr std::int64_t minute = 60 * second;
  static constexpr std::int64_t hour = 60 * minute;
  static constexpr std::int64_t day = 24 * hour;

  std::int64_t nanoseconds = 0;

  // Throws Error beyond some 290 years.
  static Time of_seconds(long double seconds);
  double seconds() const { return static_cast<double>(nanoseconds) / second; }
};

__extension__ using Int128 = __int128;

struct CalendarDay {
  int year = 1970;
  int month = 1;
  int day = 1;
};

// The day and the time are local to the zone.
struct Date {
  static constexpr int last_year = 9999;  // and its negative is the first
  static constexpr int widest_zone = 16 * 60 - 1;

  Time time;              // since midnight
  std::int32_t days = 0;  // since 1-Jan-1970
  std::int16_t zone = 0;  // minutes east of UTC
  std::uint16_t has_time = 0;

  // Nothing if the calendar has no such day.
  static std::optional<Date> of(CalendarDay day);
  CalendarDay calendar_day() const;
  int weekday() const;  // from 1 for Monday
  // Nanoseconds since 1-Jan-1970 in UTC.
  Int128 instant() const;
  // A date in the same zone, with a time if this has one or it is needed. Throws Error beyond the last year.
  Date plus(Int128 nanoseconds) const;
};

inline constexpr std::array<std::string_view, 12> month_names = {"January",   "February", "March",    "April",
                                                                 "May",       "June",     "July",     "August",
                                                                 "September", "October",  "November", "December"};

// An exact decimal, with up to 17 digits before the point and 5 after it.
struct Money {
  static constexpr int decimals = 5;
  static constexpr std::int64_t unit = 100'000;
  static constexpr Int128 limit = Int128{100'000'000'000'000'000} * unit;

  Int128 amount = 0;               // in hundred-thousandths
  std::array<char, 3> currency{};  // capital letters, or zeros for none

  // Of an integer, a float, a percent or money. Throws Error if it is too large.
  static Money of(const Value& number);
  bool has_currency() const { return currency[0] != 0; }
  double approximate() const { return static_cast<double>(static_cast<long double>(amount) / unit); }
};

// For a layout of exactly two words.
template <typename Layout>
Value pack_scalar(Type type, const Layout& layout) {
  const auto words = std::bit_cast<std::array<std::uint64_t, 2>>(layout);
  return Value::immediate(type, words[0], words[1]);
}
template <typename Layout>
Layout unpack_scalar(const Value& value) {
  return std::bit_cast<Layout>(std::array{value.first_payload(), value.second_payload()});
}

inline Value to_value(Pair pair) { return pack_scalar(Type::pair, pair); }
inline Value to_value(Tuple tuple) { return pack_scalar(Type::tuple, tuple); }
inline Value to_value(Date date) { return pack_scalar(Type::date, date); }
inline Value to_value(Time time) { return Value::immediate(Type::time, static_cast<std::uint64_t>(time.nanoseconds)); }
// Throws Error if the amount has too many digits.
Value to_value(Money money);

inline Pair as_pair(const Value& value) { return unpack_scalar<Pair>(value); }
inline Tuple as_tuple(const Value& value) { return unpack_scalar<Tuple>(value); }
inline Date as_date(const Value& value) { return unpack_scalar<Date>(value); }
inline Time as_time(const Value& value) { return {value.as_integer()}; }
Money as_money(const Value& value);

// A part of one of these five, or of an email, by a word such as `x` or `year` or by its number from 1. Nothing if
// the type has no such part.
std::optional<Value> pick_part(const Value& whole, const Value& selector);
// The value with that part replaced. Throws Error if `part` does not suit.
std::optional<Value> with_part(const Value& whole, const Value& selector, const Value& part);

}  // namespace parse
