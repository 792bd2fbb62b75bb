// The match of a pattern at every position, all in one pass.
#pragma once

#include "engine/patterns/pattern.hpp"
#include "engine/value/memory.hpp"

namespace parse {

// For each distance from the end of the text, up to that of `from`: the distance at which the match from there ends, or
// `no_match`. It is slow, but linear. Empty if the outline is not exact, or is too large.
BudgetVector<std::size_t> match_table(const PatternTraits& traits, std::string_view text, std::size_t from,
                                      bool binary);

}  // namespace parse
