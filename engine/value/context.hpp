// Named slots: an object, an error, or the locals of a function. A bound word holds its context and slot number.
#pragma once

#include <optional>

#include "engine/value/value.hpp"

namespace parse {

class Context final : public Container {
 public:
  std::optional<std::size_t> find(Symbol symbol) const;
  // The slot of the symbol, added as unset if it is new. Throws Error when the context is full.
  std::size_t add(Symbol symbol);

  void visit_references(ReferenceVisitor& visitor) const override;
  void drop_references() override;

  BudgetVector<Symbol> symbols;
  BudgetVector<Value> values;
};

inline Context* Value::context() const { return static_cast<Context*>(cell_.object); }

// Rebinds, in place and at any depth, the words of the block that the context has.
void bind(const Value& block, Context& context);

}  // namespace parse
