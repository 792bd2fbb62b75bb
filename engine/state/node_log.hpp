// Builds the flat parse tree. Backtracking needs no saved count: the nodes to drop are the finished ones that start
// at or after the position, since no node is empty.
#pragma once

#include <limits>
#include <span>

#include <algorithm>
#include "engine/interface/sink.hpp"

namespace parse {

class NodeLog {
 public:
  void clear() {
    nodes_.clear();
    open_.clear();
  }

  void open(std::uint32_t label, std::size_t position) {
    open_.push_back(nodes_.size());
    nodes_.push_back({label, static_cast<std::uint32_t>(open_.size() - 1), position, unfinished});
  }
  // For `mark-as`.
  void open_part(const Value& word, std::size_t position) {
    const auto known = std::ranges::find_if(words_, [&](const Value& each) { return identical(each, word); });
    const auto number = static_cast<std::uint32_t>(known - words_.begin());
    if (known == words_.end()) words_.push_back(word);
    open(fixed_part_label(word).value_or(static_cast<std::uint32_t>(PartKind::word) + number), position);
  }
  // The innermost open nodes begin here after all.
  void postpone(std::size_t count, std::size_t position) {
    for (const std::size_t node : std::span(open_).last(count)) nodes_[node].start = position;
  }
  void close(std::size_t position) {
    TreeNode& node = nodes_[open_.back()];
    if (position <= node.start) return abandon();
    node.end = position;
    open_.pop_back();
  }
  void abandon() {
    nodes_.resize(open_.back());
    open_.pop_back();
  }
  void backtrack(std::size_t position) { nodes_.resize(first_from(position)); }

  // The finished nodes from a position, with levels that count from the open ones, and the way to add them again.
  BudgetVector<TreeNode> copy_from(std::size_t position) const {
    BudgetVector<TreeNode> copy(nodes_.begin() + static_cast<std::ptrdiff_t>(first_from(position)), nodes_.end());
    for (TreeNode& node : copy) node.level -= static_cast<std::uint32_t>(open_.size());
    return copy;
  }
  void add_copy(std::span<const TreeNode> copy) {
    for (TreeNode node : copy) {
      node.level += static_cast<std::uint32_t>(open_.size());
      nodes_.push_back(node);
    }
  }

  std::span<TreeNode> nodes() { return nodes_; }
  std::span<const Value> words() const { return words_; }

 private:
  static constexpr std::uint64_t unfinished = std::numeric_limits<std::uint64_t>::max();

  std::size_t first_from(std::size_t position) const {
    std::size_t first = nodes_.size();
    while (first > 0 && nodes_[first - 1].start >= position && nodes_[first - 1].end != unfinished) --first;
    return first;
  }

  BudgetVector<TreeNode> nodes_;
  BudgetVector<std::size_t> open_;
  BudgetVector<Value> words_;
};

}  // namespace parse
