// Makes the names of a header unique, and recognises a title that stands where the header should.
#include "io/formats/header.hpp"

#include "engine/interface/column_names.hpp"
#include "engine/value/error.hpp"
#include "io/formats/spelling.hpp"

namespace parse::io {
namespace {

std::string name_in(const Cell& cell) {
  if (is_view(cell)) return std::string(cell.data);
  ByteBuffer name;
  if (!cell.value.is(Type::none)) write_formed(cell, name);
  return std::string(name.view());
}

std::string count_of_cells(std::size_t count) { return std::to_string(count) + (count == 1 ? " cell" : " cells"); }

}  // namespace

Header::Header(std::span<const Cell> cells, std::size_t line) : line_(line) {
  for (const Cell& cell : cells) names_.push_back(name_in(cell));
  filled_cells_ = names_.size() - static_cast<std::size_t>(std::ranges::count(names_, ""));
  names_ = unique_names(std::move(names_));
}

std::string Header::other_length(std::size_t cells, std::size_t line) const {
  return "line " + std::to_string(line) + " has " + count_of_cells(cells) + ", but the header has " +
         std::to_string(names_.size());
}

void Header::throw_other_length(std::size_t cells, std::size_t line) const {
  std::string message = other_length(cells, line);
  // A title may have a second line, or a comma of its own.
  if (looks_like_title(cells) && rows_ <= 2) {
    message += "; " + title_hint("looks like");
  } else if (cells > names_.size() && rows_ == 1) {
    message += "; " + title_hint("may be");
  }
  throw Error(ErrorKind::script, "invalid-data", message);
}

// A header with one name and one empty cell is common: tables are often saved with an unnamed index before them.
std::optional<std::string> Header::title_warning() const {
  const bool has_index_column = names_.size() == 2 && names_.front() == "column_1";
  if (names_.size() < 2 || filled_cells_ > 1 || has_index_column) return std::nullopt;
  return title_hint("looks like");
}

std::string Header::title_hint(std::string_view verb) const {
  return "line " + std::to_string(line_) + " " + std::string(verb) +
         " a title above the header: remove it, as with `tail -n +" + std::to_string(line_ + 1) + "`";
}

}  // namespace parse::io
