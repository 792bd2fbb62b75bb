#include "engine/match/line_finder.hpp"

#include "engine/platform/platform.hpp"

namespace parse {
namespace {

// Rough nanoseconds: for a byte that a pattern's own search or its sieve reads, and for a line on which the rules fail.
constexpr double cost_of_pattern = 1.5;
constexpr double cost_of_sieve = 0.4;
constexpr double cost_of_false_alarm = 200;
// Shapes tend to be more common than their bytes suggest.
constexpr double allowance_for_guess = 4;
constexpr std::size_t least_telling_size = std::size_t{32} << 10U;

}  // namespace

LineFinder::LineFinder(const Prefilter& prefilter, const Settings& settings)
    : pattern_(settings.separator == '\n' && !settings.part ? prefilter.pattern_for_lines() : nullptr),
      separator_(settings.separator),
      binary_(settings.input == InputKind::binary) {
  for (const auto& [finder, rate] : prefilter.requirements())
    ways_.push_back({Way::Kind::shapes, rate * allowance_for_guess * cost_of_false_alarm, &finder});
  if (pattern_) ways_.insert(ways_.end(), {{Way::Kind::sieve, cost_of_sieve}, {Way::Kind::pattern, cost_of_pattern}});
}

bool LineFinder::can_serve(const Way& way, const Piece& piece) const {
  switch (way.kind) {
    case Way::Kind::shapes: return true;
    // Making the sieve would take longer than searching a small input.
    case Way::Kind::sieve:
      return !piece.long_lines && (sieve_ ? sieve_->is_useful() : piece.bytes.size() >= least_telling_size);
    case Way::Kind::pattern: break;
  }
  const bool hides_ends = piece.crlf && pattern_->traits.tests_end && piece.bytes.find('\r') != std::string_view::npos;
  return !piece.long_lines && !hides_ends;
}

void LineFinder::begin_piece(const Piece& piece) {
  chosen_ = nullptr;
  for (Way& way : ways_) {
    if ((chosen_ == nullptr || way.cost < chosen_->cost) && can_serve(way, piece)) chosen_ = &way;
  }
  if (chosen_ == nullptr) return;
  switch (chosen_->kind) {
    case Way::Kind::shapes: return cursor_.reset(chosen_->finder, piece.bytes);
    case Way::Kind::sieve:
      if (sieve_) return sieve_->begin_piece();
      sieve_.emplace(pattern_->traits.outline, binary_);
      return begin_piece(piece);
    case Way::Kind::pattern:
      if (!searcher_) searcher_ = searcher_for(pattern_);
  }
}

void LineFinder::learn(std::size_t bytes, std::size_t false_alarms) {
  if (chosen_ == nullptr || chosen_->kind == Way::Kind::pattern || bytes < least_telling_size) return;
  const double for_alarms = static_cast<double>(false_alarms) * cost_of_false_alarm / static_cast<double>(bytes);
  chosen_->cost = (chosen_->cost + for_alarms + (chosen_->kind == Way::Kind::sieve ? cost_of_sieve : 0)) / 2;
}

std::size_t LineFinder::find_by_pattern(std::string_view bytes, std::size_t from) {
  if (sieve_ && chosen_->kind == Way::Kind::sieve) return sieve_->find_line(bytes, from);
  const std::size_t found = searcher_->find_line(bytes, from);
  // A match of nothing may lie at the very end, and so in a last line that has no ending.
  return found == bytes.size() && found > from && bytes.back() != separator_ ? found - 1 : found;
}

Extent LineFinder::next_line(std::string_view bytes, std::size_t from) {
  const std::size_t found = find(bytes, from);
  if (found == bytes.size()) return {found, found};
  const char* const before = platform::find_last_byte({bytes.data() + from, found - from}, separator_);
  return {before != nullptr ? static_cast<std::size_t>(before - bytes.data()) + 1 : from, line_end(bytes, found)};
}

}  // namespace parse
