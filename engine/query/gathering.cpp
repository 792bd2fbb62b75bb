#include "engine/query/gathering.hpp"

#include "engine/query/parts.hpp"

namespace parse::query {

Gathering::Gathering(Destination destination)
    : destination_(std::move(destination)),
      columns_(destination_.columns.begin(), destination_.columns.end()),
      sorted_(destination_.most_sorted) {
  for (const TotalKind kind : destination_.totals) totals_.push_back(Total::make(kind));
}

void Gathering::make_room_for_groups() {
  constexpr std::size_t spare = 64;
  if (groups_with_room_ >= groups_.size()) return;
  for (const std::unique_ptr<Total>& total : totals_) total->resize(groups_.size() + spare);
  groups_with_room_ = groups_.size() + spare;
}

void Gathering::add(const Passed& record, Sink& output) {
  if (destination_.once_a_line && std::exchange(last_line_, record.line_identity) == record.line_identity) return;
  ++records_;
  switch (destination_.kind) {
    case Destination::Kind::nowhere: return;
    case Destination::Kind::output: return write(record.row, output);
    case Destination::Kind::sorting: return sort(record.key, record.row);
    case Destination::Kind::totals: break;
  }
  const std::size_t group = record.key.empty() && groups_.size() == 1 ? 0
                            : pieces_ungrouped_ > 0                   ? groups_.append(record.key)
                                                                      : groups_.number_of(record.key);
  make_room_for_groups();
  for (std::size_t number = 0; number < totals_.size(); ++number)
    totals_[number]->add(group, record.row.cells[number], record.measures[number]);
}

void Gathering::sort(std::string_view key, const Row& row) {
  if (sorted_.wants(key)) sorted_.add(key, row);
}

void Gathering::write(Row row, Sink& output) const {
  if (row.names.empty() && !row.bare && row.cells.size() == columns_.size()) row.names = columns_;
  output.row(row);
}

void Gathering::hold(const Passed& record) {
  held_.add_text(record.key);
  held_.add_size(record.line_identity);
  held_.add_size(record.row.offset);
  held_.add_row(record.row);
  ++held_records_;
}

// Each held record had the value of the same number. A last value has none if the query then failed.
void Gathering::replay(const Gathering& later, Sink& output) {
  const std::size_t known = seen_.size();
  seen_.number_all(later.seen_, later.held_records_, places_);
  BudgetVector<Cell> cells;
  BudgetVector<std::string_view> names;
  std::vector<std::optional<Number>> measures(totals_.size());
  Unpacker reader(later.held_.view());
  for (const std::size_t place : places_) {
    Passed record{.key = reader.take_text(), .row = {}, .measures = measures, .line_identity = reader.take_size()};
    const std::size_t offset = reader.take_size();
    record.row = reader.take_row(cells, names);
    record.row.offset = offset;
    if (place < known) continue;
    for (std::size_t number = 0; number < measures.size(); ++number)
      destination_.totals[number].measure(cells[number], measures[number]);
    add(record, output);
  }
}

void Gathering::absorb(Gathering& later, Sink& output) {
  replay(later, output);
  if (later.records_ > 0) last_line_ = later.last_line_;
  records_ += later.records_;
  groups_.number_all(later.groups_, later.groups_.size(), places_);
  make_room_for_groups();
  for (std::size_t number = 0; number < totals_.size(); ++number)
    totals_[number]->absorb(*later.totals_[number], places_);
  sorted_.absorb(later.sorted_);
  later.clear();
}

void Gathering::clear() {
  // Grouping within a piece gains nothing where nearly all its keys differ. Now and then it is tried again.
  constexpr std::size_t telling_records = 500;
  constexpr std::size_t pieces_before_retry = 15;
  if (pieces_ungrouped_ > 0) {
    --pieces_ungrouped_;
  } else if (records_ >= telling_records && groups_.size() >= records_ - records_ / 4) {
    pieces_ungrouped_ = pieces_before_retry;
  }
  records_ = held_records_ = groups_with_room_ = last_line_ = 0;
  seen_.clear();
  held_.clear();
  groups_.clear();
  for (const std::unique_ptr<Total>& total : totals_) total->resize(0);
  sorted_.clear();
}

void Gathering::for_each_group(bool has_keys, const std::function<void(std::span<const Cell>)>& visit) {
  if (!has_keys) groups_.number_of("");
  make_room_for_groups();
  BudgetVector<Cell> cells;
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    cells.clear();
    for (Unpacker key(groups_.key(group)); !key.at_end();) cells.push_back(key.take_cell());
    for (const std::unique_ptr<Total>& total : totals_) cells.push_back(holding_cell(total->result(group)));
    visit(cells);
  }
}

void Gathering::write_sorted(Sink& output) {
  BudgetVector<Cell> cells;
  BudgetVector<std::string_view> names;
  sorted_.for_each([&](std::string_view row) { write(Unpacker(row).take_row(cells, names), output); });
}

}  // namespace parse::query
