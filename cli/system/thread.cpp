// Reserves large stacks, and runs work on them.
#include "cli/system/thread.hpp"

#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <algorithm>
#include <limits>

#include "cli/system/resources.hpp"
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

// A kernel may queue a new thread behind its maker, and take milliseconds to move it to an idle core.
bool start_elsewhere(pthread_attr_t& attributes, cpu_set_t& allowed) {
  const int here = sched_getcpu();
  if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return false;
  cpu_set_t others = allowed;
  CPU_CLR(here, &others);
  return CPU_COUNT(&others) > 0 && pthread_attr_setaffinity_np(&attributes, sizeof others, &others) == 0;
}

}  // namespace

void tune_allocator_for_threads() {
#ifdef __GLIBC__
  // The heap of any thread but the first would grow by one page for each system call.
  mallopt(M_TOP_PAD, 4 * megabyte);
  // That fixes the threshold for mapping, which must then be high enough for the buffers of pieces to be reused.
  mallopt(M_MMAP_THRESHOLD, 2 * megabyte);
  // Each further heap reserves 64 MB of addresses.
  if (address_space_limit() != std::numeric_limits<std::size_t>::max()) mallopt(M_ARENA_MAX, 1);
#endif
}

DeepStack::DeepStack(std::size_t share) {
  for (std::size_t size = wanted_stack(share); size >= smallest_stack; size /= 2) {
    size_ = size / megabyte * megabyte;
    void* pages = mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (pages == MAP_FAILED) continue;
    pages_ = pages;
    mprotect(pages, guard_size, PROT_NONE);
    // Clearing a huge page would take longer than a short run does.
    madvise(pages, size_, MADV_NOHUGEPAGE);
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
  cpu_set_t allowed;
  const bool confined = start_elsewhere(attributes, allowed);
  const auto run = [](void* pending) -> void* {
    (*static_cast<std::function<void()>*>(pending))();
    return nullptr;
  };
  started_ = pthread_create(&thread_, &attributes, run, &work_) == 0;
  if (started_ && confined) pthread_setaffinity_np(thread_, sizeof allowed, &allowed);
  pthread_attr_destroy(&attributes);
}

DeepThread::~DeepThread() {
  if (started_) pthread_join(thread_, nullptr);
}

// Moving this thread to the new stack is quicker than starting another, but sanitizers cannot follow it there.
void run_on_deep_stack(std::function<void()> work) {
#if defined(__GLIBC__) && !defined(PARSE_SANITIZED)
  static std::function<void()>* pending = nullptr;
  const DeepStack stack(1);
  ucontext_t context;
  if (stack.lowest() == nullptr || getcontext(&context) != 0) return;
  context.uc_stack = {.ss_sp = stack.lowest(), .ss_flags = 0, .ss_size = stack.size()};
  context.uc_link = nullptr;
  pending = &work;
  makecontext(
      &context, [] { (*pending)(); }, 0);
  set_stack(stack.lowest(), stack.size());
  setcontext(&context);
#else
  const DeepThread thread(std::move(work), 1);
#endif
}

}  // namespace parse::cli
