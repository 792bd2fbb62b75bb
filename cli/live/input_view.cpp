#include "cli/live/input_view.hpp"

#include "cli/text/hex_dump.hpp"
#include "engine/scan/bytes.hpp"
#include "engine/value/utf8.hpp"

namespace parse::cli::live {

bool InputView::needs_excerpt() const {
  return top_ < requested_ ? requested_ - top_ > Excerpt::before / 2 : top_ - requested_ > Excerpt::after / 2;
}

void InputView::set_excerpt(Excerpt excerpt) {
  // Until new inks come, the old ones keep the screen from flickering.
  if (excerpt.begin != excerpt_.begin || excerpt.text != excerpt_.text) inks_.clear();
  excerpt_ = std::move(excerpt);
  has_excerpt_ = true;
  const std::size_t end = excerpt_.extent().end;
  if (excerpt_.reaches_end && top_ > end) top_ = requested_ = end;
}

std::size_t InputView::bytes_in_row() const {
  std::size_t bytes = bytes_in_dump_row;
  while (bytes > 1 && 4 * bytes + 1 > width_) bytes /= 2;
  return bytes;
}

std::size_t InputView::next_row(std::size_t begin) const {
  if (excerpt_.is_binary) return std::min(begin + bytes_in_row(), excerpt_.extent().end);
  return excerpt_.begin + cut_row(excerpt_.text, begin - excerpt_.begin, width_, excerpt_.separator).next;
}

std::size_t InputView::row_holding(std::size_t offset) const {
  if (excerpt_.is_binary) return std::max(excerpt_.begin, offset - offset % bytes_in_row());
  const std::string_view before = std::string_view(excerpt_.text).substr(0, offset - excerpt_.begin);
  std::size_t begin = excerpt_.begin + before.rfind(excerpt_.separator) + 1;
  for (std::size_t next = next_row(begin); next <= offset && next < excerpt_.extent().end; next = next_row(begin))
    begin = next;
  return begin;
}

void InputView::scroll(std::ptrdiff_t rows) {
  if (!holds(top_)) return;
  for (; rows < 0 && top_ > excerpt_.begin; ++rows) top_ = row_holding(top_ - 1);
  for (; rows > 0 && next_row(top_) < excerpt_.extent().end; --rows) top_ = next_row(top_);
}

void InputView::scroll_page(std::ptrdiff_t pages) {
  scroll(pages * static_cast<std::ptrdiff_t>(std::max<std::size_t>(height_, 2) - 1));
}

void InputView::reveal(std::size_t offset) {
  if (top_ <= offset && (offset < bottom_ || (shows_end() && offset == bottom_))) return;
  top_ = offset;
  rows_above_ = height_ / 2 + 1;
}

void InputView::go_to_other_end() {
  top_ = shows_end() ? 0 : excerpt_.reaches_end ? excerpt_.extent().end : no_match;
  rows_above_ = shows_end() ? 0 : height_;
}

Ink InputView::ink_at(std::size_t offset, const Fault* fault) const {
  if (fault != nullptr && fault->offset == offset) return Ink::fault;
  return offset - excerpt_.begin < inks_.size() ? static_cast<Ink>(inks_[offset - excerpt_.begin]) : Ink::plain;
}

std::optional<std::size_t> InputView::draw_text_row(const Pane& pane, std::size_t begin, const Fault* fault) const {
  const ScreenRow row = cut_row(excerpt_.text, begin - excerpt_.begin, width_, excerpt_.separator);
  pane.put(0, row, [&](std::size_t offset) { return ink_at(excerpt_.begin + offset, fault); });
  if (fault == nullptr || fault->offset < begin) return std::nullopt;
  const std::size_t place = fault->offset - excerpt_.begin;
  const bool ends_line = row.next > row.end || row.end == excerpt_.text.size();
  if (place > row.end || (place == row.end && !ends_line)) return std::nullopt;
  if (place == row.end) pane.put(0, row.width, " ", Ink::fault);
  return row.column_of(place);
}

std::optional<std::size_t> InputView::draw_dump_row(const Pane& pane, std::size_t begin, const Fault* fault) const {
  const std::size_t count = bytes_in_row();
  for (std::size_t offset = begin; offset < next_row(begin); ++offset) {
    const char byte = excerpt_.text[offset - excerpt_.begin];
    pane.put(0, 3 * (offset - begin), dump_code(byte), ink_at(offset, fault));
    pane.put(0, 3 * count + 1 + offset - begin, std::string(1, dump_letter(byte)), ink_at(offset, fault));
  }
  if (fault == nullptr || fault->offset < begin || fault->offset >= begin + count) return std::nullopt;
  return 3 * (fault->offset - begin);
}

void InputView::draw(const Pane& pane, const Fault* fault) {
  if (!holds(top_)) return;
  const std::string_view text = excerpt_.text;
  const auto line_at = [&](std::size_t offset) {
    return excerpt_.first_line + count_byte(text.substr(0, offset - excerpt_.begin), excerpt_.separator);
  };
  const std::size_t end = excerpt_.extent().end;
  const std::size_t margin = (excerpt_.is_binary ? dump_offset(end) : std::to_string(line_at(end))).size() + 1;
  width_ = std::max(pane.width, margin + 2) - margin - 1;  // a fault may stand after the last character
  height_ = pane.height;
  if (excerpt_.is_binary || rows_above_ > 0) top_ = row_holding(top_);
  if (rows_above_ > 0) scroll(1 - static_cast<std::ptrdiff_t>(std::exchange(rows_above_, 0)));

  bottom_ = top_;
  for (std::size_t row = 0, line = line_at(top_); row < pane.height; ++row) {
    const std::size_t begin = bottom_;
    const bool starts_line =
        begin == 0 || (begin > excerpt_.begin && text[begin - excerpt_.begin - 1] == excerpt_.separator);
    // A fault at the very end gets a row, though that is empty.
    if (begin == end && (fault == nullptr || fault->offset != end)) return;
    const std::string number = excerpt_.is_binary ? dump_offset(begin) : starts_line ? std::to_string(line) : "";
    pane.put(row, margin - 1 - number.size(), number, Ink::faint);
    const Pane beside = pane.rows(row).columns(margin);
    const std::optional<std::size_t> column =
        excerpt_.is_binary ? draw_dump_row(beside, begin, fault) : draw_text_row(beside, begin, fault);
    if (column) row += beside.rows(1).put_message(*column, std::exchange(fault, nullptr)->message);
    bottom_ = next_row(begin);
    if (bottom_ == begin) return;
    if (text[bottom_ - excerpt_.begin - 1] == excerpt_.separator) ++line;
  }
}

}  // namespace parse::cli::live
