#include "engine/scan/finder_cursor.hpp"

#include <bit>

namespace parse {
namespace {

constexpr std::size_t near = 512;
constexpr std::size_t finds_for_dense = 4;

}  // namespace

// The first confirmed mark from a position in the window, or `nowhere`.
inline std::size_t FinderCursor::next_marked(std::size_t from) const {
  std::size_t word = (from - first_marked_) / 64;
  std::uint64_t bits = marks_.words[word] & ~std::uint64_t{0} << (from - first_marked_) % 64;
  std::uint64_t later_words = marks_.used_words & ~std::uint64_t{1} << word;
  while (bits != 0 || later_words != 0) {
    // Without a branch, since it goes either way.
    const auto next_word = static_cast<std::size_t>(std::countr_zero(later_words | std::uint64_t{1} << 63U));
    const std::uint64_t moves_on = bits == 0 ? ~std::uint64_t{0} : 0;
    word += (next_word - word) & moves_on;
    bits |= marks_.words[word] & moves_on;
    later_words &= later_words + moves_on;
    const std::size_t candidate = first_marked_ + 64 * word + static_cast<std::size_t>(std::countr_zero(bits));
    if (finder_->begins_at(piece_, candidate)) return candidate;
    bits &= bits - 1;
  }
  return nowhere;
}

std::size_t FinderCursor::search(std::size_t from) {
  for (const std::size_t start = from;; from = first_marked_ + Marks::positions) {
    if (from - first_marked_ >= Marks::positions) {
      if (from - start >= Marks::positions) near_finds_ = 0;
      if (near_finds_ < finds_for_dense || !finder_->mark(piece_, from, marks_)) break;
      first_marked_ = from;
    }
    if (const std::size_t found = next_marked(from); found != nowhere) return found;
  }
  const std::size_t found = finder_->find(piece_, from);
  near_finds_ = found - from < near ? near_finds_ + 1 : 0;
  return found;
}

}  // namespace parse
