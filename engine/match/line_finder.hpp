// Skips the lines that cannot match. How rare something is in the input can only be guessed beforehand, so of the ways
// that the prefilter offers, each piece gets the one that has cost least so far.
#pragma once

#include "engine/match/piece.hpp"
#include "engine/match/prefilter.hpp"
#include "engine/patterns/line_sieve.hpp"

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
  std::size_t find(std::string_view bytes, std::size_t from) {
    if (chosen_ == nullptr) return from;
    return chosen_->kind == Way::Kind::shapes ? cursor_.find(bytes, from) : find_by_pattern(bytes, from);
  }
  // That line, without its separator.
  Extent next_line(std::string_view bytes, std::size_t from);
  std::size_t line_end(std::string_view bytes, std::size_t from) const {
    return std::min(bytes.find(separator_, from), bytes.size());
  }

 private:
  struct Way {
    enum class Kind : std::uint8_t { shapes, sieve, pattern };

    Kind kind;
    double cost;
    const Finder* finder = nullptr;
  };

  bool can_serve(const Way& way, const Piece& piece) const;
  std::size_t find_by_pattern(std::string_view bytes, std::size_t from);

  const SharedPattern pattern_;
  const char separator_;
  const bool binary_;
  FinderCursor cursor_;
  std::optional<LineSieve> sieve_;
  std::shared_ptr<Searcher> searcher_;
  std::vector<Way> ways_;
  Way* chosen_ = nullptr;
};

}  // namespace parse
