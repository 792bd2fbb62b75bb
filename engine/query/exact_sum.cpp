#include "engine/query/exact_sum.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>
#include <cmath>

#include "engine/value/digits.hpp"

namespace parse::query {
namespace {

using Unlimited =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

Unlimited ten_to_the(std::int32_t power) { return pow(Unlimited(10), static_cast<unsigned>(power)); }

Unlimited widened(Int128 number) {
  constexpr Int128 half = Int128{1} << 64U;
  const Int128 low = number % half;
  const Unlimited rest(static_cast<std::uint64_t>(low < 0 ? -low : low));
  return Unlimited(static_cast<std::int64_t>(number / half)) * (Unlimited(1) << 64U) + (low < 0 ? -rest : rest);
}

bool shift_left(Int128& digits, std::int32_t places) {
  for (; places > 0 && digits != 0; --places) {
    if (digits > ~(Int128{1} << 127U) / 10 || digits < -(~(Int128{1} << 127U) / 10)) return false;
    digits *= 10;
  }
  return true;
}

}  // namespace

struct ExactSum::Overflow {
  void add(const Unlimited& more, std::int32_t its_scale) {
    if (its_scale > scale) digits *= ten_to_the(its_scale - std::exchange(scale, its_scale));
    digits += more * ten_to_the(scale - its_scale);
  }

  Unlimited digits;
  std::int32_t scale = 0;
  double beyond = 0;  // the sum of what is not finite
};

void ExactSum::Deleter::operator()(Overflow* overflow) const { std::default_delete<Overflow>()(overflow); }

ExactSum::Overflow& ExactSum::overflow() {
  if (!overflow_) overflow_.reset(std::make_unique<Overflow>().release());
  return *overflow_;
}

void ExactSum::add_scaled(Int128 digits, std::int32_t scale) {
  const auto own_scale = static_cast<std::int32_t>(scale_);
  const std::int32_t common = std::max(own_scale, scale);
  Int128 own = digits_;
  Int128 other = digits;
  if (!shift_left(own, common - own_scale) || !shift_left(other, common - scale) ||
      __builtin_add_overflow(own, other, &own))
    return overflow().add(widened(digits), scale);
  digits_ = own;
  scale_ = static_cast<std::uint32_t>(common);
}

void ExactSum::add_slowly(const Number& number) {
  if (number.form() == Number::Form::long_integer) return overflow().add(Unlimited(number.spelling()), 0);
  if (number.form() != Number::Form::binary)
    return add_scaled(number.digits(), static_cast<std::int32_t>(number.scale()));
  const double real = number.approximate();
  if (!std::isfinite(real)) return void(overflow().beyond += real);
  std::array<char, 32> buffer{};
  const std::string_view text(
      buffer.data(), std::to_chars(buffer.begin(), buffer.end(), std::abs(real), std::chars_format::scientific).ptr);
  const std::size_t mark = text.find('e');
  std::int64_t digits = 0;
  for (const char digit : text.substr(0, mark)) digits = digit == '.' ? digits : 10 * digits + (digit - '0');
  const auto places = static_cast<std::int64_t>(mark > 1 ? mark - 2 : 0);
  add_scaled(real < 0 ? -digits : digits,
             static_cast<std::int32_t>(places - parse_integer(text.substr(mark + 1)).value_or(0)));
}

void ExactSum::add(const ExactSum& other) {
  has_fraction_ = has_fraction_ || other.has_fraction_;
  add_scaled(other.digits_, static_cast<std::int32_t>(other.scale_));
  if (!other.overflow_) return;
  overflow().add(other.overflow_->digits, other.overflow_->scale);
  overflow().beyond += other.overflow_->beyond;
}

Value ExactSum::divided_by(std::uint64_t count) const {
  constexpr Int128 exact_in_float = Int128{1} << 53U;
  Int128 divisor = count;
  if (!overflow_ && digits_ <= exact_in_float && digits_ >= -exact_in_float &&
      shift_left(divisor, static_cast<std::int32_t>(scale_)) && divisor <= exact_in_float) {
    if (!has_fraction_ && digits_ % divisor == 0) return Value::integer(static_cast<std::int64_t>(digits_ / divisor));
    return Value::floating(static_cast<double>(digits_) / static_cast<double>(divisor));
  }
  Overflow all = overflow_ ? *overflow_ : Overflow();
  if (!std::isfinite(all.beyond)) return Value::floating(all.beyond);
  all.add(widened(digits_), static_cast<std::int32_t>(scale_));
  const bool is_whole = !has_fraction_ && all.digits % count == 0;
  constexpr std::int32_t spare_places = 80;
  const std::string text = is_whole ? Unlimited(all.digits / count).str()
                                    : Unlimited(all.digits * ten_to_the(spare_places) / count).str() + "e-" +
                                          std::to_string(all.scale + spare_places);
  const std::optional<Number> number = read_number(text);
  if (!number) throw_overflow(Type::floating);
  return number->value();
}

}  // namespace parse::query
