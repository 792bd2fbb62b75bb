#include "engine/document/list_window.hpp"

#include "engine/value/utf8.hpp"

namespace parse::document {

bool ListWindow::add(std::string_view piece) {
  text_ += piece;
  return text_.size() >= awaited_;
}

void ListWindow::leave_out(Extent passes) {
  while (!passed_.empty() && passed_.back().end > passes.begin) passed_.pop_back();
  if (passes.size() > 0) passed_.push_back(passes);
}

std::size_t ListWindow::shorten() {
  const std::size_t size = text_.size();
  if (!passed_.empty()) {
    const std::size_t cut = passed_.back().end;
    const std::ptrdiff_t column = static_cast<std::ptrdiff_t>(column_in_text(cut)) + column_shift(cut);
    for (; !passed_.empty(); passed_.pop_back()) text_.erase(passed_.back().begin, passed_.back().size());
    last_cut_ = cut - (size - text_.size());
    shift_at_cut_ = column - static_cast<std::ptrdiff_t>(column_in_text(last_cut_));
  }
  awaited_ = 2 * text_.size();
  return size - text_.size();
}

std::size_t ListWindow::column_in_text(std::size_t offset) const {
  const std::string_view before = text().substr(0, offset);
  return count_characters(before.substr(before.rfind('\n') + 1));
}

std::ptrdiff_t ListWindow::column_shift(std::size_t offset) const {
  const bool is_on_its_line = offset >= last_cut_ && text().find('\n', last_cut_) >= offset;
  return is_on_its_line ? shift_at_cut_ : 0;
}

}  // namespace parse::document
