// The depth limit, and the bounds of each thread's stack.
#include "engine/value/depth.hpp"

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "engine/platform/platform.hpp"
#include "engine/value/error.hpp"
#include "engine/value/setting_names.hpp"

namespace parse {
namespace {

constexpr std::size_t stack_reserve = std::size_t{256} * 1024;

std::atomic<std::size_t> depth_limit = default_max_depth;
constinit thread_local std::size_t open_levels = 0;
constinit thread_local std::uintptr_t stack_floor = 0;

std::uintptr_t floor_of(platform::StackBounds bounds) {
  return bounds.lowest + std::min(stack_reserve, bounds.size / 4);
}

// Of a stack whose bounds are unknown, only a little is taken to be left.
[[gnu::noinline]] std::uintptr_t find_stack_floor(std::uintptr_t frame) {
  return floor_of(platform::stack_around(frame).value_or(platform::StackBounds{frame - stack_reserve, stack_reserve}));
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
