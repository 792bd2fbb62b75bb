// Matches the patterns of `regex` against the subject.
#pragma once

#include "engine/patterns/pattern.hpp"
#include "engine/state/input.hpp"

namespace parse {

// Trying a pattern at one position after another could take quadratic time, since each try may read far. So a pattern
// that has failed searches on for its next match, and remembers where that is. One whose matches keep overlapping,
// because the rules after it fail, gets a table of them all.
class Patterns {
 public:
  Patterns(const Settings& settings, Input& input)
      : input_(input),
        scans_(settings.scans()),
        gives_groups_(settings.makes_records() || settings.product == Product::annotation) {}

  // Whether anything may read the groups of the pattern.
  bool wants_groups(const Pattern& pattern) const {
    return std::ranges::any_of(pattern.traits.groups,
                               [&](const std::string& name) { return gives_groups_ || !name.empty(); });
  }

  // Moves past a match at the position. With `wants_groups`, it fills `unsettled_groups`.
  bool take(const SharedPattern& pattern, bool wants_groups);
  // The first position from `from` where a match may begin, or `no_match`.
  std::size_t next_start(const SharedPattern& pattern, std::size_t from);

  std::vector<Extent> unsettled_groups;  // of the pattern that is being matched
  std::vector<Extent> groups;            // of the last that had any and matched
  std::uint64_t attempt_of_groups = 0;   // as `Captures` counts them

 private:
  // Places are distances from the limit, which edits before them do not change.
  struct Use {
    SharedPattern pattern;
    std::shared_ptr<Searcher> searcher;
    std::uint64_t subject = 0;  // for which the rest holds, under this limit
    std::size_t beyond_limit = 0;
    std::size_t searched_from = 0;
    std::optional<Extent> found = {};
    std::size_t last_failure = 0;
    std::size_t last_end = 0;
    std::size_t read_again = 0;
    BudgetVector<std::size_t> table = {};
  };

  Use& use_of(const SharedPattern& pattern);
  bool may_remember(const Use& use, std::size_t position) const;
  bool remembers(const Use& use, std::size_t position) const;
  bool is_current(const Use& use) const;
  std::optional<Extent> search(Use& use, std::size_t position, bool anchored, bool is_lasting);
  // The first match from the position, or with `anchored` the one there.
  std::optional<Extent> find(Use& use, std::size_t position, bool anchored);

  Input& input_;
  const bool scans_;
  const bool gives_groups_;
  std::vector<Use> uses_;
};

}  // namespace parse
