// A place in a block of rules, and the reading of what follows each keyword. The interpreter and the builder of the
// rule tree both read through it, so they agree on the form of a rule and on its errors.
#pragma once

#include <cstdint>
#include <limits>

#include "engine/eval/runtime.hpp"
#include "engine/rules/faults.hpp"
#include "engine/rules/keywords.hpp"
#include "engine/value/block.hpp"

namespace parse {

inline constexpr std::size_t unbounded = std::numeric_limits<std::int64_t>::max();

struct Counts {
  std::size_t least = 0;
  std::size_t most = unbounded;
};

// Throws Error for a negative count or a falling range. `source` is the first of them as it was written.
Counts checked_counts(const Value& source, std::int64_t least, std::int64_t most);

enum class CollectMode : std::uint8_t { result, set, into, after };

struct CollectHead {
  CollectMode mode = CollectMode::result;
  Value word;
};

// A keyword with what stands between it and its rule.
struct KeywordUse {
  Value word;
  Keyword keyword = Keyword::plain;
  bool has_option = false;
  CollectMode collect_mode = CollectMode::result;
  Value argument = {};  // unset for a mark that is not there; two values come as a block

  const KeywordRow& row() const { return row_of(keyword); }
  bool has_mark() const { return row().argument == Argument::possible_mark && !argument.is(Type::unset); }
  bool takes_rule() const { return row().operand != Operand::none && !has_mark(); }
  CollectHead collect_head() const { return {collect_mode, argument}; }
};

// Code may change the block at any time, so each step checks its bounds. References last until code runs.
struct RuleCursor {
  Block* block = nullptr;
  std::size_t index = 0;
  const KeywordTable* keywords = &KeywordTable::instance();

  bool at_end() const { return index >= block->items.size(); }
  const Value& peek() const { return block->items[index]; }
  const Value& take() { return block->items[index++]; }
  Value rest() const { return Value::holding(Type::block, *block, index); }

  Keyword next_keyword() const { return at_end() ? Keyword::bar : keywords->find(peek()); }
  bool at_sequence_end() const { return next_keyword() == Keyword::bar; }
  bool take_option(Keyword option) {
    const bool present = next_keyword() == option;
    if (present) ++index;
    return present;
  }
  // A word or get-word, which is a mark if it holds a position in the input.
  bool at_possible_mark() const {
    return !at_end() && (peek().is(Type::get_word) || (peek().is(Type::word) && !is_reserved(next_keyword())));
  }

  // Where an operand is due, a set-word only marks the position, if a rule follows to be the operand.
  bool at_leading_mark() const {
    return !at_end() && peek().is(Type::set_word) && !RuleCursor{block, index + 1, keywords}.at_sequence_end();
  }

  // An integer, or a word that holds one.
  std::optional<std::int64_t> take_count(Runtime& runtime);

  // These throw Error when the rules do not go on as `keyword` needs.
  void expect_rule(const Value& keyword) const {
    if (at_sequence_end()) throw_missing(keyword, "a rule");
  }
  // Reads on from a keyword that has just been taken. `is_mark` judges a word that could be a mark.
  template <typename IsMark>
  KeywordUse take_use(const Value& word, Keyword keyword, const IsMark& is_mark) {
    KeywordUse use{word, keyword};
    const KeywordRow& row = row_of(keyword);
    use.has_option = row.option != Keyword::plain && take_option(row.option);
    if (row.argument == Argument::possible_mark) {
      if (at_possible_mark() && is_mark(peek())) use.argument = take();
    } else if (row.argument != Argument::none) {
      take_argument(use);
    }
    return use;
  }
  KeywordUse take_use(const Value& word) {
    return take_use(word, keywords->find(word), [](const Value& /*word*/) { return false; });
  }
  void take_argument(KeywordUse& use);
  const Value& take_replacement(const Value& keyword);

  // Moves past the next `|`, if there is one.
  bool seek_alternative();
};

// Whether the value is a position in the same series as `input`.
inline bool is_mark_in(const Value& value, const Value& input) {
  return is_series(value.type()) && value.type() == input.type() && value.heap_object() == input.heap_object();
}

// Moves past an operand without matching it. That depends on what words hold now, and on which are marks in `input`.
void skip_rule(Runtime& runtime, RuleCursor& cursor, const Value& input);

}  // namespace parse
