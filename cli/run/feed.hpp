// Opens the files in turn and reads them into jobs.
#pragma once

#include <mutex>

#include "cli/report/progress.hpp"
#include "cli/run/job_queue.hpp"
#include "cli/run/schedule.hpp"
#include "cli/run/upcoming_files.hpp"

namespace parse::cli {

// Any thread may use it.
class Feed {
 public:
  Feed(const Options& options, const Recipe& recipe, JobQueue& queue, Console& console);

  // A job with a piece or a failure, or with neither if it was cancelled or its file is left out. Null when nothing is
  // left. `finder` is the calling thread's, if lines are long.
  Job* next(LongLineFinder* finder);

  // Whether so much has been read, with more to come, that threads will pay.
  bool is_plentiful() const { return work_done_ >= bytes_before_threads && !exhausted_; }
  // Once it is known that threads run, they also walk ahead.
  void share_walk() { shares_walk_ = true; }
  Progress progress();

 private:
  Job* take_job();
  void open_file(const Job& job);
  void read_piece(Job& job);

  const Options& options_;
  const Recipe& recipe_;
  JobQueue& queue_;
  Console& console_;

  std::mutex taking_mutex_;
  UpcomingFiles upcoming_;
  std::size_t inputs_ = 0;
  std::atomic<bool> has_upcoming_ = true;
  std::atomic<bool> shares_walk_ = false;
  std::atomic<std::size_t> work_done_ = 0;
  std::atomic<bool> exhausted_ = false;

  std::mutex progress_mutex_;
  std::weak_ptr<const InputRun> latest_;
};

}  // namespace parse::cli
