// Applies the top rule to every input.
#pragma once

#include "cli/run/prepared_rules.hpp"

namespace parse::cli {

// The end of the program is left to the caller. Faults of single inputs are reported and tallied;
// those of the whole run are thrown, as is Quit.
void run_rules(PreparedRules& rules, const UserProgram& program, const Options& options, Console& console,
               Tally& tally);

}  // namespace parse::cli
