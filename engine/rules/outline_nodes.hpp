// The outline of a pattern as nodes of a rule tree.
#pragma once

#include "engine/rules/tree.hpp"

namespace parse {

// Assertions and groups are left out unless the use is lowered and needs them.
Node* outline_node(RuleTree& tree, const PatternUse& use);

}  // namespace parse
