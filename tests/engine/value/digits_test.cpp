// The short cut for spelling integers, against the library's way.
#include "engine/value/digits.hpp"

#include <limits>
#include <string>

#include "tests/catch.hpp"

namespace parse {

TEST_CASE("integers are spelled in full") {
  const auto check = [](std::int64_t number) {
    std::array<char, longest_integer> digits{};
    if (std::string(digits.data(), spell_integer(number, digits.data())) != std::to_string(number)) FAIL(number);
  };
  // Each half of eight digits is worked out apart from the other.
  for (std::int64_t half = 0; half < 10'000; ++half) {
    for (const std::int64_t number : {half, half * 10'000, half * 10'001, half * 10'000 + 9'999, -half}) check(number);
  }
  check(100'000'000);
  check(std::numeric_limits<std::int64_t>::min());
  check(std::numeric_limits<std::int64_t>::max());
}

}  // namespace parse
