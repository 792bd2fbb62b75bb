// A grammar or script in Red's notation, read with everything that it includes.
#pragma once

#include <optional>
#include <vector>

#include "cli/load/catalog.hpp"
#include "cli/options/options.hpp"
#include "engine/value/value.hpp"

namespace parse {

struct RedFile {
  Switches switches;                    // from the header
  std::optional<Symbol> encoding_rule;  // likewise
  Value code;                           // a block, with no header and with each #include replaced by its file's code
  // In a file of bare rules: where they start, after the definitions that it includes.
  std::optional<std::size_t> rules_start;
};

// Throws Error.
RedFile read_red_file(const GrammarPlace& place);

// The set-words at the top level of a block.
std::vector<Symbol> defined_words(const Value& code);

}  // namespace parse
