// Hints at rules that are valid, but hardly do what was meant.
#pragma once

#include "cli/report/report.hpp"
#include "engine/rules/rule_scan.hpp"

namespace parse::cli {

// Whether they are just values that match no text, such as 10.0.0.1 or TODO:, which surely lack their quotes.
bool are_unquoted(const Value& rules);

std::vector<Report> doubts_about(Runtime& runtime, const RuleScan& scan);

}  // namespace parse::cli
