// Writes rows and trees in any output format. It resolves names, headers and labels; a Format only spells them.
#pragma once

#include <cstdint>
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

// A tree in `lines` is the indented outline, which is the default for trees.
enum class OutputFormat : std::uint8_t { red, lines, raw, json, jsonl, csv, tsv, table, chart };

// These hold all rows until the end of the run, and have no workers.
constexpr bool is_aligned(OutputFormat format) {
  return format == OutputFormat::table || format == OutputFormat::chart;
}

// In the order of the enumeration.
std::span<const std::string_view> format_names();
std::optional<OutputFormat> format_named(std::string_view name);

enum class RowKind : std::uint8_t {
  kept,           // what each match kept, or its fields (also those of a whole input)
  block,          // the values of a whole input's collected block
  matched_text,   // the matches of a scan, or a whole input
  matched_lines,  // selected lines
  tree,
};

struct WriteOptions {
  OutputFormat format = OutputFormat::lines;
  RowKind rows = RowKind::kept;
  bool one_whole_input = false;  // the run has one input, and neither -l nor -a
  bool header = false;
  bool file_names = false;
  bool line_numbers = false;
  char terminator = '\n';       // of a row in `lines` and `red`
  bool color = false;           // labels in `lines` and `red`
  bool paints_matches = false;  // in `lines`: those that a row lists, or else all of it
  bool paints_separators = false;
  bool marks_context = false;  // some rows may be lines of context
  bool spaces_rows = false;    // in `lines`, an empty line parts them
  bool formula_guard = true;
  std::string_view none = "none";  // in `lines`
  bool nests_as_json = false;      // in a format that has no nesting of its own
  std::size_t width = 80;          // of a chart
};

// The calls of a run: for each input `begin_input`, then `begin_piece` and the rows or trees of each piece, then
// `end_input` or `abandon_input`; and at last `finish`, whatever went wrong before. A row that cannot be written throws
// Error, whose message does not name the input, and leaves nothing of itself in the output.
class ResultWriter {
 public:
  ResultWriter(const WriteOptions& options, Output& output);
  ~ResultWriter();

  void begin_input(std::string_view name);
  // The piece is prepared, and lives until its last row. Block input has no piece, and its rows are all on line 1.
  void begin_piece(const InputPiece& piece);
  // Gives what `written` would.
  std::size_t row(const Row& row);
  // The names that the rows will have, so that a table shows them even if none comes.
  void announce(std::span<const std::string_view> names);
  // A line near a selected one, with what `line_label` gave for it; and a break between such groups.
  void context_line(const Cell& text, std::size_t line);
  std::size_t line_label(std::size_t offset);
  void gap();
  void tree(std::span<const TreeNode> nodes);
  // `collected` says that there is a block even if it had no rows.
  void end_input(bool collected);
  void abandon_input();
  // Does not flush.
  void finish();

  // What the rows so far have settled for those to come: the columns of a table, and an input's header. It is plain
  // data, which any thread may read.
  struct Precedent;
  std::shared_ptr<const Precedent> precedent() const;
  // Whether the precedent is all that a worker needs for a further input, or for the rest of this one.
  static bool covers(const Precedent& precedent, bool within_input);
  // Whether any part of an input can be written without what came before it in that input.
  bool parts_stand_alone() const;

  // A writer for one thread at a time, which keeps its text in memory. It takes `follow` in place of `begin_input`,
  // then pieces and rows, and `end_input` if it was given all of an input. Any thread may ask for one.
  std::unique_ptr<ResultWriter> make_worker() const;
  void follow(const Precedent& precedent, std::string_view name, bool within_input);
  // Of a worker: how much it has written, and the way to drop that.
  std::size_t written() const;
  void discard();
  // Appends what a worker has written, up to a size that `written` gave.
  void join(ResultWriter& worker, std::size_t end);
  // The same for the rest, with its warnings. The worker is then ready for more.
  void join(ResultWriter& worker);

  // New warnings, ready to print: the formula guard's, once a run, and a title taken for a header.
  std::vector<std::string> take_warnings();
  // Whether bytes that are not UTF-8 have been replaced in JSON.
  bool replaced_bytes() const;

 private:
  class State;
  explicit ResultWriter(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace parse::io
