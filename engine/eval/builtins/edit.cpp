// Built-ins that add elements to a series or take them out.
#include "engine/eval/bitset.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/path.hpp"
#include "engine/eval/search.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"

namespace parse {
namespace {

std::size_t copies_of(const Value& count) {
  return count.is(Type::none) ? 1 : static_cast<std::size_t>(std::max<std::int64_t>(count.as_integer(), 0));
}

// The /part of `insert` and `append` counts the values of a block, or else the elements that a text would gain.
Value part_to_insert(const Value& series, Value value, const Value& limit, bool only) {
  const bool counts_values = is_any_block(value.type()) && !only;
  if (!counts_values && is_any_block(series.type())) return value;
  if (!counts_values && limit.is(Type::integer) && value.type() != series.type()) {
    value = series.is(Type::binary) ? Value::binary(bytes_to_insert(value)) : Value::string(text_to_insert(value));
  }
  return is_series(value.type()) ? copy_extent(value, part_of(value, limit)) : value;
}

// Gives the offset after what was inserted.
std::size_t insert_at(Arguments arguments, std::size_t offset) {
  auto [series, value, part, limit, only, dup, count] = unpack<7>(arguments);
  if (part.truthy()) value = part_to_insert(series, value, limit, only.truthy());
  return splice_value(series, {offset, offset}, {value, only.truthy(), copies_of(count)});
}

Value add_to_bitset(Runtime& runtime, Arguments arguments) {
  set_bitset_members(runtime, arguments[0], arguments[1], true);
  return arguments[0];
}

Value append_builtin(Runtime& runtime, Arguments arguments) {
  const Value& series = arguments[0];
  if (series.is(Type::bitset)) return add_to_bitset(runtime, arguments);
  insert_at(arguments, storage_size(series));
  return series.at(0);
}

Value insert_builtin(Runtime& runtime, Arguments arguments) {
  const Value& series = arguments[0];
  if (series.is(Type::bitset)) return add_to_bitset(runtime, arguments);
  return position_at(series, insert_at(arguments, offset_of(series)));
}

Value repend_builtin(Runtime& runtime, Arguments arguments) {
  auto [series, value, only] = unpack<3>(arguments);
  if (value.is(Type::block)) value = Value::block(reduce_code(runtime, value));
  append_value(series, {value, only.truthy()});
  return series.at(0);
}

Value change_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [series, value, part, limit, only, dup, count] = unpack<7>(arguments);
  const Insertion insertion{value, only.truthy(), copies_of(count)};
  if (insertion.copies == 0) return series;
  if (!part.truthy()) limit = Value::integer(static_cast<std::int64_t>(count_inserted(series, insertion)));
  return position_at(series, splice_value(series, part_of(series, limit), insertion));
}

void erase_extent(const Value& series, Extent extent) { splice_elements(series, extent, {}); }

// A key goes with the value after it, or with as many as /part says.
void remove_key(Runtime& runtime, const Value& whole, const Value& key, const Value& limit) {
  if (whole.is(Type::map)) {
    as_map(whole).remove(key, true);
  } else if (whole.is(Type::bitset)) {
    set_bitset_members(runtime, whole, key, false);
  } else if (const auto found = search_series(whole, {.pattern = key, .only = true, .exact_case = true})) {
    const Extent values = part_of(position_at(whole, found->end), limit.is(Type::none) ? Value::integer(1) : limit);
    erase_extent(whole, {found->begin, std::max(found->end, values.end)});
  }
}

Value remove_builtin(Runtime& runtime, Arguments arguments) {
  auto [series, part, limit, keyed, key] = unpack<5>(arguments);
  if (series.is(Type::none)) return series;
  if (keyed.truthy()) {
    remove_key(runtime, series, key, limit);
    return series;
  }
  if (!is_series(series.type())) throw_script_error("missing-arg", "remove needs /key for " + type_name_of(series));
  const Extent extent = part_of(series, part.truthy() ? limit : Value::integer(1));
  if (extent.begin == offset_of(series)) erase_extent(series, extent);  // as in Red, never backward
  return series;
}

Value clear_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  if (value.is(Type::map)) as_map(value).clear();
  if (value.is(Type::bitset)) value.as_char_set() = value.as_char_set().complemented() ? ~CharSet() : CharSet();
  if (is_series(value.type())) erase_extent(value, rest_of(value));
  return value;
}

Extent extent_to_take(const Value& series, const Value& limit, bool from_tail) {
  if (!from_tail) return part_of(series, limit);
  const Value tail = position_at(series, storage_size(series));
  const Extent extent =
      part_of(tail, limit.is(Type::integer) ? Value::integer(-std::max<std::int64_t>(limit.as_integer(), 0)) : limit);
  return {std::max(extent.begin, offset_of(series)), extent.end};
}

Value take_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [series, part, limit, deep, last] = unpack<5>(arguments);
  if (series.is(Type::none) || (!part.truthy() && at_tail(series))) return Value::none();
  const Extent extent = extent_to_take(series, part.truthy() ? limit : Value::integer(1), last.truthy());
  const Value taken = part.truthy() ? copy_extent(series, extent) : pick_element(position_at(series, extent.begin), 1);
  erase_extent(series, extent);
  return deep.truthy() ? deep_copy(taken) : taken;
}

Value put_builtin(Runtime& runtime, Arguments arguments) {
  auto [whole, key, value, exact_case] = unpack<4>(arguments);
  if (!is_any_block(whole.type())) {
    if (!store_part(runtime, whole, key, value, exact_case.truthy())) throw_invalid_argument(key);
    return value;
  }
  const auto found = search_series(whole, {.pattern = key, .only = true, .exact_case = exact_case.truthy()});
  const std::size_t tail = storage_size(whole);
  const std::size_t offset = found ? found->end : splice_items(whole, {tail, tail}, {&key, 1});
  splice_items(whole, {offset, std::min(offset + 1, storage_size(whole))}, {&value, 1});
  return value;
}

Value extend_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [map, entries, exact_case] = unpack<3>(arguments);
  if (entries.is(Type::map)) entries = Value::block(as_map(entries).body());
  as_map(map).put_all(entries.items(), exact_case.truthy());
  return map;
}

void require_like_elements(const Value& left, const Value& right) {
  if (is_any_block(left.type()) != is_any_block(right.type()) || left.is(Type::binary) != right.is(Type::binary)) {
    throw_invalid_argument(right);
  }
}

Value swap_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [left, right] = unpack<2>(arguments);
  require_like_elements(left, right);
  if (at_tail(left) || at_tail(right)) return left;
  const Value first = pick_element(left, 1);
  poke_element(left, 1, pick_element(right, 1));
  poke_element(right, 1, first);
  return left;
}

// Within one series, what moves forward lands after the target's element, as in Red.
Value move_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [origin, target, part, limit] = unpack<4>(arguments);
  require_like_elements(origin, target);
  if (part.truthy() && limit.as_integer() <= 0) return origin;
  const Extent extent = part_of(origin, part.truthy() ? limit : Value::integer(1));
  const BudgetVector<Value> moved = elements_in(origin, extent);
  std::size_t offset = offset_of(target);
  if (same_series(origin, target) && offset > extent.begin) {
    offset = std::max(offset_of(skip_elements(target, 1)), extent.end) - extent.size();
  }
  erase_extent(origin, extent);
  splice_elements(target, {offset, offset}, moved);
  return origin;
}

constexpr std::string_view insert_specification =
    "series [series! bitset!] value [any-type!] /part length [integer! series!] /only /dup count [integer!]";

constexpr Builtin edit_table[] = {
    {"append", insert_specification, changes_series, append_builtin},
    {"insert", insert_specification, changes_series, insert_builtin},
    {"repend", "series [series!] value /only", changes_series | runs_data, repend_builtin},
    {"change", "series [series!] value [any-type!] /part length [integer! series!] /only /dup count [integer!]",
     changes_series, change_builtin},
    {"remove", "series [series! bitset! map! none!] /part length [integer! series!] /key name", changes_series,
     remove_builtin},
    {"clear", "series [series! bitset! map! none!]", changes_series, clear_builtin},
    {"take", "series [series! none!] /part length [integer! series!] /deep /last", changes_series, take_builtin},
    {"put", "series [any-block! map! object!] key value [any-type!] /case", changes_series, put_builtin},
    {"extend", "map [map!] entries [any-list! map!] /case", changes_series, extend_builtin},
    {"swap", "first [series!] second [series!]", changes_series, swap_builtin},
    {"move", "origin [series!] target [series!] /part length [integer!]", changes_series, move_builtin},
};

}  // namespace

std::span<const Builtin> edit_builtins() { return edit_table; }

}  // namespace parse
