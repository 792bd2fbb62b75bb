// How one attempt of some rules depends on those before it. code/usage.hpp explains the analysis.
#pragma once

#include "engine/code/usage.hpp"
#include "engine/rules/rule_scan.hpp"
#include "engine/rules/tree.hpp"

namespace parse {

// In a tree with a loop over records, an attempt is one record, or what follows the last.
code::Dependence find_dependence(Runtime& runtime, const RuleTree& tree, RuleScan& scan);

}  // namespace parse
