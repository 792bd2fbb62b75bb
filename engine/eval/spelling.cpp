// Edit distance between names.
#include "engine/eval/spelling.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace parse {
namespace {

// Longer names get no suggestion, since the distance takes quadratic time.
constexpr std::size_t longest_compared_name = 64;

// Counts insertions, removals, substitutions and swaps of neighbours.
std::size_t spelling_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> older(right.size() + 1);
  std::vector<std::size_t> previous(right.size() + 1);
  std::vector<std::size_t> current(right.size() + 1);
  std::iota(current.begin(), current.end(), 0);
  for (std::size_t row = 1; row <= left.size(); ++row) {
    older.swap(previous);
    previous.swap(current);
    current[0] = row;
    for (std::size_t column = 1; column <= right.size(); ++column) {
      const std::size_t substituted = previous[column - 1] + (left[row - 1] == right[column - 1] ? 0 : 1);
      current[column] = std::min({substituted, previous[column] + 1, current[column - 1] + 1});
      if (row > 1 && column > 1 && left[row - 1] == right[column - 2] && left[row - 2] == right[column - 1]) {
        current[column] = std::min(current[column], older[column - 2] + 1);
      }
    }
  }
  return current.back();
}

}  // namespace

NearestSpelling::NearestSpelling(std::string_view name)
    : name_(ascii_lowercase(name)), most_edits_(name.size() > longest_compared_name ? 0 : name.size() / 3) {}

void NearestSpelling::consider(std::string_view candidate) {
  const std::size_t difference = std::max(candidate.size(), name_.size()) - std::min(candidate.size(), name_.size());
  if (most_edits_ == 0 || difference > most_edits_) return;
  const std::size_t edits = spelling_distance(name_, ascii_lowercase(candidate));
  if (edits == 0 || edits > most_edits_) return;
  best_ = candidate;
  most_edits_ = edits - 1;
}

std::string ascii_lowercase(std::string_view name) {
  std::string lower(name);
  for (char& byte : lower) {
    if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
  }
  return lower;
}

}  // namespace parse
