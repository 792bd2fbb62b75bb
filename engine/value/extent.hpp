// A run of offsets.
#pragma once

#include <cstddef>

namespace parse {

struct Extent {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t size() const { return end - begin; }
  bool operator==(const Extent&) const = default;
};

}  // namespace parse
