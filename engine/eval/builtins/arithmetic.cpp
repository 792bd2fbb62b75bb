// The richer of two operands decides how they are combined: a date, a pair, a tuple, money, a time, then numbers.
#include "engine/eval/builtins/arithmetic.hpp"

#include <algorithm>
#include <cmath>

#include "engine/eval/convert_scalar.hpp"
#include "engine/value/error.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

bool is_additive(Operation operation) { return operation == Operation::add || operation == Operation::subtract; }
bool is_commutative(Operation operation) { return operation == Operation::add || operation == Operation::multiply; }
bool is_whole(const Value& value) { return value.is(Type::integer) || value.is(Type::character); }

[[noreturn]] void throw_zero_divide() { throw Error(ErrorKind::math, "zero-divide", "attempt to divide by zero"); }

// Division truncates.
Int128 calculate_exactly(Operation operation, Int128 left, Int128 right) {
  if (operation >= Operation::divide && right == 0) throw_zero_divide();
  Int128 product = 0;
  switch (operation) {
    case Operation::add: return left + right;
    case Operation::subtract: return left - right;
    case Operation::multiply:
      if (__builtin_mul_overflow(left, right, &product)) throw_overflow(Type::money);
      return product;
    case Operation::divide: return left / right;
    case Operation::remainder: return left % right;
    default: return left % right < 0 ? left % right + (right < 0 ? -right : right) : left % right;
  }
}

template <typename Float>
Float calculate_unchecked(Operation operation, Float left, Float right) {
  switch (operation) {
    case Operation::add: return left + right;
    case Operation::subtract: return left - right;
    case Operation::multiply: return left * right;
    case Operation::divide: return left / right;
    case Operation::remainder: return std::fmod(left, right);
    default: break;
  }
  const Float rest = std::fmod(left, right);
  const Float positive = rest < 0 ? rest + std::abs(right) : rest;
  // What is negligible beside the divisor is the noise of binary fractions.
  return positive == std::abs(right) || positive + right == right ? 0 : positive;
}

template <typename Float>
Float calculate_floats(Operation operation, Float left, Float right) {
  if (operation >= Operation::divide && right == 0) throw_zero_divide();
  const Float result = calculate_unchecked(operation, left, right);
  if (std::isinf(result) && std::isfinite(left) && std::isfinite(right)) throw_overflow(Type::floating);
  return result;
}

double real_value(const Value& number) {
  return number.is(Type::character) ? number.as_character() : as_number(number);
}

// One of the integers in a char or a pair, which stays an integer whatever the other operand.
Int128 calculate_component(Operation operation, std::int64_t left, const Value& right) {
  if (is_whole(right)) return calculate_exactly(operation, left, right.as_integer());
  return truncate_to_integer(calculate_floats(operation, static_cast<double>(left), right.as_floating()));
}

Value calculate_numbers(Operation operation, const Value& left, const Value& right) {
  if (left.is(Type::character)) {
    const Int128 code = calculate_component(operation, left.as_integer(), right);
    if (code < 0 || code > last_code_point) throw_overflow(Type::character);
    return Value::character(static_cast<char32_t>(code));
  }
  if (is_whole(left) && is_whole(right) &&
      (operation != Operation::divide ||
       calculate_exactly(Operation::remainder, left.as_integer(), right.as_integer()) == 0)) {
    return Value::integer(narrowed(calculate_exactly(operation, left.as_integer(), right.as_integer())));
  }
  return Value::floating(calculate_floats(operation, real_value(left), real_value(right)),
                         left.is(Type::percent) ? Type::percent : Type::floating);
}

std::optional<Value> calculate_date(Operation operation, const Value& left, const Value& right) {
  if (!is_additive(operation)) return std::nullopt;
  Date date = as_date(left);
  const Int128 sign = operation == Operation::add ? 1 : -1;
  if (right.is(Type::integer)) return to_value(date.plus(sign * right.as_integer() * Time::day));
  if (right.is(Type::date) && operation == Operation::subtract) return Value::integer(date.days - as_date(right).days);
  if (!right.is(Type::time)) return std::nullopt;
  date.has_time = 1;
  return to_value(date.plus(sign * as_time(right).nanoseconds));
}

std::optional<Value> calculate_pair(Operation operation, const Value& left, const Value& right) {
  const bool both = right.is(Type::pair);
  if (!both && !is_number(right.type())) return std::nullopt;
  const Pair pair = as_pair(left);
  return to_value(Pair{
      narrowed(calculate_component(operation, pair.x, both ? Value::integer(as_pair(right).x) : right), Type::pair),
      narrowed(calculate_component(operation, pair.y, both ? Value::integer(as_pair(right).y) : right), Type::pair)});
}

// Each part stops at 0 and 255.
std::optional<Value> calculate_tuple(Operation operation, const Value& left, const Value& right) {
  const bool both = right.is(Type::tuple);
  if (!both && !is_number(right.type())) return std::nullopt;
  Tuple tuple = as_tuple(left);
  if (both) tuple.size = std::max(tuple.size, as_tuple(right).size);
  for (std::size_t index = 0; index < tuple.size; ++index) {
    const Value other = both ? Value::integer(as_tuple(right).parts[index]) : right;
    const Int128 part = calculate_component(operation, tuple.parts[index], other);
    tuple.parts[index] = static_cast<std::uint8_t>(std::clamp<Int128>(part, 0, 255));
  }
  return to_value(tuple);
}

std::optional<Value> calculate_money(Operation operation, const Value& left, const Value& right) {
  const auto is_amount = [](const Value& value) { return is_number(value.type()) || value.is(Type::money); };
  const bool both = left.type() == right.type();
  if (!is_amount(left) || !is_amount(right) || (both && operation == Operation::multiply)) return std::nullopt;
  if (!left.is(Type::money) && operation >= Operation::divide) return std::nullopt;
  const Money one = Money::of(left);
  const Money other = Money::of(right);
  if (one.has_currency() && other.has_currency() && one.currency != other.currency) return std::nullopt;
  if (both && operation == Operation::divide) {
    return Value::floating(
        calculate_floats(operation, static_cast<double>(one.amount), static_cast<double>(other.amount)));
  }
  Int128 amount = calculate_exactly(operation, operation == Operation::divide ? one.amount * Money::unit : one.amount,
                                    other.amount);
  if (operation == Operation::multiply) amount /= Money::unit;
  return to_value(Money{amount, one.has_currency() ? one.currency : other.currency});
}

// A number beside a time counts seconds.
std::optional<Value> calculate_time(Operation operation, const Value& left, const Value& right) {
  if (left.type() == right.type()) {
    if (operation == Operation::multiply) return std::nullopt;
    if (operation == Operation::divide) {
      return Value::floating(calculate_floats(operation, as_time(left).seconds(), as_time(right).seconds()));
    }
    return to_value(Time{
        narrowed(calculate_exactly(operation, as_time(left).nanoseconds, as_time(right).nanoseconds), Type::time)});
  }
  if (!is_number(left.type()) && !is_number(right.type())) return std::nullopt;
  const auto seconds = [](const Value& value) -> long double {
    return value.is(Type::time) ? static_cast<long double>(as_time(value).nanoseconds) / Time::second
                                : as_number(value);
  };
  return to_value(Time::of_seconds(calculate_floats(operation, seconds(left), seconds(right))));
}

std::optional<Value> calculate_related(Operation operation, const Value& left, const Value& right) {
  if (left.is(Type::date)) return calculate_date(operation, left, right);
  if (left.is(Type::pair)) return calculate_pair(operation, left, right);
  if (left.is(Type::tuple)) return calculate_tuple(operation, left, right);
  if (right.is(Type::pair) && left.is(Type::integer) && operation == Operation::subtract) {
    return calculate_pair(operation, to_value(Pair{left.as_integer(), left.as_integer()}), right);
  }
  if (right.is(Type::date) || right.is(Type::pair) || right.is(Type::tuple)) {
    return is_commutative(operation) ? calculate_related(operation, right, left) : std::nullopt;
  }
  if (left.is(Type::money) || right.is(Type::money)) return calculate_money(operation, left, right);
  if (left.is(Type::time) || right.is(Type::time)) return calculate_time(operation, left, right);
  return calculate_numbers(operation, left, right);
}

std::int64_t whole_power(std::int64_t base, std::int64_t exponent) {
  std::int64_t result = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = narrowed(Int128{result} * base);
    if (exponent > 1) base = narrowed(Int128{base} * base);
  }
  return result;
}

}  // namespace

Value calculate(Operation operation, const Value& left, const Value& right) {
  constexpr std::array<std::string_view, 6> verbs = {"add", "subtract", "multiply", "divide", "divide", "divide"};
  auto result = calculate_related(operation, left, right);
  if (!result) throw_unrelated(verbs[static_cast<std::size_t>(operation)], left, right);
  return std::move(*result);
}

Value raise_to_power(const Value& base, const Value& exponent) {
  if (base.is(Type::integer) && exponent.is(Type::integer) && exponent.as_integer() >= 0) {
    return Value::integer(whole_power(base.as_integer(), exponent.as_integer()));
  }
  const double number = as_number(base);
  const double times = as_number(exponent);
  if (number == 0 && times < 0) throw_zero_divide();
  const double result = std::pow(number, times);
  if (std::isinf(result) && std::isfinite(number) && std::isfinite(times)) throw_overflow(Type::floating);
  return Value::floating(result, base.is(Type::percent) ? Type::percent : Type::floating);
}

void throw_unrelated(std::string_view verb, const Value& left, const Value& right) {
  throw Error(ErrorKind::script, "not-related",
              "cannot " + std::string(verb) + " " + describe(left) + " and " + describe(right));
}

std::int64_t narrowed(Int128 number, Type result) {
  if (number < INT64_MIN || number > INT64_MAX) throw_overflow(result);
  return static_cast<std::int64_t>(number);
}

}  // namespace parse
