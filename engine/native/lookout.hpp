// How the loops of compiled rules talk to the threads that look ahead in one large input. See match/scouts.hpp.
#pragma once

#include <cstddef>

namespace parse::native {

class Lookout {
 public:
  // Between two passes of a loop, once the position has reached `next_report`. Gives the position at which the loop
  // goes on, or `no_match` to abandon the attempt. `depth_left` is for named rules.
  virtual std::size_t between_passes(std::size_t loop, std::size_t position, std::size_t depth_left) = 0;

  std::size_t next_report = 0;
  std::size_t chosen_loop = 0;  // rules that were compiled for a scout make one pass of this loop

 protected:
  ~Lookout() = default;
};

}  // namespace parse::native
