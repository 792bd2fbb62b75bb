// Turns the engine's rows into records for a format: finds their names and lines, and applies --header.
#include "io/formats/writer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/interface/column_names.hpp"
#include "engine/scan/line_counter.hpp"
#include "io/formats/format.hpp"
#include "io/formats/formula.hpp"
#include "io/formats/header.hpp"
#include "io/formats/spelling.hpp"
#include "io/formats/tree.hpp"

namespace parse::io {
namespace {

// Both in the order of OutputFormat.
constexpr std::array<std::string_view, 9> all_format_names = {"red", "lines", "raw",   "json", "jsonl",
                                                              "csv", "tsv",   "table", "chart"};
constexpr std::array format_makers = {make_red_format,  make_lines_format, make_raw_format,
                                      make_json_format, make_jsonl_format, make_csv_format,
                                      make_tsv_format,  make_table_format, make_chart_format};

// It asks for the first line of a piece only when a number is wanted, since that may mean counting.
class LineTracker {
 public:
  void begin(const InputPiece* piece) {
    piece_ = piece;
    counter_.reset();
  }

  std::size_t line_at(std::size_t offset) {
    if (piece_ == nullptr) return 1;
    if (!counter_) counter_.emplace(piece_->text(), piece_->first_line(), piece_->separator());
    return counter_->line_at(offset);
  }

 private:
  const InputPiece* piece_ = nullptr;
  std::optional<LineCounter> counter_;
};

}  // namespace

struct ResultWriter::Precedent {
  bool covers_run;
  bool covers_input;
  std::optional<std::vector<std::string>> columns;
  std::optional<Header> header;
};

class ResultWriter::State {
 public:
  // Without an output, it is a worker.
  State(const WriteOptions& options, Output* output)
      : context{options, output != nullptr ? *output : own_output, output == nullptr},
        format(format_makers.at(static_cast<std::size_t>(options.format))(context)) {}

  void begin_input(std::string_view name) {
    const WriteOptions& options = context.options;
    context.file_name = name;
    header_.reset();
    held_.clear();
    held_lines_.clear();
    holding_ = options.rows == RowKind::block && options.format != OutputFormat::red && !options.header;
    lines_.begin(nullptr);
    tree_.set_piece({}, false, 0);
    bytes_before_ = 0;
  }

  Precedent precedent() const {
    const WriteOptions& options = context.options;
    const bool is_table = options.format == OutputFormat::csv || options.format == OutputFormat::tsv;
    const bool covers_run =
        options.rows != RowKind::tree && !is_aligned(options.format) && (!is_table || context.columns);
    const bool knows_names = !options.header || (header_ && header_->is_confirmed());
    return {covers_run, covers_run && knows_names && !holding_ && format->is_under_way(), context.columns, header_};
  }

  void follow(const Precedent& precedent, std::string_view name, bool within_input) {
    begin_input(name);
    if (!context.columns) context.columns = precedent.columns;
    format->resume(within_input);
    if (!within_input) return;
    holding_ = false;
    header_ = precedent.header;
    if (header_) header_names_ = {header_->names(), ++last_version_};
  }

  void begin_piece(const InputPiece& piece) {
    lines_.begin(&piece);
    tree_.set_piece(piece.text(), piece.binary(), bytes_before_);
    bytes_before_ += piece.text().size();
  }

  void row(const Row& row) {
    if (!passes_text_ || row.cells.size() != 1 || row.cells.front().kind != Cell::Kind::text) return spell_row(row);
    context.output.write_line(row.cells.front().data, context.options.terminator);
  }

  [[gnu::noinline]] void spell_row(const Row& row) {
    const std::size_t line = label_line(row.offset);
    if (holding_ && hold(row, line)) return;
    Record record = record_of(row.cells, row.bare, line);
    if (!row.names.empty()) record.names = &given_names(row.names);
    if (flattens_) record.cells = flattened(record.cells);
    record.matches = row.matches;
    record.text = row.text;
    record.whole_result = record.interleaved && context.options.rows == RowKind::kept;
    if (context.options.header && !record.interleaved && !apply_header(record, row.offset)) return;
    write(record);
  }

  void tree(std::span<const TreeNode> nodes) {
    if (nodes.empty()) return;
    tree_.set_nodes(nodes, label_line(nodes.front().start));
    format->tree(tree_);
  }

  void end_input(bool collected) {
    if (!held_.empty() && held_.size() % 2 == 0) {
      Record record = record_of(held_, false, held_lines_.front());
      record.whole_result = true;
      write(record);
    } else {
      release_held();
    }
    format->end_input(collected);
  }

  const Names& given_names(std::span<const std::string_view> names) {
    if (std::ranges::equal(names, given_)) return given_names_;
    given_.assign(names.begin(), names.end());
    return given_names_ = {unique_names(given_), ++last_version_};
  }

  std::size_t label_line(std::size_t offset) { return context.options.line_numbers ? lines_.line_at(offset) : 0; }

  void write(const Record& record) {
    ByteBuffer& buffer = context.output.buffer();
    const std::size_t start = buffer.size();
    try {
      format->row(record);
    } catch (...) {
      buffer.truncate(std::min(start, buffer.size()));
      throw;
    }
    context.output.end_record();
  }

  Output own_output;
  FormatContext context;
  std::unique_ptr<Format> format;
  std::vector<std::string> warnings;
  bool warned_of_formula = false;
  std::size_t joined = 0;  // of a worker's output

 private:
  Record record_of(std::span<const Cell> cells, bool bare, std::size_t line) {
    Record record{.cells = cells, .bare = bare, .line = line};
    if (!has_known_names(cells)) {
      if (!is_named_row(cells, is_set_word)) return record;
      learn_names(cells);
    }
    record.interleaved = true;
    record.names = &row_names_;
    return record;
  }

  std::span<const Cell> flattened(std::span<const Cell> cells) {
    const auto nests = [](const Cell& cell) {
      return !is_view(cell) && (cell.value.is(Type::block) || cell.value.is(Type::map));
    };
    if (std::ranges::none_of(cells, nests)) return cells;
    flat_cells_.assign(cells.begin(), cells.end());
    for (Cell& cell : flat_cells_) {
      if (!nests(cell)) continue;
      ByteBuffer json;
      write_json(cell, json, context.notes);
      cell = value_cell(Value::string(json.view()));
    }
    return flat_cells_;
  }

  // Rows nearly always have the names of the row before.
  bool has_known_names(std::span<const Cell> cells) const {
    if (cells.empty() || 2 * spellings_.size() != cells.size()) return false;
    const Cell* name = cells.data();
    for (const std::uint32_t spelling : spellings_) {
      if (!is_set_word(name[0]) || name[0].value.symbol().spelling != spelling || is_set_word(name[1])) return false;
      name += 2;
    }
    return true;
  }

  void learn_names(std::span<const Cell> cells) {
    spellings_.clear();
    row_names_ = {{}, ++last_version_};
    for (std::size_t index = 0; index < cells.size(); index += 2) {
      const Symbol symbol = cells[index].value.symbol();
      spellings_.push_back(symbol.spelling);
      row_names_.list.emplace_back(symbol.name());
    }
  }

  // Returns false for a row that is not to be written, such as the header.
  bool apply_header(Record& record, std::size_t offset) {
    if (!header_) {
      header_.emplace(record.cells, lines_.line_at(offset));
      header_names_ = {header_->names(), ++last_version_};
      if (const auto warning = header_->title_warning()) warnings.push_back(context.file_name + ": " + *warning);
      format->header(header_names_);
      return false;
    }
    if (header_->skips(record.cells)) return false;
    if (!header_->takes_row(record.size())) header_->throw_other_length(record.size(), lines_.line_at(offset));
    record.names = &header_names_;
    record.bare = false;
    return true;
  }

  // A block's values are held back for as long as the block may turn out to be one named row.
  bool hold(const Row& row, std::size_t line) {
    const bool is_name = row.bare && is_set_word(row.cells.front());
    if (is_name != (held_.size() % 2 == 0)) {
      release_held();
      return false;
    }
    held_.push_back(value_cell(value_of(row)));
    held_lines_.push_back(line);
    return true;
  }

  void release_held() {
    holding_ = false;
    const BudgetVector<Cell> held = std::exchange(held_, {});
    for (std::size_t index = 0; index < held.size(); ++index) {
      const Value& value = held[index].value;
      write(record_of(cells_of(value), !value.is(Type::block), held_lines_[index]));
    }
  }

  const bool passes_text_ =
      format->leaves_text_as_it_is() && !context.options.header && context.options.rows != RowKind::block;
  const bool flattens_ = context.options.nests_as_json && context.options.format != OutputFormat::red &&
                         context.options.format != OutputFormat::json && context.options.format != OutputFormat::jsonl;
  BudgetVector<Cell> flat_cells_;
  std::vector<std::string> given_;
  Names given_names_;
  LineTracker lines_;
  Tree tree_;
  std::uint64_t bytes_before_ = 0;
  std::size_t last_version_ = 0;
  std::vector<std::uint32_t> spellings_;  // of `row_names_`
  Names row_names_;
  std::optional<Header> header_;
  Names header_names_;
  bool holding_ = false;
  BudgetVector<Cell> held_;
  BudgetVector<std::size_t> held_lines_;
};

std::span<const std::string_view> format_names() { return all_format_names; }

std::optional<OutputFormat> format_named(std::string_view name) {
  const auto found = std::ranges::find(all_format_names, name);
  if (found == all_format_names.end()) return std::nullopt;
  return static_cast<OutputFormat>(found - all_format_names.begin());
}

ResultWriter::ResultWriter(const WriteOptions& options, Output& output)
    : state_(std::make_unique<State>(options, &output)) {}
ResultWriter::ResultWriter(std::unique_ptr<State> state) : state_(std::move(state)) {}
ResultWriter::~ResultWriter() = default;

void ResultWriter::begin_input(std::string_view name) { state_->begin_input(name); }
void ResultWriter::begin_piece(const InputPiece& piece) { state_->begin_piece(piece); }
std::size_t ResultWriter::row(const Row& row) {
  state_->row(row);
  return written();
}
void ResultWriter::announce(std::span<const std::string_view> names) {
  state_->format->header(state_->given_names(names));
}
void ResultWriter::context_line(const Cell& text, std::size_t line) {
  state_->write({.cells = {&text, 1}, .bare = true, .is_context = true, .line = line});
}
std::size_t ResultWriter::line_label(std::size_t offset) { return state_->label_line(offset); }
void ResultWriter::gap() { state_->format->gap(); }
void ResultWriter::tree(std::span<const TreeNode> nodes) { state_->tree(nodes); }
void ResultWriter::end_input(bool collected) { state_->end_input(collected); }
void ResultWriter::abandon_input() { state_->format->abandon_input(); }
void ResultWriter::finish() { state_->format->finish(); }

std::shared_ptr<const ResultWriter::Precedent> ResultWriter::precedent() const {
  return std::make_shared<Precedent>(state_->precedent());
}

bool ResultWriter::covers(const Precedent& precedent, bool within_input) {
  return within_input ? precedent.covers_input : precedent.covers_run;
}

bool ResultWriter::parts_stand_alone() const {
  return !state_->context.options.header && state_->context.options.rows != RowKind::block;
}

void ResultWriter::follow(const Precedent& precedent, std::string_view name, bool within_input) {
  state_->follow(precedent, name, within_input);
}

std::size_t ResultWriter::written() const { return state_->own_output.buffer().size(); }

void ResultWriter::discard() {
  state_->own_output.buffer().clear();
  state_->joined = 0;
  state_->context.notes = {};
  state_->warnings.clear();
}

std::unique_ptr<ResultWriter> ResultWriter::make_worker() const {
  return std::unique_ptr<ResultWriter>(new ResultWriter(std::make_unique<State>(state_->context.options, nullptr)));
}

void ResultWriter::join(ResultWriter& worker, std::size_t end) {
  const std::size_t begin = std::exchange(worker.state_->joined, end);
  state_->format->join(worker.state_->own_output.buffer().view().substr(begin, end - begin));
}

void ResultWriter::join(ResultWriter& worker) {
  const State& other = *worker.state_;
  FormatNotes& notes = state_->context.notes;
  notes.guarded_formula = notes.guarded_formula || other.context.notes.guarded_formula;
  notes.replaced_bytes = notes.replaced_bytes || other.context.notes.replaced_bytes;
  state_->warnings.insert(state_->warnings.end(), other.warnings.begin(), other.warnings.end());
  join(worker, worker.written());
  worker.discard();
}

std::vector<std::string> ResultWriter::take_warnings() {
  if (state_->context.notes.guarded_formula && !std::exchange(state_->warned_of_formula, true)) {
    state_->warnings.emplace_back(formula_warning);
  }
  return std::exchange(state_->warnings, {});
}

bool ResultWriter::replaced_bytes() const { return state_->context.notes.replaced_bytes; }

}  // namespace parse::io
