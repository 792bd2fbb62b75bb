// Built-ins that define functions and objects, and that take them apart.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/routine.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/map.hpp"

namespace parse {
namespace {

Value local_refinement() { return Value::word(Symbol::intern("local"), Type::refinement); }

Value func_builtin(Runtime& /*runtime*/, Arguments arguments) { return make_function(arguments[0], arguments[1]); }

Value does_builtin(Runtime& /*runtime*/, Arguments arguments) { return make_function(Value::block(), arguments[0]); }

Value has_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value specification = shallow_copy(arguments[0]);
  splice_value(specification, {}, {local_refinement()});
  return make_function(specification, arguments[1]);
}

// Adds the set-words of the code, and the words that its loops set.
void gather_locals(Activity& activity, const Value& code, Context& names) {
  const NestingGuard guard(activity);
  bool after_loop = false;
  for (const Value& item : code.items()) {
    if (item.is(Type::set_word) || (after_loop && item.is(Type::word))) names.add(item.symbol());
    if (after_loop && item.is(Type::block)) {
      for (const Value& word : item.items()) {
        if (word.is(Type::word)) names.add(word.symbol());
      }
    }
    if (is_any_block(item.type())) gather_locals(activity, item, names);
    after_loop = is_named(item, "foreach") || is_named(item, "repeat") || is_named(item, "remove-each");
  }
}

Value function_builtin(Runtime& runtime, Arguments arguments) {
  auto [given, body] = unpack<2>(arguments);
  const auto names = make_ref<Context>();
  BudgetVector<Value> specification;
  bool external = false;
  for (const Value& item : given.items()) {
    if (item.is(Type::refinement)) external = is_named(item, "extern", Type::refinement);
    if (has_symbol(item.type()) && !item.is(Type::set_word)) names->add(item.symbol());
    if (!external) specification.push_back(item);
  }
  const std::size_t named = names->symbols.size();
  const bool has_locals = names->find(local_refinement().symbol()).has_value();
  gather_locals(runtime.activity, body, *names);
  if (!has_locals && names->symbols.size() > named) specification.push_back(local_refinement());
  for (const Symbol symbol : std::span(names->symbols).subspan(named)) {
    if (symbol != local_refinement().symbol()) specification.push_back(Value::word(symbol));
  }
  return make_function(Value::block(std::move(specification)), body);
}

Value context_builtin(Runtime& runtime, Arguments arguments) { return make_object(runtime, arguments[0]); }

Value construct_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [fields, with, prototype, only] = unpack<4>(arguments);
  return make_plain_object(fields, prototype, only.truthy());
}

// Red/System cannot run here, but a file that defines a routine is still of use until it calls that.
Value routine_builtin(Runtime& /*runtime*/, Arguments /*arguments*/) {
  return make_native("routine", "", pure, [](Runtime& /*runtime*/, Arguments /*arguments*/) -> Value {
    throw_script_error("not-done", "a routine cannot be called, since its body is Red/System");
  });
}

Value words_of_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  return Value::block(value.is(Type::map) ? as_map(value).keys() : words_in(value));
}

Value values_of_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value& value = arguments[0];
  return Value::block(value.is(Type::map) ? as_map(value).values() : value.context()->values);
}

Value body_of_builtin(Runtime& runtime, Arguments arguments) {
  const Value& value = arguments[0];
  if (value.is(Type::map)) return Value::block(as_map(value).body());
  if (!has_fields(value.type())) return body_of(value);
  BudgetVector<Value> body;
  for (const Value& word : words_in(value)) body.insert(body.end(), {word.as_type(Type::set_word), runtime.slot(word)});
  return Value::block(std::move(body));
}

Value spec_of_builtin(Runtime& /*runtime*/, Arguments arguments) { return deep_copy(specification_of(arguments[0])); }

constexpr Builtin definition_table[] = {
    // A function runs the block that it was made of when it is called.
    {"func", "specification [block!] body [block!]", runs_data, func_builtin},
    {"function", "specification [block!] body [block!]", runs_data, function_builtin},
    {"does", "body [block!]", runs_data, does_builtin},
    {"has", "locals [block!] body [block!]", runs_data, has_builtin},
    {"context", "specification [block!]", runs_data, context_builtin},
    {"object", "specification [block!]", runs_data, context_builtin},
    {"construct", "fields [block!] /with prototype [object!] /only", pure, construct_builtin},
    {"routine", "specification [block!] body [block!]", pure, routine_builtin},
    {"words-of", "value [any-object! map!]", pure, words_of_builtin},
    {"keys-of", "value [any-object! map!]", pure, words_of_builtin},
    {"values-of", "value [any-object! map!]", pure, values_of_builtin},
    {"body-of", "value [any-object! map! any-function!]", pure, body_of_builtin},
    {"spec-of", "function [any-function!]", pure, spec_of_builtin},
};

}  // namespace

std::span<const Builtin> definition_builtins() { return definition_table; }

}  // namespace parse
