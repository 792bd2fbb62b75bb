// Modified inputs on their way to the output, where they join into one text.
#include <optional>

#include "io/rewriting/changes.hpp"
#include "io/rewriting/rewrite.hpp"
#include "io/rewriting/saved_output.hpp"

namespace parse::io {

class PrintedInputs::Part final : public Rewrite, private ChangeReceiver {
 public:
  Part(PrintedInputs& whole, InputFile& input) : whole_(whole), input_(input), finder_(input) {}

  void add(const InputPiece& piece, std::string_view original, std::string_view modified,
           std::span<const Edit> edits) override {
    finder_.add(piece, original, modified, edits, false, *this);
  }
  void finish() override {
    if (saved_output_ || !input_.form().mark.empty()) saved_output().finish();
  }

 private:
  void keep(std::string_view saved) override {
    if (saved.empty()) return;
    SavedOutput& output = saved_output();
    if (!std::exchange(has_text_, true)) output.write(whole_.missing_ending_);
    output.write(saved);
    whole_.missing_ending_ = whole_.keeps_lines_apart_ ? ending_after(saved.back()) : "";
  }
  void replace(std::string_view /*saved*/, std::string_view replacement) override { keep(replacement); }

  std::string_view ending_after(char last) const {
    const LineEndings& endings = input_.form().endings;
    if (last == endings.separator || (last == '\r' && endings.lone_cr)) return "";
    return endings.separator == '\0' ? std::string_view("\0", 1) : input_.form().first_ending;
  }

  // The form is not known before the first piece.
  SavedOutput& saved_output() {
    if (saved_output_) return *saved_output_;
    if (!whole_.form_) whole_.form_ = first_form();
    saved_output_.emplace(*whole_.form_, false, whole_.output_);
    whole_.form_->mark = "";
    return *saved_output_;
  }

  // After what code has printed in UTF-8, it is too late for a mark.
  InputForm first_form() const {
    InputForm form;
    if (whole_.output_.is_untouched() || input_.form().mark.empty()) {
      form.encoding = input_.form().encoding;
      form.encoding_name = input_.form().encoding_name;
      form.mark = input_.form().mark;
    }
    return form;
  }

  PrintedInputs& whole_;
  InputFile& input_;
  ChangeFinder finder_;
  std::optional<SavedOutput> saved_output_;
  bool has_text_ = false;
};

std::unique_ptr<Rewrite> PrintedInputs::add(InputFile& input) { return std::make_unique<Part>(*this, input); }

}  // namespace parse::io
