// `format` and `format-date`, on the C library's conversions.
#include <cstdio>
#include <ctime>

#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/convert.hpp"
#include "engine/eval/convert_scalar.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/reader/cursor.hpp"
#include "engine/value/digits.hpp"
#include "engine/value/number.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

class Formatter {
 public:
  Formatter(std::string_view pattern, std::span<const Value> values) : cursor_{pattern}, values_(values) {}

  Value run() {
    while (!cursor_.at_end()) {
      text_ += cursor_.take_until([](char byte) { return byte == '%'; });
      if (cursor_.take('%')) cursor_.take('%') ? void(text_ += '%') : convert();
    }
    if (!values_.empty()) refuse("has no conversion for " + describe(values_.front()));
    return Value::string(text_);
  }

 private:
  static constexpr std::int64_t widest = 1'000'000;

  [[noreturn]] void refuse(const std::string& fault) const {
    throw_script_error("invalid-arg", "the format " + describe(Value::string(cursor_.text)) + " " + fault);
  }

  const Value& next_value() {
    if (values_.empty()) refuse("needs more values");
    return std::exchange(values_, values_.subspan(1)).front();
  }

  static Number number_of(const Value& value) {
    const std::optional<Number> number = number_in(value);
    if (!number) throw NotNumber(value);
    return *number;
  }

  static std::int64_t integer_of(const Number& number) {
    return number.form() == Number::Form::integer ? number.digits() : truncate_to_integer(number.approximate());
  }

  int take_size() {
    const std::string_view digits = cursor_.take_while(is_digit);
    const std::int64_t size = !digits.empty()     ? parse_integer(digits).value_or(widest + 1)
                              : cursor_.take('*') ? integer_of(number_of(next_value()))
                                                  : 0;
    if (size > widest || size < -widest) refuse("asks for too many characters");
    return static_cast<int>(size);
  }

  void convert() {
    const std::size_t start = cursor_.offset - 1;
    flags_ =
        cursor_.take_while([](char byte) { return std::string_view("-+ 0#").find(byte) != std::string_view::npos; });
    width_ = take_size();
    precision_ = cursor_.take('.') ? take_size() : -1;
    cursor_.take_while([](char byte) { return byte == 'l' || byte == 'h'; });
    const char letter = cursor_.peek();
    if (!cursor_.take(letter) || std::string_view("diuoxXeEfFgGaAcs").find(letter) == std::string_view::npos)
      refuse("has the unknown conversion " + describe(Value::string(cursor_.since(start))));
    const Value& value = next_value();
    if (letter == 's' || letter == 'c') return add_text(letter, value);
    if (is_missing(value)) return add_padded("");
    const Number number = number_of(value);
    if (std::string_view("diuoxX").find(letter) == std::string_view::npos) return print({letter}, number.approximate());
    if (number.form() == Number::Form::long_integer && (letter == 'd' || letter == 'i'))
      return add_long_integer(number);
    print({'l', 'l', letter}, static_cast<long long>(integer_of(number)));
  }

  void add_text(char letter, const Value& value) {
    const Value shown = letter == 'c' && value.is(Type::integer) ? convert_to(Type::character, value) : value;
    const std::string text = shown.is(Type::none) ? "" : form(shown);
    const std::size_t most = letter == 'c' ? 1 : precision_ < 0 ? text.size() : static_cast<std::size_t>(precision_);
    add_padded(std::string_view(text).substr(0, size_of_characters(text, most)));
  }

  void add_long_integer(const Number& number) {
    const auto has = [&](char flag) { return flags_.find(flag) != std::string_view::npos; };
    std::string text = number.is_negative() ? "-" : has('+') ? "+" : has(' ') ? " " : "";
    const int least = precision_ >= 0 ? precision_ : has('0') && !has('-') ? width_ - static_cast<int>(text.size()) : 0;
    const std::string_view digits = number.long_digits();
    text.append(std::max(static_cast<std::size_t>(std::max(least, 0)), digits.size()) - digits.size(), '0');
    add_padded(text.append(digits));
  }

  // The C library would count bytes, not characters.
  void add_padded(std::string_view text) {
    const auto width = static_cast<std::size_t>(std::abs(width_));
    const bool on_left = width_ < 0 || flags_.find('-') != std::string_view::npos;
    if (on_left) text_ += text;
    text_.append(width - std::min(width, count_characters(text)), ' ');
    if (!on_left) text_ += text;
  }

  template <typename Argument>
  void print(const std::string& conversion, Argument argument) {
    constexpr std::size_t longest_number = 400;
    const std::string specification = "%" + std::string(flags_) + "*.*" + conversion;
    const std::size_t start = text_.size();
    text_.resize(start + longest_number + static_cast<std::size_t>(std::abs(width_) + std::abs(precision_)));
    const int size =
        std::snprintf(text_.data() + start, text_.size() - start, specification.c_str(), width_, precision_, argument);
    text_.resize(start + static_cast<std::size_t>(std::max(size, 0)));
  }

  reader::Cursor cursor_;
  std::span<const Value> values_;
  BudgetString text_;

  std::string_view flags_;
  int width_ = 0;
  int precision_ = -1;
};

Value format_builtin(Runtime& runtime, Arguments arguments) {
  auto [pattern, given] = unpack<2>(arguments);
  const BudgetVector<Value> values = given.is(Type::block) ? reduce_code(runtime, given) : BudgetVector<Value>{given};
  return Formatter(std::string(pattern.bytes()), values).run();
}

std::tm broken_down(const Date& date) {
  const CalendarDay day = date.calendar_day();
  const auto seconds = static_cast<int>(date.time.nanoseconds / Time::second);
  std::tm parts{};
  parts.tm_year = day.year - 1900;
  parts.tm_mon = day.month - 1;
  parts.tm_mday = day.day;
  parts.tm_wday = date.weekday() % 7;
  parts.tm_yday = date.days - Date::of({day.year, 1, 1}).value_or(date).days;
  parts.tm_hour = seconds / 3600;
  parts.tm_min = seconds / 60 % 60;
  parts.tm_sec = seconds % 60;
  parts.tm_gmtoff = 60L * date.zone;
  return parts;
}

// For these two, the C library would go by the machine's zone.
std::string with_zone_settled(std::string_view pattern, const Date& date) {
  std::string settled;
  for (std::size_t size = 0; !pattern.empty(); pattern.remove_prefix(size)) {
    size =
        pattern.front() == '%' ? std::min(pattern.find_first_not_of("_-0123456789^#EO", 1), pattern.size() - 1) + 1 : 1;
    const char letter = size > 1 ? pattern[size - 1] : '\0';
    if (letter == 's') {
      settled += std::to_string(static_cast<std::int64_t>(date.instant() / Time::second));
    } else {
      settled += letter != 'Z' ? pattern.substr(0, size) : date.zone == 0 ? "UTC" : "%z";
    }
  }
  return settled;
}

Value format_date_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [pattern, moment] = unpack<2>(arguments);
  if (is_missing(moment)) return Value::none();
  if (pattern.bytes().find('\0') != std::string_view::npos) throw_invalid_argument(pattern);
  const Date date = as_date(convert_to(Type::date, moment));
  const std::tm parts = broken_down(date);
  // With the space, an empty result can only mean too little room.
  const std::string settled = ' ' + with_zone_settled(pattern.bytes(), date);
  BudgetString text;
  for (std::size_t room = 64; text.empty(); room *= 2) {
    text.resize(room);
    text.resize(std::strftime(text.data(), room, settled.c_str(), &parts));
  }
  return Value::string(std::string_view(text).substr(1));
}

constexpr Builtin format_table[] = {
    {"format", "pattern [string!] values", runs_data, format_builtin},
    {"format-date", "pattern [string!] moment [date! integer! float! any-string! none!]", pure, format_date_builtin},
};

}  // namespace

std::span<const Builtin> format_builtins() { return format_table; }

}  // namespace parse
