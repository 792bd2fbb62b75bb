// Walks the saved text in step with the edits. Text that an edit leaves as it was, at its start or end or throughout,
// is taken from the saved text, and so keeps its endings.
#include "io/rewriting/changes.hpp"

#include <algorithm>
#include <utility>

namespace parse::io {

void ChangeFinder::add(const InputPiece& piece, std::string_view original, std::string_view modified,
                       std::span<const Edit> edits, bool each_edit, ChangeReceiver& receiver) {
  if (std::exchange(piece_number_, piece.number()) != piece.number()) {
    saved_ = piece.saved();
    translated_ = piece.text().data() != saved_.data();
  }
  const bool same = original.size() == modified.size() && (original.data() == modified.data() || original == modified);
  if (same) return receiver.keep(take_saved(original.size()));
  if (!each_edit && !translated_ && input_.form().first_ending == "\n") {
    return receiver.replace(take_saved(original.size()), modified);
  }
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
  const std::size_t size = translated_ ? input_.form().endings.saved_size(saved_, text_size) : text_size;
  const std::string_view taken = saved_.substr(0, size);
  saved_.remove_prefix(taken.size());
  return taken;
}

// A CRLF that the rules spell out is already an ending.
std::string_view ChangeFinder::with_first_ending(std::string_view text) {
  const std::string_view ending = input_.form().first_ending;
  if (ending == "\n") return text;
  replacement_.clear();
  for (std::size_t feed = text.find('\n'); feed != std::string_view::npos; feed = text.find('\n')) {
    const std::string_view line = text.substr(0, feed);
    replacement_.append(line);
    replacement_.append(line.ends_with('\r') ? "\n" : ending);
    text.remove_prefix(feed + 1);
  }
  replacement_.append(text);
  return replacement_.view();
}

}  // namespace parse::io
