// Values from their literals, and limits that hold for one test.
#pragma once

#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/mold.hpp"

namespace parse::testing {

inline Value literal(std::string_view text) { return read_first(text).value().value; }

inline std::string molded_flat(const Value& value) { return mold(value, {.flat = true}); }

// The message of the Error that the action throws, or "" if it throws none.
template <typename Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

class ScopedLimits {
 public:
  // `room` is memory beyond what is in use now.
  explicit ScopedLimits(std::size_t room, std::size_t depth = default_max_depth) {
    set_memory_limit(memory_in_use() + room);
    set_max_depth(depth);
  }
  ScopedLimits(const ScopedLimits&) = delete;
  ScopedLimits& operator=(const ScopedLimits&) = delete;
  ~ScopedLimits() {
    set_memory_limit(memory_before_);
    set_max_depth(depth_before_);
  }

 private:
  std::size_t memory_before_ = memory_limit();
  std::size_t depth_before_ = max_depth();
};

}  // namespace parse::testing
