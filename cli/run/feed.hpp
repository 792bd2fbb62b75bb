// Opens the files in turn and reads them into jobs.
#pragma once

#include <mutex>

#include "cli/report/progress.hpp"
#include "cli/run/job_queue.hpp"
#include "cli/run/schedule.hpp"

namespace parse::cli {

std::string input_name(const std::string& path);

// Any thread may use it.
class Feed {
 public:
  Feed(std::vector<std::string> paths, const Recipe& recipe, JobQueue& queue, Console& console);

  // A job with a piece or a failure, or with neither if it was cancelled. Null when nothing is left.
  Job* next();

  // Whether so much has been read, with more to come, that threads will pay.
  bool is_plentiful() const { return bytes_read_ >= bytes_before_threads && !exhausted_; }
  Progress progress();

 private:
  void start_input();
  void open_file(InputRun& input);
  void read_piece(Job& job);

  const std::vector<std::string> paths_;
  const Recipe& recipe_;
  JobQueue& queue_;
  Console& console_;

  std::mutex reading_mutex_;
  std::shared_ptr<InputRun> current_;  // if it has more pieces
  std::size_t next_path_ = 0;
  std::size_t next_byte_ = 0;
  std::atomic<std::size_t> bytes_read_ = 0;
  std::atomic<bool> exhausted_ = false;

  std::mutex progress_mutex_;
  std::weak_ptr<const InputRun> latest_;
};

}  // namespace parse::cli
