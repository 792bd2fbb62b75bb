#include "engine/rules/cursor.hpp"

#include "engine/eval/syntax.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

void skip_operand(Runtime& runtime, RuleCursor& cursor, const Value& input, const Value& keyword) {
  cursor.expect_rule(keyword);
  skip_rule(runtime, cursor, input);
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

const Value& RuleCursor::take_replacement(const Value& keyword) {
  if (at_sequence_end()) throw_missing(keyword, "a value to put in");
  if (peek().is(Type::path)) throw_not_a_rule(peek(), peek());
  return take();
}

void RuleCursor::take_argument(KeywordUse& use) {
  const auto take_word = [&] {
    if (at_sequence_end() || !peek().is(Type::word)) throw_missing(use.word, "a word");
    use.argument = take();
  };
  switch (use.row().argument) {
    case Argument::none:
    case Argument::possible_mark: return;
    case Argument::word: return take_word();
    case Argument::value:
      if (at_end()) throw_missing(use.word, "a value");
      use.argument = take();
      return;
    case Argument::two_values:
      if (at_sequence_end() || RuleCursor{block, index + 1, keywords}.at_sequence_end())
        throw_missing(use.word, "two numbers");
      use.argument = Value::block({take(), take()});
      return;
    case Argument::paren:
      if (at_end() || !peek().is(Type::paren)) throw_missing(use.word, "an expression in parentheses");
      use.argument = take();
      return;
    case Argument::collect_head:
      if (take_option(Keyword::set)) {
        use.collect_mode = CollectMode::set;
      } else if (take_option(Keyword::into)) {
        use.collect_mode = CollectMode::into;
      } else if (take_option(Keyword::after)) {
        use.collect_mode = CollectMode::after;
      }
      if (use.collect_mode != CollectMode::result) take_word();
      return;
  }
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
  const KeywordUse use = cursor.take_use(first, keyword_of(first),
                                         [&](const Value& word) { return is_mark_in(runtime.slot(word), input); });
  if (use.takes_rule()) skip_operand(runtime, cursor, input, first);
  if (use.row().operand == Operand::two_rules) skip_operand(runtime, cursor, input, first);
  if (use.row().action == Action::puts_in) cursor.take_replacement(first);
}

}  // namespace parse
