// An item as a query takes it: a record whose parts are only maps, lists and scalars.
#pragma once

#include "engine/document/outline.hpp"

namespace parse::document {

class PlainRecord {
 public:
  explicit PlainRecord(Outline& outline) : outline_(outline) {}

  // It lasts until the next call, or until the log changes.
  MatchRecord of(const Item& item);

 private:
  std::span<const TreeNode> as_logged(const Item& item) const;
  void add(const Item& item, std::uint32_t level);
  void add_text(const Cell& text, std::uint32_t level);

  Outline& outline_;
  BudgetVector<TreeNode> nodes_;
  BudgetVector<Value> words_;
};

}  // namespace parse::document
