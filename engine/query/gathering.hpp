// What a query keeps of its records: the values that it has seen, totals, or rows to sort. It is plain data. A piece
// that comes ahead of its turn fills one of its own, and the run's absorbs those in the order of the input.
#pragma once

#include "engine/query/key_table.hpp"
#include "engine/query/sorted_rows.hpp"
#include "engine/query/totals.hpp"

namespace parse::query {

// What becomes of a record that has passed.
struct Destination {
  enum class Kind : std::uint8_t { nowhere, output, totals, sorting };

  Kind kind = Kind::nowhere;
  bool once_a_line = false;
  std::vector<TotalKind> totals = {};
  std::size_t most_sorted = 0;
  std::vector<std::string> columns = {};  // the names of any row that brings none
};

// A record, with all that the query has worked out for it.
struct Passed {
  std::string_view key;  // to group or sort by
  Row row;               // to write, or with a cell for each total
  std::span<const std::optional<Number>> measures;
  std::uint64_t line_identity = 0;
};

class Gathering {
 public:
  explicit Gathering(Destination destination);

  const Destination& destination() const { return destination_; }
  std::span<const std::string_view> columns() const { return columns_; }
  std::size_t records() const { return records_; }
  bool is_empty() const { return records_ == 0 && seen_.size() == 0; }

  // Whether the value is new here, for -u.
  bool is_first(std::string_view value) { return seen_.add(value); }
  void add(const Passed& record, Sink& output);
  // For the record of the last new value, which an earlier piece may have had too.
  void hold(const Passed& record);
  // Does what it can of the work that would be left for the piece's turn.
  void end_piece() { sorted_.end_run(); }
  // Leaves the other empty.
  void absorb(Gathering& later, Sink& output);
  void clear();

  // The cells of each group's key, and then its totals. Without keys there is one group, even if no record came.
  void for_each_group(bool has_keys, const std::function<void(std::span<const Cell>)>& visit);
  void sort(std::string_view key, const Row& row);
  void write(Row row, Sink& output) const;
  void write_sorted(Sink& output);

 private:
  void make_room_for_groups();
  void replay(const Gathering& later, Sink& output);

  const Destination destination_;
  const std::vector<std::string_view> columns_;
  std::size_t records_ = 0;
  std::uint64_t last_line_ = 0;

  KeyTable seen_;
  Packer held_;
  std::size_t held_records_ = 0;
  KeyTable groups_;
  std::size_t groups_with_room_ = 0;
  std::size_t pieces_ungrouped_ = 0;  // in so many more pieces, each record is a group until it is absorbed
  std::vector<std::unique_ptr<Total>> totals_;
  BudgetVector<std::uint32_t> places_;
  SortedRows sorted_;
};

}  // namespace parse::query
