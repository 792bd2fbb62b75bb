// The tables of built-in functions, one for each family. A row costs nothing until its word is first used: only then
// is its specification read and its value built.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "engine/eval/function.hpp"

namespace parse {

// For example:
//
//   constexpr Builtin maths_table[] = {
//       {"add", "left [number!] right [number!]", pure, add},
//       {"+", "left [number!] right [number!]", pure, add, Builtin::infix},
//       {"round", "value [number!] /to scale [number!]", pure, round},
//   };
//   std::span<const Builtin> maths_builtins() { return maths_table; }
//
// An argument without types takes any value but unset; `[any-type!]` takes that too. The body may move from its
// arguments. It reports a fault by throwing Error, and the evaluator adds the location.
struct Builtin {
  enum Form { prefix, infix };

  std::string_view name;
  std::string_view specification;
  Effects effects;
  Value (*body)(Runtime&, Arguments);
  Form form = prefix;
  Effects refined_effects = {};  // those that only a refinement can have
};

inline constexpr Effects pure{};
inline constexpr Effects changes_series{.changes_series = true};
inline constexpr Effects assigns_words{.sets_words = true};
inline constexpr Effects runs_data{.runs_data = true};
inline constexpr Effects makes_words{.makes_words = true};
inline constexpr Effects prints{.prints = true};
inline constexpr Effects warns{.warns = true};
inline constexpr Effects varies{.varies = true};

// For a structured binding that names the first arguments: `auto [series, part, length] = unpack<3>(arguments);`
template <std::size_t count>
auto unpack(Arguments arguments) {
  return [&]<std::size_t... slots>(std::index_sequence<slots...>) { return std::tie(arguments[slots]...); }
  (std::make_index_sequence<count>());
}

std::span<const Builtin> apply_builtins();
std::span<const Builtin> chance_builtins();
std::span<const Builtin> compare_builtins();
std::span<const Builtin> compose_builtins();
std::span<const Builtin> compression_builtins();
std::span<const Builtin> control_builtins();
std::span<const Builtin> definition_builtins();
std::span<const Builtin> edit_builtins();
std::span<const Builtin> encoding_builtins();
std::span<const Builtin> file_builtins();
std::span<const Builtin> format_builtins();
std::span<const Builtin> load_builtins();
std::span<const Builtin> loop_builtins();
std::span<const Builtin> maths_builtins();
std::span<const Builtin> numeric_builtins();
std::span<const Builtin> order_builtins();
std::span<const Builtin> output_builtins();
std::span<const Builtin> position_builtins();
std::span<const Builtin> search_builtins();
std::span<const Builtin> set_builtins();
std::span<const Builtin> syntax_builtins();
std::span<const Builtin> text_builtins();
std::span<const Builtin> trim_builtins();
std::span<const Builtin> types_builtins();
std::span<const Builtin> word_builtins();

// Words that follow from the names of types: datatypes, typesets, `to-TYPE` and `TYPE?`. The name is in lower case.
std::optional<Value> type_word(std::string_view name);
std::vector<std::string> type_word_names();

}  // namespace parse
