#include "cli/run/context.hpp"

#include <algorithm>

namespace parse::cli {

void Selection::add(const Row& row) {
  lines.push_back({{row.offset, row.offset + row.cells.front().data.size()}, row.matches.size()});
  matches.insert(matches.end(), row.matches.begin(), row.matches.end());
}

// Lines go by the offsets at which they begin.
class ContextWriter::Lines {
 public:
  Lines(const io::InputPiece& piece, std::span<const Extent> long_lines, bool are_long)
      : piece_(piece), text_(piece.text()), long_lines_(long_lines), are_long_(are_long) {}

  std::size_t first() const { return are_long_ ? begin_of(long_lines_.begin()) : 0; }
  std::size_t next(std::size_t begin) const {
    return are_long_ ? begin_of(find(begin) + 1) : std::min(end_of(begin) + 1, text_.size());
  }
  std::size_t previous(std::size_t begin) const {
    return are_long_ ? (find(begin) - 1)->begin : text_.substr(0, begin - 1).rfind(piece_.separator()) + 1;
  }
  std::string_view text_at(std::size_t begin) const {
    const std::size_t end = are_long_ ? find(begin)->end : end_of(begin);
    const std::string_view line = text_.substr(begin, end - begin);
    return line.substr(0, line.size() - (piece_.leaves_crlf() && line.ends_with('\r') && end < text_.size() ? 1 : 0));
  }
  Cell cell_of(std::string_view line) const {
    return {piece_.binary() ? Cell::Kind::bytes : Cell::Kind::text, line, {}};
  }

 private:
  using Place = std::span<const Extent>::iterator;

  Place find(std::size_t begin) const { return std::ranges::lower_bound(long_lines_, begin, {}, &Extent::begin); }
  std::size_t begin_of(Place place) const { return place != long_lines_.end() ? place->begin : text_.size(); }
  std::size_t end_of(std::size_t begin) const { return std::min(text_.find(piece_.separator(), begin), text_.size()); }

  const io::InputPiece& piece_;
  const std::string_view text_;
  const std::span<const Extent> long_lines_;
  const bool are_long_;
};

void ContextWriter::begin_input() {
  held_.clear();
  owed_ = 0;
  has_skipped_ = true;
}

void ContextWriter::add(const io::InputPiece& piece, std::optional<std::span<const Extent>> long_lines,
                        const Selection& selection) {
  const Lines lines(piece, long_lines.value_or(std::span<const Extent>()), long_lines.has_value());
  writer_.begin_piece(piece);
  std::span<const Extent> matches = selection.matches;
  std::size_t done = lines.first();
  for (const auto& [extent, match_count] : selection.lines) {
    pass(lines, done, extent.begin);
    if (std::exchange(has_skipped_, false) && has_written_) writer_.gap();
    for (; !held_.empty(); held_.pop_front())
      writer_.context_line(lines.cell_of(held_.front().text), held_.front().number);
    const Cell cell = lines.cell_of(piece.text().substr(extent.begin, extent.size()));
    writer_.row({{&cell, 1}, true, extent.begin, matches.first(match_count)});
    matches = matches.subspan(match_count);
    has_written_ = true;
    owed_ = after_;
    done = lines.next(extent.begin);
  }
  pass(lines, done, piece.text().size());
}

void ContextWriter::pass(const Lines& lines, std::size_t from, std::size_t to) {
  for (; from < to && owed_ > 0; --owed_, from = lines.next(from))
    writer_.context_line(lines.cell_of(lines.text_at(from)), writer_.line_label(from));
  std::size_t first = to;
  for (std::size_t count = 0; count < before_ && first > from; ++count) first = lines.previous(first);
  has_skipped_ = has_skipped_ || first > from;
  for (; first < to; first = lines.next(first))
    held_.push_back({BudgetString(lines.text_at(first)), writer_.line_label(first)});
  for (; held_.size() > before_; held_.pop_front()) has_skipped_ = true;
}

}  // namespace parse::cli
