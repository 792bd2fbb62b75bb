// What a query asks, and what is known of the records that it will meet. Both are plain data, which threads share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/interface/settings.hpp"
#include "engine/value/source.hpp"
#include "engine/value/utf8.hpp"

namespace parse::query {

// The id of an Error in the code of a query.
inline constexpr const char* invalid_query = "invalid-query";

// The code of each stage, in the order in which they apply.
struct Request {
  std::vector<Source> where, unique, select, group_by, totals, sort;
  std::optional<std::size_t> top;

  bool gives_rows = true;       // otherwise the records that pass are only counted
  bool prints_as_read = false;  // a record in place of its fields, unless cells are selected
  bool prints_values = false;   // the same for a value in a document
  Settings of_matches;          // for `matches?`

  bool has_totals() const { return !group_by.empty() || !totals.empty(); }
  bool sorts() const { return !sort.empty() || top; }
  bool gives_records() const { return select.empty() && !has_totals(); }
};

struct Layout {
  // What `$1` counts.
  enum class Numbered : std::uint8_t { cuts, cells, groups, words, rule_nodes, parts };
  enum class Certainty : std::uint8_t {
    closed,   // no record has another name
    open,     // these are the names of the first
    awaited,  // nothing has been read yet
  };

  bool cuts_at_blanks() const { return numbered == Numbered::cuts && separator == " "; }

  Numbered numbered = Numbered::cuts;
  std::string separator = " ";  // at which text is cut; a space means runs of blanks
  bool has_long_lines = false;  // which are cut at line ends too
  bool has_header = false;
  bool names_cells = false;  // set-words may stand among them
  bool is_binary = false;
  bool is_in_lines = false;   // a record is printed as its line
  bool holds_values = false;  // of a document, each of which is one part
  bool has_columns = false;   // those all have the same names

  std::vector<std::string> names;
  Certainty certainty = Certainty::closed;
  std::size_t most_fields = no_match;
  std::string advice;  // for a field that no record has
};

}  // namespace parse::query
