#include "engine/code/code_scan.hpp"

#include <algorithm>
#include <array>

#include "engine/code/builtin_traits.hpp"
#include "engine/eval/environment.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/routine.hpp"
#include "engine/value/block.hpp"
#include "engine/value/map.hpp"

namespace parse {
namespace {

using code::Gives;
using code::Intrinsic;
using code::traits_of;

// Code may hand a block to `parse`, or to the rules around it, where these words are keywords.
bool sets_word_as_rule(const Value& word) {
  static const Symbol copy = Symbol::intern("copy");
  return word.is(Type::word) && word.symbol() == copy;
}

bool moves_input_as_rule(const Value& word) {
  static const std::array edits{Symbol::intern("change"), Symbol::intern("insert"), Symbol::intern("remove")};
  return word.is(Type::get_word) || std::ranges::find(edits, word.symbol()) != edits.end();
}

}  // namespace

void CodeScan::add(const Value& code) {
  const std::span<const Value> items = code.items();
  const bool is_one_word = items.size() == 1 && items[0].is(Type::word);
  const bool was_unused = is_one_word && !used_.contains(WordKey(items[0]));
  follow(code, As::code);
  for (bool first = true; !pending_.empty(); first = false) {
    const auto [value, as] = std::move(pending_.back());
    pending_.pop_back();
    if (is_any_block(value.type())) {
      scan_block(value, as);
      if (first && was_unused) used_.erase(WordKey(items[0]));
    } else if (value.is(Type::object)) {
      const Context& object = *value.context();
      for (std::size_t slot = 0; slot < object.values.size(); ++slot) {
        for (WordSet* words : {&mentioned_, &used_, &set_}) words->emplace(object, slot);
        findings_.passes_functions |= is_any_function(object.values[slot].type());
        follow(object.values[slot], As::data);
      }
    } else if (value.is(Type::map)) {
      as_map(value).for_each([&](const Value& /*key*/, const Value& entry) {
        findings_.passes_functions |= is_any_function(entry.type());
        follow(entry, As::data);
      });
    } else {
      follow(body_of(value), As::code);
    }
  }
}

void CodeScan::follow(const Value& value, As as) {
  if (has_symbol(value.type())) return scan_word(value, {}, true);
  if (value.is(Type::native) || value.is(Type::op)) scan_native(value, effects_of(value), {});
  // The implementation of a form is out of sight.
  if (value.is(Type::syntax)) findings_.hides_code = true;
  if (value.heap_object() == nullptr) return;
  const bool newly_reached = reached_.insert(value.heap_object()).second;
  const bool newly_exposed = as == As::data && exposed_.insert(value.heap_object()).second;
  if (!newly_reached && !newly_exposed) return;
  const Type type = value.type();
  if (is_any_block(type) || type == Type::object || type == Type::map || type == Type::function || type == Type::op) {
    pending_.emplace_back(value, as);
  }
}

void CodeScan::scan_block(const Value& block, As as) {
  if (block.is(Type::set_path)) findings_.changes_series = true;
  const std::span<const Value> items = block.as_block().items;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Value& item = items[index];
    const bool is_step = is_any_path(block.type()) && index > 0;
    if (is_step && item.is(Type::word)) {
      // Any word can be reached through `system/words`.
      findings_.hides_code |= is_named(item, "words") && is_named(items[index - 1], "system");
    } else if (is_any_word(item.type())) {
      const bool is_fetched = item.is(Type::get_word) || block.is(Type::get_path);
      findings_.passes_functions |= is_fetched && is_any_function(runtime_.slot(item).type());
      findings_.may_spell_edits |= !is_any_path(block.type()) && moves_input_as_rule(item);
      scan_word(item, items.subspan(index + 1), is_any_path(block.type()));
    } else {
      findings_.passes_functions |= is_any_function(item.type());
      follow(item, as);
    }
  }
}

void CodeScan::scan_word(const Value& word, std::span<const Value> after, bool refined) {
  if (!is_any_word(word.type())) return;
  const WordKey key(word);
  if (word.is(Type::lit_word)) quoted_.insert(key);
  if (word.is(Type::set_word)) {
    set_.insert(key);
    if (const std::optional<WordRole> guess = guess_result(after)) assigned_.emplace(key, *guess);
    note_rules(word, after);
  }
  const bool names_capture = sets_word_as_rule(word) && !refined && after.size() > 1 && after.front().is(Type::word);
  if (names_capture) set_.emplace(after.front());

  const Value held = runtime_.slot(word);
  const bool first_mention = mentioned_.insert(key).second;
  first_mention ? mentioned_words_.push_back(word) : void(repeated_.insert(key));
  used_.insert(key);
  if (held.has(Value::added) && fields_.contains(key)) return;
  if (held.is(Type::native))
    return scan_native(held, refined || !word.is(Type::word) ? effects_of(held) : plain_effects_of(held), after);
  findings_.hides_code |= is_scope(held);
  if (first_mention) follow(held, As::data);
}

// What the item gives, if it is a word, and else the item itself. Unset beyond the last.
Value CodeScan::meaning_of(std::span<const Value> items, std::size_t index) {
  if (index >= items.size()) return {};
  return items[index].is(Type::word) ? runtime_.slot(items[index]) : items[index];
}

// `after` is empty where the function is reached as a value, so that anything may be handed to it.
void CodeScan::scan_native(const Value& function, Effects effects, std::span<const Value> after) {
  const code::BuiltinTraits& traits = traits_of(function);
  const Intrinsic intrinsic = traits.intrinsic;
  findings_.changes_series |= effects.changes_series;
  findings_.prints |= effects.prints;
  if ((intrinsic == Intrinsic::to || intrinsic == Intrinsic::make) && code::is_plain_type(meaning_of(after, 0))) return;
  // `do make error! "..."` is how code raises an error.
  if (intrinsic == Intrinsic::do_value && traits_of(meaning_of(after, 0)).intrinsic == Intrinsic::make &&
      identical(meaning_of(after, 1), Value::datatype(Type::error))) {
    return;
  }
  findings_.makes_words |= effects.makes_words;
  findings_.passes_functions |= traits.gives == Gives::function || intrinsic == Intrinsic::make;
  // Each may call the functions of any codec.
  if (intrinsic == Intrinsic::codec) follow(runtime_.environment().codecs, As::data);
  // What it hands to the function is computed, so a block that is in sight says nothing.
  if (intrinsic == Intrinsic::apply) findings_.runs_any_value = findings_.sets_any_word = true;

  const bool spelled_out = !after.empty() && (after.front().is(Type::block) || after.front().is(Type::lit_word));
  // The others take their code as a block, which is in sight unless none follows.
  const bool in_sight = traits.runs_any_value
                            ? spelled_out
                            : effects.prints || effects.warns ||
                                  std::ranges::any_of(after, [](const Value& item) { return item.is(Type::block); });
  findings_.runs_any_value |= (effects.runs_data || effects.sets_words) && !in_sight;
  // The words that rules set are found in the rules.
  if (effects.sets_words && intrinsic != Intrinsic::parse && intrinsic != Intrinsic::replace)
    note_targets(function, after);
}

void CodeScan::note_targets(const Value& function, std::span<const Value> after) {
  const Value argument = after.empty() ? Value() : after.front();
  const bool names_target = argument.is(Type::block) || argument.is(Type::lit_word) || has_text(argument.type()) ||
                            (argument.is(Type::word) && traits_of(function).intrinsic != Intrinsic::set);
  findings_.sets_any_word |= !names_target;
  for (const Value& target : argument.is(Type::block) ? argument.items() : std::span(&argument, 1)) {
    if (is_any_word(target.type())) set_.emplace(target);
  }
}

bool CodeScan::may_set(const Value& word) const {
  const WordKey key(word);
  return set_.contains(key) || quoted_.contains(key) || (findings_.sets_any_word && mentioned_.contains(key));
}

bool CodeScan::may_change(const Value& value) const {
  if (!is_series(value.type()) && !value.is(Type::bitset)) return false;
  return buffers_.contains(value.heap_object()) || (findings_.changes_series && reached_.contains(value.heap_object()));
}

// A wrong guess costs speed only: the native matcher checks it when the word is reached.
std::optional<WordRole> CodeScan::guess_result(std::span<const Value> expression) {
  if (expression.empty()) return std::nullopt;
  const Value& first = expression.front();
  const Value second = meaning_of(expression, 1);
  const Gives gives = traits_of(meaning_of(expression, 0)).gives;
  if (first.is(Type::block) || gives == Gives::new_block) return WordRole::rule;
  if (first.is(Type::integer) || gives == Gives::integer || identical(second, Value::datatype(Type::integer)) ||
      (second.is(Type::op) && traits_of(second).gives == Gives::integer)) {
    return WordRole::count;
  }
  if (gives == Gives::position) return WordRole::mark;
  if (has_text(first.type()) || first.is(Type::character) || gives == Gives::new_text) return WordRole::terminal;
  return std::nullopt;
}

// Finds the rules in `r: a`, `r: [...]` and `r: either c [a] [b]`.
void CodeScan::note_rules(const Value& word, std::span<const Value> expression) {
  const auto note = [&](const Value& value) {
    const Value& held = value.is(Type::word) ? runtime_.slot(value) : value;
    if (held.is(Type::block)) assigned_rules_.emplace_back(word, held);
  };
  if (expression.empty()) return;
  note(expression.front());
  const Intrinsic first = traits_of(meaning_of(expression, 0)).intrinsic;
  if (first != Intrinsic::either && first != Intrinsic::choose && first != Intrinsic::case_of &&
      first != Intrinsic::switch_of) {
    return;
  }
  for (const Value& item : expression) {
    if (item.is(Type::set_word)) break;
    for (const Value& choice : item.is(Type::block) ? item.items() : std::span<const Value>()) note(choice);
  }
}

std::optional<WordRole> CodeScan::assigns(const Value& word) const {
  const auto found = assigned_.find(WordKey(word));
  return found == assigned_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace parse
