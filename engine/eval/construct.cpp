// The cases of `make` that need the evaluator.
#include "engine/eval/construct.hpp"

#include "engine/eval/bitset.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/routine.hpp"
#include "engine/value/block.hpp"

namespace parse {
namespace {

Value construct_function(const Value& blocks) {
  const auto items = blocks.is(Type::block) ? blocks.items() : std::span<const Value>();
  if (items.size() != 2 || !items[0].is(Type::block) || !items[1].is(Type::block)) {
    throw_script_error("bad-func-def", "a function is made of two blocks, its specification and its body");
  }
  return make_function(items[0], items[1]);
}

Value construct_object(Runtime& runtime, const Value& prototype, const Value& specification) {
  if (prototype.is(Type::object)) return derive_object(runtime, prototype, specification);
  if (specification.is(Type::object)) return derive_object(runtime, specification, Value::block());
  if (!specification.is(Type::block)) throw_invalid_argument(specification);
  return make_object(runtime, specification);
}

}  // namespace

std::optional<Value> construct(Runtime& runtime, const Value& prototype, const Value& specification) {
  switch (type_of_prototype(prototype)) {
    case Type::object: return construct_object(runtime, prototype, specification);
    case Type::error: return make_error_value(runtime, specification);
    case Type::function: return construct_function(specification);
    case Type::op: return make_operator(specification);
    case Type::bitset: return make_charset(runtime, specification);
    default: return std::nullopt;
  }
}

}  // namespace parse
