// How a matcher's run over some rules ended.
#pragma once

#include <cstdint>

namespace parse {

enum class Verdict : std::uint8_t {
  failed,
  matched,
  broke,      // matched, and `break` ends the loop over the rules
  abandoned,  // failed after `commit`, so nothing else may be tried
};

}  // namespace parse
