// Looking up slots, and binding words to them.
#include "engine/value/context.hpp"

#include <limits>
#include <set>

#include "engine/value/block.hpp"
#include "engine/value/error.hpp"

namespace parse {

std::optional<std::size_t> Context::find(Symbol symbol) const {
  const auto found = std::find(symbols.begin(), symbols.end(), symbol);
  if (found == symbols.end()) return std::nullopt;
  return static_cast<std::size_t>(found - symbols.begin());
}

std::size_t Context::add(Symbol symbol) {
  constexpr std::size_t most_slots = std::numeric_limits<std::uint16_t>::max();
  if (const auto slot = find(symbol)) return *slot;
  if (symbols.size() == most_slots) {
    throw Error(ErrorKind::script, "too-long",
                "an object or function can hold only " + std::to_string(most_slots) + " words");
  }
  // In this order, running out of memory leaves no word without a value.
  values.resize(symbols.size() + 1);
  symbols.push_back(symbol);
  return symbols.size() - 1;
}

void Context::visit_references(ReferenceVisitor& visitor) const {
  for (const Value& value : values) value.visit_reference(visitor);
}

void Context::drop_references() { std::fill(values.begin(), values.end(), Value()); }

void bind(const Value& block, Context& context) {
  BudgetVector<Value> waiting{block};
  std::set<std::pair<const Block*, std::size_t>> seen;
  while (!waiting.empty()) {
    const Value series = std::move(waiting.back());
    waiting.pop_back();
    BudgetVector<Value>& items = series.as_block().items;
    for (std::size_t index = series.index(); index < items.size(); ++index) {
      Value& item = items[index];
      if (is_any_word(item.type())) {
        if (const auto slot = context.find(item.symbol())) item = item.bound_to(context, *slot);
      } else if (is_any_block(item.type())) {
        if (!item.as_block().shared() || seen.emplace(&item.as_block(), item.index()).second) waiting.push_back(item);
      }
    }
  }
}

}  // namespace parse
