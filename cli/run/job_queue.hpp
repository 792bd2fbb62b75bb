// Keeps jobs in order. The oldest has the turn: only its thread touches the output.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <vector>

#include "cli/run/job.hpp"

namespace parse::cli {

class JobQueue {
 public:
  // How many jobs may be open, where several light ones count as one. This is what bounds the memory.
  void set_capacity(std::size_t capacity);
  std::size_t capacity() const { return capacity_; }

  // Waits for the earliest job that goes on with an input, or with `may_begin` for room for a new one, which has no
  // input yet. Gives null once the queue is stopped, or nothing is left.
  Job* take(bool may_begin);
  // Its piece has been read. If that was not the last, a job for the next takes its place right behind it.
  void end_reading(const Job& job);
  bool has_turn(const Job& job);
  // Throws JobCancelled if the queue is stopped.
  void await_turn(const Job& job);
  // Never waits for the turn: whichever thread finishes the oldest job commits those that are ready behind it.
  // So `commit` is called for each job in order, and never on two threads at once.
  void finish(Job& job, const std::function<void(Job&)>& commit);
  void stop();

 private:
  Job& insert(std::size_t index);

  std::mutex mutex_;
  std::condition_variable advanced_;
  std::deque<std::unique_ptr<Job>> open_;
  std::vector<JobBuffers> spare_buffers_;
  std::atomic<std::size_t> capacity_ = 1;
  std::size_t reading_ = 0;
  bool stopped_ = false;
};

}  // namespace parse::cli
