// A place in a Lingukit file: white space, comments, names, and errors that point at the text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "engine/value/digits.hpp"
#include "engine/value/source.hpp"

namespace parse::lingukit {

class Cursor {
 public:
  // Starts after a `#!` line.
  explicit Cursor(const Source& source);

  SourceLocation location() const { return source_.start.plus(offset_); }
  std::string_view rest() const { return source_.text.substr(offset_); }
  // The text from an earlier place to this one, on one line.
  std::string text_since(const Cursor& start) const;

  bool at_end() const { return rest().empty(); }
  bool at_line_end() const { return at_end() || sees("\n"); }
  // Whether only blanks stand before this place on its line.
  bool starts_line() const;
  // NUL beyond the end.
  char peek(std::size_t distance = 0) const { return distance < rest().size() ? rest()[distance] : '\0'; }
  bool sees(std::string_view text) const { return rest().starts_with(text); }
  // The name that starts here, or nothing.
  std::string_view name() const;

  void advance(std::size_t bytes) { offset_ += bytes; }
  bool take(std::string_view text);
  std::string_view take_all_of(std::string_view bytes);
  void skip_blanks() { take_all_of(" \t\r"); }
  // Skips line breaks and comment lines too.
  void skip_lines();

  [[noreturn]] void fail(const std::string& message) const;
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  void skip_to_line_end();

  Source source_;
  std::size_t offset_ = 0;
};

}  // namespace parse::lingukit
