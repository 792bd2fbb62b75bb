// RE2 tells where one match ends, at the cost of reading it. Read backwards, the text gives all the answers at once:
// from each state of the automaton, the match is that of the first step, in the order of preference, which leads to one
// from the next position.
#include "engine/patterns/match_table.hpp"

#include <algorithm>
#include <map>

#include "engine/value/letters.hpp"

namespace parse {
namespace {

using Kind = Outline::Kind;

struct AutomatonState {
  const Outline* test;  // an element or an assertion; null for a fork, and for the end
  std::size_t next;
  std::size_t second = no_match;  // of a fork
};

// It has the shape of RE2's, on which the preference among passes that match nothing depends.
class Automaton {
 public:
  static constexpr std::size_t accepting = 0;
  static constexpr std::size_t most_states = 1000;

  explicit Automaton(const Outline& outline) : start(before(outline, accepting)) {}

  // The elements and the end that can be reached without a step, in the order of preference.
  void add_reachable(std::size_t from, unsigned holding, std::vector<bool>& seen,
                     std::vector<std::size_t>& found) const {
    if (from == no_match || seen[from]) return;
    seen[from] = true;
    const auto& [test, next, second] = states[from];
    if (from == accepting || (test != nullptr && test->kind == Kind::element)) return found.push_back(from);
    if (test != nullptr && (holding >> static_cast<unsigned>(test->assertion) & 1U) == 0) return;
    add_reachable(next, holding, seen, found);
    add_reachable(second, holding, seen, found);
  }

  std::vector<AutomatonState> states{{nullptr, no_match}};
  const std::size_t start;

 private:
  std::size_t add(AutomatonState state) {
    states.push_back(state);
    return states.size() - 1;
  }
  static AutomatonState fork(std::size_t pass, std::size_t exit, bool is_lazy) {
    return {nullptr, is_lazy ? exit : pass, is_lazy ? pass : exit};
  }

  std::size_t before(const Outline& outline, std::size_t next) {
    if (states.size() > most_states) return next;
    if (outline.kind == Kind::element || outline.kind == Kind::assertion) return add({&outline, next});
    if (outline.kind == Kind::repeat) return before_repeat(outline, next);
    std::size_t first = outline.kind == Kind::choice ? no_match : next;
    for (auto part = outline.parts.rbegin(); part != outline.parts.rend(); ++part)
      first = outline.kind == Kind::choice ? add({nullptr, before(*part, next), first}) : before(*part, first);
    return first;
  }

  std::size_t before_repeat(const Outline& repeat, std::size_t next) {
    const Outline& body = repeat.parts.front();
    std::size_t first = next;
    std::size_t copies = repeat.least;
    if (repeat.most == Outline::no_most) {
      const std::size_t loop = add({});
      const std::size_t pass = before(body, loop);
      states[loop] = fork(pass, next, repeat.is_lazy);
      first = copies > 0 ? pass : may_be_empty(body) ? add(states[loop]) : loop;
      copies -= std::min<std::size_t>(copies, 1);
    } else {
      for (std::size_t count = repeat.least; count < repeat.most; ++count)
        first = add(fork(before(body, first), next, repeat.is_lazy));
    }
    for (; copies > 0; --copies) first = before(body, first);
    return first;
  }
};

// A bit for each.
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
