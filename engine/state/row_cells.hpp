// The cells of the row that is being kept. They are written over from row to row, and not made anew.
#pragma once

#include <memory>

#include "engine/interface/sink.hpp"

namespace parse {

class RowCells {
 public:
  std::span<const Cell> all() const { return {cells_.data(), next_}; }
  void clear() {
    if (std::exchange(holds_objects_, false))
      std::for_each(cells_.data(), next_, [](Cell& cell) { cell.value = Value(); });
    next_ = cells_.data();
  }

  void add_view(Cell::Kind kind, const char* bytes, std::size_t size) {
    Cell& cell = next();
    cell.kind = kind;
    cell.data = {bytes, size};
  }
  // The value must have no object on the heap.
  void add_scalar(const Value& value) {
    Cell& cell = next();
    cell.kind = Cell::Kind::value;
    std::construct_at(&cell.value, Value::immediate(value.type(), value.first_payload(), value.second_payload()));
  }
  // For the caller to fill.
  Cell& add() {
    holds_objects_ = true;
    return next();
  }

 private:
  Cell& next() {
    if (next_ == end_) [[unlikely]]
      grow();
    return *next_++;
  }
  [[gnu::noinline]] void grow() {
    const std::size_t size = cells_.size();
    cells_.resize(2 * size + 16);
    next_ = cells_.data() + size;
    end_ = cells_.data() + cells_.size();
  }

  BudgetVector<Cell> cells_;
  Cell* next_ = nullptr;
  Cell* end_ = nullptr;
  bool holds_objects_ = false;
};

}  // namespace parse
