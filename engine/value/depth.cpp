// The depth limit, and the bounds of each thread's stack.
#include "engine/value/depth.hpp"

#include <pthread.h>
#include <sys/auxv.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "engine/value/error.hpp"
#include "engine/value/setting_names.hpp"

namespace parse {
namespace {

constexpr std::size_t stack_reserve = std::size_t{256} * 1024;
constexpr std::size_t largest_main_stack = std::size_t{1} << 30;

std::atomic<std::size_t> depth_limit = default_max_depth;
constinit thread_local std::size_t open_levels = 0;
constinit thread_local std::uintptr_t stack_floor = 0;

struct StackBounds {
  std::uintptr_t lowest = 0;
  std::size_t size = 0;
};

// The kernel puts the program's name at the top of the first stack. Asking pthreads would read /proc at start-up.
StackBounds main_stack() {
  rlimit limit{};
  const std::uintptr_t top = getauxval(AT_EXECFN);
  if (top == 0 || getrlimit(RLIMIT_STACK, &limit) != 0) return {};
  const std::size_t size = std::min<std::size_t>({limit.rlim_cur, largest_main_stack, top});
  return {top - size, size};
}

StackBounds thread_stack(std::uintptr_t frame) {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {frame - stack_reserve, stack_reserve};
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<std::uintptr_t>(lowest), size};
}

std::uintptr_t floor_of(StackBounds bounds) { return bounds.lowest + std::min(stack_reserve, bounds.size / 4); }

[[gnu::noinline]] std::uintptr_t find_stack_floor(std::uintptr_t frame) {
  StackBounds bounds = main_stack();
  if (frame - bounds.lowest >= bounds.size) bounds = thread_stack(frame);
  return floor_of(bounds);
}

}  // namespace

void set_max_depth(std::size_t depth) { depth_limit.store(depth, std::memory_order_relaxed); }

std::size_t max_depth() { return depth_limit.load(std::memory_order_relaxed); }

std::size_t stack_room() {
  const auto frame = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  if (stack_floor == 0) stack_floor = find_stack_floor(frame);
  return frame > stack_floor ? frame - stack_floor : 0;
}

void set_stack(const void* lowest, std::size_t size) {
  stack_floor = floor_of({reinterpret_cast<std::uintptr_t>(lowest), size});
}

std::size_t& current_depth() { return open_levels; }

void throw_too_deep(std::string_view what, SourceLocation location) {
  throw Error(ErrorKind::limit, "stack-overflow",
              "nested too deeply in " + std::string(what) + " (" + std::string(setting_names.depth_limit) + " is " +
                  std::to_string(max_depth()) + ")",
              location);
}

DepthGuard::DepthGuard(std::string_view what, SourceLocation location) {
  if (open_levels >= max_depth() || stack_room() == 0) throw_too_deep(what, location);
  ++open_levels;
}

DepthGuard::~DepthGuard() { --open_levels; }

}  // namespace parse
