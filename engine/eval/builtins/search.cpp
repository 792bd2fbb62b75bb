// Built-ins that look for something in a series: `find`, `select`, `replace` and `split`.
#include "engine/eval/search.hpp"

#include "engine/eval/bitset.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/path.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/map.hpp"

namespace parse {
namespace {

// The arguments that `find` and `select` share.
std::optional<Extent> search_as_asked(Arguments arguments, bool anchored) {
  auto [series, value, part, limit, only, exact_case, same, skip, size, last, reverse] = unpack<11>(arguments);
  const SeriesQuery query{.pattern = value,
                          .only = only.truthy(),
                          .exact_case = exact_case.truthy(),
                          .same = same.truthy(),
                          .backward = last.truthy() || reverse.truthy(),
                          .anchored = anchored,
                          .step = record_size_of(size)};
  if (limit.is(Type::integer) && limit.as_integer() <= 0) return std::nullopt;
  if (reverse.truthy() && !last.truthy()) {
    if (anchored && has_text(series.type())) return std::nullopt;  // as in Red
    const Value reach = limit.is(Type::integer) ? Value::integer(-limit.as_integer()) : limit;
    return search_series(series, part_of(series, part.truthy() ? reach : series.at(0)), query);
  }
  const Extent within = part_of(series, limit);
  return within.begin < offset_of(series) ? std::nullopt : search_series(series, within, query);
}

Value find_in_collection(Runtime& runtime, const Value& whole, const Value& value, bool exact_case) {
  switch (whole.type()) {
    case Type::none: return whole;
    case Type::bitset: return Value::logic(bitset_holds(runtime, whole, value));
    case Type::typeset:
      return Value::logic(value.is(Type::datatype) && whole.as_typeset().contains(value.as_datatype()));
    case Type::map: {
      const Map::Entry* entry = as_map(whole).find_entry(value, exact_case);
      if (entry == nullptr) return Value::none();
      const Value& key = entry->key;
      return has_text(key.type())     ? copy_extent(key, rest_of(key))
             : key.is(Type::set_word) ? key.as_type(Type::word)
                                      : key;
    }
    default: return is_any_word(value.type()) && word_in(whole, value) ? Value::logic(true) : Value::none();
  }
}

constexpr std::size_t search_case_slot = 5;

Value find_builtin(Runtime& runtime, Arguments arguments) {
  auto [series, value] = unpack<2>(arguments);
  auto [tail, match] = unpack<2>(arguments.last(2));
  if (!is_series(series.type()))
    return find_in_collection(runtime, series, value, arguments[search_case_slot].truthy());
  const auto found = search_as_asked(arguments, match.truthy());
  return found ? position_at(series, tail.truthy() ? found->end : found->begin) : Value::none();
}

Value select_builtin(Runtime& runtime, Arguments arguments) {
  auto [series, key] = unpack<2>(arguments);
  if (!is_series(series.type())) {
    return part_at(runtime, series, key, arguments[search_case_slot].truthy()).value_or(Value::none());
  }
  const auto found = search_as_asked(arguments, false);
  return found ? pick_element(position_at(series, found->end), 1) : Value::none();
}

struct Replacement {
  SeriesQuery query;
  const Value& value;
  bool all;
  bool deep;
};

// A function is called for each match.
Value replacing_value(Runtime& runtime, const Replacement& replacement) {
  return is_any_function(replacement.value.type()) ? runtime.call(replacement.value, {}) : replacement.value;
}

// Edits run forward, each at the gap that the last one left.
void replace_in_text(Runtime& runtime, const Value& text, const Replacement& replacement) {
  for (Extent rest = rest_of(text); const auto found = search_series(text, rest, replacement.query);) {
    const Value value = replacing_value(runtime, replacement);
    if (found->end > storage_size(text)) break;
    rest.begin = splice_value(text, *found, {value});
    rest.end = storage_size(text);
    if (!replacement.all) break;
  }
}

// Builds the new content apart, so that each value moves once. Says whether anything was replaced.
bool replace_in_block(Runtime& runtime, const Value& block, const Replacement& replacement) {
  const NestingGuard guard(runtime.activity);
  SeriesQuery query = replacement.query;
  query.anchored = true;
  const Value result = Value::block();
  bool replaced = false;
  std::size_t offset = offset_of(block);
  while (offset < storage_size(block) && (replacement.all || !replaced)) {
    const Extent end{storage_size(result), storage_size(result)};
    if (const auto found = search_series(block, {offset, storage_size(block)}, query)) {
      splice_value(result, end, {replacing_value(runtime, replacement)});
      offset = found->end;
      replaced = true;
    } else {
      const Value item = block.as_block().items[offset++];
      if (replacement.deep && is_any_list(item.type())) replaced |= replace_in_block(runtime, item, replacement);
      splice_items(result, end, {&item, 1});
    }
  }
  if (replaced) splice_items(block, part_of(block, block.at(offset)), result.items());
  return replaced;
}

// The rule is `any [change PATTERN (VALUE) | ahead any-list! into RULE | skip]`. Unless all are replaced, a flag in
// front of the first two choices turns them off after one match.
void replace_by_rule(Runtime& runtime, const Value& series, const Replacement& replacement) {
  const Value parse_function = runtime.predefined(Symbol::intern("parse"));
  if (!is_any_function(parse_function.type())) throw_invalid_argument(replacement.query.pattern);
  const auto context = make_ref<Context>();
  const Value rules = read_all(
      "[case exact rule] "
      "[any [if (wanted) change pattern (value) (wanted: all) | if (deep) ahead lists into rule | skip]]");
  add_field(*context, "rule", rules.items()[1]);
  add_field(*context, "exact", Value::logic(replacement.query.exact_case));
  add_field(*context, "pattern", replacement.query.pattern);
  add_field(*context, "value", replacement.value);
  add_field(*context, "wanted", Value::logic(true));
  add_field(*context, "all", Value::logic(replacement.all));
  add_field(*context, "deep", Value::logic(replacement.deep && is_any_block(series.type())));
  add_field(*context, "lists",
            is_any_block(series.type()) ? runtime.predefined(Symbol::intern("any-list!")) : Value::block());
  bind(rules, *context);
  const Value passed[] = {series, rules.items()[0]};
  runtime.call(parse_function, passed);
}

Value replace_builtin(Runtime& runtime, Arguments arguments) {
  auto [series, pattern, value, all, deep, exact_case] = unpack<6>(arguments);
  // Neither may change with the series.
  for (Value* given : {&pattern, &value}) {
    if (same_series(series, *given)) *given = copy_extent(*given, rest_of(*given));
  }
  const Replacement replacement{
      {.pattern = pattern, .exact_case = exact_case.truthy()}, value, all.truthy(), deep.truthy()};
  if (pattern.is(Type::block) && (has_text(series.type()) || deep.truthy())) {
    replace_by_rule(runtime, series, replacement);
  } else if (is_any_block(series.type())) {
    replace_in_block(runtime, series, replacement);
  } else {
    replace_in_text(runtime, series, replacement);
  }
  return series;
}

Value split_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [text, delimiter] = unpack<2>(arguments);
  BudgetVector<Value> pieces;
  Extent rest = rest_of(text);
  while (const auto found = search_series(text, rest, {.pattern = delimiter})) {
    pieces.push_back(copy_extent(text, {rest.begin, found->begin}));
    rest.begin = found->end;
  }
  pieces.push_back(copy_extent(text, rest));
  return Value::block(std::move(pieces));
}

constexpr Builtin search_table[] = {
    {"find",
     "series [series! bitset! typeset! any-object! map! none!] value [any-type!] /part length [integer! series!] "
     "/only /case /same /skip size [integer!] /last /reverse /tail /match",
     pure, find_builtin},
    {"select",
     "series [series! any-object! map! none!] value [any-type!] /part length [integer! series!] "
     "/only /case /same /skip size [integer!] /last /reverse",
     pure, select_builtin},
    {"replace", "series [series!] pattern value /all /deep /case", changes_series | runs_data | assigns_words,
     replace_builtin},
    {"split", "text [any-string! binary!] delimiter [string! char! bitset! binary!]", pure, split_builtin},
};

}  // namespace

std::span<const Builtin> search_builtins() { return search_table; }

}  // namespace parse
