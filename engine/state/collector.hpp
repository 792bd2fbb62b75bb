// `collect` and `keep`. What is kept for the result goes to the sink as cells that view the input; values are built
// only for words, for scripts and for blocks nested deeper than a row.
#pragma once

#include <list>
#include <vector>

#include "engine/eval/runtime.hpp"
#include "engine/match/sink.hpp"
#include "engine/rules/cursor.hpp"
#include "engine/state/subject.hpp"

namespace parse {

struct CollectorOptions {
  enum class Result : std::uint8_t {
    block,   // a value, for the `parse` function
    stream,  // each value of the block is a row
    row,     // each match is a row
  };
  Result result = Result::block;
  bool discards = false;
  bool notes_keeps = false;  // even when it discards them
  bool holds_rows = false;   // so that what code prints comes first, as it would in Red
  bool touches_no_words = false;
  bool outer_collect_is_row = false;
  bool keeps_elements = true;
};

enum class KeepForm : std::uint8_t { natural, series, each };

// A view of matched input, or a value where the input is a block or has been edited.
void view_as_cell(Cell& cell, const Subject& subject, std::size_t begin, std::size_t end);

class Collector {
 public:
  Collector(Runtime& runtime, const CollectorOptions& options) : runtime_(runtime), options_(options) {}

  void set_sink(Sink& sink) { sink_ = &sink; }
  void begin_attempt() {
    cells_.clear();
    kept_something_ = passed_keep_ = collected_ = false;
    if (levels_.size() != base_levels() || options_.result != CollectorOptions::Result::row) reset_levels();
  }
  // Sends what has been held back.
  void finish() { send_held(0); }

  // Where the next `collect` or `keep` began, which the sink is told if that makes a row.
  void set_offset(std::size_t offset) { offset_ = offset; }
  void open(const CollectHead& head, const Subject& subject);
  void close();
  bool is_open() const { return !levels_.empty(); }
  bool fills_word() const { return !levels_.back().for_result && !options_.touches_no_words; }
  // Whether keeping would make no difference to anyone.
  bool is_idle() const { return levels_.back().kind == Kind::nowhere && !options_.notes_keeps; }

  void keep_matched(const Subject& subject, std::size_t begin, std::size_t end, KeepForm form);
  void keep_value(const Value& value, bool pick);
  // The same for a constant of rules that threads share, whose count of references must not be touched.
  void keep_constant(const Value& value);

  bool collected() const { return collected_; }
  const Value& block() const { return block_; }
  bool passed_keep() const { return passed_keep_; }
  bool kept_something() const { return kept_something_; }
  std::span<const Cell> row() const { return cells_; }

 private:
  enum class Kind : std::uint8_t { nowhere, stream, cells, block, buffer };

  struct Level {
    Kind kind = Kind::nowhere;
    bool for_result = true;
    bool is_root = false;  // the block of the result, or the row
    CollectHead head;
    Value series;  // of a block or buffer
    std::size_t offset = 0;
  };

  std::size_t base_levels() const { return options_.result == CollectorOptions::Result::row ? 1 : 0; }
  void reset_levels();
  Level result_level();
  Value checked_buffer(const Value& word, const Subject& subject);
  void note_kept(bool empty);
  void add_matched(const Subject& subject, std::size_t begin, std::size_t end);
  void add(Level& level, Value value);
  void stream(const Row& row);
  void send_held(std::size_t most_left);

  Runtime& runtime_;
  CollectorOptions options_;
  Sink* sink_ = nullptr;
  std::vector<Level, BudgetAllocator<Level>> levels_;
  BudgetVector<Cell> cells_;
  Value block_;
  std::size_t offset_ = 0;
  // Code may still change a kept value that a word holds, so it waits, and the rows after it do too.
  std::list<std::pair<Value, std::size_t>> held_;
  bool collected_ = false;
  bool passed_keep_ = false;
  bool kept_something_ = false;
};

}  // namespace parse
