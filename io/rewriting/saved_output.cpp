// Passes text through an encoder and a compressor, where there are any, in parts of a bounded size.
#include "io/rewriting/saved_output.hpp"

#include "io/coding/compression.hpp"
#include "io/coding/encoding.hpp"

namespace parse::io {

SavedOutput::SavedOutput(const InputForm& form, bool compresses, Output& target) : target_(target) {
  if (form.encoding != Encoding::utf8) encoder_ = make_encoder(form);
  if (compresses && form.compression != Compression::none) compressor_ = make_compressor(form);
  store(form.mark, false);
}

void SavedOutput::write(std::string_view text) {
  if (!encoder_ && !compressor_) return target_.write(text);
  constexpr std::size_t most = std::size_t{16} << 10;
  for (std::size_t done = 0; done < text.size(); done += most) {
    pending_.append(text.substr(done, most));
    encode_pending(false);
  }
}

void SavedOutput::finish() { encode_pending(true); }

void SavedOutput::encode_pending(bool last) {
  encoded_.clear();
  const std::size_t used = encoder_ ? encoder_->convert(pending_.view(), encoded_, last) : pending_.size();
  store(encoder_ ? encoded_.view() : pending_.view(), last);
  pending_.drop_front(used);
}

void SavedOutput::store(std::string_view bytes, bool last) {
  if (!compressor_) return target_.write(bytes);
  compressor_->convert(bytes, target_.buffer(), last);
  target_.end_record();
}

}  // namespace parse::io
