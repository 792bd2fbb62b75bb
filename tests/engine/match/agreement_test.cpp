// The reference judges the native matcher, the portable code, the optimiser, the prefilters, the closures, records and
// the analysis that allows threads, on generated rules and inputs.
#include <cstdlib>
#include <random>

#include "tests/catch.hpp"
#include "tests/engine/match/comparison.hpp"

namespace parse::testing {

// PARSE_CASES asks for a longer run.
TEST_CASE("both matchers agree on generated rules") {
  const char* asked = std::getenv("PARSE_CASES");
  const unsigned long cases = asked != nullptr ? std::stoul(asked) : 6000;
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
