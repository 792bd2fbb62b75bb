// `make`, `to` and `type?`, and the words that follow from the name of each type.
#include "engine/eval/bitset.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/construct.hpp"
#include "engine/eval/convert.hpp"
#include "engine/value/digits.hpp"
#include "engine/value/text.hpp"
#include "engine/value/typesets.hpp"

namespace parse {
namespace {

// Unlike `make`, this evaluates no block as code.
Value convert_value(Runtime& runtime, Type type, const Value& value) {
  if (type == Type::integer && value.is(Type::string)) {
    if (const auto integer = parse_integer(value.bytes())) return Value::integer(*integer);
  }
  if (type == Type::bitset) return make_charset(runtime, value);
  if (type == Type::error && value.is(Type::string)) return construct(runtime, Value::datatype(type), value).value();
  return convert_to(type, value);
}

Value to_builtin(Runtime& runtime, Arguments arguments) {
  return convert_value(runtime, type_of_prototype(arguments[0]), arguments[1]);
}

Value make_builtin(Runtime& runtime, Arguments arguments) {
  if (auto made = construct(runtime, arguments[0], arguments[1])) return std::move(*made);
  return make_from(type_of_prototype(arguments[0]), arguments[1]);
}

Value type_of_builtin(Runtime& /*runtime*/, Arguments arguments) {
  const Value type = Value::datatype(arguments[0].type());
  return arguments[1].truthy() ? convert_to(Type::word, type) : type;
}

constexpr Builtin types_table[] = {
    {"make", "type [any-type!] specification [any-type!]", runs_data | assigns_words | makes_words, make_builtin},
    {"to", "type [any-type!] value [any-type!]", makes_words, to_builtin},
    {"type?", "value [any-type!] /word", pure, type_of_builtin},
};

bool has_conversion_word(Type type) { return type <= Type::map && type != Type::datatype; }

Value conversion_function(std::string_view name, Type type) {
  const Effects effects = type == Type::bitset                     ? runs_data
                          : has_symbol(type) || is_any_block(type) ? makes_words
                                                                   : pure;
  return make_native(name, "value [any-type!]", effects, [type](Runtime& runtime, Arguments arguments) {
    return convert_value(runtime, type, arguments[0]);
  });
}

Value type_test_function(std::string_view name, Typeset types) {
  return make_native(name, "value [any-type!]", pure, [types](Runtime& /*runtime*/, Arguments arguments) {
    return Value::logic(types.contains(arguments[0].type()));
  });
}

}  // namespace

std::span<const Builtin> types_builtins() { return types_table; }

std::optional<Value> type_word(std::string_view name) {
  if (name.ends_with('!')) {
    if (const auto type = type_named(name)) return Value::datatype(*type);
    if (const auto types = typeset_named(name)) return Value::typeset(*types);
  } else if (name.ends_with('?')) {
    const std::string tested = std::string(name.substr(0, name.size() - 1)) + '!';
    if (const auto type = type_named(tested)) return type_test_function(name, Typeset::of(*type));
    if (const auto types = typeset_named(tested)) return type_test_function(name, *types);
  } else if (name.starts_with("to-")) {
    const auto type = type_named(std::string(name.substr(3)) + '!');
    if (type && has_conversion_word(*type)) return conversion_function(name, *type);
  }
  return std::nullopt;
}

std::vector<std::string> type_word_names() {
  std::vector<std::string> names;
  const auto add_name_and_test = [&](std::string_view name) {
    names.emplace_back(name);
    names.emplace_back(name).back() = '?';
  };
  for (int index = 0; index < type_count; ++index) {
    const auto type = static_cast<Type>(index);
    add_name_and_test(type_name(type));
    if (has_conversion_word(type)) names.push_back("to-" + std::string(type_noun(type)));
  }
  for (const NamedTypeset& each : named_typesets) add_name_and_test(each.name);
  return names;
}

}  // namespace parse
