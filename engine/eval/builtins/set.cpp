// Built-ins that treat bitsets, typesets and series as sets.
#include "engine/eval/bitset.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/typesets.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

// Which of the members of two sets the result takes.
struct SetOperation {
  bool only_left;
  bool both;
  bool only_right;
};

// A value that cannot be the key of a map is known by its molded text.
class ElementSet {
 public:
  explicit ElementSet(bool exact_case) : exact_case_(exact_case) {}

  bool contains(const Value& element) const {
    return table_for(element).find(key_for(element), exact_case_) != nullptr;
  }
  void add(const Value& element) { table_for(element).put(key_for(element), Value::none(), exact_case_); }

 private:
  Map& table_for(const Value& element) const { return as_map(Map::accepts_key(element.type()) ? plain_ : molded_); }

  Value key_for(const Value& element) const {
    if (element.is(Type::character) && !exact_case_) return Value::character(to_upper(element.as_character()));
    return Map::accepts_key(element.type()) ? element : Value::string(mold(element, {.all = true, .flat = true}));
  }

  bool exact_case_;
  Value plain_ = make_map();
  Value molded_ = make_map();
};

// Records are compared by their first element, and keep their order.
Value combine_series(const Value& left, const Value& right, SetOperation operation, bool exact_case, std::size_t size) {
  const BudgetVector<Value> sides[] = {elements_in(left, rest_of(left)), elements_in(right, rest_of(right))};
  ElementSet taken(exact_case);
  BudgetVector<Value> result;
  const auto take_from = [&](std::span<const Value> side, std::span<const Value> other, bool alone, bool shared) {
    ElementSet others(exact_case);
    for (std::size_t first = 0; first < other.size(); first += size) others.add(other[first]);
    for (std::size_t first = 0; first < side.size(); first += size) {
      if (!(others.contains(side[first]) ? shared : alone) || taken.contains(side[first])) continue;
      taken.add(side[first]);
      for (const Value& element : side.subspan(first, std::min(size, side.size() - first))) result.push_back(element);
    }
  };
  take_from(sides[0], sides[1], operation.only_left, operation.both);
  if (operation.only_right) take_from(sides[1], sides[0], true, false);
  return series_of(right.is(Type::hash) ? Type::hash : left.type(), result);
}

template <typename Bits>
Bits combine_bits(const Bits& left, const Bits& right, SetOperation operation) {
  if (operation.both) return operation.only_left ? left | right : left & right;
  return operation.only_right ? (left & ~right) | (right & ~left) : left & ~right;
}

template <SetOperation operation>
Value combine_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [left, right, exact_case, skip, size] = unpack<5>(arguments);
  if (left.type() != right.type() && !(is_any_list(left.type()) && is_any_list(right.type()))) {
    throw_script_error("expect-val", "expected " + type_name_of(left) + ", not " + type_name_of(right));
  }
  switch (left.type()) {
    case Type::bitset: return Value::bitset(combine_bits(left.as_char_set(), right.as_char_set(), operation));
    case Type::typeset:
      return Value::typeset({combine_bits(left.as_typeset().bits, right.as_typeset().bits, operation)});
    default: return combine_series(left, right, operation, exact_case.truthy(), record_size_of(size));
  }
}

constexpr SetOperation set_union{true, true, true};

Value difference_builtin(Runtime& runtime, Arguments arguments) {
  auto [left, right] = unpack<2>(arguments);
  if (!left.is(Type::date) || !right.is(Type::date))
    return combine_builtin<SetOperation{true, false, true}>(runtime, arguments);
  const Int128 nanoseconds = as_date(left).instant() - as_date(right).instant();
  return to_value(Time::of_seconds(static_cast<long double>(nanoseconds) / Time::second));
}

Value unique_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [series, exact_case, skip, size] = unpack<4>(arguments);
  return combine_series(series, Value::block(), set_union, exact_case.truthy(), record_size_of(size));
}

Value charset_builtin(Runtime& runtime, Arguments arguments) { return make_charset(runtime, arguments[0]); }

Value is_complement_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::logic(arguments[0].as_char_set().complemented());
}

Value complement_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  switch (value.type()) {
    case Type::logic: return Value::logic(!value.as_logic());
    case Type::integer: return Value::integer(~value.as_integer());
    case Type::bitset: return Value::bitset(~value.as_char_set());
    case Type::typeset:
      return Value::typeset({~value.as_typeset().bits & types_between(Type::unset, Type::syntax).bits});
    default: break;
  }
  BudgetString bytes(value.bytes());
  for (char& byte : bytes) byte = static_cast<char>(~byte);
  return Value::binary(bytes);
}

constexpr std::string_view set_specification =
    "left [series! bitset! typeset!] right [series! bitset! typeset!] /case /skip size [integer!]";

constexpr Builtin set_table[] = {
    {"charset", "members [block! integer! char! string! bitset! binary!]", runs_data, charset_builtin},
    {"complement", "value [bitset! typeset! logic! integer! binary!]", pure, complement_builtin},
    {"complement?", "set [bitset!]", pure, is_complement_builtin},
    {"union", set_specification, pure, combine_builtin<set_union>},
    {"intersect", set_specification, pure, combine_builtin<SetOperation{false, true, false}>},
    {"exclude", set_specification, pure, combine_builtin<SetOperation{true, false, false}>},
    {"difference",
     "left [series! bitset! typeset! date!] right [series! bitset! typeset! date!] /case /skip size [integer!]", pure,
     difference_builtin},
    {"unique", "series [series!] /case /skip size [integer!]", pure, unique_builtin},
};

}  // namespace

std::span<const Builtin> set_builtins() { return set_table; }

}  // namespace parse
