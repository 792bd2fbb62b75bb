// The parts of Lingukit's notation that stand for characters: literals, ranges, categories and classes.
#include "engine/lingukit/terminals.hpp"

#include <array>
#include <charconv>
#include <cstdint>

#include "engine/value/utf8.hpp"

namespace parse::lingukit {
namespace {

struct CharacterClass {
  std::string_view symbol;
  std::string_view name;
  std::string_view ranges;  // the first and last character of each
};

constexpr std::array<CharacterClass, 8> character_classes{{
    {"_", "whitespace", "\t\r  "},
    {"@", "letter", "AZaz"},
    {"Z", "upper", "AZ"},
    {"z", "lower", "az"},
    {"9", "digit", "09"},
    {"#", "hex-digit", "09AF"},
    {"7", "octal-digit", "07"},
    {"1", "binary-digit", "01"},
}};

constexpr std::string_view hex_digits = "0123456789ABCDEFabcdef";

// A literal as it was written. A surrogate has a code but no text, and can only be in a set.
struct Literal {
  std::string text;
  std::optional<char32_t> code;  // if it is one character
};

Literal literal_of(std::string_view text) {
  const Decoded first = decode(text);
  if (first.size < text.size() || is_stray_byte(first.code)) return {std::string(text), std::nullopt};
  return {std::string(text), first.code};
}

Literal read_quoted(Cursor& cursor) {
  if (cursor.take("'''")) return literal_of("'");
  const std::string_view text = cursor.rest().substr(1);
  const std::size_t size = text.find_first_of("'\n");
  if (size == std::string_view::npos || text[size] == '\n') cursor.fail("this literal has no closing quote");
  if (size == 0) cursor.fail("a literal cannot be empty; a quote is written '''");
  cursor.advance(size + 2);
  return literal_of(text.substr(0, size));
}

Literal read_escape(Cursor& cursor) {
  if (cursor.take("\\t")) return literal_of("\t");
  if (cursor.take("\\n")) return literal_of("\n");
  if (cursor.take("\\r")) return literal_of("\r");
  cursor.fail(R"(unknown escape; there are \t, \n and \r)");
}

Literal read_code_point(Cursor& cursor) {
  const Cursor start = cursor;
  cursor.take("U+");
  const std::string_view digits = cursor.take_all_of(hex_digits);
  std::uint32_t code = 0;
  const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), code, 16);
  if (result.ec != std::errc() || code > last_code_point) start.fail("code points end at U+10FFFF");
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return {surrogate ? "" : encode(code), code};
}

std::optional<Literal> read_literal(Cursor& cursor) {
  if (cursor.sees("'")) return read_quoted(cursor);
  if (cursor.sees("\\")) return read_escape(cursor);
  if (cursor.sees("U+") && hex_digits.find(cursor.peek(2)) != std::string_view::npos) return read_code_point(cursor);
  return std::nullopt;
}

// A dash that no literal follows is left unread: it begins a reference.
std::optional<Literal> read_range_end(Cursor& cursor) {
  Cursor ahead = cursor;
  ahead.skip_blanks();
  if (!ahead.take("-")) return std::nullopt;
  ahead.skip_blanks();
  std::optional<Literal> last = read_literal(ahead);
  if (last) cursor = ahead;
  return last;
}

Terminal read_category(Cursor& cursor) {
  const Cursor start = cursor;
  cursor.take("U+{");
  const std::string_view name = cursor.name();
  if (name.empty()) cursor.fail_expecting("a Unicode category, such as Lu");
  const std::optional<CharSet> members = CharSet::category(name);
  if (!members) start.fail("unknown Unicode category " + std::string(name));
  cursor.advance(name.size());
  if (!cursor.take("}")) cursor.fail_expecting("\"}\"");
  return {"", members, cursor.text_since(start)};
}

std::optional<Terminal> read_literal_or_range(Cursor& cursor) {
  const Cursor start = cursor;
  const std::optional<Literal> first = read_literal(cursor);
  if (!first) return std::nullopt;
  const std::optional<Literal> last = read_range_end(cursor);
  if (!last) {
    return Terminal{first->text, first->code ? std::optional(CharSet::of(*first->code)) : std::nullopt,
                    cursor.text_since(start)};
  }
  if (!first->code || !last->code) start.fail("each end of a range must be one character");
  if (*first->code > *last->code) start.fail("this range ends before it starts");
  return Terminal{"", CharSet::range(*first->code, *last->code), cursor.text_since(start)};
}

}  // namespace

std::optional<Terminal> find_class(std::string_view symbol) {
  if (symbol == "$") return Terminal{"", ~CharSet(), "character"};
  for (const CharacterClass& known : character_classes) {
    if (known.symbol != symbol) continue;
    CharSet members;
    for (std::size_t at = 0; at < known.ranges.size(); at += 2) {
      members = members | CharSet::range(known.ranges[at], known.ranges[at + 1]);
    }
    return Terminal{"", members, std::string(known.name)};
  }
  return std::nullopt;
}

std::optional<Terminal> read_terminal(Cursor& cursor) {
  if (cursor.sees("U+{")) return read_category(cursor);
  if (std::optional<Terminal> literal = read_literal_or_range(cursor)) return literal;
  if (!cursor.name().empty()) return std::nullopt;
  std::optional<Terminal> found = find_class(cursor.rest().substr(0, 1));
  if (found) cursor.advance(1);
  return found;
}

}  // namespace parse::lingukit
