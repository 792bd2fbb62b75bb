// The loops that another thread can run ahead in one large input.
#pragma once

#include "engine/rules/tree.hpp"

namespace parse {

// The loops over nested rules whose passes depend on nothing but the position and have no effect. The order is the
// same each time.
std::vector<const Node*> find_scouted_loops(const RuleTree& tree);

}  // namespace parse
