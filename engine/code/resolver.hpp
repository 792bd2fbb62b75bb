// Parens to expression trees. A word that holds a function and that nothing sets is taken for that function, which
// settles how the words after it group.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "engine/code/code_scan.hpp"
#include "engine/code/expression.hpp"

namespace parse::code {

// The `x` of `n: n + x`, or null for any other assignment.
const Expression* addend_in(const Assignment& assignment);

class Resolver {
 public:
  // `is_variable` tells whether the rules or their code may set a word.
  Resolver(Runtime& runtime, const CodeScan& scan, std::function<bool(const Value&)> is_variable)
      : runtime_(runtime), scan_(scan), is_variable_(std::move(is_variable)) {}

  bool is_variable(const Value& word) const { return is_variable_(word); }

  // Both results last as long as the resolver.
  const Paren& paren(const Value& source);
  // Of a function that code defined. Null if some of it cannot be resolved.
  const Group* body_of_function(const Value& function);

 private:
  class Reader;

  bool is_opaque(const Value& paren) const;

  Runtime& runtime_;
  const CodeScan& scan_;
  std::function<bool(const Value&)> is_variable_;
  std::map<std::pair<const HeapObject*, std::size_t>, Paren> parens_;
  std::map<const HeapObject*, std::optional<Group>> functions_;
};

// Whether the evaluator would call a word that holds this, or read a form.
inline bool is_active(const Value& value) { return is_any_function(value.type()) || value.is(Type::syntax); }

}  // namespace parse::code
