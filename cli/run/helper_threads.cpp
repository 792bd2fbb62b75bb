#include "cli/run/helper_threads.hpp"

#include <list>

#include "engine/scan/bytes.hpp"

namespace parse::cli {
namespace {

// Some work is lost at each end of a stretch, and at most one stretch a thread where they meet.
std::size_t stretch_size_for(std::size_t size, std::size_t threads) {
  constexpr std::size_t stretches_per_thread = 12;
  return std::clamp(size / threads / stretches_per_thread, std::size_t{256} << 10, std::size_t{8} << 20);
}

std::shared_ptr<void> start_threads(std::size_t count, const std::function<void()>& work) {
  const auto threads = std::make_shared<std::list<DeepThread>>();
  while (threads->size() < count && threads->emplace_back(work, 2 * (count + 2)).started()) continue;
  return threads;
}

}  // namespace

HelperThreads::HelperThreads(Job& job, std::size_t count)
    : job_(job),
      count_(count),
      helpers_{stretch_size_for(job.piece->text().size(), count + 1), std::bind_front(start_threads, count)} {}

bool HelperThreads::find_stray_line() {
  // The piece is all of its input, so this reads nothing else and cannot fail.
  const auto find = [&job = job_, text = job_.piece->text(), separator = job_.piece->separator()] {
    if (const std::size_t valid = find_stray_byte(text); valid < text.size())
      job.stray_line = 1 + count_byte(text.substr(0, valid), separator);
  };
  return checker_.emplace(find, 2 * (count_ + 2)).started();
}

}  // namespace parse::cli
