// The interpreter's long runs and searches. It starts each an element at a time, and turns to a vector
// kernel and to remembered stretches only once that has gone on for a while.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "engine/scan/finder.hpp"
#include "engine/scan/run_scanner.hpp"
#include "engine/state/match_state.hpp"

namespace parse {

class Skipper {
 public:
  explicit Skipper(MatchState& state) : state_(state) {}

  // Moves past the members of a set.
  void skip_run(const Value& set);
  // Moves past the values of a block that match.
  void skip_values(const Value& terminal, bool exact_case) { step_while(terminal, exact_case, true); }
  // Moves to the next place where the terminal matches. Stays at the limit if there is none.
  void seek(const Value& terminal, bool exact_case);

  // The number under which the stretches of a search for other rules are remembered. They hold for one epoch.
  std::size_t site_of_rule(const Block& block, std::size_t index, bool exact_case);

 private:
  struct Site {
    std::size_t number = 0;
    std::uint64_t epoch = 0;
    CharSet set;
    std::string literal;
    Value terminal;
    std::optional<RunScanner> scanner;
    std::optional<Finder> finder;
  };

  Site& site(const void* identity, std::size_t variant);
  void skip_long_run(const Value& set, bool complemented, std::size_t start);
  void seek_far(const Value& literal, bool exact_case, std::size_t start);
  void step_while(const Value& terminal, bool exact_case, bool matching);
  bool matches_here(const Value& terminal, bool exact_case);

  MatchState& state_;
  const HeapObject* last_long_run_ = nullptr;  // only a hint, never read through
  std::map<std::pair<const void*, std::size_t>, Site> sites_;
};

}  // namespace parse
