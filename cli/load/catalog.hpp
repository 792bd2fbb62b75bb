// Where grammars come from: files, the folders of PARSE_PATH, and the binary itself.
#pragma once

#include <string>
#include <string_view>

#include "engine/value/source.hpp"
#include "grammars/embedded.hpp"

namespace parse::cli {

// A grammar that has been found but not read.
struct GrammarPlace {
  std::string path;  // for a bundled grammar, its file's name
  const EmbeddedGrammar* bundled = nullptr;
};

inline GrammarPlace place_of(const EmbeddedGrammar& grammar) { return {std::string(grammar.file_name), &grammar}; }

// For -g, and for --show, where a pattern's name finds the grammar that exports it. Both throw UsageError.
GrammarPlace find_grammar(std::string_view name);
GrammarPlace find_grammar_or_pattern(std::string_view name);
// The file that an #include in `includer` names.
GrammarPlace find_beside(const GrammarPlace& includer, std::string_view path);
const EmbeddedGrammar* find_exporter(std::string_view pattern);

// Decoded as input is. Throws Error.
std::string read_grammar_text(const GrammarPlace& place);
Source register_grammar(const GrammarPlace& place);

// What --list prints.
std::string grammar_list();

}  // namespace parse::cli
