// Keeps jobs in order. The oldest has the turn: only its thread touches the output.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <vector>

#include "cli/run/job.hpp"

namespace parse {

class JobQueue {
 public:
  // `commit` is called for each finished job, in order and never on two threads at once.
  explicit JobQueue(std::function<void(Job&)> commit) : commit_(std::move(commit)) {}

  // How many jobs may be open. This is what bounds the memory.
  void set_capacity(std::size_t capacity);

  // Waits for room. Gives null once the queue is stopped.
  Job* open();
  bool has_turn(const Job& job);
  // Throws JobCancelled if the queue is stopped.
  void await_turn(const Job& job);
  // Never waits for the turn: whichever thread finishes the oldest job commits those that are ready behind it.
  void finish(Job& job);
  void stop();

 private:
  std::function<void(Job&)> commit_;
  std::mutex mutex_;
  std::condition_variable advanced_;
  std::deque<std::unique_ptr<Job>> open_;
  std::vector<JobBuffers> spare_buffers_;
  std::size_t capacity_ = 1;
  bool stopped_ = false;
};

}  // namespace parse
