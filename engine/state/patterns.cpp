#include "engine/state/patterns.hpp"
#include "engine/patterns/match_table.hpp"

namespace parse {

Patterns::Use& Patterns::use_of(const SharedPattern& pattern) {
  constexpr std::size_t most_uses = 256;
  const auto known = std::ranges::find(uses_, pattern, &Use::pattern);
  if (known != uses_.end()) return *known;
  if (uses_.size() == most_uses) uses_.clear();
  return uses_.emplace_back(Use{pattern, searcher_for(pattern)});
}

// Only for the part of the input that is still as it was read.
bool Patterns::may_remember(const Use& use, std::size_t position) const {
  const bool sees_edits = use.pattern->traits.looks_behind && !input_.looks_at_original() && input_.edit_log.edited();
  return input_.outer_subjects().empty() && input_.edit_log.untouched_from(position, input_.subject.size()) &&
         !(sees_edits && (position == 0 || !input_.edit_log.untouched_from(position - 1, input_.subject.size())));
}

bool Patterns::is_current(const Use& use) const {
  return use.subject == input_.serial() && use.beyond_limit == input_.subject.beyond_limit();
}

bool Patterns::remembers(const Use& use, std::size_t position) const {
  const std::size_t distance = input_.subject.limit() - position;
  return distance <= use.searched_from && (!use.found || distance >= use.found->begin);
}

// The ends of the match are given as distances from the limit.
std::optional<Extent> Patterns::search(Use& use, std::size_t position, bool anchored, bool is_lasting) {
  // A table takes about as long to make as reading the text this often does.
  constexpr std::size_t readings_for_table = 32;
  std::size_t distance = input_.subject.limit() - position;
  if (is_lasting && distance < use.table.size()) {
    while (!anchored && distance > 0 && use.table[distance] == no_match) --distance;
    return use.table[distance] != no_match ? std::optional(Extent{distance, use.table[distance]}) : std::nullopt;
  }
  const auto [text, from] = input_.with_context(position);
  const std::optional<Extent> match = use.searcher->find(text, from, anchored);
  if (!match) return std::nullopt;
  const Extent found{text.size() - match->begin, text.size() - match->end};
  if (!is_lasting) return found;
  if (found.begin > std::exchange(use.last_end, found.end)) use.read_again += match->size();
  if (use.read_again > readings_for_table * (distance + 1024) && distance * sizeof(distance) < memory_limit() / 4) {
    use.read_again = 0;
    use.table = match_table(use.pattern->traits, text, from, input_.subject.binary());
  }
  return found;
}

std::optional<Extent> Patterns::find(Use& use, std::size_t position, bool anchored) {
  const std::size_t limit = input_.subject.limit();
  const bool is_lasting = may_remember(use, position);
  if (is_lasting && !is_current(use)) {
    use.subject = input_.serial();
    use.beyond_limit = input_.subject.beyond_limit();
    use.found = no_extent;
    use.last_end = no_match;
    use.read_again = 0;
    use.table.clear();
  }
  std::optional<Extent> found = use.found;
  if (!is_lasting || !remembers(use, position)) {
    found = search(use, position, anchored || !is_lasting, is_lasting);
    if (is_lasting && !anchored) {
      use.searched_from = limit - position;
      use.found = found;
    }
  }
  return found ? std::optional(Extent{limit - found->begin, limit - found->end}) : std::nullopt;
}

std::size_t Patterns::next_start(const SharedPattern& pattern, std::size_t from) {
  Use& use = use_of(pattern);
  return may_remember(use, from) ? find(use, from, false).value_or(no_extent).begin : from;
}

bool Patterns::take(const SharedPattern& pattern, bool wants_groups) {
  Use& use = use_of(pattern);
  const std::size_t start = input_.position;
  const std::size_t distance = input_.subject.limit() - start;
  const bool is_moving_on = scans_ || distance < use.last_failure;
  const Extent match = find(use, start, !is_moving_on).value_or(no_extent);
  use.last_failure = match.begin == start ? 0 : distance;
  if (match.begin != start) return false;
  if (wants_groups) {
    const auto [text, from] = input_.with_context(start);
    unsettled_groups.resize(pattern->traits.groups.size());
    use.searcher->find_groups(text, {from, from + match.size()}, unsettled_groups);
    for (Extent& group : unsettled_groups) {
      if (group.begin != no_match) group = {group.begin - from + start, group.end - from + start};
    }
  }
  input_.position = match.end;
  return true;
}

}  // namespace parse
