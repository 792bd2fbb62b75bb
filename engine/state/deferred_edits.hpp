// Edits that the rules never look at again, and that come in the order of the input. They leave the input as it is, and
// the modified text is built beside it.
#pragma once

#include <span>

#include "engine/interface/sink.hpp"
#include "engine/value/growing_bytes.hpp"

namespace parse {

class DeferredEdits {
 public:
  void start() {
    if (copied_ == 0 && edits_.empty()) return;
    modified_.clear();
    edits_.clear();
    copied_ = 0;
  }
  void begin_attempt() { attempt_edited_ = false; }

  void add(std::string_view original, Extent removed, std::string_view inserted) {
    if (removed.size() == 0 && inserted.empty()) return;
    copy_up_to(original, removed.begin);
    if (!std::exchange(attempt_edited_, true))
      before_attempt_ = {modified_.size(), copied_, edits_.size(), edits_.empty() ? 0 : edits_.back().size};
    modified_.append(inserted);
    copied_ = removed.end;
    // An insertion joins an edit that it touches, so that `remove` and `insert` of the same text amount to nothing.
    if (removed.size() == 0 && !edits_.empty() && edits_.back().end == removed.begin) {
      edits_.back().size += inserted.size();
    } else {
      edits_.push_back({removed.begin, removed.end, inserted.size()});
    }
  }
  void undo_attempt() {
    if (!std::exchange(attempt_edited_, false)) return;
    modified_.truncate(before_attempt_.modified_size);
    copied_ = before_attempt_.copied;
    edits_.resize(before_attempt_.edits);
    if (!edits_.empty()) edits_.back().size = before_attempt_.size_of_last;
  }

  bool edited() const { return !edits_.empty(); }
  bool attempt_edited() const { return attempt_edited_; }
  std::span<const Edit> list() const { return edits_; }
  // What has become of a first part of the input, which holds all the edits.
  std::string_view modified(std::string_view original) {
    copy_up_to(original, original.size());
    return modified_.view();
  }

 private:
  // An attempt that was undone may have copied further.
  void copy_up_to(std::string_view original, std::size_t end) {
    end >= copied_ ? modified_.append({original.data() + copied_, end - copied_})
                   : modified_.truncate(modified_.size() - (copied_ - end));
    copied_ = end;
  }

  GrowingBytes modified_;
  BudgetVector<Edit> edits_;
  std::size_t copied_ = 0;  // of the input
  bool attempt_edited_ = false;
  struct {
    std::size_t modified_size = 0;
    std::size_t copied = 0;
    std::size_t edits = 0;
    std::size_t size_of_last = 0;
  } before_attempt_;
};

}  // namespace parse
