// Times, and dates in Red's forms and those of ISO 8601, web logs and mail.
#include <algorithm>
#include <limits>

#include "engine/reader/cursor.hpp"
#include "engine/reader/numbers.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/digits.hpp"

namespace parse::reader {
namespace {

// What a field that is missing or too long reads as. No range of a date holds it.
constexpr int bad_field = -100'000;

int field_value(std::string_view digits, std::size_t most_digits) {
  return digits.empty() || digits.size() > most_digits ? bad_field
                                                       : static_cast<int>(fraction_value(digits, digits.size()));
}

int take_field(Cursor& cursor, std::size_t most_digits) {
  return field_value(cursor.take_while(is_digit), most_digits);
}

bool within(int field, int lowest, int highest) { return field >= lowest && field <= highest; }

std::int64_t take_nanoseconds(Cursor& cursor) {
  if (cursor.peek() != '.' || !is_digit(cursor.peek(1))) return 0;
  ++cursor.offset;
  return fraction_value(cursor.take_while(is_digit), 9);
}

int take_month(Cursor& cursor) {
  const std::string_view name = cursor.take_while(is_letter);
  if (name.empty()) return take_field(cursor, 2);
  for (std::size_t index = 0; index < month_names.size(); ++index) {
    if (name.size() >= 3 && equal_caseless(name, month_names[index].substr(0, name.size()))) {
      return static_cast<int>(index) + 1;
    }
  }
  return bad_field;
}

// Two digits mean a year from 1950 to 2049.
int take_trailing_year(Cursor& cursor) {
  if (cursor.take('-')) return -take_field(cursor, 4);
  const std::string_view digits = cursor.take_while(is_digit);
  const int year = field_value(digits, 4);
  if (year == bad_field || digits.size() > 2) return year;
  return year + (year < 50 ? 2000 : 1900);
}

// After the W of 2017-W23-5. The first week is the one that holds 4 January.
std::optional<Date> take_week_date(Cursor& cursor, int year) {
  const int week = take_field(cursor, 2);
  const int weekday = cursor.take('-') ? take_field(cursor, 1) : 1;
  auto date = Date::of({year, 1, 4});
  if (!date || !within(week, 1, 53) || !within(weekday, 1, 7)) return std::nullopt;
  date->days += 7 * (week - 1) + weekday - date->weekday();
  const Date thursday{{}, date->days + 4 - weekday};
  return thursday.calendar_day().year == year ? Date::of(date->calendar_day()) : std::nullopt;
}

std::optional<Date> take_ordinal_date(Cursor& cursor, int year) {
  auto date = Date::of({year, 1, 1});
  if (date) date->days += take_field(cursor, 3) - 1;
  return date && date->calendar_day().year == year ? date : std::nullopt;
}

std::optional<Date> take_day(Cursor& cursor) {
  const std::string_view first = cursor.take_while(is_digit);
  if (first.size() == 8) {
    return Date::of(
        {field_value(first.substr(0, 4), 4), field_value(first.substr(4, 2), 2), field_value(first.substr(6), 2)});
  }
  const char separator = cursor.peek();
  if (!cursor.take('-') && !cursor.take('/')) return std::nullopt;
  const bool year_first = first.size() > 2;
  const int leading = field_value(first, 4);
  if (year_first && separator == '-') {
    if (cursor.take('W')) return take_week_date(cursor, leading);
    if (Cursor(cursor).take_while(is_digit).size() == 3) return take_ordinal_date(cursor, leading);
  }
  const int month = take_month(cursor);
  if (!cursor.take(separator)) return std::nullopt;
  return year_first ? Date::of({leading, month, take_field(cursor, 2)})
                    : Date::of({take_trailing_year(cursor), month, leading});
}

struct ClockFields {
  int hour = 0;
  int minute = 0;
  int second = 0;
};

// As in 6, 6:30, 6:30:15, 0630 or 063015.
ClockFields take_clock(Cursor& cursor) {
  const std::string_view digits = cursor.take_while(is_digit);
  if (digits.size() == 4 || digits.size() == 6) {
    return {field_value(digits.substr(0, 2), 2), field_value(digits.substr(2, 2), 2),
            digits.size() == 6 ? field_value(digits.substr(4), 2) : 0};
  }
  ClockFields clock{field_value(digits, 2)};
  if (cursor.take(':')) clock.minute = take_field(cursor, 2);
  if (cursor.take(':')) clock.second = take_field(cursor, 2);
  return clock;
}

bool take_time_of_day(Cursor& cursor, Date& date) {
  const std::size_t begin = cursor.offset;
  const auto [hour, minute, second] = take_clock(cursor);
  const bool has_minutes = cursor.offset - begin > 2;
  if (!has_minutes || !within(hour, 0, 23) || !within(minute, 0, 59) || !within(second, 0, 59)) return false;
  date.time = {hour * Time::hour + minute * Time::minute + second * Time::second + take_nanoseconds(cursor)};
  date.has_time = 1;
  return true;
}

bool take_zone(Cursor& cursor, Date& date) {
  if (cursor.at_end() || cursor.take('Z')) return true;
  const bool west = cursor.take('-');
  if (!west && !cursor.take('+')) return false;
  const auto [hour, minute, second] = take_clock(cursor);
  const int minutes = 60 * hour + minute;
  if (!within(minute, 0, 59) || !within(minutes, 0, Date::widest_zone) || second != 0) return false;
  date.zone = static_cast<std::int16_t>(west ? -minutes : minutes);
  return true;
}

// As in "Mon, 21 Dec 2026".
std::optional<Date> take_mail_day(Cursor& cursor) {
  if (!cursor.take_while(is_letter).empty() && !cursor.take(',')) return std::nullopt;
  cursor.take_while(is_blank);
  const int day = take_field(cursor, 2);
  if (cursor.take_while(is_blank).empty() || !is_letter(cursor.peek())) return std::nullopt;
  const int month = take_month(cursor);
  if (cursor.take_while(is_blank).empty()) return std::nullopt;
  return Date::of({take_trailing_year(cursor), month, day});
}

// The names are those of RFC 5322, and UTC.
bool take_named_zone(Cursor& cursor, Date& date) {
  constexpr std::pair<std::string_view, int> zones[] = {{"Z", 0},    {"UT", 0},   {"UTC", 0},  {"GMT", 0},
                                                        {"EDT", -4}, {"EST", -5}, {"CDT", -5}, {"CST", -6},
                                                        {"MDT", -6}, {"MST", -7}, {"PDT", -7}, {"PST", -8}};
  const std::string_view name = cursor.take_while(is_letter);
  if (name.empty()) return take_zone(cursor, date);
  const auto* const found =
      std::ranges::find_if(zones, [&](const auto& zone) { return equal_caseless(zone.first, name); });
  if (found != std::end(zones)) date.zone = static_cast<std::int16_t>(60 * found->second);
  return found != std::end(zones);
}

}  // namespace

// Two fields are hours and minutes, but with a fraction they are minutes and seconds.
std::optional<Time> scan_time(std::string_view token) {
  Cursor cursor{token};
  const bool negative = !cursor.take('+') && cursor.take('-');
  Int128 total = 0;
  int fields = 0;
  do {
    const auto field = parse_integer(cursor.take_while(is_digit));
    if (!field) return std::nullopt;
    total = total * 60 + *field;
  } while (++fields < 3 && cursor.take(':'));
  const bool ends_in_minutes = fields == 2 && cursor.at_end();
  total = total * (ends_in_minutes ? Time::minute : Time::second) + take_nanoseconds(cursor);
  if (fields < 2 || !cursor.at_end() || total > std::numeric_limits<std::int64_t>::max()) return std::nullopt;
  return Time{static_cast<std::int64_t>(negative ? -total : total)};
}

std::optional<Date> scan_date(std::string_view token) {
  Cursor cursor{token};
  auto date = take_day(cursor);
  if (!date || cursor.at_end()) return date;
  const bool valid = (cursor.take('/') || cursor.take('T')) && take_time_of_day(cursor, *date) &&
                     take_zone(cursor, *date) && cursor.at_end();
  return valid ? date : std::nullopt;
}

std::optional<Date> scan_timestamp(std::string_view text) {
  Cursor cursor{text};
  std::optional<Date> date = take_day(cursor);
  if (!date) date = take_mail_day(cursor = {text});
  if (!date || cursor.at_end()) return date;
  const bool is_parted =
      cursor.take('/') || cursor.take('T') || cursor.take(':') || !cursor.take_while(is_blank).empty();
  if (!is_parted || !take_time_of_day(cursor, *date)) return std::nullopt;
  cursor.take_while(is_blank);
  if (!take_named_zone(cursor, *date)) return std::nullopt;
  cursor.take_while(is_blank);
  return cursor.at_end() || (cursor.peek() == '(' && text.ends_with(')')) ? date : std::nullopt;
}

}  // namespace parse::reader
