// What callers need to know of rules before they read any input.
#pragma once

#include <cstddef>
#include <string_view>

namespace parse {

// The words that tell code where the current input is from. They are global everywhere.
inline constexpr std::string_view file_name_word = "file-name";
inline constexpr std::string_view line_number_word = "line-number";

// What rules hold, as far as their words lead. It decides what is printed and how input is read.
struct Survey {
  bool collects = false;  // a `collect` whose block is the result
  bool keeps = false;     // a `keep` outside `collect set`, `into` and `after`
  bool collects_into_words = false;
  bool marks_parts = false;   // with `mark-as`
  bool marks_layout = false;  // see `is_layout`
  bool edits = false;
  bool drops = false;
  bool edits_in_code = false;  // a mark, and code that may change the input through it
  bool sets_words = false;     // with `copy` or `set`
  bool runs_code = false;
  bool prints = false;
  bool is_one_collect = false;             // and nothing else, be it through words and blocks
  bool holds_carriage_return = false;      // in a literal, not a set
  bool set_names_carriage_return = false;  // without a line feed beside it
  bool beyond_ascii = false;               // names or classes such characters
  bool tests_lines = false;
  std::size_t lines_ahead = 0;  // that must follow each piece but the last; the greatest size if that is not known
};

}  // namespace parse
