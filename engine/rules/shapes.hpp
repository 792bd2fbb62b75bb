// What the input must look like for rules to match, so that a vector search can skip to it.
#pragma once

#include <vector>

#include "engine/rules/tree.hpp"
#include "engine/scan/finder.hpp"

namespace parse {

// Wherever none of these shapes begins, the node fails with no effect. Empty if there are no such shapes.
std::vector<Shape> leading_shapes(const Node& node, bool binary);

// The same for a literal that is not empty.
std::vector<Shape> literal_shapes(std::string_view bytes, bool exact_case, bool binary);

// Lists of shapes, the rarest first. Every match holds a shape of each list. Where there is none, the node fails with
// no effect other than kept values, which a failed attempt drops.
std::vector<std::vector<Shape>> required_shapes(const Node& node, bool binary);

}  // namespace parse
