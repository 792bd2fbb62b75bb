// Fuzzes the two matchers against each other. The bytes are the choices from which rules and input are generated.
#include <cstdint>
#include <random>

#include "tests/engine/match/comparison.hpp"
#include "tests/fuzz/support.hpp"

namespace parse {
namespace {

// Fair rules can take time with the square of the input, which under the sanitizers would pass for a hang.
constexpr std::size_t longest_input = 1024;

void check_matchers(std::string_view choices) {
  const Engine engine = choices.size() % 3 == 0 ? Engine::interpreter : Engine::automatic;
  // A short case goes on with choices that it seeds, so that it still gets varied rules and an input.
  std::seed_seq seed(choices.begin(), choices.end());
  std::minstd_rand further(seed);
  testing::Generator generator([&](std::size_t count) -> std::size_t {
    if (choices.empty()) return further() % count;
    const auto choice = static_cast<unsigned char>(choices.front());
    choices.remove_prefix(1);
    return choice % count;
  });
  testing::GeneratedCase made = generator.next();
  if (made.input.size() > longest_input) made.input.resize(longest_input);
  const testing::Comparison comparison = testing::compare_matchers(made, engine);
  fuzz::require(comparison.disagreement.empty(), "the matchers agree", comparison.disagreement);
}

}  // namespace
}  // namespace parse

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return parse::fuzz::within_limits(data, size, parse::check_matchers);
}
