// What the arguments of keywords stand for, above all those of `regex` and `lines`.
#pragma once

#include "engine/eval/runtime.hpp"
#include "engine/patterns/pattern.hpp"

namespace parse {

// What a word holds, or any other value as it is. Throws Error for a word that has no value and is not reserved.
Value argument_value(Runtime& runtime, const Value& argument);

// Of a string, a word that holds one, or what `pattern_argument` gave. Throws Error for anything else.
SharedPattern pattern_of(Runtime& runtime, const Value& argument, bool binary);
// An argument for a pattern that no string spells. The pattern then lives as long as the process.
Value pattern_argument(SharedPattern pattern);
// The word that each group sets, or unset.
std::vector<Value> group_words(const Pattern& pattern);

// Lines count from 1, or back from -1.
struct LineRange {
  std::int64_t first;
  std::int64_t last;

  // How many lines must be known to follow a line, before it is sure to be as good as endlessly far from the last.
  std::size_t lines_ahead() const { return static_cast<std::size_t>(-std::min({first, last + 1, std::int64_t{0}})); }
};

// Of a block of two integers, or of words that hold them or their digits. Throws Error for anything else.
LineRange line_range(Runtime& runtime, const Value& argument);

}  // namespace parse
