// The work on a piece that is left to the thread which reads it.
#include "engine/scan/bytes.hpp"
#include "io/input.hpp"
#include "io/mapped_text.hpp"

namespace parse {

void InputPiece::prepare() {
  ByteBuffer translated;
  if (!endings_.translate(saved_, translated)) return;
  text_ = translated.view();
  translation_ = std::make_shared<ByteBuffer>(std::move(translated));
}

std::shared_ptr<const void> InputPiece::owner() const {
  if (translation_) return translation_;
  if (buffer_) return buffer_;
  return lends_mapping_ ? mapping_ : nullptr;
}

std::size_t InputPiece::first_line() const { return mapping_ ? mapping_->line_at(saved_.data()) : first_line_; }

std::size_t InputPiece::line_at(std::size_t offset) const {
  return first_line() + count_byte(text_.substr(0, offset), separator());
}

std::optional<std::size_t> InputPiece::first_stray_line() const {
  const std::size_t valid = find_stray_byte(text_);
  return valid < text_.size() ? std::optional(line_at(valid)) : std::nullopt;
}

}  // namespace parse
