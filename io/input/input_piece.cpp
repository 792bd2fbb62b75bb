// The work on a piece that is left to the thread which reads it.
#include "engine/scan/bytes.hpp"
#include "io/input/input.hpp"
#include "io/input/mapped_text.hpp"

namespace parse::io {

void InputPiece::prepare() {
  if (wants_copy_ && !saved_.empty()) {
    auto copy = std::make_shared<ByteBuffer>();
    text_ = saved_ = mapping_->fetch(saved_, *copy);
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

InputPiece InputPiece::widened(std::string_view text, std::size_t lead) const {
  InputPiece wide = *this;
  wide.text_ = text;
  wide.lead_ = lead;
  return wide;
}

std::string_view InputPiece::rest_from(std::string_view lead) const {
  if (!mapping_) return {};
  const auto offset = static_cast<std::size_t>(in_mapping_ - mapping_->text().data());
  const std::string_view rest = mapping_->text().substr(offset - std::min(offset, lead.size()));
  return rest.starts_with(lead) && (!endings_.crlf || rest.find('\r') == std::string_view::npos) ? rest : "";
}

std::size_t InputPiece::first_line() const {
  return (mapping_ ? mapping_->line_at(in_mapping_) : first_line_) - count_byte(text_.substr(0, lead_), separator());
}

std::size_t InputPiece::line_at(std::size_t offset) const {
  return first_line() + count_byte(text_.substr(0, offset), separator());
}

std::optional<std::size_t> InputPiece::first_stray_line() const {
  const std::size_t valid = find_stray_byte(text_);
  return valid < text_.size() ? std::optional(line_at(valid)) : std::nullopt;
}

}  // namespace parse::io
