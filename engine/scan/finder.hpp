// Vector search for a byte of a set, or for any of several shapes.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/scan/kernels.hpp"
#include "engine/value/char_set.hpp"

namespace parse {

SetTables set_tables(const ByteSet& set);

// A set of bytes for each offset. Literals in either case, and runs of sets such as a date, are all shapes.
using Shape = std::vector<ByteSet>;

// A guess at the share of positions in ordinary text where one of the shapes begins.
double expected_rate(std::span<const Shape> shapes);

class Finder {
 public:
  // No shape is empty. Shapes that are alike should be adjacent, since neighbours share their tests.
  explicit Finder(std::span<const Shape> shapes, const Kernels& chosen = kernels());

  // The first position from `from` where a shape may begin, or the size. Beyond 64 shapes, it may be a false alarm.
  std::size_t find(std::string_view bytes, std::size_t from) const { return find_(teddy_, bytes, from); }

 private:
  Teddy teddy_;
  decltype(Kernels::find_fingerprint) find_;
};

// The same as `find`, but in text never a position inside a character. `from` is not inside one.
std::size_t find_element(const Finder& finder, std::string_view bytes, std::size_t from, bool binary);

}  // namespace parse
