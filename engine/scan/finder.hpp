// Vector search for a byte of a set, or for any of several shapes.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/scan/kernels.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/utf8.hpp"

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
  std::size_t find(std::string_view bytes, std::size_t from) const {
    return kernels_.find_fingerprint(teddy_, bytes, from);
  }
  bool begins_at(std::string_view bytes, std::size_t position) const { return teddy_.confirms(bytes, position); }
  // Marks candidates for `begins_at` in the window at `from`. False if that is too near the end.
  bool mark(std::string_view bytes, std::size_t from, Marks& marks) const {
    const bool fits = from + Marks::positions + teddy_.columns.size() <= bytes.size();
    if (fits) kernels_.mark_fingerprints(teddy_, bytes, from, marks);
    return fits;
  }

 private:
  Teddy teddy_;
  Kernels kernels_;
};

// The same as `find`, but in text never a position inside a character. `from` is not inside one.
template <typename AnyFinder>
std::size_t find_element(AnyFinder& finder, std::string_view bytes, std::size_t from, bool binary) {
  while (true) {
    const std::size_t found = finder.find(bytes, from);
    if (binary || found == bytes.size() || !is_continuation(bytes[found])) return found;
    from = outside_character(bytes, from, found);
    if (from == found) return found;
  }
}

}  // namespace parse
