// An optimised rule tree to a program. The program refers to the tree's nodes, so the tree must outlive it.
#pragma once

#include "engine/native/program.hpp"

namespace parse {

Program lower(const RuleTree& tree);

}  // namespace parse
