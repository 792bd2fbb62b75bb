// RE2 tells where one match ends, at the cost of reading it. Read backwards, the text gives all the answers at once:
// from each state of the automaton, the match is that of the first step, in the order of preference, which leads to one
// from the next position.
#include "engine/patterns/match_table.hpp"

#include <algorithm>
#include <map>

#include "engine/patterns/automaton.hpp"
#include "engine/value/letters.hpp"

namespace parse {
namespace {

using Kind = Outline::Kind;

// A bit for each assertion that holds there.
unsigned assertions_at(std::string_view text, std::size_t position, bool binary) {
  const char before = position > 0 ? text[position - 1] : '\n';
  const char after = position < text.size() ? text[position] : '\n';
  const auto is_word = [](char byte) { return is_ascii(byte) && is_word_character(static_cast<char32_t>(byte)); };
  const auto bit = [](Assertion assertion, bool holds) { return holds ? 1U << static_cast<unsigned>(assertion) : 0U; };
  return bit(Assertion::text_start, position == 0) | bit(Assertion::text_end, position == text.size()) |
         bit(Assertion::line_start, before == '\n') | bit(Assertion::line_end, after == '\n') |
         bit(is_word(before) != is_word(after) ? Assertion::boundary : Assertion::no_boundary, true) |
         bit(Assertion::word_end, may_end_match(MatchEnd::word, text, position, binary));
}

// For each element, what can follow it; and in the place of the end, what can come first.
using Successors = std::vector<std::vector<std::size_t>>;

Successors successors_in(const Automaton& automaton, unsigned holding) {
  Successors all(automaton.states.size());
  for (std::size_t state = 0; state < all.size(); ++state) {
    const Outline* test = automaton.states[state].test;
    std::vector<bool> seen(all.size());
    if (state == Automaton::accepting || (test != nullptr && test->kind == Kind::element))
      automaton.add_reachable(test != nullptr ? automaton.states[state].next : automaton.start, holding, seen,
                              all[state]);
  }
  return all;
}

}  // namespace

BudgetVector<std::size_t> match_table(const PatternTraits& traits, std::string_view text, std::size_t from,
                                      bool binary) {
  const Automaton automaton(traits.outline);
  const std::size_t count = automaton.states.size();
  if (!traits.is_exact || count > Automaton::most_states) return {};
  BudgetVector<std::size_t> table(text.size() - from + 1, no_match);
  std::map<unsigned, Successors> known;
  std::vector<std::size_t> from_state(count, no_match);  // the end of the match from each element, at this position
  std::vector<std::size_t> after_state(count);
  for (std::size_t position = text.size();;) {
    const unsigned holding = assertions_at(text, position, binary);
    const auto [successors, is_new] = known.try_emplace(holding);
    if (is_new) successors->second = successors_in(automaton, holding);
    from_state[Automaton::accepting] = text.size() - position;
    for (std::size_t state = 0; state < count; ++state) {
      const std::vector<std::size_t>& steps = successors->second[state];
      const auto best = std::ranges::find_if(steps, [&](std::size_t step) { return from_state[step] != no_match; });
      after_state[state] = best != steps.end() ? from_state[*best] : no_match;
    }
    table[text.size() - position] = after_state[Automaton::accepting];
    if (position == from) return table;
    const std::string_view rest = text.substr(from, position - from);
    const Decoded last = binary ? decode_element(rest.substr(rest.size() - 1), true) : decode_last(rest);
    position -= last.size;
    for (std::size_t state = 1; state < count; ++state) {
      const bool leads_on = after_state[state] != no_match && automaton.states[state].test->set.contains(last.code);
      from_state[state] = leads_on ? after_state[state] : no_match;
    }
  }
}

}  // namespace parse
