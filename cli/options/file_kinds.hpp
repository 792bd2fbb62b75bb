// What a query makes of the names of files and of grammars.
#pragma once

#include "cli/options/options.hpp"

namespace parse::cli {

// Adds the grammar that the endings of the files call for, if they call for one. Throws UsageError if they disagree.
void choose_grammar_by_name(Options& options);
bool has_name_of_csv(const std::string& path);
// The other way, for paths under -R: only the files with that grammar's endings, unless --include chooses.
void include_by_grammar(Options& options);

// The output format that is the input's own, if there is one.
std::optional<std::string_view> format_of_input(const Options& options);

}  // namespace parse::cli
