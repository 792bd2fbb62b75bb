// Built-ins that set, get and bind words.
#include "engine/eval/binding.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/path.hpp"
#include "engine/eval/routine.hpp"
#include "engine/eval/series.hpp"

namespace parse {
namespace {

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
  if (any.truthy() && is_any_word(source.type()) && !runtime.has_value(source)) return {};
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
  return Value::logic(is_any_word(value.type()) ? runtime.has_value(value) : !value.is(Type::unset));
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

// `collect` has words of its own in Red, where it is a function. No other built-in has any.
Value scope_of_builtin(Runtime& runtime, const Value& function) {
  if (as_routine(function).name != "collect") throw_invalid_argument(function);
  const auto context = make_ref<Context>();
  for (const std::string_view name : {"keep", "collected"}) {
    add_field(*context, name, runtime.predefined(Symbol::intern(name)));
  }
  return make_scope(*context);
}

Value bind_builtin(Runtime& runtime, Arguments arguments) {
  auto [code, known, copies] = unpack<3>(arguments);
  const Value scope = known.is(Type::native) ? scope_of_builtin(runtime, known) : scope_named_by(known);
  if (is_any_word(code.type())) return word_in(scope, code).value_or(code);
  if (copies.truthy()) return bound_copy(code, *scope.context());
  bind(code, *scope.context());
  return code;
}

Value context_of_builtin(Runtime& /*runtime*/, Arguments arguments) { return scope_named_by(arguments[0]); }

constexpr Builtin word_table[] = {
    {"set", "word [any-word! any-path! block! object!] value [any-type!] /any /case /only /some", assigns_words,
     set_builtin},
    {"get", "word [any-word! any-path! object! none!] /any /case", runs_data, get_builtin},
    {"in", "object [any-object!] word [any-word!]", pure, in_builtin},
    {"value?", "value [any-type!]", runs_data, has_value_builtin},
    {"unset", "word [word! block!]", assigns_words, unset_builtin},
    {"bind", "code [block! paren! any-word!] context [any-word! any-object! function! native!] /copy", changes_series,
     bind_builtin},
    {"context?", "word [any-word!]", pure, context_of_builtin},
};

}  // namespace

std::span<const Builtin> word_builtins() { return word_table; }

}  // namespace parse
