// Skips the input on which rules cannot match, by vector search for what every match needs.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/interface/settings.hpp"
#include "engine/rules/tree.hpp"
#include "engine/scan/finder.hpp"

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

  // For scans: the next position where a match may begin, or `no_match`. `clear` carries over from call to call on one
  // subject, and starts as `no_match`: more bytes than that remain wherever a required shape is known to lie ahead.
  std::size_t next_candidate(std::string_view bytes, std::size_t from, std::size_t& clear) const;

  // The pattern with which every match begins, if its own search can find lines, or is the way to matches.
  const SharedPattern& pattern_for_lines() const { return pattern_for_lines_; }
  const SharedPattern& pattern_for_matches() const { return pattern_for_matches_; }
  // The same if it is all of the rules, and its own search is the best way to tell whether a line holds a match.
  const SharedPattern& only_pattern() const { return only_pattern_; }
  // Whether a match can begin only where its subject does.
  bool is_anchored() const { return is_anchored_; }

  const std::string& description() const { return description_; }

 private:
  std::size_t next_start(std::string_view bytes, std::size_t from) const;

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
