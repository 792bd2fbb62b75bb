// What fuzz targets share: the limits that they run under, and a way to fail.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "engine/value/depth.hpp"
#include "engine/value/error.hpp"
#include "engine/value/heap.hpp"
#include "engine/value/memory.hpp"

namespace parse::fuzz {

inline void require(bool holds, const char* claim, std::string_view evidence = "") {
  if (holds) return;
  std::fprintf(stderr, "failed: %s\n%.*s\n", claim, static_cast<int>(evidence.size()), evidence.data());
  std::abort();
}

// Runs a check on one input. Meeting a limit is a fair outcome; any other Error that escapes is a finding.
inline int within_limits(const std::uint8_t* data, std::size_t size, void (*check)(std::string_view),
                         void (*collect)() = collect_cycles) {
  set_max_depth(500);
  set_memory_limit(std::size_t{256} << 20);
  try {
    check({reinterpret_cast<const char*>(data), size});
  } catch (const Error& error) {
    require(error.kind() == ErrorKind::limit, error.what());
  }
  collect();
  return 0;
}

}  // namespace parse::fuzz
