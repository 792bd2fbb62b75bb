// The lines around selected ones. They may lie in other pieces, so jobs only note what they select, and it is all
// written here in their turn.
#pragma once

#include <deque>

#include "engine/interface/sink.hpp"
#include "io/formats/writer.hpp"

namespace parse::cli {

// The lines that a job has selected.
struct Selection {
  struct Line {
    Extent extent;
    std::size_t matches;  // so many of the next are in it
  };

  void add(const Row& row);
  void clear() {
    lines.clear();
    matches.clear();
  }

  BudgetVector<Line> lines;
  BudgetVector<Extent> matches;
};

class ContextWriter {
 public:
  ContextWriter(std::size_t before, std::size_t after, io::ResultWriter& writer)
      : before_(before), after_(after), writer_(writer) {}

  void begin_input();
  // Any `long_lines` take the place of the piece's lines.
  void add(const io::InputPiece& piece, std::optional<std::span<const Extent>> long_lines, const Selection& selection);
  bool owes_lines() const { return owed_ > 0; }

 private:
  class Lines;
  struct HeldLine {
    BudgetString text;
    std::size_t number;
  };

  // Writes or holds those that are wanted of the lines between two offsets.
  void pass(const Lines& lines, std::size_t from, std::size_t to);

  const std::size_t before_;
  const std::size_t after_;
  io::ResultWriter& writer_;
  std::deque<HeldLine, BudgetAllocator<HeldLine>> held_;
  std::size_t owed_ = 0;
  bool has_written_ = false;
  bool has_skipped_ = false;  // since then
};

}  // namespace parse::cli
