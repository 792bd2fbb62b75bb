// The work on a piece that is left to the thread which reads it.
#include "engine/scan/bytes.hpp"
#include "io/input.hpp"
#include "io/mapped_text.hpp"

namespace parse {

void InputPiece::prepare() {
  if (wants_copy_ && !saved_.empty()) {
    auto copy = std::make_shared<ByteBuffer>();
    text_ = saved_ = mapping_->file().copy_of(saved_, *copy);
    if (saved_.data() != in_mapping_) buffer_ = std::move(copy);
  }
  ByteBuffer translated;
  if (leaves_crlf_ || !endings_.translate(saved_, translated)) return;
  text_ = translated.view();
  translation_ = std::make_shared<ByteBuffer>(std::move(translated));
}

void InputPiece::release_copy() {
  if (!mapping_) return;
  text_ = saved_ = {in_mapping_, saved_.size()};
  buffer_ = translation_ = nullptr;
}

std::shared_ptr<const void> InputPiece::owner() const {
  if (translation_) return translation_;
  if (buffer_) return buffer_;
  return lends_mapping_ ? mapping_ : nullptr;
}

std::size_t InputPiece::first_line() const { return mapping_ ? mapping_->line_at(in_mapping_) : first_line_; }

std::size_t InputPiece::line_at(std::size_t offset) const {
  return first_line() + count_byte(text_.substr(0, offset), separator());
}

std::optional<std::size_t> InputPiece::first_stray_line() const {
  const std::size_t valid = find_stray_byte(text_);
  return valid < text_.size() ? std::optional(line_at(valid)) : std::nullopt;
}

}  // namespace parse
