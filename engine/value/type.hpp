// The datatypes and sets of them. Members of a family are adjacent, so that a test is one comparison.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace parse {

// clang-format off
enum class Type : std::uint8_t {
  unset, none, logic, integer, floating, percent, money, character, pair, tuple, time, date, datatype, typeset,
  word, set_word, get_word, lit_word, refinement, issue,
  string, file, url, email, tag, ref, binary,
  block, paren, hash, path, set_path, get_path, lit_path,
  bitset, map, object, error, native, op, function, syntax,
  // Red's types that no value has here. Programs name them in specifications, typesets and rules.
  action, routine, vector, image, port, handle, event, point_2d, point_3d,
};
// clang-format on
inline constexpr int type_count = static_cast<int>(Type::point_3d) + 1;

constexpr bool has_values(Type type) { return type <= Type::syntax; }
constexpr bool is_scalar(Type type) { return type >= Type::integer && type <= Type::date; }
constexpr bool is_any_word(Type type) { return type >= Type::word && type <= Type::lit_word; }
constexpr bool has_symbol(Type type) { return type >= Type::word && type <= Type::issue; }
constexpr bool is_any_string(Type type) { return type >= Type::string && type <= Type::ref; }
constexpr bool has_text(Type type) { return type >= Type::string && type <= Type::binary; }
constexpr bool is_any_block(Type type) { return type >= Type::block && type <= Type::lit_path; }
constexpr bool is_any_list(Type type) { return type >= Type::block && type <= Type::hash; }
constexpr bool is_any_path(Type type) { return type >= Type::path && type <= Type::lit_path; }
constexpr bool is_series(Type type) { return type >= Type::string && type <= Type::lit_path; }
constexpr bool is_any_function(Type type) { return type >= Type::native && type <= Type::function; }

struct Typeset {
  std::uint64_t bits = 0;

  static constexpr Typeset of(Type type) { return {std::uint64_t{1} << static_cast<int>(type)}; }
  constexpr bool contains(Type type) const { return (bits & of(type).bits) != 0; }
  constexpr Typeset operator|(Typeset other) const { return {bits | other.bits}; }
};

// Names end in "!", as in "set-word!".
std::string_view type_name(Type type);
std::optional<Type> type_named(std::string_view name);
std::optional<Typeset> typeset_named(std::string_view name);

}  // namespace parse
