// The built-ins that compare two values.
#include "engine/value/compare.hpp"

#include <algorithm>

#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/convert.hpp"
#include "engine/value/scalars.hpp"

namespace parse {
namespace {

template <Equality equality, bool wanted = true>
Value equality_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::logic(equal(arguments[0], arguments[1], equality) == wanted);
}

template <bool less, bool or_equal>
Value order_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const std::partial_ordering result = order(arguments[0], arguments[1]);
  return Value::logic((less ? std::is_lt(result) : std::is_gt(result)) || (or_equal && std::is_eq(result)));
}

template <bool largest, typename Number>
Number extreme_of(Number left, Number right) {
  return largest ? std::max(left, right) : std::min(left, right);
}

template <bool largest>
Value extreme_tuple(Tuple tuple, const Value& other) {
  for (std::size_t index = 0; index < tuple.size; ++index) {
    const auto part = other.is(Type::tuple)
                          ? as_tuple(other).parts[index]
                          : std::clamp<std::int64_t>(convert_to(Type::integer, other).as_integer(), 0, 255);
    tuple.parts[index] = extreme_of<largest>(tuple.parts[index], static_cast<std::uint8_t>(part));
  }
  return to_value(tuple);
}

// Pairs and tuples are taken part by part.
template <bool largest>
Value extreme_builtin(Runtime& /*runtime*/, Arguments arguments) {
  Value& left = arguments[0];
  Value& right = arguments[1];
  if (is_number(left.type()) && (right.is(Type::pair) || right.is(Type::tuple))) std::swap(left, right);
  if (left.is(Type::pair) && (right.is(Type::pair) || is_number(right.type()))) {
    const Pair other = as_pair(convert_to(Type::pair, right));
    return to_value(Pair{extreme_of<largest>(as_pair(left).x, other.x), extreme_of<largest>(as_pair(left).y, other.y)});
  }
  if (left.is(Type::tuple) &&
      (is_number(right.type()) || (right.is(Type::tuple) && as_tuple(left).size == as_tuple(right).size))) {
    return extreme_tuple<largest>(as_tuple(left), right);
  }
  const std::partial_ordering result = order(left, right);
  if (result == std::partial_ordering::unordered) return is_nan(left) ? left : right;
  return std::is_lt(result) == largest ? right : left;
}

constexpr std::string_view any_two_values = "left [any-type!] right [any-type!]";
constexpr std::string_view two_ordered_values = "left [scalar! series!] right [scalar! series!]";

constexpr Builtin compare_table[] = {
    {"=", any_two_values, pure, equality_builtin<Equality::loose>, Builtin::infix},
    {"<>", any_two_values, pure, equality_builtin<Equality::loose, false>, Builtin::infix},
    {"==", any_two_values, pure, equality_builtin<Equality::strict>, Builtin::infix},
    {"=?", any_two_values, pure, equality_builtin<Equality::same>, Builtin::infix},
    {"<", any_two_values, pure, order_builtin<true, false>, Builtin::infix},
    {"<=", any_two_values, pure, order_builtin<true, true>, Builtin::infix},
    {">", any_two_values, pure, order_builtin<false, false>, Builtin::infix},
    {">=", any_two_values, pure, order_builtin<false, true>, Builtin::infix},
    {"equal?", any_two_values, pure, equality_builtin<Equality::loose>},
    {"not-equal?", any_two_values, pure, equality_builtin<Equality::loose, false>},
    {"strict-equal?", any_two_values, pure, equality_builtin<Equality::strict>},
    {"same?", any_two_values, pure, equality_builtin<Equality::same>},
    {"lesser?", any_two_values, pure, order_builtin<true, false>},
    {"lesser-or-equal?", any_two_values, pure, order_builtin<true, true>},
    {"greater?", any_two_values, pure, order_builtin<false, false>},
    {"greater-or-equal?", any_two_values, pure, order_builtin<false, true>},
    {"min", two_ordered_values, pure, extreme_builtin<false>},
    {"max", two_ordered_values, pure, extreme_builtin<true>},
};

}  // namespace

std::span<const Builtin> compare_builtins() { return compare_table; }

}  // namespace parse
