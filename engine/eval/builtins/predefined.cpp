// The constants, and the look-up of a word in the tables of built-ins.
#include "engine/eval/predefined.hpp"

#include <algorithm>

#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/core_words.hpp"
#include "engine/eval/environment.hpp"
#include "engine/eval/library/library.hpp"
#include "engine/eval/routine.hpp"
#include "engine/eval/spelling.hpp"
#include "engine/patterns/pattern.hpp"
#include "engine/value/letters.hpp"

namespace parse {
namespace {

struct Constant {
  std::string_view name;
  Value (*build)();
};

template <char32_t code>
Value character_constant() {
  return Value::character(code);
}

template <bool truth>
Value logic_constant() {
  return Value::logic(truth);
}

CharSet ascii_digits() { return CharSet::range('0', '9'); }
CharSet unicode_class(std::string_view name) { return CharSet::category(name).value(); }

constexpr Constant constants[] = {
    {"digit", [] { return Value::bitset(ascii_digits()); }},
    {"hex-digit", [] { return Value::bitset(ascii_digits() | CharSet::of_characters("abcdefABCDEF")); }},
    {"letter", [] { return Value::bitset(letters()); }},
    {"upper", [] { return Value::bitset(unicode_class("Lu")); }},
    {"lower", [] { return Value::bitset(unicode_class("Ll")); }},
    {"alnum", [] { return Value::bitset(letters() | ascii_digits()); }},
    {"word-char", [] { return Value::bitset(word_characters(false)); }},
    {"combining-mark", [] { return Value::bitset(combining_marks()); }},
    {"blank", [] { return Value::bitset(CharSet::of_characters(" \t")); }},
    {"whitespace", [] { return Value::bitset(CharSet::of_characters(" \t\n\v\f\r")); }},
    {"punct", [] { return Value::bitset(CharSet::of_characters(R"(!"#$%&'()*+,-./:;<=>?@[\]^_`{|}~)")); }},
    {"space", character_constant<' '>},
    {"sp", character_constant<' '>},
    {"tab", character_constant<'\t'>},
    {"newline", character_constant<'\n'>},
    {"lf", character_constant<'\n'>},
    {"cr", character_constant<'\r'>},
    {"crlf", [] { return Value::string("\r\n"); }},
    {"comma", character_constant<','>},
    {"dot", character_constant<'.'>},
    {"slash", character_constant<'/'>},
    {"dbl-quote", character_constant<'"'>},
    {"escape", character_constant<0x1B>},
    {"null", character_constant<0>},
    {"true", logic_constant<true>},
    {"yes", logic_constant<true>},
    {"on", logic_constant<true>},
    {"false", logic_constant<false>},
    {"no", logic_constant<false>},
    {"off", logic_constant<false>},
    {"none", Value::none},
    {"pi", [] { return Value::floating(3.141592653589793); }},
    {"enter", character_constant<'\r'>},
    {"rebol", logic_constant<false>},
};

constexpr std::array builtin_families = {
    control_builtins,  loop_builtins,       word_builtins,    compare_builtins,     maths_builtins,
    position_builtins, edit_builtins,       search_builtins,  order_builtins,       text_builtins,
    encoding_builtins, set_builtins,        types_builtins,   output_builtins,      syntax_builtins,
    trim_builtins,     definition_builtins, compose_builtins, apply_builtins,       numeric_builtins,
    chance_builtins,   file_builtins,       load_builtins,    compression_builtins, format_builtins,
};

Value build_builtin(const Builtin& builtin) {
  const auto routine = make_builtin_routine(builtin.name, builtin.specification, builtin.effects);
  routine->builtin = builtin.body;
  routine->refined_effects = builtin.refined_effects;
  return Value::holding(builtin.form == Builtin::infix ? Type::op : Type::native, *routine);
}

std::optional<Value> build_named(Runtime& runtime, std::string_view name) {
  if (name == "system") return make_system(runtime);
  for (const Constant& constant : constants) {
    if (constant.name == name) return constant.build();
  }
  for (const auto family : builtin_families) {
    for (const Builtin& builtin : family()) {
      if (builtin.name == name) return build_builtin(builtin);
    }
  }
  if (auto value = type_word(name)) return value;
  return build_library_word(runtime, name);
}

}  // namespace

std::optional<Value> build_predefined(Runtime& runtime, Symbol symbol) {
  const std::string name = ascii_lowercase(symbol.name());
  std::optional<Value> value = build_named(runtime, name);
  if (value && !is_core_word(name)) value->set(Value::added);
  return value;
}

std::vector<std::string> predefined_names() {
  std::vector<std::string> names{"system"};
  for (const Constant& constant : constants) names.emplace_back(constant.name);
  for (const auto family : builtin_families) {
    for (const Builtin& builtin : family()) names.emplace_back(builtin.name);
  }
  for (std::string& name : type_word_names()) names.push_back(std::move(name));
  for (const std::string_view name : library_names()) names.emplace_back(name);
  // Of two words that are equally near to a misspelt one, the core word is the likelier.
  std::stable_partition(names.begin(), names.end(), is_core_word);
  return names;
}

}  // namespace parse
