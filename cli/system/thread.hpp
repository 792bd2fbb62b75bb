// A thread with a stack deep enough for --max-depth.
#pragma once

#include <pthread.h>

#include <cstddef>
#include <functional>

namespace parse {

// Call it before the first thread starts.
void tune_allocator_for_threads();

class DeepThread {
 public:
  // `share` is the number of such threads that must fit under a limit on the address space. `work` must not throw.
  DeepThread(std::function<void()> work, std::size_t share);
  ~DeepThread();  // waits for the work
  DeepThread(const DeepThread&) = delete;
  DeepThread& operator=(const DeepThread&) = delete;

  // False if the system refused, and the work will not run.
  bool started() const { return started_; }

 private:
  bool reserve_stack(std::size_t size);

  std::function<void()> work_;
  void* stack_ = nullptr;
  std::size_t stack_size_ = 0;
  pthread_t thread_{};
  bool started_ = false;
};

}  // namespace parse
