// One thread's query: it takes each record through the stages, and hands what passes to a Gathering.
#pragma once

#include "engine/query/stages.hpp"

namespace parse::query {

class Query {
 public:
  // The arguments must outlive it. Throws Error as `read_stages` does.
  Query(Runtime& runtime, Record& record, const Request& request, const Layout& layout,
        const std::function<bool(const Value&)>& is_set_by_rules);

  // False if it can be read only once the names of the fields are known. The other methods need true.
  bool is_ready() const { return stages_.has_value(); }
  Scope& scope() { return scope_; }
  Destination destination() const;

  // Places the named fields under the header of an input.
  void use_header(std::span<const std::string> names);
  // Whether the cell that comes after these in a record is read.
  bool reads_cell_after(std::span<const Cell> cells) const;

  // Whether the current record passes -W.
  bool passes() {
    return std::ranges::all_of(stages_->where, [&](const Expression& test) { return scope_.holds(test, {}); });
  }
  // Takes the current record. `is_ahead` tells that earlier records have not reached the gathering.
  void take(Gathering& gathering, bool is_ahead, Sink& output);
  // Writes what could not be written before the end.
  void finish(Gathering& gathering, Sink& output);

 private:
  void pack(const std::vector<Expression>& expressions, Packer& into);
  void pack_sort_key(std::span<const Cell> cells);
  void measure_totals();
  Row result_row();

  Record& record_;
  const Request& request_;
  const Layout& layout_;
  Scope scope_;
  std::optional<Stages> stages_;
  bool reads_every_cell_ = true;
  std::vector<const Field*> fields_read_;

  BudgetVector<Cell> selected_;
  BudgetVector<Cell> measured_;
  std::vector<std::optional<Number>> measures_;
  Cell cell_;
  Cell as_read_;
  Packer unique_value_;
  Packer key_;
};

}  // namespace parse::query
