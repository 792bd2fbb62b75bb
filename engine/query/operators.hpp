// The built-ins as a query means them: text that spells a number is that number, and what is missing gives none.
#pragma once

#include <unordered_map>

#include "engine/code/closure.hpp"
#include "engine/query/oddities.hpp"

namespace parse::query {

class Operators {
 public:
  explicit Operators(Oddities& oddities) : oddities_(oddities) {}

  // The function to call in place of this one, which may be itself. With `has_literal_text`, a comparison takes two
  // strings for text even if both spell numbers.
  Value in_query(const Value& function, bool has_literal_text);
  // Closures for those that are infix. They read a field where it lies.
  code::CallMaker maker_of(const Value& function) const;

 private:
  Oddities& oddities_;
  std::unordered_map<const HeapObject*, code::CallMaker> makers_;
};

bool is_comparison(const Value& function);

}  // namespace parse::query
