// The limits on nested expressions.
#include "engine/eval/activity.hpp"

#include "engine/value/depth.hpp"

namespace parse {

void NestingGuard::test_limits(std::size_t nesting) {
  constexpr std::size_t most_stack_for_a_level = 4096;
  if (nesting > max_depth() || stack_room() < levels_between_tests * most_stack_for_a_level) {
    throw_too_deep("expression");
  }
}

}  // namespace parse
