#include "engine/state/input.hpp"

namespace parse {

void Input::attach(Value series, SpliceObserver& editor) {
  detach();
  editor_ = &editor;
  subject = Subject(std::move(series));
  if (subject.text() != nullptr) subject.text()->push_observer(editor);
}

// A block is watched only when it has a limit, as each edit is told to every match under way on that block.
void Input::limit_to(std::size_t limit) {
  subject.limit_to(limit);
  if (subject.text() == nullptr && !std::exchange(watches_block_, true))
    subject.series().as_block().push_observer(block_limit_);
}

void Input::detach() {
  while (!outer_.empty()) leave();
  if (subject.text() != nullptr) subject.text()->pop_observer();
  if (std::exchange(watches_block_, false)) subject.series().as_block().pop_observer();
  subject = Subject();
}

void Input::enter(Value series) {
  outer_.emplace_back(std::move(subject), position);
  subject = Subject(std::move(series));
  position = subject.position_of(subject.series());
  if (subject.text() != nullptr) subject.text()->push_observer(*editor_);
  memos_.stretches.clear();
  ++memos_.epoch;
}

void Input::leave() {
  if (subject.text() != nullptr) subject.text()->pop_observer();
  std::tie(subject, position) = std::move(outer_.back());
  outer_.pop_back();
  position = std::min(position, subject.limit());
  memos_.stretches.clear();
  ++memos_.epoch;
}

std::string_view Input::text_before(std::size_t most_bytes) const {
  const bool original = looks_at_original_ && edit_log.untouched_from(position, subject.size());
  const std::size_t end = original ? original_offset(position) : position;
  if (end == 0) return follows_line_end_ ? "\n" : "";
  const std::size_t begin = end - std::min(end, most_bytes);
  return original ? original_.substr(begin, end - begin) : subject.text()->range(begin, end);
}

std::pair<std::string_view, std::size_t> Input::with_context(std::size_t from) const {
  const bool original = looks_at_original_ && outer_.empty() && edit_log.untouched_from(from, subject.size());
  const std::size_t start = original ? original_offset(from) : from;
  const std::size_t lead = start > 0 ? 1 : 0;
  return {original ? original_.substr(start - lead, subject.limit() - from + lead) : subject.rest(from - lead), lead};
}

void Input::BlockLimit::before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) {
  splice_ = {offset, offset + removed, inserted};
}

void Input::BlockLimit::after_splice() {
  Subject& outermost = input_.outer_.empty() ? input_.subject : input_.outer_.front().first;
  outermost.keep_limit(splice_.begin, splice_.end - splice_.begin, splice_.size);
}

}  // namespace parse
