// Reserves a large stack, of which only the pages that are touched cost anything, and starts a thread on it.
#include "cli/system/thread.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <limits>

#include "cli/system/resources.hpp"
#include "engine/value/depth.hpp"

namespace parse {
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

void* run_work(void* work) {
  (*static_cast<std::function<void()>*>(work))();
  return nullptr;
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

DeepThread::DeepThread(std::function<void()> work, std::size_t share) : work_(std::move(work)) {
  for (std::size_t size = wanted_stack(share); !reserve_stack(size / megabyte * megabyte); size /= 2) {
    if (size < 2 * smallest_stack) return;
  }
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, static_cast<char*>(stack_) + guard_size, stack_size_ - guard_size);
  started_ = pthread_create(&thread_, &attributes, run_work, &work_) == 0;
  pthread_attr_destroy(&attributes);
}

DeepThread::~DeepThread() {
  if (started_) pthread_join(thread_, nullptr);
  if (stack_ != nullptr) munmap(stack_, stack_size_);
}

bool DeepThread::reserve_stack(std::size_t size) {
  void* stack = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (stack == MAP_FAILED) return false;
  stack_ = stack;
  stack_size_ = size;
  mprotect(stack, guard_size, PROT_NONE);
  // Clearing a huge page would take longer than a short run does.
  madvise(stack, size, MADV_NOHUGEPAGE);
  return true;
}

}  // namespace parse
