#include "engine/rules/terminals.hpp"

#include "engine/reader/reader.hpp"
#include "engine/rules/arguments.hpp"
#include "engine/rules/faults.hpp"
#include "engine/rules/keywords.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

bool has_type(const Value& value, const Value& types) {
  return types.is(Type::datatype) ? value.is(types.as_datatype()) : types.as_typeset().contains(value.type());
}

std::size_t match_byte(std::string_view input, std::int64_t code) {
  return !input.empty() && static_cast<unsigned char>(input.front()) == code ? 1 : no_match;
}

std::size_t match_bytes(std::string_view input, std::string_view bytes) {
  return input.starts_with(bytes) ? bytes.size() : no_match;
}

std::size_t match_literal_of_type(std::string_view input, const Value& types) {
  try {
    const std::optional<ReadValue> read = read_first(input);
    return read && has_type(read->value, types) ? read->end : no_match;
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::limit) throw;
    return no_match;
  }
}

Value part_behind(Runtime& runtime, const Value& target) {
  if (keyword_of(target) == Keyword::skip) return Value::bitset(~CharSet());
  Value held = argument_value(runtime, target);
  if (has_text(held.type()) || held.is(Type::character) || held.is(Type::bitset)) return held;
  throw Error(ErrorKind::script, "parse-rule",
              "behind takes a char, a string, a set or skip, or several in a block, not " + describe(target),
              target.location());
}

}  // namespace

std::string literal_bytes(const Value& literal) {
  if (literal.is(Type::character)) return encode(literal.as_character());
  std::string bytes(literal.bytes());
  return literal.is(Type::tag) ? "<" + bytes + ">" : bytes;
}

void check_terminal(const Value& source, const Value& terminal, bool binary) {
  if (is_type_rule(terminal) && !binary) throw_needs_block_input(source);
  if (is_any_function(terminal.type())) throw_not_a_rule(source, terminal);
}

bool is_searchable(const Value& terminal) {
  return has_text(terminal.type()) || terminal.is(Type::character) || terminal.is(Type::bitset) ||
         is_type_rule(terminal);
}

Value quoted_terminal(const Value& literal) {
  const bool matches =
      has_text(literal.type()) || literal.is(Type::character) || literal.is(Type::integer) || literal.is(Type::bitset);
  return matches ? literal : Value::none();
}

Value behind_terminal(Runtime& runtime, const Value& target) {
  if (!target.is(Type::block) || target.items().size() < 2) return part_behind(runtime, target);
  BudgetVector<Value> parts;
  for (const Value& item : target.items()) parts.push_back(part_behind(runtime, item));
  return Value::block(std::move(parts));
}

Value listed_set(Runtime& runtime, const KeywordUse& use) {
  const Value& list = use.argument;
  const auto refuse = [&](const std::string& problem) {
    throw Error(ErrorKind::script, "parse-rule", describe(use.word) + " " + problem, list.location());
  };
  const Value held = argument_value(runtime, list);
  if (!is_any_string(held.type())) refuse("takes a string, not " + describe(list));
  std::string_view rest = held.bytes();
  const auto take = [&] {
    const Decoded next = decode(rest);
    if (is_stray_byte(next.code)) refuse("takes no bytes that are not UTF-8");
    rest.remove_prefix(next.size);
    return next.code;
  };
  std::vector<CharSet::Range> ranges;
  while (!rest.empty()) {
    CharSet::Range& range = ranges.emplace_back();
    range.first = range.last = take();
    if (rest.size() < 2 || rest.front() != '-') continue;
    take();
    range.last = take();
    if (range.last < range.first) refuse("has a range that runs backwards in " + describe(held));
  }
  const CharSet listed = CharSet::of_ranges(std::move(ranges));
  return Value::bitset(use.keyword == Keyword::none_of ? ~listed : listed);
}

bool take_from_end(std::string_view& input, const Value& terminal, bool exact_case, bool binary) {
  std::size_t elements = 1;
  if (has_text(terminal.type())) {
    elements =
        (binary ? terminal.bytes().size() : count_characters(terminal.bytes())) + (terminal.is(Type::tag) ? 2 : 0);
  }
  std::size_t start = input.size();
  for (; elements > 0 && start > 0; --elements) start -= binary ? 1 : decode_last(input.substr(0, start)).size;
  const std::string_view end = input.substr(start);
  input.remove_suffix(end.size());
  return (binary ? match_in_binary(end, terminal) : match_in_text(end, terminal, exact_case)) == end.size();
}

std::size_t match_in_text(std::string_view input, const Value& terminal, bool exact_case) {
  switch (terminal.type()) {
    case Type::bitset: return match_set(input, terminal.as_char_set(), false);
    case Type::tag: return match_prefix(input, literal_bytes(terminal), exact_case);
    case Type::binary: return match_prefix(input, terminal.bytes(), true);
    case Type::character: {
      if (input.empty()) return no_match;
      const Decoded next = decode(input);
      const char32_t wanted = terminal.as_character();
      return next.code == wanted || (!exact_case && to_upper(next.code) == to_upper(wanted)) ? next.size : no_match;
    }
    default: return is_any_string(terminal.type()) ? match_prefix(input, terminal.bytes(), exact_case) : no_match;
  }
}

std::size_t match_in_binary(std::string_view input, const Value& terminal) {
  switch (terminal.type()) {
    case Type::bitset: return match_set(input, terminal.as_char_set(), true);
    case Type::tag: return match_bytes(input, literal_bytes(terminal));
    case Type::character: return match_byte(input, terminal.as_character());
    case Type::integer: return match_byte(input, terminal.as_integer());
    case Type::datatype:
    case Type::typeset: return match_literal_of_type(input, terminal);
    default: return has_text(terminal.type()) ? match_bytes(input, terminal.bytes()) : no_match;
  }
}

bool match_in_block(const Value& element, const Value& terminal, bool exact_case) {
  if (is_type_rule(terminal)) return has_type(element, terminal);
  return !terminal.is(Type::bitset) && match_quoted(element, terminal, exact_case);
}

bool match_quoted(const Value& element, const Value& literal, bool exact_case) {
  const Equality equality = exact_case ? Equality::strict : Equality::loose;
  if (!literal.is(Type::lit_word) && !literal.is(Type::lit_path)) return equal(element, literal, equality);
  const Type plain = literal.is(Type::lit_word) ? Type::word : Type::path;
  return (element.is(plain) || element.is(literal.type())) && equal(element, literal.as_type(element.type()), equality);
}

}  // namespace parse
