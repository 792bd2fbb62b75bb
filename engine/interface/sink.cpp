// Rows as values, and values as rows.
#include "engine/interface/sink.hpp"

#include "engine/value/block.hpp"

namespace parse {

Value value_of(const Cell& cell) {
  if (cell.kind == Cell::Kind::value) return cell.value;
  return cell.kind == Cell::Kind::text ? Value::string(cell.data) : Value::binary(cell.data);
}

Value value_of(const Row& row) {
  if (row.bare) return value_of(row.cells.front());
  BudgetVector<Value> items;
  for (const Cell& cell : row.cells) items.push_back(value_of(cell));
  return Value::block(std::move(items));
}

BudgetVector<Cell> cells_of(const Value& value) {
  BudgetVector<Cell> cells;
  for (const Value& item : value.is(Type::block) ? value.items() : std::span(&value, 1)) {
    cells.push_back({Cell::Kind::value, {}, item});
  }
  return cells;
}

}  // namespace parse
