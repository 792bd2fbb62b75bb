#include "cli/run/schedule.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "engine/platform/platform.hpp"
#include "io/coding/compression.hpp"

namespace parse::cli {
namespace {

// With these two, the pieces in flight and their results stay within a few tens of megabytes.
constexpr std::size_t most_threads = 32;
constexpr std::size_t most_threads_for_records = 12;  // whose pieces are held until their turn
constexpr std::size_t memory_per_thread = std::size_t{8} << 20;
constexpr std::size_t most_copied_data = std::size_t{64} << 20;

bool is_scarce(std::span<const std::string> paths) {
  std::size_t total = 0;
  return std::ranges::all_of(paths, [&](const std::string& path) {
    total += size_of_text(path).value_or(bytes_before_threads) + work_of_opening;
    return total <= bytes_before_threads;
  });
}

Schedule affordable_threads(const Recipe& recipe, const Options& options, std::string since) {
  const std::size_t wanted = std::min(options.threads ? *options.threads : platform::usable_cores(),
                                      recipe.read.holds_records ? most_threads_for_records : most_threads);
  if (wanted == 1) return {1, options.threads ? "-j asks for that" : "there is one core"};
  const std::size_t threads = std::min(wanted, memory_limit() / memory_per_thread);
  if (threads <= 1) return {1, "the limit on memory is low"};
  // Each thread gets a copy of all the words, and there is one more from which those are made.
  if (recipe.data_size > most_copied_data || recipe.data_size * (threads + 1) > memory_limit() / 2)
    return {1, "the words hold too much data to copy"};
  return {threads, std::move(since)};
}

}  // namespace

std::optional<std::size_t> size_of_text(const std::string& path) {
  io::FileStatus status{};
  if (path == standard_input_operand || ::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode))
    return std::nullopt;
  const io::File file = io::File::open(path, O_RDONLY);
  std::array<char, 16> head{};
  const ssize_t size = file ? ::read(file.descriptor(), head.data(), head.size()) : -1;
  if (size < 0) return std::nullopt;
  const io::Compression compression =
      io::detect_compression({head.data(), static_cast<std::size_t>(size)}).value_or(io::Compression::none);
  return compression == io::Compression::none ? std::optional(static_cast<std::size_t>(status.st_size)) : std::nullopt;
}

Schedule choose_schedule(Plan& plan, const Recipe& recipe, const Options& options, const UserProgram& program,
                         QueryRun* query) {
  const bool several_inputs = options.has_several_inputs();
  if (recipe.read.whole && !several_inputs) return {1, "one input is matched as a whole"};
  if (recipe.settings.streams_lists) return {1, "one document is matched from its start"};
  const CodeScan end = program.scan_end();
  // Only the pieces of one input can be run again, and a query may read any word.
  const std::vector<Symbol> sums = several_inputs || query != nullptr ? std::vector<Symbol>() : plan.sums();
  const Answer independent = plan.is_independent(several_inputs, &end, sums);
  if (!independent.yes) return {1, independent.since};
  if (query != nullptr) {
    if (std::string obstacle = query->obstacle_to_threads(end); !obstacle.empty()) return {1, std::move(obstacle)};
    if (recipe.max_count) return {1, "-m counts the records that pass"};
    if (recipe.prints && !query->request().unique.empty()) return {1, "what code prints goes between the rows"};
  }
  if (recipe.declaration && !recipe.declaration->is_independent())
    return {1, "the rule that finds the encoding depends on earlier inputs"};
  if (recipe.printed == PrintChoice::tree) return {1, "trees are written by one thread"};
  if (recipe.printed == PrintChoice::annotation) return {1, "annotations are written by one thread"};
  if (recipe.prints && recipe.rewrites()) return {1, "what code prints goes between the edited lines"};

  Schedule schedule = affordable_threads(recipe, options, independent.since);
  schedule.sums = sums;
  return schedule;
}

std::size_t count_helpers(const Recipe& recipe, const Options& options) {
  return recipe.read.whole && !options.has_several_inputs() ? affordable_threads(recipe, options, "").threads - 1 : 0;
}

Schedule foresee_schedule(Plan& plan, const Recipe& recipe, const Options& options, const UserProgram& program,
                          QueryRun* query) {
  Schedule schedule = choose_schedule(plan, recipe, options, program, query);
  if (options.recursive) return schedule;
  const std::size_t helpers = count_helpers(recipe, options);
  if (helpers > 0 && size_of_text(options.files.front()) >= bytes_before_helpers && plan.can_be_scouted())
    return {helpers + 1, "they can run its loops ahead of the first"};
  // By the time that the last whole input has been read, nothing is left to share.
  const auto counted = std::span(options.files).first(options.files.size() - (recipe.read.whole ? 1 : 0));
  return schedule.threads > 1 && is_scarce(counted) ? Schedule{1, "the input is small"} : schedule;
}

}  // namespace parse::cli
