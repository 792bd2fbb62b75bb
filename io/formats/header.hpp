// The first row of an input under --header: the names that it gives, and what to say when later rows do not fit.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/formats/spelling.hpp"

namespace parse::io {

class Header {
 public:
  Header(std::span<const Cell> cells, std::size_t line);

  // None is empty, and no two are the same.
  const std::vector<std::string>& names() const { return names_; }

  // One blank cell is a blank line, unless the table has one column.
  bool skips(std::span<const Cell> cells) const {
    if (cells.size() != 1 || names_.size() < 2) return false;
    const Cell cell = cells[0].kind == Cell::Kind::value ? cell_of(cells[0].value) : cells[0];
    return cell.kind == Cell::Kind::text && is_blank(cell.data);
  }
  // Counts a row under the header, and tells whether it has as many cells.
  bool takes_row(std::size_t cells) {
    ++rows_;
    return cells == names_.size();
  }
  // Whether no later row could show the header to be a title.
  bool is_confirmed() const { return rows_ >= 2; }
  bool looks_like_title(std::size_t cells_below) const { return filled_cells_ <= 1 && cells_below > 1; }
  std::string other_length(std::size_t cells, std::size_t line) const;
  [[noreturn]] void throw_other_length(std::size_t cells, std::size_t line) const;
  // A spreadsheet pads a title with empty cells, so no length gives it away.
  std::optional<std::string> title_warning() const;

 private:
  static bool is_blank(std::string_view text) { return text.find_first_not_of(' ') == std::string_view::npos; }
  std::string title_hint(std::string_view verb) const;

  std::vector<std::string> names_;
  std::size_t line_;
  std::size_t filled_cells_ = 0;
  std::size_t rows_ = 0;
};

}  // namespace parse::io
