// Passes the turn from job to job.
#include "cli/run/job_queue.hpp"

namespace parse::cli {

void JobQueue::set_capacity(std::size_t capacity) {
  const std::lock_guard lock(mutex_);
  capacity_ = capacity;
}

Job* JobQueue::open() {
  auto job = std::make_unique<Job>();
  std::unique_lock lock(mutex_);
  advanced_.wait(lock, [&] { return stopped_ || open_.size() < capacity_; });
  if (stopped_) return nullptr;
  if (!spare_buffers_.empty()) {
    job->buffers = std::move(spare_buffers_.back());
    spare_buffers_.pop_back();
  }
  return open_.emplace_back(std::move(job)).get();
}

bool JobQueue::has_turn(const Job& job) {
  const std::lock_guard lock(mutex_);
  return !stopped_ && open_.front().get() == &job;
}

void JobQueue::await_turn(const Job& job) {
  std::unique_lock lock(mutex_);
  advanced_.wait(lock, [&] { return stopped_ || open_.front().get() == &job; });
  if (stopped_) throw JobCancelled();
}

void JobQueue::finish(Job& job, const std::function<void(Job&)>& commit) {
  std::unique_lock lock(mutex_);
  job.done = true;
  if (open_.front().get() != &job) return;
  while (!stopped_ && !open_.empty() && open_.front()->done) {
    Job& oldest = *open_.front();
    lock.unlock();
    commit(oldest);
    // Unmapping a file takes too long to do under the lock.
    oldest.piece.reset();
    oldest.input.reset();
    oldest.guess.reset();
    lock.lock();
    // What a cancelled job left in its buffers must not reach another.
    if (!oldest.buffered) spare_buffers_.push_back(std::move(oldest.buffers));
    open_.pop_front();
    advanced_.notify_all();
  }
}

void JobQueue::stop() {
  const std::lock_guard lock(mutex_);
  stopped_ = true;
  advanced_.notify_all();
}

}  // namespace parse::cli
