// The next few files of the walk. One thread walks on while the others still find some here.
#pragma once

#include <deque>

#include "cli/options/options.hpp"
#include "io/walk/walker.hpp"

namespace parse::cli {

class UpcomingFiles {
 public:
  explicit UpcomingFiles(const Options& options);

  // For one thread at a time. `take` may follow once `has_more` has said so.
  bool has_more();
  io::FoundFile take();

  // For any thread that has no job.
  void walk_ahead();

 private:
  // False at the end of the walk. The caller holds `walk_mutex_`.
  bool add_one();

  std::mutex walk_mutex_;
  io::Walker walker_;
  std::atomic<bool> has_ended_ = false;

  std::mutex files_mutex_;
  std::deque<io::FoundFile> files_;
  std::atomic<std::size_t> count_ = 0;
};

}  // namespace parse::cli
