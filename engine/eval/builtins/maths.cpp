// The built-ins for arithmetic, bits, and the sign of a number.
#include <cmath>
#include <functional>

#include "engine/eval/builtins/arithmetic.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/convert.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

template <Operation operation>
Value arithmetic_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& left = arguments[0];
  const Value& right = arguments[1];
  if (left.is(Type::integer) && right.is(Type::integer)) {
    std::int64_t result = 0;
    if ((operation == Operation::add && !__builtin_add_overflow(left.as_integer(), right.as_integer(), &result)) ||
        (operation == Operation::subtract && !__builtin_sub_overflow(left.as_integer(), right.as_integer(), &result)) ||
        (operation == Operation::multiply && !__builtin_mul_overflow(left.as_integer(), right.as_integer(), &result))) {
      return Value::integer(result);
    }
  }
  return calculate(operation, left, right);
}

Value power_builtin(Runtime& /*runtime*/, Arguments arguments) { return raise_to_power(arguments[0], arguments[1]); }

Value square_root_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::floating(std::sqrt(as_number(arguments[0])));
}

Value round_builtin(Runtime& /*runtime*/, Arguments arguments) {
  constexpr std::size_t first_mode = 3;
  constexpr std::array modes = {Rounding::half_even, Rounding::down,    Rounding::half_down,
                                Rounding::floor,     Rounding::ceiling, Rounding::half_ceiling};
  Rounding rounding = Rounding::half_away;
  for (std::size_t index = 0; index < modes.size(); ++index) {
    if (arguments[first_mode + index].truthy()) rounding = modes[index];
  }
  return round_to(arguments[0], arguments[2], rounding);
}

// Of a number, money, a char or a time.
std::partial_ordering sign_of(const Value& value) {
  if (is_float(value.type())) return value.as_floating() <=> 0.0;
  return value.is(Type::money) ? as_money(value).amount <=> 0 : value.as_integer() <=> 0;
}

Value negate_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  if (value.is(Type::bitset)) return Value::bitset(~value.as_char_set());
  return calculate(Operation::multiply, value, Value::integer(-1));
}

Value absolute_builtin(Runtime& runtime, Arguments arguments) {
  const Value& value = arguments[0];
  if (is_float(value.type())) return Value::floating(std::abs(value.as_floating()), value.type());
  if (value.is(Type::pair)) {
    const Pair signs{as_pair(value).x < 0 ? -1 : 1, as_pair(value).y < 0 ? -1 : 1};
    return calculate(Operation::multiply, value, to_value(signs));
  }
  return std::is_lt(sign_of(value)) ? negate_builtin(runtime, arguments) : value;
}

Value zero_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  if (value.is(Type::pair)) return Value::logic(as_pair(value) == Pair{});
  if (value.is(Type::tuple)) return Value::logic(as_tuple(value).parts == Tuple{}.parts);
  return Value::logic(std::is_eq(sign_of(value)));
}

Value positive_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::logic(std::is_gt(sign_of(arguments[0])));
}

Value negative_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::logic(std::is_lt(sign_of(arguments[0])));
}

Value sign_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const std::partial_ordering sign = sign_of(arguments[0]);
  return Value::integer(std::is_gt(sign) ? 1 : std::is_lt(sign) ? -1 : 0);
}

// Of the whole part.
template <bool odd>
Value parity_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  if (is_float(value.type()))
    return Value::logic(std::abs(std::fmod(std::trunc(value.as_floating()), 2)) == (odd ? 1 : 0));
  const std::int64_t whole =
      value.is(Type::time) ? as_time(value).nanoseconds / Time::second : convert_to(Type::integer, value).as_integer();
  return Value::logic((whole % 2 != 0) == odd);
}

struct ExclusiveOr {
  template <typename Bits>
  Bits operator()(const Bits& left, const Bits& right) const {
    return static_cast<Bits>((left & ~right) | (right & ~left));
  }
};

// The shorter is padded with zeros.
template <typename Combine>
Value combine_binaries(const Value& left, const Value& right, Combine combine) {
  BudgetString bytes(left.bytes());
  const std::string_view others = right.bytes();
  bytes.resize(std::max(bytes.size(), others.size()));
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    bytes[index] = static_cast<char>(combine(bytes[index], index < others.size() ? others[index] : '\0'));
  }
  return Value::binary(bytes);
}

template <typename Combine>
Value combine_tuples(Tuple tuple, const Value& right, Combine combine) {
  if (right.is(Type::tuple)) tuple.size = std::max(tuple.size, as_tuple(right).size);
  for (std::size_t index = 0; index < tuple.size; ++index) {
    const auto other =
        right.is(Type::tuple) ? as_tuple(right).parts[index] : static_cast<std::uint8_t>(right.as_integer());
    tuple.parts[index] = static_cast<std::uint8_t>(combine(tuple.parts[index], other));
  }
  return to_value(tuple);
}

template <typename Combine>
Value bitwise_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& left = arguments[0];
  const Value& right = arguments[1];
  const Combine combine;
  const bool takes_integer = left.is(Type::character) || left.is(Type::pair) || left.is(Type::tuple);
  if (left.type() != right.type() && !(takes_integer && right.is(Type::integer)) &&
      !(left.is(Type::integer) && right.is(Type::character))) {
    throw_unrelated("combine", left, right);
  }
  switch (left.type()) {
    case Type::bitset: return Value::bitset(combine(left.as_char_set(), right.as_char_set()));
    case Type::binary: return combine_binaries(left, right, combine);
    case Type::tuple: return combine_tuples(as_tuple(left), right, combine);
    case Type::pair: {
      const Pair other = as_pair(convert_to(Type::pair, right));
      return to_value(Pair{combine(as_pair(left).x, other.x), combine(as_pair(left).y, other.y)});
    }
    case Type::character:
      return convert_to(Type::character, Value::integer(combine(left.as_integer(), right.as_integer())));
    default: return Value::immediate(left.type(), combine(left.first_payload(), right.first_payload()));
  }
}

enum class Shift { left, right, logical };

// Bits that are shifted out are lost, which is no overflow. A negative count shifts nothing.
template <Shift shift>
Value shift_builtin(Runtime& /*runtime*/, Arguments arguments) {
  constexpr std::int64_t width = 64;
  const std::int64_t count = std::max<std::int64_t>(arguments[1].as_integer(), 0);
  if (shift == Shift::right) return Value::integer(arguments[0].as_integer() >> std::min(count, width - 1));
  if (count >= width) return Value::integer(0);
  const std::uint64_t bits = arguments[0].first_payload();
  return Value::integer(static_cast<std::int64_t>(shift == Shift::left ? bits << count : bits >> count));
}

Value refined_shift_builtin(Runtime& runtime, Arguments arguments) {
  auto [bits, count, left, logical] = unpack<4>(arguments);
  if (left.truthy()) return shift_builtin<Shift::left>(runtime, arguments);
  return (logical.truthy() ? shift_builtin<Shift::logical> : shift_builtin<Shift::right>)(runtime, arguments);
}

constexpr std::string_view two_scalars = "left [scalar!] right [scalar!]";
constexpr std::string_view base_and_exponent = "base [number!] exponent [number!]";
constexpr std::string_view two_bit_patterns =
    "left [logic! integer! char! pair! tuple! binary! bitset! typeset!] "
    "right [logic! integer! char! pair! tuple! binary! bitset! typeset!]";
constexpr std::string_view bits_and_count = "bits [integer!] count [integer!]";
constexpr std::string_view one_quantity = "value [number! money! char! time!]";

constexpr Builtin maths_table[] = {
    {"+", two_scalars, pure, arithmetic_builtin<Operation::add>, Builtin::infix},
    {"-", two_scalars, pure, arithmetic_builtin<Operation::subtract>, Builtin::infix},
    {"*", two_scalars, pure, arithmetic_builtin<Operation::multiply>, Builtin::infix},
    {"/", two_scalars, pure, arithmetic_builtin<Operation::divide>, Builtin::infix},
    {"%", two_scalars, pure, arithmetic_builtin<Operation::remainder>, Builtin::infix},
    {"//", two_scalars, pure, arithmetic_builtin<Operation::modulo>, Builtin::infix},
    {"**", base_and_exponent, pure, power_builtin, Builtin::infix},
    {"add", two_scalars, pure, arithmetic_builtin<Operation::add>},
    {"subtract", two_scalars, pure, arithmetic_builtin<Operation::subtract>},
    {"multiply", two_scalars, pure, arithmetic_builtin<Operation::multiply>},
    {"divide", two_scalars, pure, arithmetic_builtin<Operation::divide>},
    {"remainder", two_scalars, pure, arithmetic_builtin<Operation::remainder>},
    {"modulo", two_scalars, pure, arithmetic_builtin<Operation::modulo>},
    {"power", base_and_exponent, pure, power_builtin},
    {"and", two_bit_patterns, pure, bitwise_builtin<std::bit_and<>>, Builtin::infix},
    {"or", two_bit_patterns, pure, bitwise_builtin<std::bit_or<>>, Builtin::infix},
    {"xor", two_bit_patterns, pure, bitwise_builtin<ExclusiveOr>, Builtin::infix},
    {"<<", bits_and_count, pure, shift_builtin<Shift::left>, Builtin::infix},
    {">>", bits_and_count, pure, shift_builtin<Shift::right>, Builtin::infix},
    {">>>", bits_and_count, pure, shift_builtin<Shift::logical>, Builtin::infix},
    {"and~", two_bit_patterns, pure, bitwise_builtin<std::bit_and<>>},
    {"or~", two_bit_patterns, pure, bitwise_builtin<std::bit_or<>>},
    {"xor~", two_bit_patterns, pure, bitwise_builtin<ExclusiveOr>},
    {"shift", "bits [integer!] count [integer!] /left /logical", pure, refined_shift_builtin},
    {"shift-left", bits_and_count, pure, shift_builtin<Shift::left>},
    {"shift-right", bits_and_count, pure, shift_builtin<Shift::right>},
    {"shift-logical", bits_and_count, pure, shift_builtin<Shift::logical>},
    {"absolute", "value [number! money! char! pair! time!]", pure, absolute_builtin},
    {"negate", "value [number! money! pair! time! bitset!]", pure, negate_builtin},
    {"round",
     "value [number! money! pair! time!] /to scale [number! money! pair! time!] "
     "/even /down /half-down /floor /ceiling /half-ceiling",
     pure, round_builtin},
    {"square-root", "value [number!]", pure, square_root_builtin},
    {"sqrt", "value [number!]", pure, square_root_builtin},
    {"sign?", one_quantity, pure, sign_builtin},
    {"even?", one_quantity, pure, parity_builtin<false>},
    {"odd?", one_quantity, pure, parity_builtin<true>},
    {"zero?", "value [number! money! char! pair! tuple! time!]", pure, zero_builtin},
    {"positive?", one_quantity, pure, positive_builtin},
    {"negative?", one_quantity, pure, negative_builtin},
};

}  // namespace

std::span<const Builtin> maths_builtins() { return maths_table; }

}  // namespace parse
