// The whole command, from its arguments to its exit status.
#pragma once

#include <string>
#include <vector>

namespace parse::cli {

// Ends the process, without the time that freeing every value would take.
[[noreturn]] void run_command(const std::vector<std::string>& arguments);

}  // namespace parse::cli
