// Built-ins that look for something in a series: `find`, `select`, `replace` and `split`.
#include "engine/eval/search.hpp"

#include "engine/eval/bitset.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/path.hpp"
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

// Edits run forward, each at the gap that the last one left.
void replace_in_text(const Value& text, const Replacement& replacement) {
  const Value inserted = Value::string("", text.is(Type::binary) ? Type::binary : Type::string);
  splice_value(inserted, {}, {replacement.value});
  for (Extent rest = rest_of(text); const auto found = search_series(text, rest, replacement.query);) {
    rest.begin = splice_text(text, *found, inserted.bytes());
    rest.end = storage_size(text);
    if (!replacement.all) break;
  }
}

// Builds the new content apart, so that each value moves once. Says whether anything was replaced.
bool replace_in_block(Activity& activity, const Value& block, const Replacement& replacement) {
  const NestingGuard guard(activity);
  SeriesQuery query = replacement.query;
  query.anchored = true;
  const Value result = Value::block();
  bool replaced = false;
  std::size_t offset = offset_of(block);
  while (offset < storage_size(block) && (replacement.all || !replaced)) {
    const Extent end{storage_size(result), storage_size(result)};
    if (const auto found = search_series(block, {offset, storage_size(block)}, query)) {
      splice_value(result, end, {replacement.value});
      offset = found->end;
      replaced = true;
    } else {
      const Value item = block.as_block().items[offset++];
      if (replacement.deep && is_any_list(item.type())) replaced |= replace_in_block(activity, item, replacement);
      splice_items(result, end, {&item, 1});
    }
  }
  if (replaced) splice_items(block, part_of(block, block.at(offset)), result.items());
  return replaced;
}

// In a text, a block is a Parse rule.
void replace_by_rule(Runtime& runtime, const Value& text, const Replacement& replacement) {
  const auto keyword = [](std::string_view name) { return Value::word(Symbol::intern(name)); };
  const Value parse_function = runtime.predefined(Symbol::intern("parse"));
  if (!is_any_function(parse_function.type())) throw_invalid_argument(replacement.query.pattern);
  const Value edit = Value::block(
      {keyword("change"), replacement.query.pattern, Value::block({keyword("quote"), replacement.value}, Type::paren)});
  const Value scan = replacement.all
                         ? Value::block({keyword("any"), Value::block({edit, keyword("|"), keyword("skip")})})
                         : Value::block({keyword("to"), replacement.query.pattern, edit});
  const Value passed[] = {text,
                          Value::block({keyword("case"), keyword(replacement.query.exact_case ? "on" : "off"), scan})};
  runtime.call(parse_function, passed);
}

Value replace_builtin(Runtime& runtime, Arguments arguments) {
  auto [series, pattern, value, all, deep, exact_case] = unpack<6>(arguments);
  // What is looked for must not change with the series.
  if (is_series(pattern.type()) && same_series(series, pattern)) pattern = copy_extent(pattern, rest_of(pattern));
  const Replacement replacement{
      {.pattern = pattern, .exact_case = exact_case.truthy()}, value, all.truthy(), deep.truthy()};
  if (is_any_block(series.type())) {
    replace_in_block(runtime.activity, series, replacement);
  } else if (pattern.is(Type::block)) {
    replace_by_rule(runtime, series, replacement);
  } else {
    replace_in_text(series, replacement);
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
    {"replace", "series [series!] pattern value /all /deep /case", changes_series | runs_data | sets_words,
     replace_builtin},
    {"split", "text [any-string! binary!] delimiter [string! char! bitset! binary!]", pure, split_builtin},
};

}  // namespace

std::span<const Builtin> search_builtins() { return search_table; }

}  // namespace parse
