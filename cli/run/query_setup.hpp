// From the options and the rules, what a query asks and what its records will look like.
#pragma once

#include "cli/load/program.hpp"
#include "cli/run/recipe.hpp"
#include "engine/query/request.hpp"

namespace parse::cli {

using Numbered = query::Layout::Numbered;
using Certainty = query::Layout::Certainty;

// The query takes the place of the writer: it finds the header, and gives rows of its own.
void add_query(Recipe& recipe, const Options& options, const Survey& survey, bool lingukit);

query::Request make_request(const Options& options, const Recipe& recipe);
// As far as it is known before any input is read.
query::Layout make_layout(const Options& options, const Recipe& recipe, const RuleScan& scan,
                          const UserProgram& program);

}  // namespace parse::cli
