#include "engine/match/line_finder.hpp"

#include "engine/platform/platform.hpp"

namespace parse {
namespace {

// Rough nanoseconds: for a byte that a pattern's own search reads, and for a line on which the rules fail.
constexpr double cost_of_pattern = 1.5;
constexpr double cost_of_false_alarm = 200;
// Shapes tend to be more common than their bytes suggest.
constexpr double allowance_for_guess = 4;
constexpr std::size_t least_telling_size = std::size_t{32} << 10U;

}  // namespace

LineFinder::LineFinder(const Prefilter& prefilter, const Settings& settings)
    : pattern_(settings.separator == '\n' && !settings.part ? prefilter.pattern_for_lines() : nullptr),
      separator_(settings.separator) {
  for (const auto& [finder, rate] : prefilter.requirements())
    ways_.push_back({&finder, rate * allowance_for_guess * cost_of_false_alarm});
  if (pattern_) ways_.push_back({nullptr, cost_of_pattern});
}

void LineFinder::begin_piece(const Piece& piece) {
  const auto cheapest = [&](std::size_t ways) {
    return ways > 0 ? &*std::ranges::min_element(std::span(ways_).first(ways), {}, &Way::cost) : nullptr;
  };
  chosen_ = cheapest(ways_.size());
  if (chosen_ == nullptr || chosen_->finder != nullptr) return;
  const bool hides_ends = piece.crlf && pattern_->traits.tests_end && piece.bytes.find('\r') != std::string_view::npos;
  if (piece.long_lines || hides_ends) chosen_ = cheapest(ways_.size() - 1);
  if (!searcher_) searcher_ = searcher_for(pattern_);
}

void LineFinder::learn(std::size_t bytes, std::size_t false_alarms) {
  if (chosen_ == nullptr || chosen_->finder == nullptr || bytes < least_telling_size) return;
  chosen_->cost =
      (chosen_->cost + static_cast<double>(false_alarms) * cost_of_false_alarm / static_cast<double>(bytes)) / 2;
}

std::size_t LineFinder::find_by_pattern(std::string_view bytes, std::size_t from) const {
  const std::size_t found = searcher_->find_line(bytes, from);
  // A match of nothing may lie at the very end, and so in a last line that has no ending.
  return found == bytes.size() && found > from && bytes.back() != separator_ ? found - 1 : found;
}

std::size_t LineFinder::next_line(std::string_view bytes, std::size_t from) const {
  const std::size_t found = find(bytes, from);
  if (found == bytes.size() || found == from) return found;
  const char* before = platform::find_last_byte({bytes.data() + from, found - from}, separator_);
  return before != nullptr ? static_cast<std::size_t>(before - bytes.data()) + 1 : from;
}

}  // namespace parse
