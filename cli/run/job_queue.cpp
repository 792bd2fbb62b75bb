// Passes the turn from job to job. No thread takes a job while an earlier one waits for a thread, so the oldest is
// never left without one while all the others wait for their turn.
#include "cli/run/job_queue.hpp"
#include <algorithm>

namespace parse::cli {

void JobQueue::set_capacity(std::size_t capacity) {
  const std::lock_guard lock(mutex_);
  capacity_ = capacity;
}

Job& JobQueue::insert(std::size_t index) {
  Job& job = **open_.insert(open_.begin() + static_cast<std::ptrdiff_t>(index), std::make_unique<Job>());
  if (!spare_buffers_.empty()) {
    job.buffers = std::move(spare_buffers_.back());
    spare_buffers_.pop_back();
  }
  return job;
}

Job* JobQueue::take(bool may_begin) {
  std::unique_lock lock(mutex_);
  for (; !stopped_; advanced_.wait(lock)) {
    const auto waiting = std::ranges::find(open_, false, &Job::is_taken);
    if (waiting == open_.end() && !may_begin) {
      if (reading_ == 0) break;
    } else if (const auto index = static_cast<std::size_t>(waiting - open_.begin()); index < capacity_) {
      Job& job = waiting != open_.end() ? **waiting : insert(index);
      job.is_taken = true;
      ++reading_;
      return &job;
    }
  }
  return nullptr;
}

void JobQueue::end_reading(const Job& job) {
  const std::lock_guard lock(mutex_);
  --reading_;
  if (job.piece && !job.piece->last()) {
    const auto place = std::ranges::find(open_, &job, &std::unique_ptr<Job>::get);
    Job& next = insert(static_cast<std::size_t>(place - open_.begin()) + 1);
    next.is_taken = false;
    next.input = job.input;
    next.first_byte = job.first_byte + job.piece->saved().size();
  }
  advanced_.notify_all();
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
