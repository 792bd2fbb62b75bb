// Paths: reading and setting a part of a value, step by step.
#include "engine/eval/path.hpp"

#include "engine/eval/bitset.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/search.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/block.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"

namespace parse {
namespace {

[[noreturn, gnu::noinline]] void throw_bad_step(const char* verb, const Value& path, const Value& whole,
                                                const Value& selector) {
  const std::string message = std::string("cannot ") + verb + " " + describe(selector) + " in path " +
                              describe(path.as_type(Type::path)) + ", where the value is " + type_name_of(whole);
  const bool has_parts = is_series(whole.type()) || whole.heap_object() != nullptr;
  throw_script_error(has_parts ? "invalid-path" : "bad-path-type", message, path.location());
}

[[gnu::always_inline]] inline const Value& path_head(Runtime& runtime, const Value& path) {
  const auto items = path.items();
  if (items.empty() || !is_any_word(items.front().type())) {
    throw_script_error("word-first", "a path must start with a word: " + describe(path), path.location());
  }
  const Value& head = runtime.slot(items.front());
  if (head.is(Type::unset)) throw_no_value(runtime, items.front());
  return head;
}

[[gnu::always_inline]] inline Value path_selector(Runtime& runtime, const Value& item) {
  if (item.is(Type::paren)) {
    const NestingGuard guard(runtime.activity);
    return runtime.evaluate(item);
  }
  if (!item.is(Type::get_word)) return item;
  const Value& selector = runtime.slot(item);
  if (selector.is(Type::unset)) throw_no_value(runtime, item);
  return selector;
}

Value map_part(const Value& map, const Value& key, bool exact_case) {
  const Value* found = as_map(map).find(key, exact_case);
  return found != nullptr ? *found : Value::none();
}

Value follow_step(Runtime& runtime, const Value& path, const Value& whole, const Value& selector, bool exact_case) {
  if (whole.is(Type::map)) return map_part(whole, selector, exact_case);
  auto part = part_at(runtime, whole, selector, exact_case);
  if (!part) throw_bad_step("read", path, whole, selector);
  return std::move(*part);
}

// The position just after a key.
Value position_after_key(const Value& series, const Value& key, bool exact_case) {
  const auto found = search_series(series, {.pattern = key, .only = true, .exact_case = exact_case});
  return found ? position_at(series, found->end) : Value::none();
}

// As in Red, `folder/name` gives a longer file name or URL.
Value extended_location(const Value& base, const Value& name) {
  std::string joined(base.bytes());
  if (!joined.ends_with('/')) joined += '/';
  return Value::string(joined + form(name), base.type());
}

std::optional<Value> series_part(const Value& series, const Value& selector, bool exact_case) {
  if (selector.is(Type::integer)) return pick_element(series, selector.as_integer());
  if (series.is(Type::file) || series.is(Type::url)) return extended_location(series, selector);
  if (has_text(series.type()) && selector.is(Type::word)) return pick_part(series, selector);
  const Value after = position_after_key(series, selector, exact_case);
  return after.is(Type::none) ? after : pick_element(after, 1);
}

bool store_in_email(const Value& email, const Value& selector, const Value& part) {
  if (!pick_part(email, selector)) return false;
  const std::size_t size = storage_size(email);
  const std::size_t sign = std::min(email.at(0).bytes().find('@'), size);
  const bool is_user = is_named(selector, "user");
  splice_text(email, is_user ? Extent{0, sign} : Extent{sign, size}, (is_user ? "" : "@") + form(part));
  return true;
}

bool store_in_series(const Value& series, const Value& selector, const Value& part, bool exact_case) {
  if (selector.is(Type::integer)) {
    if (!poke_element(series, selector.as_integer(), part)) throw_out_of_range(selector);
    return true;
  }
  if (series.is(Type::email) && selector.is(Type::word)) return store_in_email(series, selector, part);
  if (!is_any_block(series.type())) return false;
  const Value after = position_after_key(series, selector, exact_case);
  return !after.is(Type::none) && poke_element(after, 1, part);
}

std::optional<Value> field_word(const Value& object, const Value& selector) {
  return is_any_word(selector.type()) ? word_in(object, selector) : std::nullopt;
}

// Scalars are not shared, so each one on the way is stored back into what holds it.
void store_from_step(Runtime& runtime, const Value& path, std::size_t step, Value& whole, const Value& value,
                     bool exact_case) {
  const NestingGuard guard(runtime.activity);
  const Value selector = path_selector(runtime, path.items()[step]);
  Value part = value;
  if (step + 1 < path.items().size()) {
    part = follow_step(runtime, path, whole, selector, exact_case);
    store_from_step(runtime, path, step + 1, part, value, exact_case);
    if (part.heap_object() != nullptr) return;
  }
  if (!store_part(runtime, whole, selector, part, exact_case)) throw_bad_step("set", path, whole, selector);
}

}  // namespace

std::optional<Value> part_at(Runtime& runtime, const Value& whole, const Value& selector, bool exact_case) {
  if (whole.is(Type::map)) return map_part(whole, selector, exact_case);
  if (is_series(whole.type())) return series_part(whole, selector, exact_case);
  if (whole.is(Type::bitset)) return Value::logic(bitset_holds(runtime, whole, selector));
  if (!has_fields(whole.type())) return pick_part(whole, selector);
  const auto word = field_word(whole, selector);
  return word ? std::optional(runtime.slot(*word)) : std::nullopt;
}

bool store_part(Runtime& runtime, Value& whole, const Value& selector, const Value& part, bool exact_case) {
  if (whole.is(Type::map)) {
    as_map(whole).put(selector, part, exact_case);
  } else if (whole.is(Type::bitset)) {
    set_bitset_members(runtime, whole, selector, part.truthy());
  } else if (has_fields(whole.type())) {
    const auto word = field_word(whole, selector);
    if (!word) return false;
    runtime.assign(*word, part);
  } else if (is_series(whole.type())) {
    return store_in_series(whole, selector, part, exact_case);
  } else {
    const auto changed = with_part(whole, selector, part);
    if (!changed) return false;
    whole = *changed;
  }
  return true;
}

PathWalk walk_path(Runtime& runtime, const Value& path) {
  PathWalk walk{path_head(runtime, path), path.items().front().symbol(), 1};
  for (; walk.next < path.items().size() && !is_any_function(walk.value.type()); ++walk.next) {
    const Value selector = path_selector(runtime, path.items()[walk.next]);
    if (is_any_word(selector.type())) walk.name = selector.symbol();
    const bool is_field = has_fields(walk.value.type());
    walk.value = follow_step(runtime, path, walk.value, selector, false);
    if (walk.value.is(Type::unset) && is_field) {
      throw_script_error("no-value", describe(path) + " has no value", path.location());
    }
  }
  return walk;
}

Value get_path(Runtime& runtime, const Value& path, bool exact_case) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a paren in the path may change the block around it
  const Value held = path;
  Value value = path_head(runtime, held);
  for (std::size_t step = 1; step < held.items().size(); ++step) {
    value = follow_step(runtime, held, value, path_selector(runtime, held.items()[step]), exact_case);
  }
  return value;
}

void set_path(Runtime& runtime, const Value& path, const Value& value, bool exact_case) {
  Value whole = path_head(runtime, path);
  const Value head = path.items().front();
  if (path.items().size() == 1) return runtime.assign(head, value);
  const SourceLocation outer = runtime.activity.where;
  if (path.location()) runtime.activity.where = path.location();
  ++runtime.changes;
  store_from_step(runtime, path, 1, whole, value, exact_case);
  if (whole.heap_object() == nullptr) runtime.assign(head, whole);
  runtime.activity.where = outer;
}

}  // namespace parse
