// `collect` and `keep`. What is kept for the result goes to the sink as cells that view the input; values are built
// only for words, for scripts and for blocks nested deeper than a row.
#pragma once

#include <list>
#include <vector>

#include "engine/eval/runtime.hpp"
#include "engine/interface/sink.hpp"
#include "engine/rules/cursor.hpp"
#include "engine/rules/survey.hpp"
#include "engine/state/input.hpp"
#include "engine/state/replay.hpp"
#include "engine/state/row_cells.hpp"

namespace parse {

enum class KeepForm : std::uint8_t { natural, series, each };

// A view of matched input, or a value where the input is a block or has been edited.
void view_as_cell(Cell& cell, const Subject& subject, std::size_t begin, std::size_t end);

class Collector {
 public:
  Collector(Runtime& runtime, const Settings& settings, const Survey& survey, const Input& input, Memos& memos,
            const Replay* replay);

  void set_sink(Sink& sink) { sink_ = &sink; }
  void begin_attempt() {
    if (is_fresh_ && !passed_keep_) return;
    is_fresh_ = true;
    cells_.clear();
    kept_something_ = passed_keep_ = collected_ = false;
    if (result_ != Result::row || levels_.size() != 1) reset_levels();
  }
  // Sends what has been held back.
  void finish() {
    if (!held_.empty()) send_held(0);
  }

  void open(const CollectHead& head);
  void close();
  // Short cuts for a `collect` that makes one row of a whole input. On false, `open` or `close` must serve.
  bool open_row(std::size_t position) {
    if (levels_.empty() || levels_.back().kind != Kind::stream || input_.edit_log.edited()) return false;
    ++memos_.effects;
    cells_.clear();
    Level& level = levels_.emplace_back();
    level.kind = Kind::cells;
    level.offset = offset_ = position;
    return true;
  }
  bool close_row(std::size_t position) {
    const Level& level = levels_.back();
    if (level.kind != Kind::cells || level.is_root || !held_.empty() || holds_rows_ || input_.edit_log.edited())
      return false;
    const Row row{.cells = cells_.all(), .offset = level.offset, .end = position, .text = input_.original()};
    levels_.pop_back();
    passed_keep_ = true;
    sink_->row(row);
    return true;
  }
  // Between these two calls, nothing is kept.
  void mute();
  void unmute();
  bool is_open() const { return !levels_.empty(); }
  // Whether keeping would make no difference to anyone. In a scan, it decides whether a match of nothing counts.
  bool is_idle() const { return levels_.back().kind == Kind::nowhere && !scans_; }

  bool wants_value() const { return levels_.back().kind != Kind::cells || sink_->wants_cell_after(cells_.all()); }

  // The input from `start` to the position.
  void keep(std::size_t start, KeepForm form) {
    if (!keep_view({start, input_.position}, form)) keep_slowly(start, form);
  }
  // The common case: text that no edit has touched, as a cell of a row. False in any other.
  [[gnu::always_inline]] bool keep_view(Extent part, KeepForm form) {
    const Level& level = levels_.back();
    const auto [start, end] = part;
    const Text* text = input_.subject.text();
    if (level.kind != Kind::cells || text == nullptr || !text->borrowed() || start > end) return false;
    if (form != KeepForm::series && (form == KeepForm::each || !(level.is_root || (start < end && !keeps_elements_))))
      return false;
    note_cell(start < end);
    cells_.add_view(view_kind_, text->borrowed_bytes() + start, end - start);
    return true;
  }
  // A part of the input as it was read. False unless it can be a cell of a row.
  bool keep_bytes(const std::string_view& bytes) {
    if (levels_.back().kind != Kind::cells) return false;
    note_cell(!bytes.empty());
    cells_.add_view(view_kind_, bytes.data(), bytes.size());
    return true;
  }
  // `start` is where in the input it is kept.
  void keep_value(const Value& value, bool pick, std::size_t start) {
    if (!keep_scalar(value)) keep_value_slowly(value, pick, start);
  }
  // The same for a value that nothing changes, so that a row may view its text.
  void keep_constant(const Value& value) {
    if (!keep_scalar(value)) keep_constant_slowly(value);
  }

  // A set-word for the next value, which is then kept even if it is empty.
  void keep_name(const Value& name);

  bool collected() const { return collected_; }
  const Value& block() const { return block_; }
  bool passed_keep() const { return passed_keep_; }
  bool kept_something() const { return kept_something_; }
  std::span<const Cell> row() const { return cells_.all(); }

 private:
  enum class Result : std::uint8_t {
    block,   // a value, for the `parse` function
    stream,  // each value of the block is a row
    row,     // each match is a row
  };
  enum class Kind : std::uint8_t { nowhere, muted, stream, cells, block, buffer };

  struct Level {
    Kind kind = Kind::nowhere;
    bool for_result = true;
    bool is_root = false;  // the block of the result, or the row
    CollectHead head;
    Value series;  // of a block or buffer
    std::size_t offset = 0;
  };

  void note_cell(bool is_something) {
    ++memos_.effects;
    passed_keep_ = true;
    kept_something_ |= is_something;
  }
  [[gnu::always_inline]] bool keep_scalar(const Value& value) {
    if (levels_.back().kind != Kind::cells || value.heap_object() != nullptr) return false;
    note_cell(!value.is(Type::none) && !value.is(Type::unset));
    cells_.add_scalar(value);
    return true;
  }
  void keep_value_slowly(const Value& value, bool pick, std::size_t start);
  void keep_slowly(std::size_t start, KeepForm form);
  void keep_constant_slowly(const Value& value);
  void keep_matched(std::size_t begin, std::size_t end, KeepForm form);
  void begin_keeping(std::size_t start);
  bool fills_word() const { return !levels_.back().for_result && !is_replayed(); }
  bool is_replayed() const { return replay_ != nullptr && replay_->is_playing(); }
  void reset_levels();
  Level result_level();
  Value checked_buffer(const Value& word);
  void note_kept(bool empty);
  void add_matched(std::size_t begin, std::size_t end);
  void add(Level& level, Value value);
  void stream(const Row& row);
  void send_held(std::size_t most_left);

  Runtime& runtime_;
  const Input& input_;
  Memos& memos_;
  const Replay* replay_;
  const Result result_;
  const Cell::Kind view_kind_;
  const bool discards_;
  const bool scans_;
  const bool keeps_elements_;
  const bool holds_rows_;  // so that what code prints comes first, as it would in Red
  const bool outer_collect_is_row_;

  Sink* sink_ = nullptr;
  std::vector<Level, BudgetAllocator<Level>> levels_;
  RowCells cells_;
  Value block_;
  std::size_t offset_ = 0;  // of the last `collect` or `keep`, which the sink is told if that makes a row
  // Code may still change a kept value that a word holds, so it waits, and the rows after it do too.
  std::list<std::pair<Value, Extent>> held_;
  bool is_fresh_ = false;       // since the attempt began, at most cells have been added
  std::uint64_t named_at_ = 0;  // the count of effects just after the last name
  bool collected_ = false;
  bool passed_keep_ = false;
  bool kept_something_ = false;
};

}  // namespace parse
