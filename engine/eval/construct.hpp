// The cases of `make` that need the evaluator.
#pragma once

#include <optional>

#include "engine/eval/runtime.hpp"

namespace parse {

// A prototype is a datatype, or an example of one.
inline Type type_of_prototype(const Value& prototype) {
  return prototype.is(Type::datatype) ? prototype.as_datatype() : prototype.type();
}

// Makes an object!, error!, function!, op! or bitset!, and gives nothing for any other type. An object's block is
// evaluated.
std::optional<Value> construct(Runtime& runtime, const Value& prototype, const Value& specification);

}  // namespace parse
