// What an output format must spell. Names, headers and line numbers have been worked out by the ResultWriter.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/interface/sink.hpp"
#include "io/formats/writer.hpp"
#include "io/output/output.hpp"

namespace parse::io {

struct Names {
  std::vector<std::string> list;
  std::size_t version = 0;  // never the same for two lists of one writer, so formats can keep what they derive
};

struct Record {
  std::span<const Cell> cells;
  const Names* names = nullptr;  // of a named row
  bool interleaved = false;      // each value follows its set-word
  bool bare = false;
  bool whole_result = false;  // a named row that is all that a whole input gave
  bool is_context = false;
  std::size_t line = 0;  // only if it is to be written
  std::span<const Extent> matches = {};
  std::string_view text = {};  // see Row

  std::size_t size() const { return interleaved ? cells.size() / 2 : cells.size(); }
  const Cell& operator[](std::size_t index) const { return cells[interleaved ? 2 * index + 1 : index]; }
};

// Whether set-words alternate with other values.
template <typename Item, typename IsSetWord>
bool is_named_row(std::span<const Item> items, IsSetWord is_set_word) {
  if (items.empty() || items.size() % 2 != 0) return false;
  for (std::size_t index = 0; index < items.size(); index += 2) {
    if (!is_set_word(items[index]) || is_set_word(items[index + 1])) return false;
  }
  return true;
}

class Tree;

// What formats have to tell the user, each once a run.
struct FormatNotes {
  bool guarded_formula = false;
  bool replaced_bytes = false;
};

struct FormatContext {
  WriteOptions options;
  Output& output;
  bool worker = false;  // its output will follow that of others
  std::string file_name = {};
  FormatNotes notes = {};
  std::optional<std::vector<std::string>> columns = {};  // of a table, once its first row has settled them
};

class Format {
 public:
  explicit Format(FormatContext& context) : context_(context) {}
  virtual ~Format() = default;

  // The names that --header found, before any row has them.
  virtual void header(const Names& /*names*/) {}
  // Builds the row in the output's buffer. If it throws, the caller takes those bytes back.
  virtual void row(const Record& record) = 0;
  // By default, a named row for each node.
  virtual void tree(const Tree& tree);
  // Whether a row of one text is just that and the terminator.
  virtual bool leaves_text_as_it_is() const { return false; }
  virtual void gap() {}
  virtual void end_input(bool /*collected*/) {}
  virtual void abandon_input() {}
  virtual void finish() {}

  // Whether the next rows of this input would be spelled the same by a worker that has been told `resume(true)`.
  virtual bool is_under_way() const { return true; }
  virtual void resume(bool /*within_input*/) {}
  // The bytes are whole rows that a worker wrote.
  virtual void join(std::string_view bytes) { output().write(bytes); }

 protected:
  FormatContext& context() const { return context_; }
  const WriteOptions& options() const { return context_.options; }
  Output& output() const { return context_.output; }
  ByteBuffer& buffer() const { return context_.output.buffer(); }

 private:
  FormatContext& context_;
};

void write_json(const Cell& cell, ByteBuffer& into, FormatNotes& notes);

std::unique_ptr<Format> make_red_format(FormatContext& context);
std::unique_ptr<Format> make_lines_format(FormatContext& context);
std::unique_ptr<Format> make_raw_format(FormatContext& context);
std::unique_ptr<Format> make_json_format(FormatContext& context);
std::unique_ptr<Format> make_jsonl_format(FormatContext& context);
std::unique_ptr<Format> make_csv_format(FormatContext& context);
std::unique_ptr<Format> make_tsv_format(FormatContext& context);
// Like TSV, but with escapes that are meant for a terminal, and a new column for a new name. The next two are made of
// it.
std::unique_ptr<Format> make_shown_format(FormatContext& context);
std::unique_ptr<Format> make_table_format(FormatContext& context);
std::unique_ptr<Format> make_chart_format(FormatContext& context);

}  // namespace parse::io
