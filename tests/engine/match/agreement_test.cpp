// The reference judges the native matcher, the portable code, the optimiser, the prefilters, the closures, records and
// the analysis that allows threads, on generated rules and inputs.
#include <cstdlib>
#include <random>

#include "tests/catch.hpp"
#include "tests/engine/match/comparison.hpp"

namespace parse::testing {

// PARSE_CASES asks for a longer run.
static unsigned long cases_or(unsigned long usual) {
  const char* asked = std::getenv("PARSE_CASES");
  return asked != nullptr ? std::stoul(asked) : usual;
}

// In how many cases each thing happened.
struct Tally {
  unsigned long compared = 0;
  unsigned long shared = 0;
  unsigned long right_guesses = 0;
  unsigned long scouted = 0;
};

static Tally compare_all(unsigned long cases, GeneratedCase (Generator::*make)()) {
  Tally counts;
  for (unsigned long seed = 0; seed < cases; ++seed) {
    std::mt19937 random(seed);
    const GeneratedCase made = (Generator([&](std::size_t count) { return random() % count; }).*make)();
    const Comparison comparison = compare_matchers(made, seed % 3 == 0 ? Engine::interpreter : Engine::automatic);
    collect_cycles_if_due();
    counts.compared += comparison.compared ? 1 : 0;
    counts.shared += comparison.was_shared ? 1 : 0;
    counts.right_guesses += comparison.right_guesses;
    counts.scouted += comparison.scouted > 0 ? 1 : 0;
    if (!comparison.disagreement.empty()) FAIL_CHECK("seed " << seed << "\n" << comparison.disagreement);
  }
  return counts;
}

TEST_CASE("what is made of a regular expression agrees with RE2") {
  const unsigned long cases = cases_or(3000);
  CHECK(compare_all(cases, &Generator::next_search).compared > cases * 9 / 10);
}

TEST_CASE("edits that are built beside the input agree with those made in it") {
  const unsigned long cases = cases_or(2000);
  CHECK(compare_all(cases, &Generator::next_edits).compared > cases * 9 / 10);
}

TEST_CASE("a run that takes the short cuts of scouts agrees with the reference") {
  const unsigned long cases = cases_or(500);
  CHECK(compare_all(cases, &Generator::next_nested).scouted > cases / 3);
}

TEST_CASE("both matchers agree on generated rules") {
  const unsigned long cases = cases_or(6000);
  const Tally counts = compare_all(cases, &Generator::next);
  CHECK(counts.compared > cases * 2 / 3);
  CHECK(counts.shared > cases / 20);
  CHECK(counts.right_guesses > cases / 500);
}

}  // namespace parse::testing
