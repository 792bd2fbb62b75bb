// What the editor's tasks do. Each reads its options from the arguments of the command, as a run of that would.
#pragma once

#include <string>
#include <vector>

#include "cli/live/shown_input.hpp"
#include "cli/live/task.hpp"
#include "cli/options/options.hpp"

namespace parse::cli::live {

// The options of a command that prints a diff in place of editing.
Options options_for_preview(const std::vector<std::string>& arguments);

// Runs the command on all of the input: the start of its output and reports, its first fault, and a summary.
void send_results(const std::vector<std::string>& arguments, const ShownInput& input, const Send& send);

// The excerpt at an offset, and then the inks that light its matches. Without arguments, or if they are faulty, it is
// read as `given` says.
void send_lit_excerpt(const std::vector<std::string>& arguments, const Options& given, const ShownInput& input,
                      std::size_t offset, const Send& send);

}  // namespace parse::cli::live
