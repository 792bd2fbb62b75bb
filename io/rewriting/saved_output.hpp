// Writes UTF-8 text in the form that an input had: with its mark, in its encoding, and perhaps compressed.
#pragma once

#include <memory>
#include <string_view>

#include "io/coding/converter.hpp"
#include "io/coding/input_form.hpp"
#include "io/output/output.hpp"

namespace parse::io {

class SavedOutput {
 public:
  SavedOutput(const InputForm& form, bool compresses, Output& target);

  void write(std::string_view text);
  // Does not flush the target.
  void finish();

 private:
  void encode_pending(bool last);
  void store(std::string_view bytes, bool last);

  Output& target_;
  std::unique_ptr<Converter> encoder_;
  std::unique_ptr<Converter> compressor_;
  ByteBuffer pending_;  // the start of a character
  ByteBuffer encoded_;
};

}  // namespace parse::io
