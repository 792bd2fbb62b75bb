// The start of a document that comes in pieces, without the middle of its long lists.
//
// Rules for a document cannot pause inside a list. But after a pass of a plain loop they are in the same state as
// before it, so the text of finished passes can be left out, and the rules run again from the start on what remains.
#pragma once

#include <string_view>
#include <vector>

#include "engine/value/extent.hpp"
#include "engine/value/memory.hpp"

namespace parse::document {

class ListWindow {
 public:
  std::string_view text() const { return text_; }
  // Gives whether it has grown enough for another run, so that all of them together stay linear.
  bool add(std::string_view piece);
  // Notes passes to leave out. They take the place of any earlier ones that they overlap.
  void leave_out(Extent passes);
  // Takes the noted passes out of the text, and gives how many bytes they had.
  std::size_t shorten();
  // How much further right an offset lies in its true line.
  std::ptrdiff_t column_shift(std::size_t offset) const;

 private:
  std::size_t column_in_text(std::size_t offset) const;

  BudgetString text_;
  std::size_t awaited_ = 0;
  std::vector<Extent> passed_;
  std::size_t last_cut_ = 0;
  std::ptrdiff_t shift_at_cut_ = 0;
};

}  // namespace parse::document
