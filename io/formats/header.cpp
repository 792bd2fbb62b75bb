// Makes the names of a header unique, and recognises a title that stands where the header should.
#include "io/formats/header.hpp"

#include <unordered_set>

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
  const std::unordered_set<std::string> given(names_.begin(), names_.end());
  std::unordered_set<std::string> taken;
  for (std::size_t column = 0; column < names_.size(); ++column) {
    std::string& name = names_[column];
    if (!name.empty()) ++filled_cells_;
    if (!name.empty() && taken.insert(name).second) continue;
    if (name.empty()) name = "column";
    do {
      name += '_' + std::to_string(column + 1);
    } while (given.contains(name) || !taken.insert(name).second);
  }
}

void Header::throw_other_length(std::size_t cells, std::size_t line) const {
  std::string message = "line " + std::to_string(line) + " has " + count_of_cells(cells) + ", but the header has " +
                        std::to_string(names_.size());
  // A title may have a second line, or a comma of its own.
  if (filled_cells_ <= 1 && cells > 1 && rows_ <= 2) {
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
