// Stacks deep enough for --max-depth, for this thread and for others.
#pragma once

#include <pthread.h>

#include <cstddef>
#include <functional>

namespace parse::cli {

// Call it before the first thread starts.
void tune_allocator_for_threads();

// `work` ends the process. This returns only if the system refuses the stack.
void run_on_deep_stack(std::function<void()> work);

// Only the pages that are touched cost anything.
class DeepStack {
 public:
  // `share` is the number of such stacks that must fit under a limit on the address space.
  explicit DeepStack(std::size_t share);
  ~DeepStack();
  DeepStack(const DeepStack&) = delete;
  DeepStack& operator=(const DeepStack&) = delete;

  // Null if the system refused.
  void* lowest() const;
  std::size_t size() const;

 private:
  void* pages_ = nullptr;
  std::size_t size_ = 0;
};

class DeepThread {
 public:
  // `work` must not throw.
  DeepThread(std::function<void()> work, std::size_t share);
  ~DeepThread();  // waits for the work
  DeepThread(const DeepThread&) = delete;
  DeepThread& operator=(const DeepThread&) = delete;

  // False if the system refused, and the work will not run.
  bool started() const { return started_; }

 private:
  std::function<void()> work_;
  DeepStack stack_;
  pthread_t thread_{};
  bool started_ = false;
};

}  // namespace parse::cli
