// What the names of files and of grammars tell.
#pragma once

#include <algorithm>

#include "cli/options/options.hpp"

namespace parse::cli {

inline constexpr std::string_view grammar_suffixes[] = {".red", ".lingukit", ".grammar"};

inline bool is_grammar_file(std::string_view path) {
  return std::ranges::any_of(grammar_suffixes, [path](std::string_view suffix) { return path.ends_with(suffix); });
}

// Adds the grammar that the endings of the files call for, if they call for one. Throws UsageError if they disagree.
void choose_grammar_by_name(Options& options);
bool has_name_of_csv(const std::string& path);
// The other way, for paths under -R: only the files with that grammar's endings, unless --include chooses.
void include_by_grammar(Options& options);

// The output format that is the input's own, if there is one.
std::optional<std::string_view> format_of_input(const Options& options);

}  // namespace parse::cli
