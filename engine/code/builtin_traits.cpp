#include "engine/code/builtin_traits.hpp"

#include <algorithm>
#include <limits>

#include "engine/eval/routine.hpp"

namespace parse::code {
namespace {

using I = Intrinsic;
using G = Gives;

// clang-format off
constexpr BuiltinTraits table[] = {
    {"if", I::when, G::branch}, {"unless", I::unless, G::branch}, {"either", I::either, G::branch},
    {"any", I::any, G::branch}, {"all", I::all, G::branch}, {"attempt", I::attempt, G::branch}, {"try", I::attempt},
    {"case", I::case_of}, {"switch", I::switch_of}, {"return", I::leave},
    {"while", I::loop}, {"until", I::loop}, {"forever", I::loop}, {"loop", I::loop},
    {"foreach", I::each}, {"repeat", I::each}, {"remove-each", I::each},
    {"rejoin", I::rejoin, G::new_value}, {"reduce", I::reduce, G::new_block, true},
    {"print", I::print}, {"prin", I::print}, {"warn", I::print},
    {"format", I::format, G::new_text}, {"format-date", I::other, G::new_text},
    {"to", I::to, G::new_value}, {"make", I::make, G::new_value}, {"to-integer", I::to_integer, G::integer},
    {"not", I::negation},
    {"+", I::add, G::integer}, {"add", I::add, G::integer},
    {"-", I::subtract, G::integer}, {"subtract", I::subtract, G::integer},
    {"*", I::multiply, G::integer}, {"multiply", I::multiply, G::integer},
    {"/", I::other, G::integer}, {"//", I::other, G::integer}, {"%", I::other, G::integer},
    {"<<", I::other, G::integer}, {">>", I::other, G::integer},
    {"length?", I::other, G::integer}, {"index?", I::other, G::integer}, {"offset?", I::other, G::integer},
    {"<", I::less}, {"<=", I::at_most}, {">", I::greater}, {">=", I::at_least},
    {"=", I::equal}, {"==", I::equal}, {"<>", I::unequal},
    {"form", I::other, G::new_text}, {"mold", I::other, G::new_text}, {"to-string", I::other, G::new_text},
    {"enbase", I::other, G::new_text}, {"enhex", I::other, G::new_text}, {"dehex", I::other, G::new_text},
    {"copy", I::other, G::new_value}, {"split", I::other, G::new_value}, {"debase", I::other, G::new_value},
    {"keys-of", I::other, G::new_value}, {"values-of", I::other, G::new_value},
    {"append", I::append, G::first_argument}, {"clear", I::clear, G::first_argument},
    {"replace", I::replace, G::first_argument}, {"trim", I::other, G::first_argument},
    {"pad", I::other, G::first_argument}, {"reverse", I::other, G::first_argument},
    {"sort", I::other, G::first_argument},
    {"uppercase", I::other, G::first_argument}, {"lowercase", I::other, G::first_argument},
    {"next", I::other, G::position}, {"back", I::other, G::position}, {"skip", I::other, G::position},
    {"at", I::other, G::position}, {"head", I::other, G::position}, {"tail", I::other, G::position},
    {"find", I::other, G::position}, {"change", I::other, G::position}, {"insert", I::other, G::position},
    {"remove", I::other, G::position},
    {"select", I::select}, {"put", I::put}, {"take", I::take},
    {"swap", I::changes_two}, {"move", I::changes_two}, {"pick", I::choose},
    {"do", I::do_value, G::function, true}, {"get", I::other, G::function, true},
    {"set", I::set, G::anything, true}, {"unset", I::set, G::anything, true},
    {"parse", I::parse, G::anything, true}, {"parse-trace", I::parse, G::anything, true},
    {"bind", I::other, G::anything, true}, {"compose", I::other, G::new_block, true},
    {"math", I::other, G::anything, true}, {"expand-directives", I::other, G::anything, true},
    {"does", I::other, G::function, true}, {"context", I::other, G::anything, true},
    {"object", I::other, G::anything, true},
    {"func", I::other, G::function}, {"function", I::other, G::function}, {"has", I::other, G::function},
    {"apply", I::apply}, {"load", I::codec, G::integer}, {"save", I::codec},
};
// clang-format on

}  // namespace

const BuiltinTraits& traits_of(const Value& function) {
  static constexpr BuiltinTraits none;
  if (!is_any_function(function.type()) || as_routine(function).context) return none;
  const auto* const found = std::ranges::find(table, as_routine(function).name, &BuiltinTraits::name);
  return found != std::end(table) ? *found : none;
}

std::size_t first_body(Intrinsic intrinsic) {
  switch (intrinsic) {
    case I::any:
    case I::all:
    case I::attempt:
    case I::loop:
    case I::rejoin:
    case I::case_of:
    case I::reduce:
    case I::print: return 0;
    case I::when:
    case I::unless:
    case I::either:
    case I::format:
    case I::switch_of: return 1;
    case I::each: return 2;
    default: return std::numeric_limits<std::size_t>::max();
  }
}

bool is_plain_type(const Value& type) {
  if (!type.is(Type::datatype)) return false;
  const Type meant = type.as_datatype();
  return (meant >= Type::logic && meant <= Type::date) || has_text(meant) || meant == Type::bitset ||
         meant == Type::map || meant == Type::error;
}

}  // namespace parse::code
