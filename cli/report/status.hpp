// What happened in a run, and the one place where that becomes an exit status.
#pragma once

#include <optional>

#include "cli/report/report.hpp"
#include "engine/value/source.hpp"

namespace parse::cli {

struct Tally {
  bool needs_every_input = true;  // as in validation; otherwise one match is enough, as in grep
  bool some_matched = false;
  bool some_failed = false;
  bool some_error = false;
  bool fails_by_refusal = false;  // a query needs a record that passes, and none that the grammar refused
  bool input_remains = false;
  std::size_t results = 0;        // of the inputs that have ended
  SourceLocation fault_in_rules;  // of an error, or of a word that has no value
  std::vector<Report> doubts;     // about rules that run, but hardly as they were meant to
  std::optional<int> quit;
};

// The reader of the output went away. A search has then given all that was wanted, but a check has no verdict.
inline void note_closed_pipe(Tally& tally) {
  if (!tally.input_remains) return;
  tally.some_matched = true;
  if (tally.needs_every_input && !tally.some_failed) tally.some_error = true;
}

inline int exit_status(const Tally& tally) {
  if (tally.quit.value_or(0) != 0) return *tally.quit;
  if (tally.some_error) return 2;
  if (tally.quit) return 0;
  if (tally.fails_by_refusal && tally.some_failed) return 1;
  return (tally.needs_every_input ? !tally.some_failed : tally.some_matched) ? 0 : 1;
}

}  // namespace parse::cli
