// Rewrites a rule tree into one that means the same and runs faster, and leaves its facts worked out.
#pragma once

#include "engine/rules/tree.hpp"

namespace parse {

void optimise(RuleTree& tree);

}  // namespace parse
