// The ranges of times, dates and money, and the calendar.
#include "engine/value/scalars.hpp"

#include <chrono>
#include <cmath>

#include "engine/value/error.hpp"

namespace parse {
namespace {

// Money's second word holds the upper half of its amount, and the currency.
struct MoneyLayout {
  std::uint64_t low;
  std::int32_t high;
  std::array<char, 3> currency;
  char unused;
};

}  // namespace

void throw_overflow(Type type) {
  throw Error(ErrorKind::math, "overflow",
              "overflow: the result is beyond the range of " + std::string(type_name(type)));
}

Time Time::of_seconds(long double seconds) {
  const long double nanoseconds = std::round(seconds * second);
  if (!(std::abs(nanoseconds) < 0x1p63L)) throw_overflow(Type::time);
  return {static_cast<std::int64_t>(nanoseconds)};
}

std::optional<Date> Date::of(CalendarDay day) {
  if (day.year < -last_year || day.year > last_year || day.month < 1 || day.month > 12 || day.day < 1 || day.day > 31) {
    return std::nullopt;
  }
  const std::chrono::year_month_day civil = std::chrono::year(day.year) / day.month / day.day;
  if (!civil.ok()) return std::nullopt;
  Date date;
  date.days = static_cast<std::int32_t>(std::chrono::sys_days(civil).time_since_epoch().count());
  return date;
}

CalendarDay Date::calendar_day() const {
  const std::chrono::year_month_day civil{std::chrono::sys_days(std::chrono::days(days))};
  return {static_cast<int>(civil.year()), static_cast<int>(static_cast<unsigned>(civil.month())),
          static_cast<int>(static_cast<unsigned>(civil.day()))};
}

int Date::weekday() const {
  return static_cast<int>(std::chrono::weekday(std::chrono::sys_days(std::chrono::days(days))).iso_encoding());
}

Int128 Date::instant() const { return Int128{days} * Time::day + time.nanoseconds - zone * Time::minute; }

Date Date::plus(Int128 nanoseconds) const {
  const Int128 local = Int128{days} * Time::day + time.nanoseconds + nanoseconds;
  const Int128 within_day = (local % Time::day + Time::day) % Time::day;
  const Int128 day = (local - within_day) / Time::day;
  if (day < of({-last_year, 1, 1}).value().days || day > of({last_year, 12, 31}).value().days) {
    throw_overflow(Type::date);
  }
  return {
      {static_cast<std::int64_t>(within_day)}, static_cast<std::int32_t>(day), zone, has_time != 0 || within_day != 0};
}

Money Money::of(const Value& number) {
  if (number.is(Type::money)) return as_money(number);
  const long double scaled = static_cast<long double>(as_number(number)) * unit;
  if (!(std::abs(scaled) <= static_cast<long double>(limit))) throw_overflow(Type::money);
  return {number.is(Type::integer) ? Int128{number.as_integer()} * unit : static_cast<Int128>(std::round(scaled))};
}

Value to_value(Money money) {
  if (money.amount <= -Money::limit || money.amount >= Money::limit) throw_overflow(Type::money);
  return pack_scalar(Type::money, MoneyLayout{static_cast<std::uint64_t>(money.amount),
                                              static_cast<std::int32_t>(money.amount >> 64), money.currency, 0});
}

Money as_money(const Value& value) {
  const auto layout = unpack_scalar<MoneyLayout>(value);
  return {(Int128{layout.high} << 64) | layout.low, layout.currency};
}

}  // namespace parse
