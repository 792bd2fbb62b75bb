// Walks the saved text in step with the edits. Text that an edit leaves as it was, at its start or end or throughout,
// is taken from the saved text, and so keeps its endings.
#include "io/rewriting/changes.hpp"

#include <algorithm>
#include <utility>

#include "engine/scan/bytes.hpp"

namespace parse::io {

void ChangeFinder::add(const InputPiece& piece, std::string_view original, std::string_view modified,
                       std::span<const Edit> edits, bool each_edit, ChangeReceiver& receiver) {
  if (std::exchange(piece_number_, piece.number()) != piece.number()) {
    saved_ = piece.saved();
    text_left_ = piece.text().size();
    translated_ = piece.text().data() != saved_.data();
  }
  const bool same = original.size() == modified.size() && (original.data() == modified.data() || original == modified);
  if (same) return receiver.keep(take_saved(original.size()));
  if (!each_edit && !translated_ && input_.form().first_ending == "\n") {
    return receiver.replace(take_saved(original.size()), modified);
  }
  if (!each_edit && is_all_crlf(original) && modified.find('\r') == std::string_view::npos)
    return receiver.replace(take_saved(original.size()), with_first_ending(modified));
  if (edits.empty()) return change(original, modified, receiver);

  std::size_t original_done = 0;
  std::size_t modified_done = 0;
  for (const Edit& edit : edits) {
    receiver.keep(take_saved(edit.begin - original_done));
    modified_done += edit.begin - original_done;
    change(original.substr(edit.begin, edit.end - edit.begin), modified.substr(modified_done, edit.size), receiver);
    original_done = edit.end;
    modified_done += edit.size;
  }
  receiver.keep(take_saved(original.size() - original_done));
}

// Whether this is all that is left of the piece, and no edit needs to be followed to know the ending of any line.
bool ChangeFinder::is_all_crlf(std::string_view original) const {
  return translated_ && input_.form().first_ending == "\r\n" && original.size() == text_left_ &&
         saved_.size() - original.size() == count_byte(original, '\n');
}

void ChangeFinder::change(std::string_view before, std::string_view after, ChangeReceiver& receiver) {
  const auto front = static_cast<std::size_t>(std::ranges::mismatch(before, after).in1 - before.begin());
  before.remove_prefix(front);
  after.remove_prefix(front);
  const auto back = static_cast<std::size_t>(
      std::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend()).first - before.rbegin());
  before.remove_suffix(back);
  after.remove_suffix(back);

  if (front > 0) receiver.keep(take_saved(front));
  if (!before.empty() || !after.empty()) receiver.replace(take_saved(before.size()), with_first_ending(after));
  if (back > 0) receiver.keep(take_saved(back));
}

std::string_view ChangeFinder::take_saved(std::size_t text_size) {
  text_left_ -= text_size;
  const std::size_t size = !translated_      ? text_size
                           : text_left_ == 0 ? saved_.size()
                                             : input_.form().endings.saved_size(saved_, text_size);
  const std::string_view taken = saved_.substr(0, size);
  saved_.remove_prefix(taken.size());
  return taken;
}

std::string_view ChangeFinder::with_first_ending(std::string_view text) {
  const std::string_view ending = input_.form().first_ending;
  if (ending == "\n") return text;
  replacement_.clear();
  add_with_ending(text, ending, replacement_);
  return replacement_.view();
}

}  // namespace parse::io
