// Rows as values, and values as rows.
#include "engine/interface/sink.hpp"

#include <array>
#include "engine/value/block.hpp"
#include "engine/value/number.hpp"
#include "engine/value/text.hpp"

namespace parse {

std::optional<std::uint32_t> fixed_part_label(const Value& word) {
  static const std::array kinds{Symbol::intern("map"),     Symbol::intern("list"),    Symbol::intern("text"),
                                Symbol::intern("quoted"),  Symbol::intern("number"),  Symbol::intern("flag"),
                                Symbol::intern("member"),  Symbol::intern("section"), Symbol::intern("item"),
                                Symbol::intern("element"), Symbol::intern("count")};
  const auto* const found = std::ranges::find(kinds, word.symbol());
  return found != kinds.end() ? std::optional(static_cast<std::uint32_t>(found - kinds.begin())) : std::nullopt;
}

Cell cell_of(const Value& value) {
  if (value.is(Type::string)) return {is_numeral(value) ? Cell::Kind::numeral : Cell::Kind::text, value.bytes(), {}};
  return value.is(Type::binary) ? Cell{Cell::Kind::bytes, value.bytes(), {}} : value_cell(value);
}

Value value_of(const Cell& cell) {
  if (cell.kind == Cell::Kind::numeral) return numeral_value(cell.data);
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
    cells.push_back(value_cell(item));
  }
  return cells;
}

}  // namespace parse
