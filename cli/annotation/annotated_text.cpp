// A label is a bracket under its text, with the name inside it or beside it. Inner labels lie nearer to the text.
#include "cli/annotation/annotated.hpp"
#include "cli/text/screen_row.hpp"
#include "cli/text/text.hpp"
#include "engine/scan/bytes.hpp"
#include "io/formats/colors.hpp"

namespace parse::cli {
namespace {

struct Bracket {
  Extent columns;  // of all that is drawn
  std::string text;
};

// `columns` are those of the label's text in this row.
Bracket bracket_for(const Label& label, const ScreenRow& row, Extent columns, std::size_t width) {
  const io::Shown name = io::escape_for_terminal(label.text);
  const bool begins = label.extent.begin >= row.begin;
  const bool ends = label.extent.end <= row.end;
  std::string line(columns.size(), '-');
  line.front() = begins ? '[' : '<';
  line.back() = ends ? ']' : '>';
  if (line.size() == 1) line = begins && ends ? "^" : ends ? "<" : ">";
  if (name.width + 2 <= line.size())
    return {columns, line.replace((line.size() - name.width) / 2, name.width, name.text)};
  if (columns.end + 1 + name.width > width && name.width < columns.begin)
    return {{columns.begin - name.width - 1, columns.end}, concat(name.text, ' ', line)};
  return {{columns.begin, columns.end + 1 + name.width}, concat(line, ' ', name.text)};
}

// The rows under one row of text.
class BracketRows {
 public:
  BracketRows(const ScreenRow& row, std::size_t width) : row_(row), width_(width), heights_(row.width + 1) {}

  // Inner labels must come first.
  void add(const Label& label) {
    const std::size_t first = row_.column_of(label.extent.begin);
    const Extent columns{first, std::max(first + 1, row_.column_of(label.extent.end))};
    const std::span heights = std::span(heights_).subspan(columns.begin, columns.size());
    Bracket bracket = bracket_for(label, row_, columns, width_);
    std::size_t level = *std::ranges::max_element(heights);
    while (level < rows_.size() && !is_free(rows_[level], bracket, columns)) ++level;
    if (level == rows_.size()) rows_.emplace_back();
    rows_[level].push_back(std::move(bracket));
    std::ranges::fill(heights, level + 1);
  }

  std::vector<std::string> lines() {
    std::vector<std::string> lines;
    for (std::vector<Bracket>& row : rows_) {
      std::ranges::sort(row, {}, [](const Bracket& bracket) { return bracket.columns.begin; });
      std::string& line = lines.emplace_back();
      std::size_t column = 0;
      for (const Bracket& bracket : row)
        line.append(bracket.columns.begin - std::exchange(column, bracket.columns.end), ' ').append(bracket.text);
    }
    return lines;
  }

 private:
  // A name outside its bracket keeps a distance, so that it is not taken for the neighbour's.
  static bool is_free(const std::vector<Bracket>& row, const Bracket& bracket, Extent columns) {
    return std::ranges::all_of(row, [&](const Bracket& other) {
      const bool are_closed = bracket.columns == columns && other.text.find(' ') == std::string::npos;
      const std::size_t gap = are_closed ? 0 : 2;
      return other.columns.end + gap <= bracket.columns.begin || bracket.columns.end + gap <= other.columns.begin;
    });
  }

  const ScreenRow& row_;
  std::size_t width_;
  std::vector<std::size_t> heights_;  // for each column, the rows down to its last bracket
  std::vector<std::vector<Bracket>> rows_;
};

// Line endings are not drawn, so no label begins or ends with one.
void trim_separators(AnnotatedPiece& piece) {
  for (Label& label : piece.labels) {
    auto& [begin, end] = label.extent;
    while (begin < end && piece.input[begin] == piece.separator) ++begin;
    while (begin < end && piece.input[end - 1] == piece.separator) --end;
  }
  std::erase_if(piece.labels, [](const Label& label) { return label.extent.size() == 0; });
}

// Gives the labels of each row in turn: those that begin or end in it, or else the innermost around it.
class LabelsByRow {
 public:
  explicit LabelsByRow(std::span<const Label> labels) : coming_(labels) {}

  std::vector<const Label*> of(const ScreenRow& row) {
    std::vector<const Label*> found;
    if (row.glyphs.empty()) return found;
    for (; !open_.empty() && open_.back()->extent.end <= row.end; open_.pop_back()) found.push_back(open_.back());
    for (; !coming_.empty() && coming_.front().extent.begin < row.end; coming_ = coming_.subspan(1)) {
      found.push_back(&coming_.front());
      if (coming_.front().extent.end > row.end) open_.push_back(&coming_.front());
    }
    if (found.empty() && !open_.empty()) found.push_back(open_.back());
    std::ranges::sort(found, {}, [](const Label* label) { return std::pair(label->extent.end, ~label->depth); });
    return found;
  }

 private:
  std::span<const Label> coming_;
  std::vector<const Label*> open_;
};

}  // namespace

void write_annotated_text(AnnotatedPiece piece, io::Output& output) {
  constexpr std::size_t least_digits = 3;
  constexpr std::size_t least_width = 20;
  const std::size_t digits =
      std::max(least_digits, std::to_string(piece.first_line + count_byte(piece.input, piece.separator)).size());
  const std::size_t width = std::max(piece.width, least_width + digits + 3) - digits - 3;
  const auto write_row = [&](const std::string& number, std::string_view text) {
    const std::string margin = concat(std::string(digits - number.size(), ' '), number, " |");
    output.write_line(concat(io::painted(io::colors::line_number, margin, piece.color), text.empty() ? "" : " ", text),
                      '\n');
  };
  trim_separators(piece);
  LabelsByRow labels(piece.labels);
  for (std::size_t begin = 0, line = piece.first_line; begin < piece.input.size();) {
    const ScreenRow row = cut_row(piece.input, begin, width, piece.separator);
    const bool starts_line = begin == 0 || piece.input[begin - 1] == piece.separator;
    write_row(starts_line ? std::to_string(line++) : "",
              io::escape_for_terminal(piece.input.substr(begin, row.end - begin)).text);
    BracketRows brackets(row, width);
    for (const Label* label : labels.of(row)) brackets.add(*label);
    for (const std::string& text : brackets.lines())
      write_row("", io::painted(io::colors::separator, text, piece.color));
    begin = row.next;
  }
}

}  // namespace parse::cli
