// Applies the top rule to every input.
#pragma once

#include "cli/load/program.hpp"
#include "cli/report/console.hpp"
#include "cli/report/status.hpp"

namespace parse::cli {

// The program has begun, and its end is left to the caller. Faults of single inputs are reported and tallied;
// those of the whole run are thrown, as is Quit.
void run_rules(Runtime& runtime, UserProgram& program, const Options& options, Console& console, Tally& tally);

}  // namespace parse::cli
