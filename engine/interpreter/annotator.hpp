// Notes each part of the input that something with a name has taken. Parts are logged as they finish, and backtracking
// cuts the log. For a mismatch it also knows the log as it stood at the farthest failure: that is the start which the
// present log still shares with it, what has been cut from there since, and the parts that were open then.
#pragma once

#include "engine/state/match_state.hpp"

namespace parse {

class Annotator {
 public:
  // A moment to return to, or at which a part began.
  struct Moment {
    std::size_t parts = 0;
    std::size_t offset = 0;
    std::size_t failures = 0;  // how often the farthest failure had moved
  };

  explicit Annotator(const Input& input) : input_(input) {}

  Moment now() const { return {log_.size(), input_.original_offset(input_.position), failures_}; }
  // For a rule that ends here. Even one that did not match may have been open at the farthest failure.
  void finish(NamedPart::Kind kind, Symbol name, const Moment& begun, bool matched);
  // `extent` counts in the text as edits have left it.
  void add(NamedPart::Kind kind, Symbol name, Extent extent);
  // After a look-ahead that matched, the numbers that it read stay: formats are often checked in that way.
  void go_back(const Moment& moment, bool keeps_numbers);
  void note_farthest_failure();

  // For the memo of rules, which holds nodes.
  BudgetVector<TreeNode> copy_since(const Moment& moment) const;
  void add_copy(std::span<const TreeNode> copy);

  // Each part comes after those inside it.
  BudgetVector<NamedPart> take_parts() { return std::move(log_); }
  BudgetVector<NamedPart> take_parts_before_failure();

 private:
  const Input& input_;
  BudgetVector<NamedPart> log_;

  std::size_t failures_ = 0;
  std::size_t farthest_ = 0;
  std::size_t shared_ = 0;
  BudgetVector<NamedPart> cut_;  // backwards
  BudgetVector<NamedPart> open_;
};

}  // namespace parse
