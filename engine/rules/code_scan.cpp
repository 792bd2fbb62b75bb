// Code and data look alike, so every block that code can reach is read as if it ran.
#include "engine/rules/code_scan.hpp"

#include <algorithm>
#include <initializer_list>

#include "engine/eval/environment.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/routine.hpp"
#include "engine/rules/keywords.hpp"
#include "engine/value/block.hpp"
#include "engine/value/map.hpp"

namespace parse {
namespace {

bool is_among(const Value& value, std::initializer_list<std::string_view> names) {
  return value.is(Type::word) && std::find(names.begin(), names.end(), value.symbol().name()) != names.end();
}

bool names_plain_type(const Value& type) {
  return is_among(type, {"integer!", "float!", "percent!", "money!", "char!", "logic!", "pair!", "tuple!", "time!",
                         "date!", "string!", "file!", "url!", "binary!", "bitset!", "map!", "error!"});
}

// A wrong guess costs speed only: the native matcher checks it when the word is reached.
std::optional<Holding> guess_result(std::span<const Value> expression) {
  if (expression.empty()) return std::nullopt;
  const Value& first = expression.front();
  const Value second = expression.size() > 1 ? expression[1] : Value();
  if (first.is(Type::block) || is_among(first, {"compose", "reduce"})) return Holding::rule;
  if (first.is(Type::integer) || is_among(first, {"to-integer", "length?", "index?", "offset?", "load"}) ||
      is_among(second, {"integer!", "+", "-", "*", "/", "//", "%", "<<", ">>"})) {
    return Holding::count;
  }
  if (is_among(first, {"next", "back", "skip", "at", "head", "tail", "find", "change", "insert", "remove"}))
    return Holding::mark;
  if (has_text(first.type()) || first.is(Type::character)) return Holding::terminal;
  return std::nullopt;
}

}  // namespace

void CodeScan::add(const Value& code) {
  follow(code);
  while (!pending_.empty()) {
    const Value value = std::move(pending_.back());
    pending_.pop_back();
    if (is_any_block(value.type())) {
      scan_block(value);
    } else if (value.is(Type::object)) {
      const Context& object = *value.context();
      for (std::size_t slot = 0; slot < object.values.size(); ++slot) {
        mentioned_.emplace(object, slot);
        set_.emplace(object, slot);
        follow(object.values[slot]);
      }
    } else if (value.is(Type::map)) {
      as_map(value).for_each([&](const Value& /*key*/, const Value& entry) { follow(entry); });
    } else {
      follow(body_of(value));
    }
  }
  opaque_ = opaque_ || (makes_words_ && runs_any_value_);
}

void CodeScan::follow(const Value& value) {
  if (has_symbol(value.type())) return scan_word(value, {}, true);
  if (value.is(Type::native) || value.is(Type::op)) scan_native(value, effects_of(value), {});
  // The implementation of a form is out of sight.
  if (value.is(Type::syntax)) opaque_ = true;
  if (value.heap_object() == nullptr || !reached_.insert(value.heap_object()).second) return;
  const Type type = value.type();
  if (is_any_block(type) || type == Type::object || type == Type::map || type == Type::function || type == Type::op) {
    pending_.push_back(value);
  }
}

void CodeScan::scan_block(const Value& block) {
  if (block.is(Type::set_path)) changes_series_ = true;
  const std::span<const Value> items = block.as_block().items;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Value& item = items[index];
    const bool names_field = is_any_path(block.type()) && index > 0 && item.is(Type::word);
    // Any word can be reached through `system/words`.
    if (names_field && is_named(item, "words")) opaque_ = opaque_ || is_named(items[index - 1], "system");
    if (names_field) continue;
    if (is_any_word(item.type())) {
      scan_word(item, items.subspan(index + 1), is_any_path(block.type()));
    } else {
      follow(item);
    }
  }
}

void CodeScan::scan_word(const Value& word, std::span<const Value> after, bool refined) {
  if (!is_any_word(word.type())) return;
  const WordKey key(word);
  if (word.is(Type::set_word) || word.is(Type::lit_word)) set_.insert(key);
  if (word.is(Type::set_word)) {
    if (const std::optional<Holding> guess = guess_result(after)) assigned_.emplace(key, *guess);
    note_rules(word, after);
  }
  // In rules that code chooses, or hands to `parse`.
  if (keyword_of(word) == Keyword::copy && after.size() > 1 && after.front().is(Type::word))
    set_.emplace(after.front());

  const Value held = runtime_.slot(word);
  const bool first_mention = mentioned_.insert(key).second;
  if (held.has(Value::added) && fields_.contains(key)) return;
  if (held.is(Type::native))
    return scan_native(held, refined || !word.is(Type::word) ? effects_of(held) : plain_effects_of(held), after);
  opaque_ = opaque_ || is_scope(held);
  if (first_mention) follow(held);
}

// `after` is empty where the function is reached as a value, so that anything may be handed to it.
void CodeScan::scan_native(const Value& function, Effects effects, std::span<const Value> after) {
  const Routine& routine = as_routine(function);
  const auto named = [&](std::initializer_list<std::string_view> names) {
    return std::find(names.begin(), names.end(), routine.name) != names.end();
  };
  const Value argument = after.empty() ? Value() : after.front();
  const bool spelled_out = argument.is(Type::block) || argument.is(Type::lit_word);
  changes_series_ = changes_series_ || effects.changes_series;
  prints_ = prints_ || effects.prints;

  if (named({"to", "make"}) && names_plain_type(argument)) return;
  // `do make error! "..."` is how code raises an error.
  if (named({"do"}) && after.size() > 1 && is_among(argument, {"make"}) && is_among(after[1], {"error!"})) return;
  makes_words_ = makes_words_ || effects.makes_words;
  // Each may call the functions of any codec.
  if (named({"load", "save"})) follow(runtime_.environment().codecs);
  // What it hands to the function is computed, so a block that is in sight says nothing.
  if (named({"apply"})) runs_any_value_ = sets_any_word_ = true;

  // The others take their code as a block, which is in sight unless none follows.
  const bool takes_any_value = named({"do", "get", "set", "unset", "parse", "bind", "reduce", "compose", "does",
                                      "context", "object", "math", "expand-directives"});
  const auto is_block = [](const Value& item) { return item.is(Type::block); };
  const bool in_sight =
      takes_any_value ? spelled_out : effects.prints || effects.warns || std::ranges::any_of(after, is_block);
  runs_any_value_ = runs_any_value_ || ((effects.runs_data || effects.sets_words) && !in_sight);

  if (!effects.sets_words) return;

  const bool names_target =
      spelled_out || (argument.is(Type::word) && !named({"set", "unset"})) || has_text(argument.type());
  sets_any_word_ = sets_any_word_ || !names_target;
  for (const Value& target : argument.is(Type::block) ? argument.items() : after.first(after.empty() ? 0 : 1)) {
    if (is_any_word(target.type())) set_.emplace(target);
  }
}

bool CodeScan::may_set(const Value& word) const {
  const WordKey key(word);
  return opaque_ || set_.contains(key) || (sets_any_word_ && mentioned_.contains(key));
}

bool CodeScan::may_change(const Value& value) const {
  if (!is_series(value.type()) && !value.is(Type::bitset)) return false;
  return opaque_ || buffers_.contains(value.heap_object()) ||
         (changes_series_ && reached_.contains(value.heap_object()));
}

// Finds the rules in `r: a`, `r: [...]` and `r: either c [a] [b]`.
void CodeScan::note_rules(const Value& word, std::span<const Value> expression) {
  const auto note = [&](const Value& value) {
    const Value& held = value.is(Type::word) ? runtime_.slot(value) : value;
    if (held.is(Type::block)) assigned_rules_.emplace_back(word, held);
  };
  if (expression.empty()) return;
  note(expression.front());
  if (!is_among(expression.front(), {"either", "pick", "case", "switch"})) return;
  for (const Value& item : expression) {
    if (item.is(Type::set_word)) break;
    for (const Value& choice : item.is(Type::block) ? item.items() : std::span<const Value>()) note(choice);
  }
}

std::optional<Holding> CodeScan::assigns(const Value& word) const {
  const auto found = assigned_.find(WordKey(word));
  return found == assigned_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace parse
