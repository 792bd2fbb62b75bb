// Builds the flat parse tree. Where no node can be empty, backtracking needs no saved count: the nodes to drop are the
// finished ones that start at or after the position.
#pragma once

#include <span>

#include <algorithm>
#include "engine/interface/sink.hpp"

namespace parse {

class NodeLog;

// Chooses the parts that are logged, and may take finished ones out of the log while the rules run.
class NodeGuide {
 public:
  enum class Inside : std::uint8_t { skipped, guided, logged };
  // Of a compiled loop, in which parts may be logged.
  struct Pass {
    const void* loop;
    std::size_t origin;  // where the first began
    std::size_t position;
    bool is_uniform;  // the rules would go on alike if any number of passes were left out of the input
  };

  // `subject` is where in the piece it lies.
  virtual void begin_attempt(NodeLog& log, Extent subject) = 0;
  // For the part that has just been opened.
  virtual Inside enter() = 0;
  virtual void begin_pass(const Pass& pass) = 0;

 protected:
  ~NodeGuide() = default;
};

class NodeLog {
 public:
  explicit NodeLog(Nodes logged) : keeps_empty_(are_parts(logged)) {}

  void clear() {
    size_ = depth_ = taken_ = floor_ = 0;
    inside_ = NodeGuide::Inside::guided;
    went_back_ = false;
  }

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
  // After `open` or `open_part`: whether the parts inside are logged.
  bool ask_guide() {
    if (inside_ == NodeGuide::Inside::logged && depth_ > guided_depth_) return true;
    inside_ = guide->enter();
    guided_depth_ = depth_;
    return inside_ != NodeGuide::Inside::skipped;
  }
  bool is_skipping() const { return inside_ == NodeGuide::Inside::skipped && depth_ >= guided_depth_; }
  void pass_loop(const NodeGuide::Pass& pass) {
    if (inside_ == NodeGuide::Inside::guided || depth_ < guided_depth_) guide->begin_pass(pass);
  }
  // The innermost open nodes begin here after all.
  void postpone(std::size_t count, std::size_t position) {
    for (std::size_t node = innermost_; count > 0; --count, node = outer_of(node)) nodes_[node].start = position;
  }
  [[gnu::always_inline]] void close(std::size_t position) {
    TreeNode& node = nodes_[innermost_];
    if (position + (keeps_empty_ ? 1 : 0) <= node.start) return abandon();
    innermost_ = outer_of(innermost_);
    node.end = position;
    --depth_;
  }
  void abandon() {
    size_ = std::exchange(innermost_, outer_of(innermost_));
    --depth_;
  }
  void backtrack(std::size_t position) { size_ = first_from(position); }

  // How many nodes there have been, to go back to.
  std::size_t count() const { return size_ + taken_; }
  std::size_t count_before(std::size_t position) const { return first_from(position) + taken_; }
  void backtrack(std::size_t position, std::size_t count) {
    if (!keeps_empty_ || count < floor_) backtrack(position);
    if (count < floor_) went_back_ = true;
    if (keeps_empty_ && count >= floor_) size_ = std::min(size_, count - taken_);
  }

  // For the guide, which has moved what it still needs of the innermost open node into so many first nodes.
  void keep_first(std::size_t size) {
    floor_ = count();
    taken_ += std::exchange(size_, size) - size;
  }
  // To before such a time.
  bool went_back() const { return went_back_; }
  std::size_t depth() const { return depth_; }
  static bool is_open(const TreeNode& node) { return node.end >= unfinished; }

  // The finished nodes since a count, with levels that count from the open ones, and the way to add them again.
  BudgetVector<TreeNode> copy_since(std::size_t count) const {
    BudgetVector<TreeNode> copy(nodes_.data() + std::min(count - taken_, size_), nodes_.data() + size_);
    for (TreeNode& node : copy) node.level -= static_cast<std::uint32_t>(depth_);
    return copy;
  }
  void add_copy(std::span<const TreeNode> copy) {
    for (const TreeNode& node : copy) add(node.label, node.start, node.end).level += node.level;
  }

  std::span<TreeNode> nodes() { return {nodes_.data(), size_}; }
  std::span<const Value> words() const { return words_; }

  NodeGuide* guide = nullptr;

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
    // Room is cleared a little at a time, just before it is used.
    constexpr std::size_t step = 64;
    if (nodes_.capacity() < size_ + step) nodes_.reserve(size_ + size_ / 2 + step);
    nodes_.resize(size_ + step);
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
  const bool keeps_empty_;

  NodeGuide::Inside inside_ = NodeGuide::Inside::guided;  // what the guide said last, and at which depth
  std::size_t guided_depth_ = 0;
  std::size_t taken_ = 0;
  std::size_t floor_ = 0;
  bool went_back_ = false;
};

}  // namespace parse
