// Built-ins that move in a series, measure it, and read or copy its elements.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/construct.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/path.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/map.hpp"
#include "engine/value/scalars.hpp"

namespace parse {
namespace {

Value count_value(std::size_t count) { return Value::integer(static_cast<std::int64_t>(count)); }

// `true` selects the first element and `false` the second.
Value selector_of(const Value& index) {
  return index.is(Type::logic) ? Value::integer(index.as_logic() ? 1 : 2) : index;
}

Value pick_from(Runtime& runtime, const Value& whole, const Value& selector) {
  if (is_series(whole.type())) {
    if (!selector.is(Type::integer)) throw_invalid_argument(selector);
    return pick_element(whole, selector.as_integer());
  }
  auto part = part_at(runtime, whole, selector);
  if (!part && !whole.is(Type::tuple)) throw_out_of_range(selector);
  return part.value_or(Value::none());
}

Value pick_builtin(Runtime& runtime, Arguments arguments) {
  return pick_from(runtime, arguments[0], selector_of(arguments[1]));
}

Value poke_builtin(Runtime& runtime, Arguments arguments) {
  auto [whole, index, value] = unpack<3>(arguments);
  const Value selector = selector_of(index);
  if (is_series(whole.type()) && !selector.is(Type::integer)) throw_invalid_argument(selector);
  store_part(runtime, whole, selector, value);
  return value;
}

template <int number>
Value ordinal_builtin(Runtime& runtime, Arguments arguments) {
  return pick_from(runtime, arguments[0], Value::integer(number));
}

Value last_builtin(Runtime& runtime, Arguments arguments) {
  const Value& whole = arguments[0];
  if (whole.is(Type::tuple)) return pick_from(runtime, whole, count_value(as_tuple(whole).size));
  return at_tail(whole) ? Value::none() : pick_element(position_at(whole, storage_size(whole)), -1);
}

Value at_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const std::int64_t number = arguments[1].as_integer();
  return skip_elements(arguments[0], number > 0 ? number - 1 : number);
}

Value skip_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return skip_elements(arguments[0], arguments[1].as_integer());
}

Value next_builtin(Runtime& /*runtime*/, Arguments arguments) { return skip_elements(arguments[0], 1); }
Value back_builtin(Runtime& /*runtime*/, Arguments arguments) { return skip_elements(arguments[0], -1); }
Value head_builtin(Runtime& /*runtime*/, Arguments arguments) { return arguments[0].at(0); }

Value tail_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return position_at(arguments[0], storage_size(arguments[0]));
}

Value is_head_builtin(Runtime& /*runtime*/, Arguments arguments) { return Value::logic(arguments[0].index() == 0); }

Value is_empty_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  return Value::logic(value.is(Type::none) || (value.is(Type::map) ? as_map(value).size() == 0 : at_tail(value)));
}

Value is_single_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return Value::logic(!at_tail(arguments[0]) && at_tail(skip_elements(arguments[0], 1)));
}

Value index_builtin(Runtime& /*runtime*/, Arguments arguments) { return count_value(arguments[0].index() + 1); }

Value offset_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return count_value(arguments[1].index() - arguments[0].index());
}

Value length_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  switch (value.type()) {
    case Type::none: return value;
    case Type::map: return count_value(as_map(value).size());
    case Type::tuple: return count_value(as_tuple(value).size);
    case Type::bitset: return count_value(8 * bitmap_of(value.as_char_set()).size());  // whole bytes, as in Red
    default: return count_value(length_of(value));
  }
}

// A pair names two places: as `at` would if the first is positive, and otherwise as `skip` would.
Extent extent_to_copy(const Value& series, const Value& limit) {
  if (!limit.is(Type::pair)) return part_of(series, limit);
  const auto [first, last] = as_pair(limit);
  const std::int64_t base = first > 0 ? 1 : 0;
  return part_of(skip_elements(series, first - base), skip_elements(series, std::max(first, last) - base));
}

// Both share one storage, so the types must keep their elements alike.
Value as_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [example, series] = unpack<2>(arguments);
  const Type type = type_of_prototype(example);
  if (is_any_block(series.type()) ? !is_any_block(type) : !is_any_string(type)) throw_invalid_argument(example);
  return series.as_type(type);
}

Value copy_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, part, limit, deep] = unpack<4>(arguments);
  if (part.truthy()) {
    if (!is_series(value.type())) throw_invalid_argument(value);
    value = copy_extent(value, extent_to_copy(value, limit));
    if (!deep.truthy()) return value;
  }
  if (value.is(Type::object)) return deep.truthy() ? derive_object(runtime, value, Value::block()) : copy_object(value);
  return deep.truthy() ? deep_copy(value) : shallow_copy(value);
}

Value extract_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [series, width, indexed, index, into, target] = unpack<6>(arguments);
  const std::int64_t step = std::max<std::int64_t>(width.as_integer(), 1);
  Value position = indexed.truthy() ? skip_elements(series, std::max<std::int64_t>(index.as_integer(), 1) - 1) : series;
  BudgetVector<Value> elements;
  for (; !at_tail(position); position = skip_elements(position, step)) elements.push_back(pick_element(position, 1));
  Value extracted = series_of(series.type(), elements);
  if (!into.truthy()) return extracted;
  append_value(target, {extracted});
  return target;
}

constexpr std::string_view ordinal_specification = "series [series! tuple! pair! date! time!]";

constexpr Builtin position_table[] = {
    {"pick", "series [series! bitset! tuple! pair! date! time! money!] index", pure, pick_builtin},
    {"poke", "series [series! bitset!] index value [any-type!]", changes_series, poke_builtin},
    {"first", ordinal_specification, pure, ordinal_builtin<1>},
    {"second", ordinal_specification, pure, ordinal_builtin<2>},
    {"third", ordinal_specification, pure, ordinal_builtin<3>},
    {"fourth", ordinal_specification, pure, ordinal_builtin<4>},
    {"fifth", ordinal_specification, pure, ordinal_builtin<5>},
    {"last", "series [series! tuple!]", pure, last_builtin},
    {"at", "series [series!] index [integer!]", pure, at_builtin},
    {"skip", "series [series!] offset [integer!]", pure, skip_builtin},
    {"next", "series [series!]", pure, next_builtin},
    {"back", "series [series!]", pure, back_builtin},
    {"head", "series [series!]", pure, head_builtin},
    {"tail", "series [series!]", pure, tail_builtin},
    {"head?", "series [series!]", pure, is_head_builtin},
    {"tail?", "series [series!]", pure, is_empty_builtin},
    {"empty?", "series [series! map! none!]", pure, is_empty_builtin},
    {"single?", "series [series!]", pure, is_single_builtin},
    {"last?", "series [series!]", pure, is_single_builtin},
    {"index?", "series [series!]", pure, index_builtin},
    {"offset?", "from [series!] to [series!]", pure, offset_builtin},
    {"length?", "series [series! map! bitset! tuple! none!]", pure, length_builtin},
    {"copy", "value [series! any-object! bitset! map!] /part length [integer! pair! series!] /deep", pure,
     copy_builtin},
    {"as", "type [datatype! any-block! any-string!] series [any-block! any-string!]", pure, as_builtin},
    {"extract", "series [series!] width [integer!] /index position [integer!] /into target [series!]", pure,
     extract_builtin, Builtin::prefix, changes_series},
};

}  // namespace

std::span<const Builtin> position_builtins() { return position_table; }

}  // namespace parse
