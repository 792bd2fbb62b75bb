// Options that cannot go together.
#pragma once

#include "cli/options/options.hpp"

namespace parse::cli {

// Throws UsageError. What a grammar's header switches on must have been added.
void check_conflicts(const Options& options);

}  // namespace parse::cli
