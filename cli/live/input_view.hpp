// The input pane: text that wraps, or a hex dump. Offsets count in all of the input.
#pragma once

#include "cli/live/excerpt.hpp"
#include "cli/live/pane.hpp"

namespace parse::cli::live {

class InputView {
 public:
  std::size_t top() const { return top_; }
  // Whether the view has moved so far since `note_request` that it needs another excerpt.
  bool needs_excerpt() const;
  void note_request() { requested_ = top_; }
  void set_excerpt(Excerpt excerpt);
  // One for each byte of the excerpt, or none.
  void set_inks(std::string inks) { inks_ = std::move(inks); }

  // These go by the size of the pane that was drawn last.
  void scroll(std::ptrdiff_t rows);
  void scroll_page(std::ptrdiff_t pages);
  void reveal(std::size_t offset);
  void go_to_other_end();

  void draw(const Pane& pane, const Fault* fault);

 private:
  bool shows_end() const { return excerpt_.reaches_end && bottom_ == excerpt_.extent().end; }
  bool holds(std::size_t offset) const {
    return has_excerpt_ && excerpt_.begin <= offset && offset <= excerpt_.extent().end;
  }
  std::size_t bytes_in_row() const;
  // Where the row begins that follows the one which begins here, or that holds this offset.
  std::size_t next_row(std::size_t begin) const;
  std::size_t row_holding(std::size_t offset) const;
  Ink ink_at(std::size_t offset, const Fault* fault) const;
  // These give the column of the fault, if that lies in the row.
  std::optional<std::size_t> draw_text_row(const Pane& pane, std::size_t begin, const Fault* fault) const;
  std::optional<std::size_t> draw_dump_row(const Pane& pane, std::size_t begin, const Fault* fault) const;

  Excerpt excerpt_;
  bool has_excerpt_ = false;
  std::string inks_;
  std::size_t top_ = 0;
  std::size_t requested_ = 0;
  std::size_t rows_above_ = 0;  // by which to scroll back once the excerpt holds the top

  // Of what was drawn last.
  std::size_t bottom_ = 0;
  std::size_t width_ = 1;  // beside the margin
  std::size_t height_ = 1;
};

}  // namespace parse::cli::live
