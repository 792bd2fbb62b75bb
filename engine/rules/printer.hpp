// A rule tree and shapes as text, for --explain.
#pragma once

#include <span>
#include <string>

#include "engine/rules/tree.hpp"
#include "engine/scan/finder.hpp"

namespace parse {

std::string print_set(const CharSet& set, bool binary);
// A line for the top rule, and one for each rule that was not inlined.
std::string print_tree(const RuleTree& tree);
std::string print_shapes(std::span<const Shape> shapes);

}  // namespace parse
