// Skips the lines that cannot match. How rare something is in the input can only be guessed beforehand, so of the ways
// that the prefilter offers, each piece gets the one that has cost least so far.
#pragma once

#include "engine/match/piece.hpp"
#include "engine/match/prefilter.hpp"

namespace parse {

// It belongs to one thread.
class LineFinder {
 public:
  LineFinder(const Prefilter& prefilter, const Settings& settings);

  void begin_piece(const Piece& piece);
  // After a run through so many bytes, in which the rules failed on so many lines.
  void learn(std::size_t bytes, std::size_t false_alarms);

  bool can_skip() const { return chosen_ != nullptr; }
  // A position in the first line from `from` that may match, or the size.
  std::size_t find(std::string_view bytes, std::size_t from) const {
    if (chosen_ == nullptr) return from;
    return chosen_->finder != nullptr ? chosen_->finder->find(bytes, from) : find_by_pattern(bytes, from);
  }
  // The start of that line.
  std::size_t next_line(std::string_view bytes, std::size_t from) const;

 private:
  struct Way {
    const Finder* finder;  // or else the pattern
    double cost;
  };

  std::size_t find_by_pattern(std::string_view bytes, std::size_t from) const;

  const SharedPattern pattern_;
  const char separator_;
  std::shared_ptr<Searcher> searcher_;
  std::vector<Way> ways_;
  Way* chosen_ = nullptr;
};

}  // namespace parse
