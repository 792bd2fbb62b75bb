// A file or standard input as a sequence of pieces of UTF-8 text, or of bytes.
// Faults are thrown as Error. Their messages give the cause, and leave it to the caller to name the file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "io/coding/input_form.hpp"
#include "io/coding/line_endings.hpp"
#include "io/system/file.hpp"

namespace parse::io {

struct ReadOptions {
  bool binary = false;            // nothing is decoded or translated
  bool decompress = false;        // binary input too; text always is
  std::string encoding;           // detected, if empty
  bool is_only_encoding = false;  // so the mark of another is data
  bool raw_newlines = false;
  bool leaves_crlf = false;    // whoever splits the text into lines will drop the CR, which spares a pass
  char separator = '\n';       // with NUL, UTF-16 is not guessed and endings are not translated
  bool whole = true;           // one piece; otherwise pieces end after a separator
  bool holds_records = false;  // then bytes may be cut anywhere, and text without LF after a CR
  bool cuts_anywhere = false;  // between the characters of text, though not within a CRLF
  bool rewrites = false;       // the input goes to a Rewrite

  // Where lines belong together: whether a piece may begin with the second of two, which come without their endings.
  std::function<bool(std::string_view, std::string_view)> may_begin_piece;
  std::size_t lines_ahead = 0;  // so many follow each piece but the last
  // Such an input has no pieces.
  bool leaves_out_binary = false;
  bool leaves_out_compressed = false;

  // Given the first bytes of a text that would otherwise be taken for UTF-8. It may return the name of an encoding.
  std::function<std::string(std::string_view)> declared_encoding;
  // Called by `InputFile::next` when input has paused: the time to finish the earlier pieces and flush.
  std::function<void()> on_pause;

  std::size_t piece_size = std::size_t{256} << 10;
  std::size_t smallest_mapped = std::size_t{128} << 10;  // reading is quicker for less
};

class MappedText;

// A piece keeps its bytes alive, may outlive its file, and may be handed to another thread.
class InputPiece {
 public:
  // Fetches the bytes and translates line endings. Call it once before `text`, on the thread that will read the piece.
  void prepare();

  // Undoes that for a copy from a mapped file, so that the next piece finds the same memory in the cache.
  void release_copy();
  // The same for any piece, whose text is then empty.
  void release_text() {
    text_ = saved_ = {};
    buffer_ = translation_ = nullptr;
  }
  // What the rules see.
  std::string_view text() const { return text_; }
  // What keeps `text` alive. It may be null.
  std::shared_ptr<const void> owner() const;
  // Only the last piece may be empty, or end without a separator.
  bool last() const { return last_; }
  // Pieces count from 1.
  std::size_t number() const { return number_; }

  // In a mapped file, lines are counted only when this is asked, at the cost of the distance from the last answer.
  std::size_t first_line() const;
  // The number of the line that holds this offset of `text`.
  std::size_t line_at(std::size_t offset) const;
  // The number of the first line with bytes that are not UTF-8.
  std::optional<std::size_t> first_stray_line() const;
  char separator() const { return endings_.separator; }
  // Whether CRLF in `text` is a line ending.
  bool leaves_crlf() const { return leaves_crlf_; }
  bool binary() const { return binary_; }

  // The same piece with `lead` bytes of earlier text before it. `text` must outlive the result.
  InputPiece widened(std::string_view text, std::size_t lead) const;
  // All from `lead`, which is the text just before the piece, to the end of the input. Empty unless that is in memory.
  std::string_view rest_from(std::string_view lead) const;

  // The text with its line endings as they were saved.
  std::string_view saved() const { return saved_; }

 private:
  friend class InputFile;

  std::string_view saved_;
  std::string_view text_;
  std::shared_ptr<const void> buffer_;
  std::shared_ptr<const void> translation_;
  std::shared_ptr<MappedText> mapping_;
  const char* in_mapping_ = nullptr;
  std::size_t number_ = 0;
  std::size_t lead_ = 0;
  std::size_t first_line_ = 1;
  LineEndings endings_;
  bool binary_ = false;
  bool leaves_crlf_ = false;
  bool wants_copy_ = false;
  bool lends_mapping_ = true;
  bool last_ = true;
};

struct ReadProgress {
  std::uint64_t done = 0;  // bytes of the file as it is stored
  std::optional<std::uint64_t> total;
};

class InputFile {
 public:
  // The path "-" is standard input. Nothing is read yet.
  InputFile(const std::string& path, ReadOptions options);
  // For a path that a walk came upon. Null if it no longer leads to a regular file, or leads to the output.
  static std::unique_ptr<InputFile> open_found(const std::string& path, const OpenFolder& folder, ReadOptions options);
  ~InputFile();

  // Unless the input is left out there is at least one piece, and nothing after the one that is `last`.
  std::optional<InputPiece> next();

  // Throws if a mapped file has shrunk, which makes the lost part read as zeros. Call it when the last piece has been
  // matched, and before blaming the input for a mismatch or an error. Any thread may. See also Output::Guard.
  void check_intact() const;
  bool intact() const;

  // Both are known once the first piece has been read.
  const InputForm& form() const;
  // For --verbose, as in "gzip, UTF-16LE with a byte-order mark, CRLF, streamed".
  std::string describe() const;

  // Any thread may ask.
  ReadProgress progress() const;

  const std::string& path() const;
  const ReadOptions& options() const;
  const File& file() const;
  // As it was when the file was opened.
  const FileStatus& status() const;
  // The file is about to be overwritten on purpose, so `intact` stops looking at it.
  void stop_watching();

 private:
  class State;
  explicit InputFile(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

// All of a file's text, as grammar files are read.
std::string read_text(const std::string& path, const ReadOptions& options = {});

}  // namespace parse::io
