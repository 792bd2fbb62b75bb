// Works out the facts of every node in a rule tree, and which rules are left-recursive.
#pragma once

#include "engine/rules/tree.hpp"

namespace parse {

void find_facts(RuleTree& tree);

}  // namespace parse
