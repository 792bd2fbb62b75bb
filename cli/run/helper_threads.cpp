#include "cli/run/helper_threads.hpp"

#include <list>

namespace parse::cli {
namespace {

// Some work is lost at each end of a stretch, and at most one stretch a thread where they meet.
std::size_t stretch_size_for(std::size_t size, std::size_t threads) {
  constexpr std::size_t stretches_per_thread = 12;
  return std::clamp(size / threads / stretches_per_thread, std::size_t{256} << 10, std::size_t{8} << 20);
}

// Beside the helpers run the first thread and the one that looks for stray bytes.
std::size_t stack_share(std::size_t helpers) { return 2 * (helpers + 2); }

std::shared_ptr<void> start_threads(std::size_t count, const std::function<void()>& work) {
  const auto threads = std::make_shared<std::list<DeepThread>>();
  while (threads->size() < count && threads->emplace_back(work, stack_share(count)).started()) continue;
  return threads;
}

}  // namespace

HelperThreads::HelperThreads(Job& job, std::size_t count)
    : job_(job),
      count_(count),
      helpers_{stretch_size_for(job.piece->text().size(), count + 1), std::bind_front(start_threads, count)} {}

bool HelperThreads::find_stray_line() {
  // The piece is all of its input, so this reads nothing else and cannot fail.
  const auto find = [&job = job_] { job.stray_line = job.piece->first_stray_line(); };
  return checker_.emplace(find, stack_share(count_)).started();
}

}  // namespace parse::cli
