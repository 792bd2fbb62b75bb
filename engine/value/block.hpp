// The storage of blocks, parens and paths.
#pragma once

#include <algorithm>

#include "engine/value/splice_observer.hpp"
#include "engine/value/value.hpp"

namespace parse {

class Block final : public Container, public Observable {
 public:
  explicit Block(BudgetVector<Value> values = {}) : items(std::move(values)) {}

  void visit_references(ReferenceVisitor& visitor) const override;
  void drop_references() override;

  // Replaces the items from `begin` to `end`. The values may be the block's own.
  void splice(std::size_t begin, std::size_t end, std::span<const Value> values);

  BudgetVector<Value> items;

 private:
  void replace_items(std::size_t begin, std::size_t end, std::span<const Value> values);
};

inline Block& Value::as_block() const { return static_cast<Block&>(*cell_.object); }

// From the index to the tail. Valid until the block is changed.
inline std::span<const Value> Value::items() const {
  const std::span<const Value> all = as_block().items;
  return all.subspan(std::min(index(), all.size()));
}

}  // namespace parse
