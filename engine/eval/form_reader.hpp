// Reads one custom form: asks its parser for each next symbol, and takes that from the block.
#pragma once

#include "engine/eval/form_cache.hpp"
#include "engine/eval/syntax.hpp"
#include "engine/value/callable.hpp"

namespace parse {

// The object behind a syntax! value.
class SyntaxDefinition final : public Callable {
 public:
  explicit SyntaxDefinition(Syntax defined) : syntax(std::move(defined)) {}

  Value specification_block() const override { return Value::none(); }
  Value body_block() const override { return Value::none(); }
  // What the two callbacks hold cannot be seen, so the collector takes it as held from outside.
  void visit_references(ReferenceVisitor& /*visitor*/) const override {}
  void drop_references() override {}

  const Syntax syntax;
};

inline const Syntax& as_syntax(const Value& value) {
  return static_cast<const SyntaxDefinition&>(*value.heap_object()).syntax;
}

DialectHooks& dialect_hooks();

// The form whose leading word is at `index`, from the cache if it has been read before.
ReadForm read_form(Runtime& runtime, const Value& syntax, const Value& block, std::size_t index);

}  // namespace parse
