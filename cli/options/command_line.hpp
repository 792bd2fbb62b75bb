// Arguments to options.
#pragma once

#include <string>
#include <vector>

#include "cli/options/options.hpp"

namespace parse::cli {

// `arguments` leaves out the program's name. Throws UsageError.
Options read_command_line(const std::vector<std::string>& arguments);

}  // namespace parse::cli
