// Hints at rules that are valid, but hardly do what was meant.
#pragma once

#include "cli/report/report.hpp"
#include "engine/rules/rule_scan.hpp"

namespace parse::cli {

std::vector<Report> doubts_about(Runtime& runtime, const RuleScan& scan);

}  // namespace parse::cli
