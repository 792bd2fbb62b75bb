// The limit on depth, and the guard that meets it before the machine's stack ends.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/value/source.hpp"

namespace parse {

inline constexpr std::size_t default_max_depth = 100'000;

// One limit serves the whole process.
void set_max_depth(std::size_t depth);
std::size_t max_depth();

// Bytes of this thread's stack that may still be used, less a reserve for calls that do not recurse.
std::size_t stack_room();

// For a thread that has moved to a stack of its own, which the system does not know of.
void set_stack(const void* lowest, std::size_t size);

// The levels that are open on this thread. The matchers add their nested rules while a paren runs.
std::size_t& current_depth();

// `what` names the thing that nests, as in "rule expr" or "brackets". The message names the limit.
[[noreturn]] void throw_too_deep(std::string_view what, SourceLocation location = {});

// One level of a recursive function. Throws Error at the depth limit or near the end of the stack.
class DepthGuard {
 public:
  explicit DepthGuard(std::string_view what, SourceLocation location = {});
  ~DepthGuard();
  DepthGuard(const DepthGuard&) = delete;
  DepthGuard& operator=(const DepthGuard&) = delete;
};

}  // namespace parse
