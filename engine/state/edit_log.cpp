#include "engine/state/edit_log.hpp"

#include <algorithm>

namespace parse {
namespace {

std::size_t growth(const Edit& edit) { return edit.size - (edit.end - edit.begin); }

}  // namespace

void EditLog::clear() {
  edited_ = false;
  before_.clear();
  after_.clear();
  shift_ = 0;
}

void EditLog::record(Text& text, std::size_t offset, std::size_t removed, std::size_t inserted) {
  edited_ = true;
  ++attempt_edits_;
  untouched_tail_ = std::min(untouched_tail_, text.size() - offset - removed);
  if (lists_) add_to_list(offset, removed, inserted);
  if (!undoes_) return;
  removed_ += text.range(offset, offset + removed);
  undo_.emplace_back(offset, removed, inserted);
}

void EditLog::undo_attempt(Text& text) {
  undoes_ = false;
  for (std::string_view removed = removed_; !undo_.empty(); undo_.pop_back()) {
    const Undo& last = undo_.back();
    text.splice(last.offset, last.inserted, removed.substr(removed.size() - last.removed));
    removed.remove_suffix(last.removed);
  }
  undoes_ = true;
  untouched_tail_ = tail_before_attempt_;
}

void EditLog::step_forward() {
  before_.push_back(after_.back());
  after_.pop_back();
  shift_ += growth(before_.back());
}

void EditLog::step_back() {
  after_.push_back(before_.back());
  before_.pop_back();
  shift_ -= growth(after_.back());
}

void EditLog::add_to_list(std::size_t offset, std::size_t removed, std::size_t inserted) {
  if (after_.empty() && (before_.empty() || before_.back().end + shift_ < offset)) {
    Edit& edit = before_.emplace_back();
    edit.begin = offset - shift_;
    edit.end = edit.begin + removed;
    edit.size = inserted;
    shift_ += inserted - removed;
    return;
  }
  // An insertion joins an edit that it touches, so that `remove` and `insert` of the same text amount to nothing.
  const std::size_t touch = removed == 0 ? 1 : 0;
  while (!before_.empty() && before_.back().end + shift_ + touch > offset) step_back();
  while (!after_.empty() && after_.back().begin + shift_ + after_.back().size + touch <= offset) step_forward();

  std::size_t begin = offset;
  std::size_t end = offset + removed;
  std::size_t end_shift = shift_;
  for (; !after_.empty() && after_.back().begin + end_shift < offset + removed + touch; after_.pop_back()) {
    const Edit& overlapped = after_.back();
    begin = std::min(begin, overlapped.begin + end_shift);
    end = std::max(end, overlapped.begin + end_shift + overlapped.size);
    end_shift += growth(overlapped);
  }
  after_.push_back({begin - shift_, end - end_shift, end - begin - removed + inserted});
  step_forward();
}

std::span<const Edit> EditLog::list() {
  while (!after_.empty()) step_forward();
  return before_;
}

}  // namespace parse
