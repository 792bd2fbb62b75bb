// A grammar or script in Red's notation, read with everything that it includes.
#pragma once

#include <optional>
#include <vector>

#include "cli/load/catalog.hpp"
#include "cli/options/options.hpp"
#include "engine/eval/runtime.hpp"

namespace parse::cli {

struct RedFile {
  Value header;                         // a block, if there is one
  Switches switches;                    // from the header
  std::optional<Symbol> encoding_rule;  // likewise
  std::optional<std::string> encoding;  // likewise, where the format has only one
  Value code;                           // a block, with no header and with its directives carried out
  // In a file of bare rules: where they start, after the definitions that it includes.
  std::optional<std::size_t> rules_start;
};

// The code of directives runs. Throws Error.
RedFile read_red_file(Runtime& runtime, const GrammarPlace& place);

// The block of a header's `tests`. Unset if it has none, or is itself unset.
Value tests_in(const Value& header);
// A Lingukit file has no header, but in its opening comment, the lines from `tests:` on stand for one.
Value header_in_comment(const Source& source);

// The set-words at the top level of a block.
std::vector<Symbol> defined_words(const Value& code);

}  // namespace parse::cli
