// A parse tree as formats see it, and the walk that nests its flat nodes without recursion.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "engine/interface/sink.hpp"
#include "io/output/output.hpp"

namespace parse::io {

class Tree {
 public:
  // The nodes' offsets count from the start of `text`, which lies at `base` in the input. Block input has no text.
  void set_piece(std::string_view text, bool binary, std::uint64_t base);
  void set_nodes(std::span<const TreeNode> nodes, std::size_t line);

  std::size_t size() const { return nodes_.size(); }
  std::size_t line() const { return line_; }
  std::string_view name(std::size_t node) const;
  std::uint32_t level(std::size_t node) const { return nodes_[node].level; }
  std::uint64_t start(std::size_t node) const { return base_ + nodes_[node].start; }
  std::uint64_t end(std::size_t node) const { return base_ + nodes_[node].end; }
  bool is_leaf(std::size_t node) const { return node + 1 == size() || level(node + 1) <= level(node); }
  // Empty in block input.
  Cell text(std::size_t node) const;
  // The first node after this one that is not inside it.
  std::size_t after(std::size_t node) const;

  // What stands before each part of a nested node, and between two nodes. A node closes with `close`.
  struct Punctuation {
    std::string_view rule, level, start, end, children, close, between;
  };
  template <typename WriteName>
  void write_nested(std::size_t root, const Punctuation& marks, Output& output, WriteName write_name) const {
    std::vector<std::uint32_t> open;
    const std::size_t stop = after(root);
    for (std::size_t node = root; node < stop; ++node) {
      output.buffer().append(marks.rule);
      write_name(name(node));
      write_numbers(node, marks, output.buffer());
      open.push_back(level(node));
      for (; !open.empty() && (node + 1 == stop || open.back() >= level(node + 1)); open.pop_back()) {
        output.buffer().append(marks.close);
      }
      if (is_leaf(node) && node + 1 < stop) output.buffer().append(marks.between);
      output.end_record();
    }
  }

 private:
  void write_numbers(std::size_t node, const Punctuation& marks, ByteBuffer& into) const;

  std::span<const TreeNode> nodes_;
  std::string_view text_;
  bool binary_ = false;
  std::uint64_t base_ = 0;
  std::size_t line_ = 0;
  mutable std::vector<std::string_view> names_;  // by spelling, to spare the shared table of symbols
};

}  // namespace parse::io
