// The parts that a path selects from a pair, tuple, time, date, money or email.
#include <algorithm>

#include "engine/value/caseless.hpp"
#include "engine/value/error.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

enum class Part {
  x,
  y,
  date,
  year,
  month,
  day,
  zone,
  time,
  hour,
  minute,
  second,
  weekday,
  yearday,
  timezone,
  week,
  isoweek,
  julian,
  code,
  amount,
  user,
  host
};

constexpr std::array<std::string_view, 21> part_names = {
    "x",       "y",       "date",     "year", "month",   "day",    "zone", "time",   "hour", "minute", "second",
    "weekday", "yearday", "timezone", "week", "isoweek", "julian", "code", "amount", "user", "host"};

// A type's parts are adjacent, in the order of their numbers.
std::optional<Part> part_between(Part first, Part last, const Value& selector) {
  for (auto index = static_cast<std::size_t>(first); index <= static_cast<std::size_t>(last); ++index) {
    const auto number = static_cast<std::int64_t>(index - static_cast<std::size_t>(first) + 1);
    if ((selector.is(Type::integer) && selector.as_integer() == number) ||
        (selector.is(Type::word) && equal_caseless(selector.symbol().name(), part_names[index]))) {
      return static_cast<Part>(index);
    }
  }
  return std::nullopt;
}

std::optional<Part> selected_part(Type type, const Value& selector) {
  switch (type) {
    case Type::pair: return part_between(Part::x, Part::y, selector);
    case Type::time: return part_between(Part::hour, Part::second, selector);
    case Type::date: return part_between(Part::date, Part::julian, selector);
    case Type::money: return part_between(Part::code, Part::amount, selector);
    case Type::email: return part_between(Part::user, Part::host, selector);
    default: return std::nullopt;
  }
}

bool has_tuple_part(const Tuple& tuple, const Value& selector) {
  return selector.as_integer() >= 1 && selector.as_integer() <= tuple.size;
}

Value time_part(Time time, Part part) {
  const std::int64_t below_hour = std::abs(time.nanoseconds % Time::hour);
  if (part == Part::hour) return Value::integer(time.nanoseconds / Time::hour);
  if (part == Part::minute) return Value::integer(below_hour / Time::minute);
  return Value::floating(Time{below_hour % Time::minute}.seconds());
}

int day_of_year(const Date& date) { return date.days - Date::of({date.calendar_day().year, 1, 1}).value().days + 1; }

// A week belongs to the year of its Thursday.
int iso_week(const Date& date) { return (day_of_year(date.plus(Int128{4 - date.weekday()} * Time::day)) - 1) / 7 + 1; }

// Weeks start on Sunday, and the first holds 1 January.
int casual_week(const Date& date) { return (day_of_year(date) + 12 - date.weekday() % 7) / 7; }

Value date_part(const Date& date, Part part) {
  switch (part) {
    case Part::date: return to_value(Date{{}, date.days});
    case Part::year: return Value::integer(date.calendar_day().year);
    case Part::month: return Value::integer(date.calendar_day().month);
    case Part::day: return Value::integer(date.calendar_day().day);
    case Part::zone:
    case Part::timezone: return to_value(Time{date.zone * Time::minute});
    case Part::time: return date.has_time != 0 ? to_value(date.time) : Value::none();
    case Part::weekday: return Value::integer(date.weekday());
    case Part::yearday:
    case Part::julian: return Value::integer(day_of_year(date));
    case Part::week: return Value::integer(casual_week(date));
    case Part::isoweek: return Value::integer(iso_week(date));
    default: return time_part(date.time, part);
  }
}

Value money_part(const Money& money, Part part) {
  if (part == Part::amount) return to_value(Money{money.amount});
  if (!money.has_currency()) return Value::none();
  return Value::word(Symbol::intern({money.currency.data(), money.currency.size()}));
}

Value email_part(std::string_view address, Part part) {
  const std::size_t at = std::min(address.find('@'), address.size());
  return Value::string(part == Part::user ? address.substr(0, at) : address.substr(std::min(at + 1, address.size())));
}

[[noreturn]] void throw_unsuitable_part(const Value& part) {
  throw Error(ErrorKind::script, "invalid-arg", "cannot set that part to " + describe(part));
}

std::int64_t integer_part(const Value& part, std::int64_t lowest = INT32_MIN, std::int64_t highest = INT32_MAX) {
  if (!part.is(Type::integer) || part.as_integer() < lowest || part.as_integer() > highest) throw_unsuitable_part(part);
  return part.as_integer();
}

Time time_with(Time time, Part part, const Value& value) {
  if (!is_number(value.type())) throw_unsuitable_part(value);
  const long double unit = part == Part::hour ? 3600 : part == Part::minute ? 60 : 1;
  const long double change = as_number(value) - as_number(time_part(time, part));
  const long double sign = time.nanoseconds < 0 && part != Part::hour ? -1 : 1;
  return Time::of_seconds(static_cast<long double>(time.nanoseconds) / Time::second + sign * change * unit);
}

// A day beyond the end of the month runs into the next.
Date date_in_month(const Date& date, std::int64_t months_since_year_zero, const Value& cause) {
  const std::int64_t month = (months_since_year_zero % 12 + 12) % 12;
  const auto first =
      Date::of({static_cast<int>((months_since_year_zero - month) / 12), static_cast<int>(month) + 1, 1});
  if (!first) throw_unsuitable_part(cause);
  return date.plus(Int128{first->days + date.calendar_day().day - 1 - date.days} * Time::day);
}

Date date_at_time(Date date, Time time) {
  date.has_time = 1;
  return date.plus(Int128{time.nanoseconds} - date.time.nanoseconds);
}

Date date_in_zone(Date date, const Value& zone, bool same_instant) {
  const std::int64_t minutes = zone.is(Type::time) ? as_time(zone).nanoseconds / Time::minute : 60 * integer_part(zone);
  if (std::abs(minutes) > Date::widest_zone) throw_unsuitable_part(zone);
  if (same_instant) date = date.plus(Int128{minutes - date.zone} * Time::minute);
  date.zone = static_cast<std::int16_t>(minutes);
  date.has_time = 1;
  return date;
}

Date date_with(const Date& date, Part part, const Value& value) {
  const CalendarDay day = date.calendar_day();
  const auto days_later = [&](std::int64_t days) { return date.plus(Int128{days} * Time::day); };
  const auto change = [&] { return integer_part(value) - date_part(date, part).as_integer(); };
  switch (part) {
    case Part::date:
      if (!value.is(Type::date)) throw_unsuitable_part(value);
      return days_later(as_date(value).days - date.days);
    case Part::year: return date_in_month(date, 12 * integer_part(value) + day.month - 1, value);
    case Part::month: return date_in_month(date, 12 * std::int64_t{day.year} + integer_part(value) - 1, value);
    case Part::zone:
    case Part::timezone: return date_in_zone(date, value, part == Part::timezone);
    case Part::time:
      if (value.is(Type::none)) return Date{{}, date.days};
      if (!value.is(Type::time)) throw_unsuitable_part(value);
      return date_at_time(date, as_time(value));
    case Part::hour:
    case Part::minute:
    case Part::second: return date_at_time(date, time_with(date.time, part, value));
    case Part::week:
      return days_later(integer_part(value) == 1 ? 1 - day_of_year(date) : 7 * change() - date.weekday() % 7);
    case Part::isoweek: return days_later(7 * change() - date.weekday() + 1);
    default: return days_later(change());
  }
}

}  // namespace

std::optional<Value> pick_part(const Value& whole, const Value& selector) {
  if (whole.is(Type::tuple) && selector.is(Type::integer)) {
    const Tuple tuple = as_tuple(whole);
    if (!has_tuple_part(tuple, selector)) return Value::none();
    return Value::integer(tuple.parts[static_cast<std::size_t>(selector.as_integer() - 1)]);
  }
  const auto part = selected_part(whole.type(), selector);
  if (!part) return std::nullopt;
  switch (whole.type()) {
    case Type::pair: return Value::integer(part == Part::x ? as_pair(whole).x : as_pair(whole).y);
    case Type::time: return time_part(as_time(whole), *part);
    case Type::date: return date_part(as_date(whole), *part);
    case Type::money: return money_part(as_money(whole), *part);
    default: return email_part(whole.text().from(0), *part);
  }
}

std::optional<Value> with_part(const Value& whole, const Value& selector, const Value& part) {
  if (whole.is(Type::tuple) && selector.is(Type::integer)) {
    Tuple tuple = as_tuple(whole);
    if (!has_tuple_part(tuple, selector)) return std::nullopt;
    tuple.parts[static_cast<std::size_t>(selector.as_integer() - 1)] =
        static_cast<std::uint8_t>(integer_part(part, 0, 255));
    return to_value(tuple);
  }
  const auto selected = selected_part(whole.type(), selector);
  if (!selected) return std::nullopt;
  switch (whole.type()) {
    case Type::pair: {
      Pair pair = as_pair(whole);
      (selected == Part::x ? pair.x : pair.y) = integer_part(part, INT64_MIN, INT64_MAX);
      return to_value(pair);
    }
    case Type::time: return to_value(time_with(as_time(whole), *selected, part));
    case Type::date: return to_value(date_with(as_date(whole), *selected, part));
    default: return std::nullopt;
  }
}

}  // namespace parse
