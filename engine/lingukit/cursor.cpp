// A place in a Lingukit file: white space, comments, names, and errors that point at the text.
#include "engine/lingukit/cursor.hpp"

#include <algorithm>

#include "engine/value/error.hpp"
#include "engine/value/letters.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/utf8.hpp"

namespace parse::lingukit {

Cursor::Cursor(const Source& source) : source_(source) {
  if (sees("#!")) skip_to_line_end();
}

std::string Cursor::text_since(const Cursor& start) const {
  std::string text;
  for (Cursor place = start; place.offset_ < offset_;) {
    if (place.sees("\n")) {
      place.skip_lines();
      text += ' ';
    } else {
      text += place.peek();
      place.advance(1);
    }
  }
  return text;
}

bool Cursor::starts_line() const {
  const std::size_t last = source_.text.substr(0, offset_).find_last_not_of(" \t\r");
  return last == std::string_view::npos || source_.text[last] == '\n';
}

std::string_view Cursor::name() const {
  const std::string_view text = rest();
  std::size_t size = 0;
  while (size < text.size()) {
    const Decoded next = decode(text.substr(size));
    const bool may_follow = is_digit(text[size]) || next.code == '_' || next.code == '-';
    if (!letters().contains(next.code) && !(size > 0 && may_follow)) break;
    size += next.size;
  }
  return text.substr(0, size);
}

bool Cursor::take(std::string_view text) {
  if (!sees(text)) return false;
  advance(text.size());
  return true;
}

std::string_view Cursor::take_all_of(std::string_view bytes) {
  const std::string_view run = rest().substr(0, rest().find_first_not_of(bytes));
  advance(run.size());
  return run;
}

void Cursor::skip_lines() {
  take_all_of(" \t\r\n");
  while (sees("%") && starts_line()) {
    skip_to_line_end();
    take_all_of(" \t\r\n");
  }
}

void Cursor::skip_to_line_end() { advance(std::min(rest().find('\n'), rest().size())); }

void Cursor::fail(const std::string& message) const { throw Error(ErrorKind::syntax, "invalid", message, location()); }

void Cursor::fail_expecting(std::string_view what) const {
  if (sees("%")) fail("a comment must stand on a line of its own");
  const std::string found =
      at_line_end() ? "the end of the line" : mold(Value::string(rest().substr(0, decode(rest()).size)));
  fail("expected " + std::string(what) + ", found " + found);
}

}  // namespace parse::lingukit
