// Hints at the mistakes that come naturally to a user of grep and sed. Each names its cure.
#pragma once

#include "cli/options/options.hpp"
#include "cli/report/status.hpp"

namespace parse::cli {

std::vector<Report> hints_after_run(const Options& options, const Tally& tally);

// For a run over lines that matched none, though the rules match a part of this one.
Report near_miss_hint(const Options& options, const std::string& input, std::size_t line, bool is_prefix);
// For the report of a mismatch.
std::string short_match_note(const Options& options, const std::string& path, bool advises);

}  // namespace parse::cli
