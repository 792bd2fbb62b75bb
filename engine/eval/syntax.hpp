// Custom syntax: a leading word, a parser that names each next symbol, and an implementation that receives what was
// read. A word leads a form while it holds a syntax! value.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"

namespace parse {

struct Syntax {
  // The next symbol or marker, "$$tag" to finish with a tag, or nothing to finish. `state` is a map.
  std::function<std::optional<std::string>(Runtime&, std::span<const std::string> symbols, std::string_view look_ahead,
                                           const Value& state)>
      parser;
  // `scope` is an object, and `inputs` a block.
  std::function<Value(Runtime&, const Value& scope, const Value& inputs, const Value& state)> implementation;
};

// Throws Error if the word is a built-in keyword or operator.
void define_syntax(Runtime& runtime, const Value& word, Syntax syntax);

// What custom syntax needs to know of the dialect, which is built above the evaluator.
struct DialectHooks {
  bool (*is_keyword)(Symbol symbol) = nullptr;
  // The index just after the rule that starts at `index`.
  std::size_t (*rule_end)(Runtime& runtime, const Value& block, std::size_t index) = nullptr;
};
void set_dialect_hooks(DialectHooks hooks);
// Whether the dialect reserves the word.
bool is_keyword(Symbol symbol);

struct Expansion {
  Value rule;       // always a block
  std::size_t end;  // the index just after the form
};

// The rule that takes the place of the form whose leading word is at `index`, counted from the head of `block`. The
// parser and the implementation run once for a place; later calls give the same block while the form is unchanged.
Expansion expand_rule_form(Runtime& runtime, const Value& block, std::size_t index);

}  // namespace parse
