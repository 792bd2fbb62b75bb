#include "engine/rules/cursor.hpp"

#include "engine/eval/syntax.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

void skip_operand(Runtime& runtime, RuleCursor& cursor, const Value& input, const Value& keyword) {
  cursor.expect_rule(keyword);
  skip_rule(runtime, cursor, input);
}

// Moves past the options and values that stand between a keyword and its rule, and tells whether a rule follows.
bool skip_arguments(Runtime& runtime, RuleCursor& cursor, const Value& input, const Value& word) {
  switch (keyword_of(word)) {
    case Keyword::opt:
    case Keyword::negate:
    case Keyword::ahead:
    case Keyword::any:
    case Keyword::some:
    case Keyword::repeat_while:
    case Keyword::to:
    case Keyword::thru:
    case Keyword::into:
    case Keyword::remove: return true;
    case Keyword::match_case:
    case Keyword::set:
    case Keyword::copy: cursor.take_word(word); return true;
    case Keyword::collect: cursor.take_collect_head(word); return true;
    case Keyword::keep: cursor.take_option(Keyword::pick); return true;
    case Keyword::quote:
    case Keyword::behind:
    case Keyword::condition: cursor.take_value(word); return false;
    case Keyword::change:
      cursor.take_option(Keyword::only);
      skip_operand(runtime, cursor, input, word);
      cursor.take_replacement(word);
      return false;
    case Keyword::insert:
      cursor.take_option(Keyword::only);
      if (cursor.at_possible_mark() && is_mark_in(runtime.slot(cursor.peek()), input)) cursor.take();
      cursor.take_replacement(word);
      return false;
    default: return false;
  }
}

}  // namespace

Counts checked_counts(const Value& source, std::int64_t least, std::int64_t most) {
  if (least < 0) throw_bad_count(source, "is negative");
  if (least > most) throw_bad_count(source, "is above the end of its range");
  return {static_cast<std::size_t>(least), static_cast<std::size_t>(most)};
}

std::optional<std::int64_t> RuleCursor::take_count(Runtime& runtime) {
  if (at_end()) return std::nullopt;
  const Value& count = peek().is(Type::word) && !is_reserved(next_keyword()) ? runtime.slot(peek()) : peek();
  if (!count.is(Type::integer)) return std::nullopt;
  ++index;
  return count.as_integer();
}

const Value& RuleCursor::take_value(const Value& keyword) {
  if (at_end()) throw_missing(keyword, "a value");
  return take();
}

const Value& RuleCursor::take_word(const Value& keyword) {
  if (at_sequence_end() || !peek().is(Type::word)) throw_missing(keyword, "a word");
  return take();
}

const Value& RuleCursor::take_paren(const Value& keyword) {
  if (at_end() || !peek().is(Type::paren)) throw_missing(keyword, "an expression in parentheses");
  return take();
}

const Value& RuleCursor::take_replacement(const Value& keyword) {
  if (at_sequence_end()) throw_missing(keyword, "a value to put in");
  if (peek().is(Type::path)) throw_not_a_rule(peek(), peek());
  return take();
}

CollectHead RuleCursor::take_collect_head(const Value& keyword) {
  if (take_option(Keyword::set)) return {CollectMode::set, take_word(keyword)};
  if (take_option(Keyword::into)) return {CollectMode::into, take_word(keyword)};
  if (take_option(Keyword::after)) return {CollectMode::after, take_word(keyword)};
  return {};
}

bool RuleCursor::seek_alternative() {
  const std::span<const Value> items = block->items;
  for (std::size_t next = index; next < items.size(); ++next) {
    const Keyword keyword = keywords->find(items[next]);
    if (keyword == Keyword::quote) ++next;
    if (keyword != Keyword::bar) continue;
    index = next + 1;
    return true;
  }
  return false;
}

void skip_rule(Runtime& runtime, RuleCursor& cursor, const Value& input) {
  const DepthGuard guard("a rule", cursor.peek().location());
  while (cursor.at_leading_mark()) cursor.take();
  const Value first = cursor.peek();
  if (cursor.take_count(runtime)) {
    cursor.take_count(runtime);
    return skip_operand(runtime, cursor, input, first);
  }
  cursor.take();
  if (!first.is(Type::word)) return;
  if (!is_reserved(keyword_of(first))) {
    const Type held = runtime.slot(first).type();
    if (held == Type::syntax) cursor.index = expand_rule_form(runtime, cursor.rest(), cursor.index - 1).end;
    if (held != Type::unset) return;
  }
  if (skip_arguments(runtime, cursor, input, first)) skip_operand(runtime, cursor, input, first);
}

}  // namespace parse
