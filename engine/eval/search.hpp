// Finds a value, or a run of values, in a series.
#pragma once

#include <optional>

#include "engine/eval/series.hpp"

namespace parse {

// Beyond this size of text, a search is worth an algorithm that is linear but slow to start.
inline constexpr std::size_t longest_plain_search = 256;

struct SeriesQuery {
  const Value& pattern;
  bool only = false;        // a block, datatype or typeset stands for itself
  bool exact_case = false;  // binaries are always exact
  bool same = false;        // in a block, only the very same value will do
  bool backward = false;    // from the end of the extent
  bool anchored = false;    // only the first place is tried
  std::size_t step = 1;     // in elements
};

// The first match that lies wholly within the extent.
std::optional<Extent> search_series(const Value& series, Extent within, const SeriesQuery& query);

inline std::optional<Extent> search_series(const Value& series, const SeriesQuery& query) {
  return search_series(series, rest_of(series), query);
}

// The equality of `find`, `select` and `switch`: all kinds of word are alike, and other types must be the same.
bool matches_key(const Value& item, const Value& key, bool exact_case);

}  // namespace parse
