// Finds the long skips of binary records whose bytes need not be kept.
#pragma once

#include "engine/rules/tree.hpp"

namespace parse {

// Puts a `discard` around each loop over `skip` that ends a record or the input, and after which the rules can neither
// fail nor go back. Gives whether there was one. It needs the facts.
bool mark_discards(RuleTree& tree);

}  // namespace parse
