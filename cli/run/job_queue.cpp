// Passes the turn from job to job. No thread takes a job while an earlier one waits for a thread, so the oldest is
// never left without one while all the others wait for their turn.
#include "cli/run/job_queue.hpp"
#include <algorithm>
#include "cli/system/brief_lock.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t light_jobs_in_one = 16;
constexpr std::size_t most_held_by_light_job = std::size_t{32} << 10;
// Each may have a file open, and 1024 is a usual limit.
constexpr std::size_t most_open_jobs = 200;

std::size_t held_by(const Job& job) {
  const JobBuffers& buffers = job.buffers;
  if (buffers.gathering && !buffers.gathering->is_empty() && job.piece && !job.piece->last()) return no_match;
  return (job.piece ? job.piece->saved().size() : 0) + (buffers.writer ? buffers.writer->written() : 0) +
         buffers.prints.text.size() + buffers.rewrite.size();
}

}  // namespace

void JobQueue::set_capacity(std::size_t capacity) {
  const auto lock = brief_lock(mutex_);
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
  auto lock = brief_lock(mutex_);
  for (; !stopped_; advanced_.wait(lock)) {
    std::size_t load = 0;
    auto waiting = open_.begin();
    for (; waiting != open_.end() && (*waiting)->is_taken; ++waiting)
      load += (*waiting)->is_light ? 1 : light_jobs_in_one;
    if (waiting == open_.end() && !may_begin) {
      if (reading_ == 0) break;
    } else if (load < capacity_ * light_jobs_in_one && (waiting != open_.end() || open_.size() < most_open_jobs)) {
      Job& job = waiting != open_.end() ? **waiting : insert(open_.size());
      job.is_taken = true;
      ++reading_;
      return &job;
    }
  }
  return nullptr;
}

void JobQueue::end_reading(const Job& job) {
  const auto lock = brief_lock(mutex_);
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
  const auto lock = brief_lock(mutex_);
  return !stopped_ && open_.front().get() == &job;
}

void JobQueue::await_turn(const Job& job) {
  auto lock = brief_lock(mutex_);
  advanced_.wait(lock, [&] { return stopped_ || open_.front().get() == &job; });
  if (stopped_) throw JobCancelled();
}

void JobQueue::finish(Job& job, const std::function<void(Job&)>& commit) {
  auto lock = brief_lock(mutex_);
  job.done = true;
  job.is_light = held_by(job) <= most_held_by_light_job;
  if (open_.front().get() != &job) return job.is_light ? advanced_.notify_all() : void();
  while (!stopped_ && !open_.empty() && open_.front()->done) {
    Job& oldest = *open_.front();
    lock.unlock();
    commit(oldest);
    // Unmapping a file takes too long to do under the lock.
    oldest.piece.reset();
    oldest.input.reset();
    oldest.guess.reset();
    lock = brief_lock(mutex_);
    // What a cancelled job left in its buffers must not reach another.
    if (!oldest.buffered) spare_buffers_.push_back(std::move(oldest.buffers));
    open_.pop_front();
    advanced_.notify_all();
  }
}

void JobQueue::stop() {
  const auto lock = brief_lock(mutex_);
  stopped_ = true;
  advanced_.notify_all();
}

}  // namespace parse::cli
