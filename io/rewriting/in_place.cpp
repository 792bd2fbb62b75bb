// Modified input on its way back into its file. Nothing is created before the first real change: the text before it
// is read a second time instead.
#include <optional>
#include <set>
#include <utility>

#include "io/rewriting/changes.hpp"
#include "io/rewriting/replacement.hpp"
#include "io/rewriting/rewrite.hpp"
#include "io/rewriting/saved_output.hpp"

namespace parse::io {
namespace {

class InPlaceRewrite final : public Rewrite, private ChangeReceiver {
 public:
  InPlaceRewrite(InputFile& input, std::string backup_suffix)
      : input_(input), backup_suffix_(std::move(backup_suffix)), finder_(input) {}

  void add(const InputPiece& piece, std::string_view original, std::string_view modified,
           std::span<const Edit> edits) override {
    piece_text_ = piece.saved();
    holds_binary_data_ = holds_binary_data_ || (is_unpacked_as_text() && original.find('\0') != std::string_view::npos);
    finder_.add(piece, original, modified, edits, false, *this);
  }

  void finish() override {
    input_.check_intact();
    if (!draft_) return;
    check_unpacked_content();
    draft_->text.finish();
    draft_->bytes.flush();
    input_.stop_watching();
    draft_->replacement.commit(backup_suffix_);
  }

  bool replaces_file() const override { return draft_.has_value(); }

 private:
  struct Draft {
    explicit Draft(const InputFile& input)
        : replacement(input.path(), input.file(), input.status()),
          bytes([this, &input](std::string_view part) {
            input.check_intact();
            replacement.write(part);
          }),
          text(input.form(), true, bytes) {}

    Replacement replacement;
    Output bytes;
    SavedOutput text;
  };

  bool is_unpacked_as_text() const {
    const ReadOptions& options = input_.options();
    return input_.form().compression != Compression::none && !options.binary && options.separator != '\0';
  }

  // Nobody asked for the file to be unpacked, and an edit in an archive would put its sizes and checksums out.
  void check_unpacked_content() const {
    const std::string compression(name_of(input_.form().compression));
    if (holds_binary_data_) {
      throw_fault("its " + compression + " data is binary, so it was left as it was; -b --decompress would edit it");
    }
    if (input_.form().has_other_tail) {
      throw_fault("the bytes after its " + compression + " data would be lost, so it was left as it was");
    }
  }

  void keep(std::string_view saved) override {
    if (draft_) return draft_->text.write(saved);
    unchanged_size_ += saved.size();
  }

  void replace(std::string_view saved, std::string_view replacement) override {
    if (!draft_) {
      const std::string_view in_this_piece(piece_text_.data(), saved.data());
      draft_.emplace(input_);
      copy_earlier_pieces(unchanged_size_ - in_this_piece.size());
      draft_->text.write(in_this_piece);
    }
    draft_->text.write(replacement);
  }

  // If this reads other bytes than the first time, the file has changed, and the replacement will refuse.
  void copy_earlier_pieces(std::size_t size) {
    if (size == 0) return;
    ReadOptions options = input_.options();
    options.on_pause = nullptr;
    options.may_begin_piece = nullptr;
    InputFile again(input_.path(), options);
    while (size > 0) {
      const std::optional<InputPiece> piece = again.next();
      if (!piece) throw_changed_on_disk();
      const std::string_view text = piece->saved().substr(0, size);
      draft_->text.write(text);
      size -= text.size();
    }
  }

  InputFile& input_;
  std::string backup_suffix_;
  ChangeFinder finder_;
  std::string_view piece_text_;
  std::size_t unchanged_size_ = 0;
  bool holds_binary_data_ = false;
  std::optional<Draft> draft_;
};

}  // namespace

std::unique_ptr<Rewrite> rewrite_in_place(InputFile& input, std::string backup_suffix) {
  check_replaceable(input.path());
  return std::make_unique<InPlaceRewrite>(input, std::move(backup_suffix));
}

void check_replaceable(const std::string& path) {
  if (path == "-") throw_fault("-i cannot replace standard input; name a file, or leave -i out");
  FileStatus status{};
  if (::stat(path.c_str(), &status) != 0) throw_system_fault("");
  if (S_ISDIR(status.st_mode)) throw_fault("a directory cannot be edited in place");
  if (!S_ISREG(status.st_mode)) throw_fault("only a regular file can be edited in place");
}

std::vector<std::string> distinct_files(const std::vector<std::string>& paths) {
  std::set<std::pair<dev_t, ino_t>> seen;
  std::vector<std::string> distinct;
  for (const std::string& path : paths) {
    FileStatus status{};
    const bool exists = path != "-" && ::stat(path.c_str(), &status) == 0;
    if (!exists || seen.emplace(status.st_dev, status.st_ino).second) distinct.push_back(path);
  }
  return distinct;
}

}  // namespace parse::io
