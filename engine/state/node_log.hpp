// Builds the flat parse tree. Backtracking needs no saved count: the nodes to drop are the finished ones that start
// at or after the position, since no node is empty.
#pragma once

#include <span>

#include <algorithm>
#include "engine/interface/sink.hpp"

namespace parse {

class NodeLog {
 public:
  void clear() { size_ = depth_ = 0; }

  [[gnu::always_inline]] void open(std::uint32_t label, std::size_t position) {
    add(label, position, unfinished | std::exchange(innermost_, size_));
    ++depth_;
  }
  // The same as to have opened it at `start`, and closed it now. The nodes inside it are moved, so they should be few.
  [[gnu::always_inline]] void add_finished(std::uint32_t label, std::size_t start, std::size_t end) {
    if (end <= start) return backtrack(start);
    const std::size_t first = first_from(start);
    add(label, start, end);
    if (first + 1 < size_) move_last_before(first);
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
    for (std::size_t node = innermost_; count > 0; --count, node = outer_of(node)) nodes_[node].start = position;
  }
  [[gnu::always_inline]] void close(std::size_t position) {
    TreeNode& node = nodes_[innermost_];
    if (position <= node.start) return abandon();
    innermost_ = outer_of(innermost_);
    node.end = position;
    --depth_;
  }
  void abandon() {
    size_ = std::exchange(innermost_, outer_of(innermost_));
    --depth_;
  }
  void backtrack(std::size_t position) { size_ = first_from(position); }

  // The finished nodes from a position, with levels that count from the open ones, and the way to add them again.
  BudgetVector<TreeNode> copy_from(std::size_t position) const {
    BudgetVector<TreeNode> copy(nodes_.data() + first_from(position), nodes_.data() + size_);
    for (TreeNode& node : copy) node.level -= static_cast<std::uint32_t>(depth_);
    return copy;
  }
  void add_copy(std::span<const TreeNode> copy) {
    for (const TreeNode& node : copy) add(node.label, node.start, node.end).level += node.level;
  }

  std::span<TreeNode> nodes() { return {nodes_.data(), size_}; }
  std::span<const Value> words() const { return words_; }

 private:
  // The end of an open node holds this bit, and the number of the node around it.
  static constexpr std::uint64_t unfinished = std::uint64_t{1} << 63U;

  std::size_t outer_of(std::size_t node) const { return nodes_[node].end & ~unfinished; }

  [[gnu::always_inline]] TreeNode& add(std::uint32_t label, std::uint64_t start, std::uint64_t end) {
    if (size_ == room_) [[unlikely]]
      grow();
    return nodes_[size_++] = {label, static_cast<std::uint32_t>(depth_), start, end};
  }
  [[gnu::noinline]] void grow() {
    nodes_.resize(size_ + size_ / 2 + 64);
    room_ = nodes_.size();
  }
  [[gnu::noinline]] void move_last_before(std::size_t first) {
    const std::span<TreeNode> moved = nodes().subspan(first);
    for (TreeNode& inner : moved.first(moved.size() - 1)) ++inner.level;
    std::rotate(moved.begin(), moved.end() - 1, moved.end());
  }

  [[gnu::always_inline]] std::size_t first_from(std::size_t position) const {
    std::size_t first = size_;
    while (first > 0 && nodes_[first - 1].start >= position && nodes_[first - 1].end < unfinished) --first;
    return first;
  }

  BudgetVector<TreeNode> nodes_;
  std::size_t size_ = 0;
  std::size_t room_ = 0;
  std::size_t depth_ = 0;
  std::size_t innermost_ = 0;  // of the open nodes
  BudgetVector<Value> words_;
};

}  // namespace parse
