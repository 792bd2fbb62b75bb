// Access to the nodes of a tree, and their flat form as named rows.
#include "io/formats/tree.hpp"

#include <algorithm>
#include <array>

#include "io/formats/format.hpp"
#include "io/formats/spelling.hpp"

namespace parse::io {

void Tree::set_piece(std::string_view text, bool binary, std::uint64_t base) {
  text_ = text;
  binary_ = binary;
  base_ = base;
}

void Tree::set_nodes(std::span<const TreeNode> nodes, std::size_t line) {
  nodes_ = nodes;
  line_ = line;
}

std::string_view Tree::name(std::size_t node) const {
  const std::uint32_t spelling = nodes_[node].label;
  if (spelling >= names_.size()) names_.resize(spelling + 1);
  if (names_[spelling].empty()) names_[spelling] = Symbol::from_spelling(spelling).name();
  return names_[spelling];
}

Cell Tree::text(std::size_t node) const {
  const std::string_view upto_end = text_.substr(0, nodes_[node].end);
  const std::string_view bytes = upto_end.substr(std::min<std::size_t>(nodes_[node].start, upto_end.size()));
  return {binary_ ? Cell::Kind::bytes : Cell::Kind::text, bytes, {}};
}

std::size_t Tree::after(std::size_t node) const {
  std::size_t next = node + 1;
  while (next < size() && level(next) > level(node)) ++next;
  return next;
}

void Tree::write_numbers(std::size_t node, const Punctuation& marks, ByteBuffer& into) const {
  into.append(marks.level);
  write_integer(level(node), into);
  into.append(marks.start);
  write_integer(start(node), into);
  into.append(marks.end);
  write_integer(end(node), into);
  into.append(marks.children);
}

void Format::tree(const Tree& tree) {
  static const Names names{{"rule", "level", "start", "end"}, static_cast<std::size_t>(-1)};
  std::array<Cell, 4> cells;
  for (std::size_t column = 1; column < cells.size(); ++column) cells[column] = value_cell(Value::integer(0));
  for (std::size_t node = 0; node < tree.size(); ++node) {
    cells[0].data = tree.name(node);
    cells[1].value.replace_integer(tree.level(node));
    cells[2].value.replace_integer(static_cast<std::int64_t>(tree.start(node)));
    cells[3].value.replace_integer(static_cast<std::int64_t>(tree.end(node)));
    row({.cells = cells, .names = &names, .line = tree.line()});
    output().end_record();
  }
}

}  // namespace parse::io
