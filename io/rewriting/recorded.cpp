// Keeps a worker's calls as two: the start of the piece that has no edits, which is not copied, and the rest.
#include <utility>

#include "io/rewriting/rewrite.hpp"

namespace parse::io {

void RecordedRewrite::add(std::string_view original, std::string_view modified, std::span<const Edit> edits) {
  edited_ = edited_ || modified.data() != original.data() || modified.size() != original.size();
  if (!edited_) {
    unedited_size_ += original.size();
    return;
  }
  modified_.append(modified);
  for (const Edit& edit : edits) edits_.push_back({edited_size_ + edit.begin, edited_size_ + edit.end, edit.size});
  edited_size_ += original.size();
}

void RecordedRewrite::replay(const InputPiece& piece, Rewrite& rewrite) {
  // Taken out first, so that nothing stale is left if the rewrite throws.
  RecordedRewrite taken = std::exchange(*this, {});
  const std::string_view unedited = piece.text().substr(0, taken.unedited_size_);
  rewrite.add(piece, unedited, unedited, {});
  if (taken.edited_) {
    rewrite.add(piece, piece.text().substr(unedited.size(), taken.edited_size_), taken.modified_.view(), taken.edits_);
  }
  modified_ = std::move(taken.modified_);
  edits_ = std::move(taken.edits_);
  modified_.clear();
  edits_.clear();
}

}  // namespace parse::io
