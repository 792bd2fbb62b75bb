// What --test does.
#pragma once

#include "cli/report/console.hpp"
#include "cli/report/status.hpp"

namespace parse::cli {

// The grammars of -f and -g are loaded together, and each operand by itself.
void run_grammar_tests(const Options& options, Console& console, Tally& tally);

}  // namespace parse::cli
