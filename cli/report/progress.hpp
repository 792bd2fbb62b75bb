// The progress line of a long run.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "cli/report/console.hpp"
#include "io/input/input.hpp"

namespace parse::cli {

struct Progress {
  std::string name;
  std::size_t file = 0;   // from 1
  std::size_t files = 0;  // or 0 if that is not known
  io::ReadProgress read;
};

std::string progress_text(const Progress& progress, std::size_t seconds);

// Draws from a thread of its own, since one match may take all of the time. It erases the line when it ends.
class ProgressLine {
 public:
  // Whether standard error is a terminal that neither the results nor the typing of input go to.
  static bool is_wanted(const Options& options, bool writes_at_end);

  ProgressLine(Console& console, std::function<Progress()> measure);
  ~ProgressLine();

 private:
  void draw_until_stopped();

  Console& console_;
  std::function<Progress()> measure_;
  std::mutex mutex_;
  std::condition_variable stop_;
  bool stopped_ = false;
  std::thread thread_;
};

}  // namespace parse::cli
