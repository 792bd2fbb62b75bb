// Built-ins that build a block by running code: `reduce`, `compose`, and `collect` with its `keep`.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/series.hpp"

namespace parse {
namespace {

// With /into, the values are inserted there, and the result is the position after them.
Value deliver_values(Value values, const Value& target) {
  if (target.is(Type::none)) return values;
  const std::size_t offset = offset_of(target);
  return position_at(target, splice_value(target, {offset, offset}, {values}));
}

Value reduce_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, into, target] = unpack<3>(arguments);
  return deliver_values(value.is(Type::block) ? Value::block(reduce_code(runtime, value)) : value, target);
}

Value composed(Runtime& runtime, const Value& block, bool deep, bool only) {
  const NestingGuard guard(runtime.activity);
  Value result = Value::block({}, block.type());
  result.set(Value::new_line, block.has(Value::new_line));
  BudgetVector<Value>& items = result.as_block().items;
  for (const Value& item : elements_in(block, rest_of(block))) {
    if (!item.is(Type::paren)) {
      items.push_back(deep && is_any_block(item.type()) ? composed(runtime, item, deep, only) : item);
    } else if (const Value value = runtime.evaluate(item); !value.is(Type::unset)) {
      const std::size_t first = items.size();
      splice_value(result, {first, first}, {value, only || !value.is(Type::block)});
      if (first < items.size()) items[first].set(Value::new_line, item.has(Value::new_line));
    }
  }
  return result;
}

Value compose_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, deep, only, into, target] = unpack<5>(arguments);
  return deliver_values(value.is(Type::block) ? composed(runtime, value, deep.truthy(), only.truthy()) : value, target);
}

Value collect_builtin(Runtime& runtime, Arguments arguments) {
  auto [body, into, target] = unpack<3>(arguments);
  Value collected = into.truthy() ? target : Value::block();
  const Override open(runtime.activity.collected, &collected);
  run_code(runtime, body);
  return collected;
}

const Value& open_collection(const Runtime& runtime, const std::string& word) {
  if (runtime.activity.collected != nullptr) return *runtime.activity.collected;
  throw_script_error("invalid-arg", "in code, " + word + " works only inside the function collect");
}

Value keep_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, only] = unpack<2>(arguments);
  append_value(open_collection(runtime, "keep"), {value, only.truthy()});
  return value;
}

Value collected_builtin(Runtime& runtime, Arguments /*arguments*/) { return open_collection(runtime, "collected"); }

constexpr Builtin compose_table[] = {
    {"reduce", "value [any-type!] /into target [any-block!]", runs_data, reduce_builtin, Builtin::prefix,
     changes_series},
    {"compose", "value /deep /only /into target [any-block!]", runs_data, compose_builtin, Builtin::prefix,
     changes_series},
    {"collect", "body [block!] /into target [series!]", runs_data, collect_builtin},
    {"keep", "value [any-type!] /only", changes_series, keep_builtin},
    {"collected", "", pure, collected_builtin},
};

}  // namespace

std::span<const Builtin> compose_builtins() { return compose_table; }

}  // namespace parse
