// `round`: exact for integers, money and times, and as near as floats allow for the rest.
#include <cmath>

#include "engine/eval/builtins/arithmetic.hpp"
#include "engine/eval/convert.hpp"

namespace parse {
namespace {

// Whether a number that lies between two multiples goes to the one farther from zero.
bool rounds_away(Rounding rounding, bool negative, std::partial_ordering rest_against_half, bool nearer_is_odd) {
  if (rounding == Rounding::down) return false;
  if (rounding == Rounding::floor || rounding == Rounding::ceiling) return negative == (rounding == Rounding::floor);
  if (std::is_neq(rest_against_half)) return std::is_gt(rest_against_half);
  if (rounding == Rounding::half_even) return nearer_is_odd;
  return rounding == Rounding::half_away || (rounding == Rounding::half_ceiling && !negative);
}

Int128 round_exactly(Int128 number, Int128 scale, Rounding rounding) {
  const Int128 step = scale < 0 ? -scale : scale;
  if (step == 0 || number % step == 0) return number;
  const Int128 size = number < 0 ? -number : number;
  Int128 steps = size / step;
  if (rounds_away(rounding, number < 0, 2 * (size % step) <=> step, steps % 2 != 0)) ++steps;
  return (number < 0 ? -steps : steps) * step;
}

double round_float(double number, double scale, Rounding rounding) {
  const double step = std::abs(scale);
  // A small step is applied through its inverse, which is exact for 0.1, 0.01 and their like.
  const double size = step >= 1 ? std::abs(number) / step : std::abs(number) * (1 / step);
  if (!(size < 0x1p53) || std::isinf(step)) return number;
  double steps = std::floor(size);
  if (size != steps && rounds_away(rounding, number < 0, size - steps <=> 0.5, std::fmod(steps, 2) != 0)) ++steps;
  const double result = step >= 1 ? steps * step : steps / (1 / step);
  if (std::isinf(result)) throw_overflow(Type::floating);
  return number < 0 && result != 0 ? -result : result;
}

}  // namespace

Value round_to(const Value& value, const Value& scale, Rounding rounding) {
  const bool scaled = !scale.is(Type::none);
  const Value step = scaled                    ? scale
                     : value.is(Type::percent) ? Value::floating(0.01, Type::percent)
                                               : Value::integer(1);
  if (is_number(value.type()) && step.is(Type::time)) return round_to(convert_to(Type::time, value), step, rounding);
  if (!is_number(step.type()) && !step.is(value.type())) throw_unrelated("round", value, step);
  const auto round_whole = [&](std::int64_t number, const Value& whole_step) {
    return narrowed(round_exactly(number, whole_step.as_integer(), rounding), value.type());
  };
  if (value.is(Type::money)) {
    const Money money = as_money(value);
    return to_value(Money{round_exactly(money.amount, Money::of(step).amount, rounding), money.currency});
  }
  if (value.is(Type::time))
    return to_value(Time{round_whole(as_time(value).nanoseconds, convert_to(Type::time, step))});
  if (value.is(Type::pair)) {
    const Pair steps = as_pair(convert_to(Type::pair, step));
    return to_value(Pair{round_whole(as_pair(value).x, Value::integer(steps.x)),
                         round_whole(as_pair(value).y, Value::integer(steps.y))});
  }
  if (value.is(Type::integer) && step.is(Type::integer)) return Value::integer(round_whole(value.as_integer(), step));
  const Value rounded = Value::floating(round_float(as_number(value), as_number(step), rounding));
  return convert_to(scaled ? step.type() : value.type(), rounded);
}

}  // namespace parse
