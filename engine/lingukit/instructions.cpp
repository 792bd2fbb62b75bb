// Lingukit's instructions as Parse rules.
#include "engine/lingukit/instructions.hpp"

#include <limits>

#include "engine/value/block.hpp"
#include "engine/value/context.hpp"

namespace parse::lingukit {
namespace {

// Reports name a set by the word that holds it.
Value named_set(std::string_view name, CharSet members) {
  return private_word(name, Value::bitset(std::move(members)));
}

Value blank_set() { return named_set("blank", CharSet::of_characters(" \t")); }

Value whitespace_set() { return terminal_rule(find_class("_").value_or(Terminal())); }

// Line breaks are a set, because a literal CR would turn off the reader's handling of line endings.
Value wrap_rule() {
  const Value breaks = Value::block({named_set("line-break", CharSet::of_characters("\n\r")), keyword("any"),
                                     named_set("whitespace", CharSet::of_characters(" \t\n\r"))});
  return Value::block({keyword("any"), blank_set(), Value::block({breaks, keyword("|"), keyword("end")})});
}

// Neighbours that are plain characters become one set.
std::vector<Member> merge_characters(const std::vector<Member>& members) {
  std::vector<Member> merged;
  for (const Member& member : members) {
    CharSet* previous = !merged.empty() && merged.back().characters ? &*merged.back().characters : nullptr;
    if (previous != nullptr && member.characters) {
      *previous = *previous | *member.characters;
    } else {
      merged.push_back(member);
    }
  }
  return merged;
}

}  // namespace

Value keyword(std::string_view name) { return Value::word(Symbol::intern(name)); }

Value private_word(std::string_view name, Value meaning) {
  const Symbol symbol = Symbol::intern(name);
  const Ref<Context> context = make_ref<Context>();
  Value word = Value::word(symbol).bound_to(*context, context->add(symbol));
  word.set(Value::rule_name);
  define(word, std::move(meaning));
  return word;
}

void define(const Value& word, Value meaning) { word.context()->values[word.slot()] = std::move(meaning); }

Value without_node(Value word) {
  word.set(Value::hidden);
  return word;
}

Value as_rule_block(const Value& rule) { return rule.is(Type::block) ? rule : Value::block({rule}); }

Value terminal_rule(const Terminal& terminal) {
  if (!terminal.literal.empty()) return Value::string(terminal.literal);
  return named_set(terminal.name, terminal.members.value_or(CharSet()));
}

Value set_rule(const std::vector<Member>& included, const std::vector<Member>& excluded, std::string_view name) {
  CharSet allowed = ~CharSet();
  BudgetVector<Value> guards;
  for (const Member& member : excluded) {
    if (member.characters) {
      allowed = allowed & ~*member.characters;
    } else {
      guards.insert(guards.end(), {keyword("not"), member.rule});
    }
  }

  BudgetVector<Value> choices;
  for (const Member& member : merge_characters(included)) {
    if (!choices.empty()) choices.push_back(keyword("|"));
    if (member.characters) {
      choices.push_back(named_set(name, *member.characters & allowed));
      continue;
    }
    if (!excluded.empty()) choices.insert(choices.end(), {keyword("ahead"), named_set(name, allowed)});
    choices.push_back(member.rule);
  }
  if (choices.empty()) choices.push_back(named_set(name, allowed));

  Value choice = choices.size() == 1 ? choices.front() : Value::block(std::move(choices));
  if (guards.empty()) return choice;
  guards.push_back(std::move(choice));
  return Value::block(std::move(guards));
}

Value iteration_rule(const Value& rule, Count count) {
  if (!count.most && count.least <= 1) return Value::block({keyword(count.least == 0 ? "any" : "some"), rule});
  if (count.least == 0 && count.most == 1) return Value::block({keyword("opt"), rule});
  if (count.least == count.most) return Value::block({Value::integer(count.least), rule});
  const std::int64_t most = count.most.value_or(std::numeric_limits<std::int64_t>::max());
  return Value::block({Value::integer(count.least), Value::integer(most), rule});
}

std::optional<Value> read_pattern(Cursor& cursor) {
  if (cursor.take(">>")) return iteration_rule(blank_set(), {0, {}});
  if (cursor.take("^")) return iteration_rule(blank_set(), {1, {}});
  if (cursor.take(",")) return iteration_rule(whitespace_set(), {0, {}});
  if (cursor.take("~")) return iteration_rule(whitespace_set(), {1, {}});
  if (!cursor.sees("..") && cursor.take(".")) return wrap_rule();
  return std::nullopt;
}

// `commit` is a keyword only while its word is unset, which a private one stays whatever the user defines.
Value decision_rule() {
  Value word = private_word("commit");
  word.set(Value::rule_name, false);
  return word;
}

Value completion_rule() { return Value::block({keyword("to"), keyword("end")}); }

void complete_at(const Value& completion, const Value& target) { completion.as_block().items.back() = target; }

}  // namespace parse::lingukit
