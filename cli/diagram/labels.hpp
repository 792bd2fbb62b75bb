// The words for the parts of a rule, each on one line.
#pragma once

#include <span>
#include <string>

#include "engine/rules/cursor.hpp"
#include "engine/value/char_set.hpp"

namespace parse::cli::diagram {

std::string label_of(const Value& value);
std::string label_of(std::span<const Value> values);
// The keyword, and what stands between it and its rule.
std::string label_of(const KeywordUse& use);
// For the way back of a loop. Empty where the rails say it all.
std::string label_of(Counts counts);
std::string label_of(const CharSet& set);

}  // namespace parse::cli::diagram
