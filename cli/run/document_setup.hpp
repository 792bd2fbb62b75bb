// From the options and the rules, what is asked of documents.
#pragma once

#include "cli/run/recipe.hpp"

namespace parse::cli {

// Throws UsageError unless paths have a meaning for such rules.
void check_rules_suit_paths(const Options& options, const Survey& survey);
// If the records of the recipe's query are values of documents, it makes the engine give those. Throws UsageError.
void add_document(Recipe& recipe, const Options& options, const Survey& survey);
// Whether a nested value is written as one, and not as a row of its members.
bool prints_values(const Options& options, const Recipe& recipe);
// For the message about an edit that finds nothing. The advice may be empty.
std::string_view advice_on_edit(const Options& options, const document::Change& edit);

}  // namespace parse::cli
