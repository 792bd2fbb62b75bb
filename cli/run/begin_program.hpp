// The steps that come before any action on rules or code.
#pragma once

#include <memory>

#include "cli/load/program.hpp"
#include "cli/report/console.hpp"

namespace parse::cli {

// Loads the program into a new runtime, adds what its headers ask for to the options, checks those, and begins it.
std::unique_ptr<UserProgram> begin_program(Runtime& runtime, Options& options, Console& console);

}  // namespace parse::cli
