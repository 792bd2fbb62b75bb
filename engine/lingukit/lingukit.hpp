// Lingukit's notation to ordinary Parse rules, which the caller matches with exact case.
#pragma once

#include <string_view>
#include <vector>

#include "engine/value/source.hpp"
#include "engine/value/value.hpp"

namespace parse {

struct LingukitGrammar {
  // A word for each rule, in the order of the file; there is at least one, and the first is the top rule. Each is bound
  // to its rule's block in a private context, so a block that holds just the word is ready to match. Names that differ
  // in case are different rules: compare `symbol().name()`, not symbols.
  std::vector<Value> rules;

  // The word of the rule with exactly this name, or null.
  const Value* find(std::string_view name) const;
};

// Whether a grammar file of this name is in Lingukit's notation.
inline bool is_lingukit_file(std::string_view name) {
  return name.ends_with(".lingukit") || name.ends_with(".grammar");
}

// Throws a located Error for bad syntax, an undefined or duplicate rule, or an unknown category.
LingukitGrammar translate_lingukit(const Source& source);

}  // namespace parse
