// Copies of code whose words are bound anew.
#include "engine/eval/binding.hpp"

#include <algorithm>

#include "engine/value/block.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

// A block that stands where `original` stood, with other items.
Value block_in_place_of(const Value& original, BudgetVector<Value> items) {
  Value block = Value::block(std::move(items), original.type()).at(original.index());
  block.set_location(original.location());
  block.set(Value::new_line, original.has(Value::new_line));
  return block;
}

}  // namespace

Value bound_copy(const Value& code, Context& context) {
  const DepthGuard guard("block", code.location());
  BudgetVector<Value> items = code.as_block().items;
  for (Value& item : items) {
    if (is_any_block(item.type())) {
      item = bound_copy(item, context);
    } else if (is_any_word(item.type())) {
      if (const auto slot = context.find(item.symbol())) item = item.bound_to(context, *slot);
    }
  }
  return block_in_place_of(code, std::move(items));
}

Value moved_to_context(const Value& code, const Context& from, Context& to) {
  if (is_any_word(code.type())) return code.context() == &from ? code.bound_to(to, code.slot()) : code;
  if (!is_any_block(code.type())) return code;
  const DepthGuard guard("block", code.location());
  const BudgetVector<Value>& items = code.as_block().items;
  BudgetVector<Value> moved;
  for (std::size_t index = 0; index < items.size(); ++index) {
    Value item = moved_to_context(items[index], from, to);
    if (item.heap_object() == items[index].heap_object()) continue;
    if (moved.empty()) moved = items;
    moved[index] = std::move(item);
  }
  return moved.empty() ? code : block_in_place_of(code, std::move(moved));
}

bool holds_block(const Value& code, const Block& inner) {
  if (&code.as_block() == &inner) return true;
  const DepthGuard guard("block", code.location());
  const auto items = code.items();
  return std::any_of(items.begin(), items.end(),
                     [&](const Value& item) { return is_any_list(item.type()) && holds_block(item, inner); });
}

}  // namespace parse
