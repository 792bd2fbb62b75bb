// The list of core words. It never grows, since a word that joined it could break a program.
#include "engine/eval/core_words.hpp"

#include <algorithm>
#include <string>

#include "engine/value/typesets.hpp"

namespace parse {
namespace {

// clang-format off
constexpr std::string_view core_names[] = {
  "%", "*", "**", "+", "-", "/", "//", "<", "<<", "<=", "<>", "=", "==", "=?", ">", ">=", ">>", ">>>", "absolute",
  "add", "all", "alnum", "also", "and", "any", "append", "as", "at", "attempt", "back", "bind", "blank", "body-of",
  "break", "case", "catch", "cause-error", "change", "charset", "checksum", "clear", "collect", "comma", "comment",
  "complement", "compose", "context", "context?", "continue", "copy", "cr", "crlf", "dbl-quote", "debase", "dehex",
  "difference", "digit", "divide", "do", "does", "dot", "either", "empty?", "enbase", "enhex", "equal?", "escape",
  "even?", "exclude", "exit", "extend", "extract", "false", "fifth", "find", "first", "forall", "foreach", "forever",
  "form", "fourth", "func", "function", "get", "greater-or-equal?", "greater?", "has", "head", "head?", "hex-digit",
  "if", "in", "index?", "insert", "intersect", "keep", "keys-of", "last", "last?", "length?", "lesser-or-equal?",
  "lesser?", "letter", "lf", "load", "loop", "lower", "lowercase", "make", "max", "min", "modulo", "mold", "move",
  "multiply", "negate", "negative?", "new-line", "newline", "next", "no", "none", "not", "not-equal?", "null", "object",
  "odd?", "off", "offset?", "on", "or", "pad", "pi", "pick", "poke", "positive?", "power", "prin", "print", "probe",
  "punct", "put", "quit", "quote", "reduce", "rejoin", "remainder", "remove", "remove-each", "repeat", "repend",
  "replace", "return", "reverse", "round", "same?", "second", "select", "set", "single?", "skip", "slash", "sort", "sp",
  "space", "spec-of", "split", "square-root", "strict-equal?", "subtract", "swap", "switch", "syntax", "system", "tab",
  "tail", "tail?", "take", "third", "throw", "to", "to-hex", "trim", "true", "try", "type?", "union", "unique",
  "unless", "unset", "until", "upper", "uppercase", "value?", "values-of", "while", "whitespace", "words-of", "xor",
  "yes", "zero?",
};
// clang-format on
static_assert(std::ranges::is_sorted(core_names));

// A datatype or typeset that has values, its test, or its conversion.
bool is_core_type_word(std::string_view name) {
  const bool converts = name.starts_with("to-");
  if (!converts && !name.ends_with('!') && !name.ends_with('?')) return false;
  const std::string spelled = std::string(converts ? name.substr(3) : name.substr(0, name.size() - 1)) + '!';
  if (const auto type = type_named(spelled)) return has_values(*type);
  return (typeset_named(spelled).value_or(Typeset()).bits & types_between(Type::unset, Type::syntax).bits) != 0;
}

}  // namespace

bool is_core_word(std::string_view name) {
  return std::ranges::binary_search(core_names, name) || is_core_type_word(name);
}

}  // namespace parse
