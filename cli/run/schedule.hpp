// The one place that decides whether threads share a run.
#pragma once

#include "cli/load/program.hpp"
#include "cli/run/query_run.hpp"
#include "cli/run/recipe.hpp"

namespace parse::cli {

// Threads start only when so much has been read, with more to come.
inline constexpr std::size_t bytes_before_threads = std::size_t{512} << 10;
// Opening a file counts as so many.
inline constexpr std::size_t work_of_opening = std::size_t{4} << 10;

// A whole input gets helpers from this size.
inline constexpr std::size_t bytes_before_helpers = std::size_t{4} << 20;

struct Schedule {
  std::size_t threads;
  std::string since;
  std::vector<Symbol> sums = {};  // see SharedSums
};

// For a run that turns out to have that much input.
Schedule choose_schedule(Plan& plan, const Recipe& recipe, const Options& options, const UserProgram& program,
                         QueryRun* query);
// How many threads may join in on the run's only input, if that is large and is matched as a whole.
std::size_t count_helpers(const Recipe& recipe, const Options& options);
// What `choose_schedule` gives before anything is read, going by the sizes of the files.
Schedule foresee_schedule(Plan& plan, const Recipe& recipe, const Options& options, const UserProgram& program,
                          QueryRun* query);

// Nothing for a pipe or a compressed file, whose text may be of any size.
std::optional<std::size_t> size_of_text(const std::string& path);

}  // namespace parse::cli
