// Rows for each line, from selected lines or from modified text.
#include "cli/run/line_sinks.hpp"

#include <algorithm>

namespace parse::cli {

void LineLogicSink::row(const Row& row) {
  while (line_.end < row.offset) pass_line(false);
  pass_line(true);
}

void LineLogicSink::finish() {
  while (line_.begin < text_.size()) pass_line(false);
}

void LineLogicSink::go_to(std::size_t offset) {
  if (!long_lines_) {
    line_ = {offset, std::min(text_.find(separator_, offset), text_.size())};
    return;
  }
  const auto next = std::ranges::lower_bound(*long_lines_, offset, {}, &Extent::begin);
  line_ = next != long_lines_->end() ? *next : Extent{text_.size(), text_.size()};
}

void LineLogicSink::pass_line(bool selected) {
  pass_on({Cell::Kind::value, {}, Value::logic(selected)}, line_.begin);
  go_to(line_.end + 1);
}

void ModifiedLineSink::rewritten(std::string_view original, std::string_view modified, std::span<const Edit> edits) {
  std::size_t position = 0;
  for (const Edit& edit : edits) {
    const std::size_t kept = edit.begin - position;
    add(modified.substr(0, kept), covered_ + position, true);
    add(modified.substr(kept, edit.size), covered_ + edit.begin, false);
    modified.remove_prefix(kept + edit.size);
    position = edit.end;
  }
  add(modified, covered_ + position, true);
  covered_ += original.size();
}

void ModifiedLineSink::add(std::string_view text, std::size_t offset, bool is_original) {
  while (!text.empty()) {
    if (line_.empty()) line_offset_ = offset;
    const std::size_t size = separator_ ? text.find(*separator_) : std::string_view::npos;
    line_ += text.substr(0, size);
    if (size == std::string_view::npos) return;
    pass_line();
    text.remove_prefix(size + 1);
    if (is_original) offset += size + 1;
  }
}

void ModifiedLineSink::finish() {
  if (!line_.empty() || !separator_) pass_line();
}

void ModifiedLineSink::pass_line() {
  pass_on({kind_, line_, {}}, line_offset_);
  line_.clear();
}

}  // namespace parse::cli
