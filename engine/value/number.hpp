// Decimal numbers as they are written in data, which may have more digits than an integer! or a float! holds.
#pragma once

#include <compare>
#include <optional>
#include <string>

#include "engine/value/digits.hpp"
#include "engine/value/error.hpp"
#include "engine/value/value.hpp"

namespace parse {

// It may view the text from which it was read.
class Number {
 public:
  enum class Form : std::uint8_t {
    integer,
    decimal,       // `digits` over ten to the `scale`
    binary,        // a float
    long_integer,  // beyond 64 bits
  };

  Number() = default;
  explicit Number(std::int64_t integer) : digits_(integer) {}
  explicit Number(double real) : real_(real), form_(Form::binary) {}
  Number(std::int64_t digits, std::uint32_t scale) : digits_(digits), size_(scale), form_(Form::decimal) {}
  // The digits have no leading zero.
  Number(std::string_view digits, bool is_negative)
      : text_(digits.data()),
        size_(static_cast<std::uint32_t>(digits.size())),
        form_(Form::long_integer),
        is_negative_(is_negative) {}

  Form form() const { return form_; }
  bool is_whole() const { return form_ == Form::integer || form_ == Form::long_integer; }
  std::int64_t digits() const { return digits_; }
  std::uint32_t scale() const { return size_; }
  std::string_view long_digits() const { return {text_, size_}; }
  bool is_negative() const { return form_ == Form::long_integer ? is_negative_ : approximate() < 0; }

  double approximate() const {
    return form_ == Form::integer ? static_cast<double>(digits_) : form_ == Form::binary ? real_ : converted();
  }
  // All the digits before the point, with the sign.
  std::string spelling() const;
  // An integer, a float, or a numeral for a long integer.
  Value value() const;

  friend std::partial_ordering operator<=>(const Number& left, const Number& right) {
    if (left.form_ == Form::integer && right.form_ == Form::integer) return left.digits_ <=> right.digits_;
    return left.compare_slowly(right);
  }

 private:
  double converted() const;
  std::partial_ordering compare_slowly(const Number& other) const;

  union {
    std::int64_t digits_ = 0;
    double real_;
    const char* text_;
  };
  std::uint32_t size_ = 0;
  Form form_ = Form::integer;
  bool is_negative_ = false;
};

inline constexpr std::size_t most_short_digits = 18;

std::optional<Number> read_any_number(std::string_view text);

// A short cut for the commonest numbers: nothing but digits, and no more than always fit.
inline bool read_short_digits(std::string_view text, std::int64_t& result) {
  if (text.size() - 1 >= most_short_digits) return false;
  std::int64_t digits = 0;
  for (const char byte : text) {
    if (!is_digit(byte)) return false;
    digits = 10 * digits + (byte - '0');
  }
  result = digits;
  return true;
}

// A sign, digits with perhaps a point, and perhaps an exponent. Blanks may stand around them.
inline std::optional<Number> read_number(std::string_view text) {
  std::int64_t digits = 0;
  return read_short_digits(text, digits) ? Number(digits) : read_any_number(text);
}

// Of a number, of money, or of a string that spells a number.
std::optional<Number> number_in(const Value& value);

// How data says that a value is not there.
inline bool is_missing(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  return first == std::string_view::npos || (text[first] == '-' && text.find_last_not_of(' ') == first);
}
bool is_missing(const Value& value);

// A numeral is a string that is written as a number, so that it loses no digit.
Value numeral_value(std::string_view digits);
bool is_numeral(const Value& value);
// Whether the text is a number as JSON and Red both write one.
bool is_strict_number(std::string_view text);

// For a value where a number is needed.
class NotNumber : public Error {
 public:
  explicit NotNumber(const Value& value);
  // The value, as a message shows it.
  std::string shown;
};

}  // namespace parse
