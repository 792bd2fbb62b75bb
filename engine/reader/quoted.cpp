// Strings with their escapes, characters, tags and binaries.
#include "engine/reader/quoted.hpp"

#include <charconv>

#include "engine/value/caseless.hpp"
#include "engine/value/utf8.hpp"

namespace parse::reader {
namespace {

struct NamedCharacter {
  std::string_view name;
  char32_t code;
};

constexpr std::array<NamedCharacter, 7> named_characters = {
    {{"null", 0}, {"back", '\b'}, {"tab", '\t'}, {"line", '\n'}, {"page", '\f'}, {"esc", 0x1B}, {"del", 0x7F}}};

char32_t take_code(Cursor& cursor) {
  const Decoded next = decode(cursor.rest());
  cursor.offset += next.size;
  return next.code;
}

// After "^(".
char32_t take_named_escape(Cursor& cursor) {
  const std::size_t begin = cursor.offset - 2;
  const std::string_view name = cursor.take_while([](char byte) { return is_letter(byte) || is_digit(byte); });
  if (cursor.take(')')) {
    for (const NamedCharacter& each : named_characters) {
      if (equal_caseless(name, each.name)) return each.code;
    }
    std::uint32_t code = 0;
    const auto [end, error] = std::from_chars(name.begin(), name.end(), code, 16);
    if (error == std::errc() && end == name.end() && code <= last_code_point) return code;
  }
  cursor.fail(begin, "invalid", "invalid escape: ^( needs a hexadecimal code up to 10FFFF or a name, then )");
}

// After a caret that is not the end of the text.
char32_t take_escape(Cursor& cursor) {
  const char32_t code = take_code(cursor);
  switch (code) {
    case '(': return take_named_escape(cursor);
    case '/': return '\n';
    case '-': return '\t';
    case '~': return 0x7F;
    case '^': return '^';
    default: return (code >= '@' && code <= '_') || (code >= 'a' && code <= 'z') ? code & 0x1F : code;
  }
}

// Finds the end first, so that a string without escapes is copied once. `closes` sees each byte that is not escaped.
template <typename Closes>
std::string_view take_string_body(Cursor& cursor, Closes closes) {
  const std::size_t begin = cursor.offset;
  while (!cursor.at_end() && !closes(cursor.text[cursor.offset])) {
    const bool escapes = cursor.text[cursor.offset] == '^' && cursor.offset + 1 < cursor.text.size();
    cursor.offset += escapes ? 2 : 1;
  }
  return cursor.since(begin);
}

// `body` is a part of the cursor's text.
Value unescaped_string(const Cursor& outer, std::string_view body, Type type) {
  if (body.find('^') == std::string_view::npos) return Value::string(body, type);
  const auto begin = static_cast<std::size_t>(body.data() - outer.text.data());
  Cursor cursor{outer.text.substr(0, begin + body.size()), begin, outer.start};
  BudgetString bytes;
  while (!cursor.at_end()) {
    bytes += cursor.take_until([](char byte) { return byte == '^'; });
    if (cursor.take('^') && !cursor.at_end()) bytes += encode(take_escape(cursor));
  }
  return Value::string(bytes, type);
}

// -1 for a character that is no digit of the base.
int digit_value(char byte, int bits_per_digit) {
  if (bits_per_digit == 1) return byte == '0' || byte == '1' ? byte - '0' : -1;
  if (bits_per_digit == 4) return hex_value(byte);
  if (is_letter(byte)) return byte <= 'Z' ? byte - 'A' : byte - 'a' + 26;
  if (is_digit(byte)) return byte - '0' + 52;
  return byte == '+' ? 62 : byte == '/' ? 63 : -1;
}

}  // namespace

Value read_quoted_string(Cursor& cursor, Type type) {
  const std::size_t begin = cursor.offset++;
  const std::string_view body = take_string_body(cursor, [](char byte) { return byte == '"' || byte == '\n'; });
  if (!cursor.take('"')) cursor.fail_unclosed(begin, "\"", "string on its line");
  return unescaped_string(cursor, body, type);
}

Value read_braced_string(Cursor& cursor) {
  const std::size_t begin = cursor.offset++;
  std::size_t open = 1;
  const std::string_view body = take_string_body(cursor, [&](char byte) {
    if (byte == '{') ++open;
    return byte == '}' && --open == 0;
  });
  if (!cursor.take('}')) cursor.fail_unclosed(begin, "}", "string");
  return unescaped_string(cursor, body, Type::string);
}

Value read_raw_string(Cursor& cursor) {
  const auto is_percent = [](char byte) { return byte == '%'; };
  const std::size_t begin = cursor.offset;
  const std::size_t marks = cursor.take_while(is_percent).size();
  const std::size_t body_begin = ++cursor.offset;
  while (!cursor.at_end()) {
    cursor.take_until([](char byte) { return byte == '}'; });
    const std::string_view body = cursor.since(body_begin);
    if (cursor.take('}') && cursor.take_while(is_percent).size() == marks) return Value::string(body);
  }
  cursor.fail_unclosed(begin, marks == 1 ? "}%" : "} and its percent signs", "raw string");
}

Value read_character(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  cursor.offset += 2;
  if (!cursor.at_end() && cursor.peek() != '"' && cursor.peek() != '\n') {
    char32_t code = take_code(cursor);
    if (code == '^' && !cursor.at_end()) code = take_escape(cursor);
    if (cursor.take('"')) return Value::character(code);
  }
  cursor.fail(begin, "invalid", "invalid char: it needs exactly one character between quotes, as in #\"a\"");
}

Value read_tag(Cursor& cursor) {
  const std::size_t begin = cursor.offset++;
  char quote = '\0';
  char previous = '\0';
  const std::string_view body = cursor.take_until([&](char byte) {
    // An apostrophe quotes only the value of an attribute, so that <!-- it's --> ends where it seems to.
    if (quote == '\0' && (byte == '"' || (byte == '\'' && previous == '='))) {
      quote = byte;
    } else if (byte == quote) {
      quote = '\0';
    }
    previous = byte;
    return byte == '>' && quote == '\0';
  });
  if (!cursor.take('>')) cursor.fail_unclosed(begin, ">", "tag");
  return Value::string(body, Type::tag);
}

Value read_binary(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  const std::string_view base = cursor.take_while(is_digit);
  const int bits_per_digit = base == "2" ? 1 : base == "64" ? 6 : 4;
  if (bits_per_digit == 4 && !base.empty() && base != "16") {
    cursor.fail(begin, "invalid", "invalid binary: its base must be 2, 16 or 64");
  }
  cursor.offset += 2;

  BudgetString bytes;
  unsigned pending = 0;
  int pending_bits = 0;
  bool padded = false;
  for (cursor.skip_space(); !cursor.take('}'); cursor.skip_space()) {
    if (cursor.at_end()) cursor.fail_unclosed(begin, "}", "binary");
    if (bits_per_digit == 6 && cursor.take('=')) {
      padded = true;
      continue;
    }
    const int digit = digit_value(cursor.peek(), bits_per_digit);
    if (digit < 0 || padded) cursor.fail_invalid(cursor.offset, "digit in a binary");
    ++cursor.offset;
    pending = pending << bits_per_digit | static_cast<unsigned>(digit);
    pending_bits += bits_per_digit;
    if (pending_bits >= 8) bytes += static_cast<char>(pending >> (pending_bits -= 8));
  }
  const int most_spare_bits = bits_per_digit == 6 ? 4 : 0;
  if (pending_bits > most_spare_bits)
    cursor.fail(begin, "invalid", "invalid binary: its digits do not make whole bytes");
  return Value::binary(bytes);
}

}  // namespace parse::reader
