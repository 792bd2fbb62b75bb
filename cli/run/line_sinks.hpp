// Two sinks that turn what the engine gives into a row for each line, and pass those on.
#pragma once

#include <optional>

#include "engine/interface/sink.hpp"
#include "engine/match/piece.hpp"

namespace parse::cli {

class LineSink : public Sink {
 public:
  void mismatch(const Mismatch& mismatch) override { next_.mismatch(mismatch); }
  // Call it when the piece has been matched.
  virtual void finish() = 0;

 protected:
  explicit LineSink(Sink& next) : next_(next) {}
  void pass_on(const Cell& cell, std::size_t offset) { next_.row({{&cell, 1}, true, offset}); }

 private:
  Sink& next_;
};

// From the selected lines to true or false for every line.
class LineLogicSink final : public LineSink {
 public:
  LineLogicSink(Sink& next, const Piece& piece, char separator)
      : LineSink(next), text_(piece.bytes), long_lines_(piece.long_lines), separator_(separator) {
    go_to(0);
  }

  void row(const Row& row) override;
  void finish() override;

 private:
  // To the first line from there.
  void go_to(std::size_t offset);
  void pass_line(bool selected);

  std::string_view text_;
  std::optional<std::span<const Extent>> long_lines_;
  char separator_;
  Extent line_;
};

// From modified text to its lines, each at the place in the original where it starts.
class ModifiedLineSink final : public LineSink {
 public:
  // Without a separator, all of the text is one row.
  ModifiedLineSink(Sink& next, Cell::Kind kind, std::optional<char> separator)
      : LineSink(next), kind_(kind), separator_(separator) {}

  void rewritten(std::string_view original, std::string_view modified, std::span<const Edit> edits) override;
  void finish() override;

 private:
  void add(std::string_view text, std::size_t offset, bool is_original);
  void pass_line();

  Cell::Kind kind_;
  std::optional<char> separator_;
  std::size_t covered_ = 0;
  BudgetString line_;
  std::size_t line_offset_ = 0;
};

}  // namespace parse::cli
