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

TEST_CASE("what is made of a regular expression agrees with RE2") {
  const unsigned long cases = cases_or(3000);
  unsigned long compared = 0;
  for (unsigned long seed = 0; seed < cases; ++seed) {
    std::mt19937 random(seed);
    const GeneratedCase made = Generator([&](std::size_t count) { return random() % count; }).next_search();
    const Comparison comparison = compare_matchers(made, Engine::automatic);
    compared += comparison.compared ? 1 : 0;
    if (!comparison.disagreement.empty()) FAIL_CHECK("seed " << seed << "\n" << comparison.disagreement);
  }
  CHECK(compared > cases * 9 / 10);
}

TEST_CASE("both matchers agree on generated rules") {
  const unsigned long cases = cases_or(6000);
  unsigned long compared = 0;
  unsigned long shared = 0;
  unsigned long right_guesses = 0;
  for (unsigned long seed = 0; seed < cases; ++seed) {
    std::mt19937 random(seed);
    const GeneratedCase made = Generator([&](std::size_t count) { return random() % count; }).next();
    const Comparison comparison = compare_matchers(made, seed % 3 == 0 ? Engine::interpreter : Engine::automatic);
    collect_cycles_if_due();
    compared += comparison.compared ? 1 : 0;
    shared += comparison.was_shared ? 1 : 0;
    right_guesses += comparison.right_guesses;
    if (!comparison.disagreement.empty()) FAIL_CHECK("seed " << seed << "\n" << comparison.disagreement);
  }

  CHECK(compared > cases * 2 / 3);
  CHECK(shared > cases / 20);
  CHECK(right_guesses > cases / 500);
}

}  // namespace parse::testing
