// The names of datatypes and of Red's typesets.
#include "engine/value/type.hpp"

#include <array>

#include "engine/value/caseless.hpp"
#include "engine/value/typesets.hpp"

namespace parse {
namespace {

// clang-format off
constexpr std::array<std::string_view, type_count> type_names = {
  "unset!", "none!", "logic!", "integer!", "float!", "percent!", "money!", "char!", "pair!", "tuple!", "time!", "date!",
  "datatype!", "typeset!",
  "word!", "set-word!", "get-word!", "lit-word!", "refinement!", "issue!",
  "string!", "file!", "url!", "email!", "tag!", "ref!", "binary!",
  "block!", "paren!", "hash!", "path!", "set-path!", "get-path!", "lit-path!",
  "bitset!", "map!", "object!", "error!", "native!", "op!", "function!", "syntax!",
  "action!", "routine!", "vector!", "image!", "port!", "handle!", "event!", "point2D!", "point3D!",
};
// clang-format on

}  // namespace

std::string_view type_name(Type type) { return type_names[static_cast<std::size_t>(type)]; }

std::optional<Type> type_named(std::string_view name) {
  if (!name.ends_with('!')) return std::nullopt;
  for (std::size_t index = 0; index < type_names.size(); ++index) {
    if (name.size() == type_names[index].size() && equal_caseless(name, type_names[index])) {
      return static_cast<Type>(index);
    }
  }
  return std::nullopt;
}

std::optional<Typeset> typeset_named(std::string_view name) {
  for (const NamedTypeset& each : named_typesets) {
    if (name.size() == each.name.size() && equal_caseless(name, each.name)) return each.types;
  }
  return std::nullopt;
}

}  // namespace parse
