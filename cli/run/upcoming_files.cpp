#include "cli/run/upcoming_files.hpp"

#include "cli/system/brief_lock.hpp"

namespace parse::cli {
namespace {

// Each may hold its folder open.
constexpr std::size_t most_upcoming = 128;

io::WalkOptions walk_options(const Options& options) {
  return {options.recursive, options.hidden,  options.no_ignore,          options.rewrites(),
          options.include,   options.exclude, options.backup.value_or("")};
}

}  // namespace

UpcomingFiles::UpcomingFiles(const Options& options) : walker_(options.files, walk_options(options)) {}

bool UpcomingFiles::add_one() {
  std::optional<io::FoundFile> found = walker_.next();
  has_ended_ = !found;
  if (!found) return false;
  const auto lock = brief_lock(files_mutex_);
  files_.push_back(std::move(*found));
  ++count_;
  return true;
}

bool UpcomingFiles::has_more() {
  if (count_ > 0) return true;
  const std::lock_guard lock(walk_mutex_);
  return count_ > 0 || add_one();
}

io::FoundFile UpcomingFiles::take() {
  const auto lock = brief_lock(files_mutex_);
  io::FoundFile first = std::move(files_.front());
  files_.pop_front();
  --count_;
  return first;
}

void UpcomingFiles::walk_ahead() {
  if (has_ended_ || count_ > most_upcoming / 2) return;
  const std::unique_lock lock(walk_mutex_, std::try_to_lock);
  // When the walk falls behind, a second thread helps with it.
  if (!lock) return count_ < most_upcoming / 8 ? walker_.read_ahead() : void();
  for (std::size_t added = 0; added < most_upcoming / 2 && add_one();) ++added;
}

}  // namespace parse::cli
