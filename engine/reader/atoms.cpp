// Tells the literals apart by their first characters, and reads those that end at a delimiter.
#include "engine/reader/atoms.hpp"

#include "engine/reader/numbers.hpp"
#include "engine/reader/quoted.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/number.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/typesets.hpp"
#include "engine/value/utf8.hpp"

namespace parse::reader {
namespace {

constexpr ByteClass ends_name("[](){}\";,<#/:@$\\");
constexpr ByteClass ends_issue("[](){}\";,</");
constexpr ByteClass ends_location("[](){}\";<");
constexpr ByteClass ends_token("[](){}\";,<");
constexpr ByteClass ends_number_in_path("[](){}\";,</:");

// A less-than sign starts a tag, unless it is part of an operator such as <=, <> or <-.
bool starts_tag(Cursor cursor) {
  if (!cursor.take('<') || std::string_view("<=>").find(cursor.peek()) != std::string_view::npos) return false;
  cursor.take_while([](char byte) { return std::string_view("-+*~|:").find(byte) != std::string_view::npos; });
  return !is_delimiter(cursor.peek());
}

// Takes characters up to one of `ends`, a space beyond ASCII, or a byte that is not UTF-8.
std::string_view take_token(Cursor& cursor, const ByteClass& ends) {
  const std::size_t begin = cursor.offset;
  while (true) {
    cursor.take_while([&](char byte) { return is_ascii(byte) && !ends(byte); });
    if (is_ascii(cursor.peek()) || wide_space_size(cursor.rest()) != 0) break;
    const Decoded next = decode(cursor.rest());
    if (is_stray_byte(next.code)) break;
    cursor.offset += next.size;
  }
  return cursor.since(begin);
}

std::string_view take_name(Cursor& cursor, const ByteClass& ends = ends_name) {
  const std::size_t begin = cursor.offset;
  take_token(cursor, ends);
  while (cursor.peek() == '<' && !starts_tag(cursor)) {
    ++cursor.offset;
    take_token(cursor, ends);
  }
  return cursor.since(begin);
}

std::string_view take_run(Cursor& cursor, char repeated) {
  return cursor.take_while([&](char byte) { return byte == repeated; });
}

bool starts_number(const Cursor& cursor) {
  const std::size_t sign = cursor.peek() == '+' || cursor.peek() == '-' ? 1 : 0;
  return is_digit(cursor.peek(sign)) || (cursor.peek(sign) == '.' && is_digit(cursor.peek(sign + 1)));
}

// A char, binary, map or construction.
bool starts_hash_literal(const Cursor& cursor) {
  return cursor.peek() == '#' && std::string_view("\"{[(").find(cursor.peek(1)) != std::string_view::npos;
}

Value finish_word(const Cursor& cursor, std::size_t begin, std::string_view name, Type type) {
  const bool may_go_on = type != Type::set_word && !name.starts_with('/') && cursor.peek() == '/';
  if (name.empty() || !(may_go_on || at_boundary(cursor))) cursor.fail_invalid(begin, type_noun(type));
  return Value::word(Symbol::intern(name), type);
}

// With %XX escapes decoded. A percent sign that starts none stands for itself.
Value decoded_location(std::string_view text, Type type) {
  if (text.find('%') == std::string_view::npos) return Value::string(text, type);
  BudgetString bytes;
  for (Cursor cursor{text}; !cursor.at_end(); ++cursor.offset) {
    const int high = hex_value(cursor.peek(1));
    const int low = hex_value(cursor.peek(2));
    const bool escape = cursor.peek() == '%' && high >= 0 && low >= 0;
    bytes += escape ? static_cast<char>(high * 16 + low) : cursor.peek();
    if (escape) cursor.offset += 2;
  }
  return Value::string(bytes, type);
}

Value scalar_from(const Cursor& cursor, std::size_t begin) {
  const std::string_view token = cursor.since(begin);
  if (auto scalar = scan_scalar(token)) return std::move(*scalar);
  cursor.fail_invalid(begin, type_noun(intended_type(token)));
}

Value email_from(const Cursor& cursor, std::size_t begin) {
  const std::string_view address = cursor.since(begin);
  if (address.find('@') != address.rfind('@')) cursor.fail_invalid(begin, "email");
  return Value::string(address, Type::email);
}

// Anything that starts with a digit: a scalar, a binary with its base, or an email.
Value read_numeric(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  const std::string_view token = take_token(cursor, ends_token);
  if (const auto integer = scan_integer(token)) return Value::integer(*integer);
  if (cursor.peek() == '{' && token.ends_with('#') && token.find_first_not_of("0123456789") == token.size() - 1) {
    cursor.offset = begin;
    return read_binary(cursor);
  }
  return token.find('@') == std::string_view::npos ? scalar_from(cursor, begin) : email_from(cursor, begin);
}

// Anything that starts like a word: a word, set-word, url, email, money, or a hexadecimal integer.
Value read_named(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  const std::string_view name = take_name(cursor);
  if (cursor.peek() == '@' || cursor.peek() == '$') {
    const bool is_money = cursor.peek() == '$';
    take_token(cursor, ends_token);
    return is_money ? scalar_from(cursor, begin) : email_from(cursor, begin);
  }
  if (name.empty()) cursor.fail_unexpected();
  if (cursor.take(':')) {
    if (is_delimiter(cursor.peek()) || cursor.peek() == '<' || wide_space_size(cursor.rest()) != 0 ||
        starts_hash_literal(cursor)) {
      return finish_word(cursor, begin, name, Type::set_word);
    }
    if (!is_letter(name.front())) cursor.fail_invalid(begin, "url");
    cursor.take_until(ends_location);
    return decoded_location(cursor.since(begin), Type::url);
  }
  if (const auto integer = scan_hexadecimal(name)) return Value::integer(*integer);
  return finish_word(cursor, begin, name, Type::word);
}

// The name after the mark of a get-word or lit-word.
std::string_view take_marked_name(Cursor& cursor) {
  // Without the mark, a name that went on from these would be a refinement or a file.
  if (cursor.peek() == '/' || cursor.peek() == '%') return take_run(cursor, cursor.peek());
  return starts_number(cursor) || cursor.peek() == '\'' ? std::string_view() : take_name(cursor);
}

Value read_marked_word(Cursor& cursor, Type type) {
  const std::size_t begin = cursor.offset++;
  const std::string_view name = take_marked_name(cursor);
  return finish_word(cursor, begin, name, type);
}

// An operator such as / or %, whose name has been taken.
Value finish_operator(Cursor& cursor, std::size_t begin) {
  const std::string_view name = cursor.since(begin);
  const Type type = cursor.take(':') ? Type::set_word : Type::word;
  return finish_word(cursor, begin, name, type);
}

Value read_after_slash(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  if (take_run(cursor, '/').size() > 1) return finish_operator(cursor, begin);
  const std::string_view name = take_name(cursor);
  return name.empty() ? finish_operator(cursor, begin) : finish_word(cursor, begin, name, Type::refinement);
}

Value read_after_percent(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  const std::size_t marks = take_run(cursor, '%').size();
  if (cursor.peek() == '{') {
    cursor.offset = begin;
    return read_raw_string(cursor);
  }
  if (marks == 1 && cursor.peek() == '"') return read_quoted_string(cursor, Type::file);
  if (ends_location(cursor.peek()) || cursor.peek() == ':') return finish_operator(cursor, begin);
  cursor.take_until(ends_location);
  return decoded_location(cursor.since(begin + 1), Type::file);
}

Value read_after_hash(Cursor& cursor) {
  if (cursor.peek(1) == '"') return read_character(cursor);
  if (cursor.peek(1) == '{') return read_binary(cursor);
  const std::size_t begin = cursor.offset++;
  const std::string_view name = take_name(cursor, ends_issue);
  if (name.ends_with(':')) cursor.fail_invalid(begin, "issue");
  return finish_word(cursor, begin, name, Type::issue);
}

Value read_ref(Cursor& cursor) {
  const std::size_t begin = cursor.offset++;
  const std::string_view name = cursor.take_until(ends_token);
  if (name.find('@') != std::string_view::npos) cursor.fail_invalid(begin, "ref");
  return Value::string(name, Type::ref);
}

std::optional<Value> constructed_value(std::string_view name) {
  if (equal_caseless(name, "none")) return Value::none();
  if (equal_caseless(name, "true")) return Value::logic(true);
  if (equal_caseless(name, "false")) return Value::logic(false);
  if (equal_caseless(name, "unset")) return Value();
  if (const auto type = type_named(name)) return Value::datatype(*type);
  return std::nullopt;
}

}  // namespace

bool at_boundary(const Cursor& cursor) {
  return ends_token(cursor.peek()) || cursor.peek() == '#' || wide_space_size(cursor.rest()) != 0;
}

Value read_atom(Cursor& cursor) {
  switch (cursor.peek()) {
    case '"': return read_quoted_string(cursor);
    case '{': return read_braced_string(cursor);
    case '#': return read_after_hash(cursor);
    case '%': return read_after_percent(cursor);
    case '/': return read_after_slash(cursor);
    case ':': return read_marked_word(cursor, Type::get_word);
    case '\'': return read_marked_word(cursor, Type::lit_word);
    case '@': return read_ref(cursor);
    case '<': return starts_tag(cursor) ? read_tag(cursor) : read_named(cursor);
    default: return starts_number(cursor) ? read_numeric(cursor) : read_named(cursor);
  }
}

Value read_query_atom(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  Cursor ahead = cursor;
  const bool is_signed = ahead.take('-') || ahead.take('+');
  const bool has_dollar = ahead.take('$');
  if (has_dollar) ahead.take('-');
  const bool has_digits = !ahead.take_while(is_digit).empty();
  if (has_dollar && ahead.peek() != '.') {
    if (is_signed) cursor.fail(begin, "invalid", "a field takes no sign; write 0 - $1, or in --sort down $1");
    if (!has_digits)
      cursor.fail(begin, "invalid", "a number must follow $; the last field is $-1, and a named one just its name");
    if (ahead.peek() != '/' && ahead.peek() != ',' && !at_boundary(ahead))
      cursor.fail(ahead.offset, "invalid",
                  "a space must follow " + std::string(ahead.since(begin)) + ", as it must stand around an operator");
    cursor = ahead;
    return Value::word(Symbol::intern(cursor.since(begin)));
  }
  Value atom = read_atom(cursor);
  if (!atom.is(Type::floating) || cursor.offset != ahead.offset) return atom;
  return read_number(cursor.since(begin)).value_or(Number(atom.as_floating())).value();
}

Value read_path_item(Cursor& cursor) {
  const std::size_t begin = cursor.offset;
  if (cursor.peek() == '"') return read_quoted_string(cursor);
  if (cursor.peek() == '#' && cursor.peek(1) == '"') return read_character(cursor);
  if (starts_tag(cursor)) return read_tag(cursor);
  if (starts_number(cursor)) {
    take_token(cursor, ends_number_in_path);
    Value scalar = scalar_from(cursor, begin);
    // The usual form of some dates holds slashes, which a path would take for its own.
    if (scalar.is(Type::date) && scalar_literal(scalar).find('/') != std::string::npos)
      cursor.fail_invalid(begin, "date in a path");
    return scalar;
  }
  const Type type = cursor.take(':')    ? Type::get_word
                    : cursor.take('\'') ? Type::lit_word
                    : cursor.take('#')  ? Type::issue
                                        : Type::word;
  const std::string_view name = take_name(cursor);
  if (name.empty()) cursor.fail(begin - 1, "invalid", "invalid path: a value must follow this slash");
  return Value::word(Symbol::intern(name), type);
}

std::optional<Value> read_construction(Cursor& cursor) {
  const bool in_parens = cursor.peek(1) == '(';
  Cursor ahead = cursor;
  ahead.offset += 2;
  ahead.skip_space();
  const std::string_view name = ahead.take_until(is_delimiter);
  ahead.skip_space();
  auto value = ahead.take(in_parens ? ')' : ']') ? constructed_value(name) : std::nullopt;
  if (value) {
    cursor = ahead;
  } else if (in_parens && name.ends_with('!')) {
    // Such as #(vector! [1]), which is not the older spelling of a map.
    cursor.fail(cursor.offset, "malconstruct", "#( ) holds none, true, false, unset, a datatype or a map");
  }
  return value;
}

}  // namespace parse::reader
