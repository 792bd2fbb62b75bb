// An outline as a nondeterministic automaton over characters.
#pragma once

#include "engine/patterns/outline.hpp"
#include "engine/value/utf8.hpp"

namespace parse {

struct AutomatonState {
  const Outline* test;  // an element or an assertion; null for a fork, and for the end
  std::size_t next;
  std::size_t second = no_match;  // of a fork
};

// It has the shape of RE2's, on which the preference among passes that match nothing depends.
class Automaton {
 public:
  using Kind = Outline::Kind;

  static constexpr std::size_t accepting = 0;
  static constexpr std::size_t most_states = 1000;

  explicit Automaton(const Outline& outline) : start(before(outline, accepting)) {}

  // The elements and the end that can be reached without a step, in the order of preference. `holding` has a bit for
  // each assertion.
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

}  // namespace parse
