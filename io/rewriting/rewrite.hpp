// The way back: from the engine's modified text to output, a diff or the file itself, in the form that the input had.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/interface/sink.hpp"
#include "io/input/input.hpp"
#include "io/output/output.hpp"

namespace parse::io {

// Takes one input's modified text, in order. It may be made before the first piece is read. The input and the output
// must outlive it. Faults are thrown as Error, whose message does not name the input.
class Rewrite {
 public:
  virtual ~Rewrite() = default;

  // Forward Sink::rewritten here. Without `edits` the result is still the same text, but a diff is coarser and mixed
  // line endings may be evened out, so list them unless the input is binary or raw and there is no diff.
  virtual void add(const InputPiece& piece, std::string_view original, std::string_view modified,
                   std::span<const Edit> edits) = 0;
  // Without this call, a file stays as it was and no diff is printed.
  virtual void finish() = 0;
  // Whether `finish` replaces a file.
  virtual bool replaces_file() const { return false; }
};

// Prints the text of one input after another, with its line endings but not compressed. The first that prints anything
// settles the encoding and the mark. Nothing is held back from `output`.
class PrintedInputs {
 public:
  // With `keeps_lines_apart`, a last line that has no ending is given one if more text follows.
  PrintedInputs(Output& output, bool keeps_lines_apart) : output_(output), keeps_lines_apart_(keeps_lines_apart) {}

  std::unique_ptr<Rewrite> add(InputFile& input);

 private:
  class Part;

  Output& output_;
  bool keeps_lines_apart_;
  std::optional<InputForm> form_;
  std::string_view missing_ending_;
};

// A file's name as the header of a diff spells it. With `ascii`, every other byte is escaped.
std::string name_for_patch(const std::string& name, bool ascii);
// Prints a unified diff under this spelling of a name, if anything changed.
std::unique_ptr<Rewrite> rewrite_as_diff(InputFile& input, std::string name, Output& output);
// Replaces the file, if anything changed. The suffix is empty for no backup.
std::unique_ptr<Rewrite> rewrite_in_place(InputFile& input, std::string backup_suffix);

// Throws unless the path leads to a regular file. Ask before opening it, since opening a named pipe waits.
void check_replaceable(const std::string& path);
// The paths, less those that lead to the same file as an earlier one. Ask before the first file is replaced.
std::vector<std::string> distinct_files(const std::vector<std::string>& paths);

// What a worker thread made of one piece, kept until that piece's turn.
class RecordedRewrite {
 public:
  // Forward Sink::rewritten here.
  void add(std::string_view original, std::string_view modified, std::span<const Edit> edits);
  // Hands it over and becomes empty, keeping its memory for another piece.
  void replay(const InputPiece& piece, Rewrite& rewrite);
  std::size_t size() const { return modified_.size(); }

 private:
  std::size_t unedited_size_ = 0;  // before the first call that edits
  std::size_t edited_size_ = 0;    // of the original from there on
  ByteBuffer modified_;
  BudgetVector<Edit> edits_;
  bool edited_ = false;
};

}  // namespace parse::io
