// Skips the input on which rules cannot match, by vector search for what every match needs.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/interface/settings.hpp"
#include "engine/rules/tree.hpp"
#include "engine/scan/finder_cursor.hpp"

namespace parse {

class Prefilter {
 public:
  Prefilter() = default;  // skips nothing
  Prefilter(const Node& top, bool binary, Mode mode);

  // Each finds something that every match holds. The rarest comes first, going by a guess.
  struct Requirement {
    Finder finder;
    double rate;
  };
  std::span<const Requirement> requirements() const { return required_; }

  // One thread's searches in a piece.
  struct Search {
    FinderCursor leading;
    FinderCursor required;
    // It starts as `no_match` for each subject: more bytes than that remain wherever a required shape is known to lie
    // ahead.
    std::size_t clear = no_match;
  };
  void begin_piece(Search& search, std::string_view piece) const;
  // For scans: the next position where a match may begin, or `no_match`.
  std::size_t next_candidate(Search& search, std::string_view bytes, std::size_t from) const {
    return scans_by_required_ ? next_by_required(search, bytes, from) : next_start(search, bytes, from);
  }

  // The pattern with which every match begins, if its own search can find lines, or is the way to matches.
  const SharedPattern& pattern_for_lines() const { return pattern_for_lines_; }
  const SharedPattern& pattern_for_matches() const { return pattern_for_matches_; }
  // The same if it is all of the rules, and its own search is the best way to tell whether a line holds a match.
  const SharedPattern& only_pattern() const { return only_pattern_; }
  // Whether a match can begin only where its subject does.
  bool is_anchored() const { return is_anchored_; }

  const std::string& description() const { return description_; }

 private:
  std::size_t next_start(Search& search, std::string_view bytes, std::size_t from) const {
    if (!leading_) return from;
    const std::size_t found = find_element(search.leading, bytes, from, binary_);
    return found == bytes.size() ? no_match : found;
  }
  std::size_t next_by_required(Search& search, std::string_view bytes, std::size_t from) const;

  void use_pattern(const Node& rules, Mode mode, double leading_rate);

  SharedPattern pattern_for_lines_;
  SharedPattern pattern_for_matches_;
  SharedPattern only_pattern_;
  bool is_anchored_ = false;
  bool binary_ = false;
  bool scans_by_required_ = false;
  std::optional<Finder> leading_;
  std::vector<Requirement> required_;
  ByteSet consumes_;
  std::string description_;
};

}  // namespace parse
