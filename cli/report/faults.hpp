// Errors and mismatches as reports.
#pragma once

#include <exception>

#include "cli/report/report.hpp"
#include "engine/interface/sink.hpp"

namespace parse::cli {

// `input` names the input that was being matched, if one was.
Report error_report(const std::exception& error, const std::string& input = {}, std::optional<std::size_t> line = {});

// What lies at the spot of text or binary input, for "found ...": in text, up to where it parts from the `literals`.
std::string describe_found(const Spot& spot, std::span<const std::string> literals);

// `hides_outermost` leaves the top rule out of the list of rules, unless it is the only one.
Report mismatch_report(const Mismatch& mismatch, std::string_view found, bool hides_outermost);
Report carriage_return_hint();
Report wide_text_warning(const std::string& input, std::string_view encoding);
Report stray_bytes_warning(const std::string& input, std::optional<std::size_t> line);

}  // namespace parse::cli
