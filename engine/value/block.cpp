// Edits to the storage of blocks, and what the cycle collector sees of it.
#include "engine/value/block.hpp"

#include <cstring>
#include <functional>
#include <memory>

namespace parse {

void Block::visit_references(ReferenceVisitor& visitor) const {
  for (const Value& item : items) item.visit_reference(visitor);
}

void Block::drop_references() { items.clear(); }

void Block::splice(std::size_t begin, std::size_t end, std::span<const Value> values) {
  if (std::less_equal<>()(items.data(), values.data()) && std::less<>()(values.data(), items.data() + items.size())) {
    return splice(begin, end, BudgetVector<Value>(values.begin(), values.end()));
  }
  announce_splice(begin, end - begin, values.size());
  replace_items(begin, end, values);
  confirm_splice();
}

// A value holds no pointer to itself, so the rest of the block is moved as bytes, which is many times quicker.
void Block::replace_items(std::size_t begin, std::size_t end, std::span<const Value> values) {
  const std::size_t old_size = items.size();
  if (begin == old_size && values.size() == 1) return items.push_back(values.front());
  const std::size_t new_size = old_size - (end - begin) + values.size();
  items.resize(std::max(old_size, new_size));
  Value* const first = items.data();
  std::fill(first + begin, first + end, Value());
  if (new_size != old_size)
    std::memmove(static_cast<void*>(first + begin + values.size()), static_cast<const void*>(first + end),
                 (old_size - end) * sizeof(Value));
  std::uninitialized_copy(values.begin(), values.end(), first + begin);
  std::uninitialized_default_construct(first + new_size, first + items.size());
  items.resize(new_size);
}

}  // namespace parse
