// Built-ins that define functions and objects, and that set, get, bind and evaluate words.
#include "engine/eval/binding.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/path.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/map.hpp"

namespace parse {
namespace {

bool is_named(const Value& item, Type type, std::string_view name) {
  return item.is(type) && item.symbol() == Symbol::intern(name);
}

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
    after_loop = is_named(item, Type::word, "foreach") || is_named(item, Type::word, "repeat") ||
                 is_named(item, Type::word, "remove-each");
  }
}

Value function_builtin(Runtime& runtime, Arguments arguments) {
  auto [given, body] = unpack<2>(arguments);
  const auto names = make_ref<Context>();
  BudgetVector<Value> specification;
  bool external = false;
  for (const Value& item : given.items()) {
    if (item.is(Type::refinement)) external = is_named(item, Type::refinement, "extern");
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

// The value for each of the words: its namesake in an object, the next of a block, or the one value for all.
BudgetVector<Value> values_to_set(Runtime& runtime, std::span<const Value> words, const Value& value, bool spreads) {
  BudgetVector<Value> values;
  for (const Value& word : words) {
    if (!is_any_word(word.type())) throw_invalid_argument(word);
    if (!spreads) {
      values.push_back(value);
    } else if (value.is(Type::object)) {
      values.push_back(runtime.slot(word_in(value, word).value_or(word)));
    } else {
      values.push_back(pick_element(value, static_cast<std::int64_t>(values.size()) + 1));
    }
  }
  return values;
}

Value set_builtin(Runtime& runtime, Arguments arguments) {
  auto [target, value, any, exact_case, only, some] = unpack<6>(arguments);
  if (value.is(Type::unset) && !any.truthy()) throw_needs_value(target);
  if (is_any_word(target.type())) {
    runtime.assign(target, value);
  } else if (is_any_path(target.type())) {
    set_path(runtime, target, value, exact_case.truthy());
  } else {
    const auto words = target.is(Type::object) ? words_in(target) : elements_in(target, rest_of(target));
    const bool has_many = is_any_list(value.type()) || (value.is(Type::object) && target.is(Type::object));
    const auto values = values_to_set(runtime, words, value, has_many && !only.truthy());
    for (std::size_t number = 0; number < words.size() && !any.truthy(); ++number) {
      if (values[number].is(Type::unset)) throw_needs_value(words[number]);
    }
    for (std::size_t number = 0; number < words.size(); ++number) {
      if (!some.truthy() || !values[number].is(Type::none)) runtime.assign(words[number], values[number]);
    }
  }
  return value;
}

Value get_builtin(Runtime& runtime, Arguments arguments) {
  auto [source, any, exact_case] = unpack<3>(arguments);
  if (source.is(Type::none)) return source;
  if (source.is(Type::object)) return Value::block(source.context()->values);
  Value value = is_any_path(source.type()) ? get_path(runtime, source, exact_case.truthy()) : runtime.slot(source);
  if (!value.is(Type::unset) || any.truthy()) return value;
  if (is_any_word(source.type())) throw_no_value(runtime, source);
  throw_script_error("no-value", describe(source) + " has no value");
}

Value in_builtin(Runtime& /*runtime*/, Arguments arguments) {
  return word_in(arguments[0], arguments[1]).value_or(Value::none());
}

Value has_value_builtin(Runtime& runtime, Arguments arguments) {
  const Value& value = arguments[0];
  return Value::logic(!(is_any_word(value.type()) ? runtime.slot(value) : value).is(Type::unset));
}

Value unset_builtin(Runtime& runtime, Arguments arguments) {
  for (const Value& word : arguments[0].is(Type::block) ? arguments[0].items() : arguments.first(1)) {
    if (is_any_word(word.type())) runtime.assign(word, {});
  }
  return {};
}

Value scope_named_by(const Value& known) {
  if (has_fields(known.type())) return known;
  if (known.is(Type::function)) return make_scope(*as_routine(known).context);
  return known.context() != nullptr ? make_scope(*known.context()) : make_global_scope();
}

Value bind_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [code, known, copies] = unpack<3>(arguments);
  const Value scope = scope_named_by(known);
  if (is_any_word(code.type())) return word_in(scope, code).value_or(code);
  if (copies.truthy()) return bound_copy(code, *scope.context());
  bind(code, *scope.context());
  return code;
}

Value context_of_builtin(Runtime& /*runtime*/, Arguments arguments) { return scope_named_by(arguments[0]); }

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

Value keep_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, only] = unpack<2>(arguments);
  const Value* collected = runtime.activity.collected;
  if (collected == nullptr) throw_script_error("invalid-arg", "in code, keep works only inside the function collect");
  const std::size_t tail = storage_size(*collected);
  splice_value(*collected, {tail, tail}, {value, only.truthy()});
  return value;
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

constexpr Builtin word_table[] = {
    // A function runs the block that it was made of when it is called.
    {"func", "specification [block!] body [block!]", runs_data, func_builtin},
    {"function", "specification [block!] body [block!]", runs_data, function_builtin},
    {"does", "body [block!]", runs_data, does_builtin},
    {"has", "locals [block!] body [block!]", runs_data, has_builtin},
    {"context", "specification [block!]", runs_data, context_builtin},
    {"object", "specification [block!]", runs_data, context_builtin},
    {"set", "word [any-word! any-path! block! object!] value [any-type!] /any /case /only /some", assigns_words,
     set_builtin},
    {"get", "word [any-word! any-path! object! none!] /any /case", runs_data, get_builtin},
    {"in", "object [any-object!] word [any-word!]", pure, in_builtin},
    {"value?", "value [any-type!]", runs_data, has_value_builtin},
    {"unset", "word [word! block!]", assigns_words, unset_builtin},
    {"bind", "code [block! paren! any-word!] context [any-word! any-object! function!] /copy", changes_series,
     bind_builtin},
    {"context?", "word [any-word!]", pure, context_of_builtin},
    {"reduce", "value [any-type!] /into target [any-block!]", runs_data, reduce_builtin, Builtin::prefix,
     changes_series},
    {"compose", "value /deep /only /into target [any-block!]", runs_data, compose_builtin, Builtin::prefix,
     changes_series},
    {"collect", "body [block!] /into target [series!]", runs_data, collect_builtin},
    {"keep", "value [any-type!] /only", changes_series, keep_builtin},
    {"words-of", "value [any-object! map!]", pure, words_of_builtin},
    {"keys-of", "value [any-object! map!]", pure, words_of_builtin},
    {"values-of", "value [any-object! map!]", pure, values_of_builtin},
    {"body-of", "value [any-object! map! any-function!]", pure, body_of_builtin},
    {"spec-of", "function [any-function!]", pure, spec_of_builtin},
};

}  // namespace

std::span<const Builtin> word_builtins() { return word_table; }

}  // namespace parse
