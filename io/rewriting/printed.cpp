// Modified input on its way to the output.
#include <optional>

#include "io/rewrite.hpp"
#include "io/rewriting/changes.hpp"
#include "io/rewriting/saved_output.hpp"

namespace parse {
namespace {

class PrintedRewrite final : public Rewrite, private ChangeReceiver {
 public:
  PrintedRewrite(InputFile& input, Output& output) : input_(input), output_(output), finder_(input) {}

  void add(const InputPiece& piece, std::string_view original, std::string_view modified,
           std::span<const Edit> edits) override {
    finder_.add(piece, original, modified, edits, false, *this);
  }
  void finish() override { saved_output().finish(); }

 private:
  void keep(std::string_view saved) override { saved_output().write(saved); }
  void replace(std::string_view /*saved*/, std::string_view replacement) override { keep(replacement); }

  // The form is not known before the first piece.
  SavedOutput& saved_output() {
    return saved_output_ ? *saved_output_ : saved_output_.emplace(input_.form(), false, output_);
  }

  InputFile& input_;
  Output& output_;
  ChangeFinder finder_;
  std::optional<SavedOutput> saved_output_;
};

}  // namespace

std::unique_ptr<Rewrite> rewrite_to_output(InputFile& input, Output& output) {
  return std::make_unique<PrintedRewrite>(input, output);
}

}  // namespace parse
