// The top rule, with all that is settled about it before any input is read.
#pragma once

#include "cli/load/program.hpp"
#include "cli/report/console.hpp"
#include "cli/report/status.hpp"
#include "cli/run/query_run.hpp"
#include "cli/run/recipe.hpp"
#include "engine/rules/rule_scan.hpp"

namespace parse::cli {

struct PreparedRules {
  // The program has begun. Doubts about the rules go to the tally.
  PreparedRules(Runtime& runtime, UserProgram& program, const Options& options, Console& console, Tally& tally);

  TopRule top;
  RuleScan scan;
  Recipe recipe;
  std::unique_ptr<QueryRun> query;  // if there is one
  Value searched;                   // the top rule with what -w adds to it
  std::unique_ptr<Plan> plan;
};

// So that the pieces suit a plan.
void choose_pieces(Cuts cuts, io::ReadOptions& read);

}  // namespace parse::cli
