// What edits have done to a text: enough to undo a failed attempt, to find a place in the original, and to list the
// changed parts for a diff.
#pragma once

#include <span>

#include "engine/interface/sink.hpp"
#include "engine/value/text.hpp"

namespace parse {

class EditLog {
 public:
  EditLog(bool lists, bool undoes) : lists_(lists), undoes_(undoes) {}

  void start(std::size_t original_size) {
    if (edited_) clear();
    original_size_ = untouched_tail_ = original_size;
  }
  void begin_attempt() {
    attempt_edits_ = 0;
    undo_.clear();
    removed_.clear();
    tail_before_attempt_ = untouched_tail_;
  }
  // Called before the splice.
  void record(Text& text, std::size_t offset, std::size_t removed, std::size_t inserted);
  void undo_attempt(Text& text);

  bool edited() const { return edited_; }
  bool attempt_edited() const { return attempt_edits_ > 0; }
  // Whether all from `offset` of a text of `size` bytes is still the original's.
  bool untouched_from(std::size_t offset, std::size_t size) const { return size - offset <= untouched_tail_; }
  // Exact after the last edit, and an estimate before it.
  std::size_t original_offset(std::size_t offset, std::size_t size) const {
    return untouched_from(offset, size) ? original_size_ - (size - offset)
                                        : std::min(offset, original_size_ - untouched_tail_);
  }
  std::span<const Edit> list();

 private:
  struct Undo {
    Undo(std::size_t at, std::size_t out, std::size_t in) : offset(at), removed(out), inserted(in) {}

    std::size_t offset;
    std::size_t removed;
    std::size_t inserted;
  };

  void clear();
  void add_to_list(std::size_t offset, std::size_t removed, std::size_t inserted);
  void step_forward();
  void step_back();

  bool lists_;
  bool undoes_;
  bool edited_ = false;
  std::size_t original_size_ = 0;
  std::size_t untouched_tail_ = 0;

  std::size_t attempt_edits_ = 0;
  std::size_t tail_before_attempt_ = 0;
  BudgetVector<Undo> undo_;
  BudgetString removed_;

  // The list is split at the latest edit, as the text is. `shift_` is how much the edits before it added, modulo 2^64.
  BudgetVector<Edit> before_;
  BudgetVector<Edit> after_;  // the nearest last
  std::size_t shift_ = 0;
};

}  // namespace parse
