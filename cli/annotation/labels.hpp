// What an annotation says of each stretch of the input.
#pragma once

#include <span>

#include "engine/interface/sink.hpp"

namespace parse::cli {

// Labels come in the order of the input, each before those inside it. None crosses another.
struct Label {
  Extent extent;
  std::size_t depth;
  BudgetString text;  // all the names of just that stretch, from the outermost, as in "size: number/u16be = 2"
};
using Labels = BudgetVector<Label>;

// Adds those of one match. `parts` are as Sink::annotation gives them, and count in `input`.
void add_labels(std::span<const NamedPart> parts, Extent match, std::string_view input, Labels& labels);

}  // namespace parse::cli
