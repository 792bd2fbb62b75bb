// A deep copy is a shallow copy whose parts are then replaced by copies, taken from a work list.
#include "engine/value/copy.hpp"

#include <map>

#include "engine/value/block.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/context.hpp"
#include "engine/value/map.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

Value copy_of_text(const Value& series) {
  Value copy = Value::holding(series.type(), *new Text);
  copy.text().assign_part(series.text(), byte_offset(series), series.text().size());
  return copy;
}

Value copy_of_map(const Value& map) {
  Value copy = make_map();
  as_map(map).for_each([&](const Value& key, const Value& value) { as_map(copy).put(key, value, true); });
  return copy;
}

Value copy_of_object(const Value& object) {
  Value copy = Value::holding(object.type(), *new Context);
  copy.context()->values = object.context()->values;
  copy.context()->symbols = object.context()->symbols;
  return copy;
}

// Where a value stands in its source and its block belongs to the place, and so passes to the copy that takes it.
void replace_in_place(Value& place, Value copy) {
  copy.set_location(place.location());
  copy.set(Value::new_line, place.has(Value::new_line));
  place = std::move(copy);
}

// A block or map that is reached twice is copied once, so the copy has the shape of the original, cycles included.
class DeepCopier {
 public:
  Value copy(const Value& original) {
    Value result = start_copy(original);
    while (!unfinished_.empty()) {
      const Value container = std::move(unfinished_.back());
      unfinished_.pop_back();
      copy_parts(container);
    }
    return result;
  }

 private:
  Value start_copy(const Value& original) {
    const Type type = original.type();
    if (!is_any_block(type) && type != Type::map && type != Type::object) return shallow_copy(original);
    const Place place{original.heap_object(), is_any_block(type) ? original.index() : 0};
    if (const auto known = copies_.find(place); known != copies_.end()) return known->second.as_type(type);
    // One reference is from the original's container, and one from that container's shallow copy.
    const bool may_recur = copies_.empty() || original.heap_object()->references() > 2;
    const Value& copy = unfinished_.emplace_back(shallow_copy(original));
    if (may_recur) copies_.emplace(place, copy);
    return copy;
  }

  void copy_parts(const Value& container) {
    if (container.is(Type::map)) {
      Map& map = as_map(container);
      map.for_each([&](const Value& key, const Value& /*value*/) { copy_part(*map.find(key, true)); });
      return;
    }
    for (Value& part : container.is(Type::object) ? container.context()->values : container.as_block().items) {
      copy_part(part);
    }
  }

  void copy_part(Value& part) {
    if (is_series(part.type()) || part.is(Type::map) || part.is(Type::bitset)) replace_in_place(part, start_copy(part));
  }

  using Place = std::pair<const HeapObject*, std::size_t>;

  BudgetVector<Value> unfinished_;
  std::map<Place, Value, std::less<>, BudgetAllocator<std::pair<const Place, Value>>> copies_;
};

}  // namespace

Value shallow_copy(const Value& value) {
  if (has_text(value.type())) return copy_of_text(value);
  if (is_any_block(value.type())) {
    const std::span<const Value> items = value.items();
    Value copy = Value::block({items.begin(), items.end()}, value.type());
    copy.set_location(value.location());
    return copy;
  }
  switch (value.type()) {
    case Type::bitset: return Value::bitset(value.as_char_set());
    case Type::map: return copy_of_map(value);
    case Type::object:
    case Type::error: return copy_of_object(value);
    default: return value;
  }
}

Value deep_copy(const Value& value) { return DeepCopier().copy(value); }

}  // namespace parse
