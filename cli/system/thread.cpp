// Reserves large stacks, and runs work on them.
#include "cli/system/thread.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "cli/system/resources.hpp"
#include "engine/platform/platform.hpp"
#include "engine/value/depth.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20;
constexpr std::size_t stack_per_level = 10 * 1024;
constexpr std::size_t smallest_stack = 2 * megabyte;
constexpr std::size_t guard_size = 64 * 1024;
constexpr std::size_t most_levels = 64 * default_max_depth;

std::size_t wanted_stack(std::size_t share) {
  const std::size_t for_depth = std::clamp(max_depth(), default_max_depth, most_levels) * stack_per_level;
  // Half of the address space is for values, and mapped files need some as well.
  return std::max(std::min(for_depth, address_space_limit() / 4 / share), smallest_stack);
}

void run_on(const DeepStack& stack, const std::function<void()>& work) {
  set_stack(stack.lowest(), stack.size());
  work();
}

// Returns only if the system refuses the stack, or cannot move a thread to it.
void move_to_deep_stack(const std::function<void()>& work) {
  static std::pair<const DeepStack*, const std::function<void()>*> pending;
  const DeepStack stack(1);
  if (stack.lowest() == nullptr) return;
  pending = {&stack, &work};
  platform::continue_on_stack(stack.lowest(), stack.size(), [] { run_on(*pending.first, *pending.second); });
  pending = {};
}

}  // namespace

void tune_allocator_for_threads() {
  platform::tune_allocator_for_threads(address_space_limit() != std::numeric_limits<std::size_t>::max());
}

DeepStack::DeepStack(std::size_t share) {
  const int flags = MAP_PRIVATE | MAP_ANONYMOUS | platform::sparse_mapping_flag();
  for (std::size_t size = wanted_stack(share); size >= smallest_stack; size /= 2) {
    size_ = size / megabyte * megabyte;
    void* pages = mmap(nullptr, size_, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (pages == MAP_FAILED) continue;
    pages_ = pages;
    mprotect(pages, guard_size, PROT_NONE);
    // Clearing a huge page would take longer than a short run does.
    platform::prefer_pages(platform::PageSize::small, pages, size_);
    return;
  }
}

DeepStack::~DeepStack() {
  if (pages_ != nullptr) munmap(pages_, size_);
}

void* DeepStack::lowest() const { return pages_ != nullptr ? static_cast<char*>(pages_) + guard_size : nullptr; }

std::size_t DeepStack::size() const { return size_ - guard_size; }

DeepThread::DeepThread(std::function<void()> work, std::size_t share) : work_(std::move(work)), stack_(share) {
  if (stack_.lowest() == nullptr) return;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack_.lowest(), stack_.size());
  const auto run = [](void* self) -> void* {
    const auto& thread = *static_cast<const DeepThread*>(self);
    run_on(thread.stack_, thread.work_);
    return nullptr;
  };
  started_ = platform::start_thread(thread_, attributes, run, this);
  pthread_attr_destroy(&attributes);
}

DeepThread::~DeepThread() {
  if (started_) pthread_join(thread_, nullptr);
}

// Moving this thread to the new stack is quicker than starting another.
void run_on_deep_stack(std::function<void()> work) {
  move_to_deep_stack(work);
  const DeepThread thread(std::move(work), 1);
}

}  // namespace parse::cli
