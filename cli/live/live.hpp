// The full-screen editor of --live.
#pragma once

#include <optional>
#include <string>

#include "cli/options/options.hpp"

namespace parse::cli::live {

// Gives the command that the user accepted, ready for a shell.
std::optional<std::string> edit_rules(const Options& options);

}  // namespace parse::cli::live
