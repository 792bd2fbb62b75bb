// Rules out the lines that cannot hold a match of a pattern, several times faster than RE2 does.
//
// A deterministic automaton waits for each step before it can take the next. Lines are independent, so this one goes
// through several stretches of them at once. It may let too much through: it ignores assertions, takes any bytes beyond
// ASCII for any character there, and accepts where it would need too many states.
#pragma once

#include <string_view>

#include "engine/patterns/outline.hpp"
#include "engine/value/extent.hpp"

namespace parse {

// It belongs to one thread.
class LineSieve {
 public:
  LineSieve(const Outline& outline, bool binary);

  // False if it would let every line through.
  bool is_useful() const { return !steps_.empty(); }
  void begin_piece() { sifted_ = {}; }
  // A position in the first line from `from` that may hold a match, or the size. A line begins at `from`.
  std::size_t find_line(std::string_view lines, std::size_t from);

 private:
  using State = std::uint8_t;

  void sift(std::string_view lines);

  std::vector<State> steps_;  // for each state and byte
  Extent sifted_;
  std::vector<State> states_;  // after each of those bytes
};

}  // namespace parse
