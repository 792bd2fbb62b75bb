// Red's predefined typesets, and the members and names of types.
#pragma once

#include <array>

#include "engine/value/value.hpp"

namespace parse {

struct NamedTypeset {
  std::string_view name;
  Typeset types;
};

constexpr Typeset types_between(Type first, Type last) {
  return {(Typeset::of(last).bits << 1) - Typeset::of(first).bits};
}

inline constexpr std::array<NamedTypeset, 18> named_typesets = {{
    {"any-type!", types_between(Type::unset, Type::syntax)},
    {"default!", types_between(Type::none, Type::syntax)},
    {"internal!", Typeset::of(Type::unset)},
    {"immediate!", types_between(Type::none, Type::issue)},
    {"number!", types_between(Type::integer, Type::percent)},
    {"scalar!", types_between(Type::integer, Type::date)},
    {"planar!", Typeset::of(Type::pair)},
    {"any-word!", types_between(Type::word, Type::lit_word)},
    {"all-word!", types_between(Type::word, Type::issue)},
    {"any-string!", types_between(Type::string, Type::ref)},
    {"series!", types_between(Type::string, Type::lit_path)},
    {"any-block!", types_between(Type::block, Type::lit_path)},
    {"any-list!", types_between(Type::block, Type::hash)},
    {"any-path!", types_between(Type::path, Type::lit_path)},
    {"any-object!", types_between(Type::object, Type::error)},
    {"any-function!", types_between(Type::native, Type::function)},
    {"any-point!", types_between(Type::point_2d, Type::point_3d)},
    {"external!", Typeset::of(Type::event)},
}};

// The name without its "!".
inline std::string_view type_noun(Type type) { return type_name(type).substr(0, type_name(type).size() - 1); }

// A datatype or a typeset, or the word for one.
inline std::optional<Typeset> types_meant_by(const Value& value) {
  if (value.is(Type::typeset)) return value.as_typeset();
  if (value.is(Type::datatype)) return Typeset::of(value.as_datatype());
  if (!value.is(Type::word)) return std::nullopt;
  if (const auto type = type_named(value.symbol().name())) return Typeset::of(*type);
  return typeset_named(value.symbol().name());
}

// The members, as datatype values.
inline BudgetVector<Value> datatypes_in(Typeset types) {
  BudgetVector<Value> members;
  for (int index = 0; index < type_count; ++index) {
    if (types.contains(static_cast<Type>(index))) members.push_back(Value::datatype(static_cast<Type>(index)));
  }
  return members;
}

}  // namespace parse
