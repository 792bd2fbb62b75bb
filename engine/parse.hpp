// The engine's public interface, installed as <parse/parse.hpp>. It needs no other header of the project.
//
//   parse::api::Engine engine;
//   auto numbers = engine.compile("keep some digit", {.mode = parse::api::Mode::scan});
//   numbers.match("a=10, b=22", [](auto row) { std::puts(row[0].text().c_str()); });
//
// An engine, its rules and its values belong to the thread that made them. Each thread may have engines of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace parse::api {

// A fault in rules or code, or a limit that was passed. A function or a syntax may throw it too, and `try` in the
// calling code catches it.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A Red value. Copies share a series, as in Red.
class Value {
 public:
  Value();  // none
  static Value logic(bool truth);
  static Value integer(std::int64_t number);
  static Value floating(double number);
  static Value string(std::string_view utf8);
  static Value binary(std::string_view bytes);
  static Value block(std::span<const Value> items);
  // The one value that the source spells, not evaluated, such as "any" or "[some digit]".
  static Value load(std::string_view source);

  std::string_view type() const;  // such as "integer!"
  bool truthy() const;
  // The bytes of a string or a binary, and anything else as `form` writes it.
  std::string text() const;
  std::string mold() const;
  // These three throw Error for a value of another kind.
  std::int64_t as_integer() const;
  double as_number() const;
  std::vector<Value> items() const;

 private:
  friend struct Bridge;
  struct Inner;
  explicit Value(std::shared_ptr<const Inner> inner);
  std::shared_ptr<const Inner> inner_;
};

using Values = std::span<const Value>;

enum class Mode : std::uint8_t {
  whole,       // the input must match from its start to its end
  lines,       // each line is an input, as with -l
  scan,        // the rules are tried at every position, as with -a
  scan_lines,  // both
};

struct Options {
  Mode mode = Mode::whole;
  bool exact_case = false;
  bool binary = false;  // the input is bytes, not UTF-8 text
};

// The farthest point that the rules reached in a whole input that did not match.
struct Mismatch {
  std::size_t offset = 0;  // in bytes
  std::vector<std::string> expected;
};

struct Result {
  std::size_t matches = 0;            // lines, matches of a scan, or 1 for a whole input that matched
  std::optional<std::string> edited;  // the modified input, when the rules edit and keep nothing
  std::optional<Mismatch> mismatch;

  explicit operator bool() const { return matches != 0; }
};

// Compiled rules. They keep their engine's words alive.
class Rules {
 public:
  Rules(Rules&&) noexcept;
  Rules& operator=(Rules&&) noexcept;
  ~Rules();

  // `on_row` receives what the command would print: each value of a whole input's collected block, or for each line
  // or match of a scan what it kept, or else its text. Neither it nor a function may call `match` on the same rules.
  Result match(std::string_view input, const std::function<void(Values row)>& on_row = {});
  // Which matcher serves, why, and the optimised rules.
  std::string explain() const;

 private:
  friend class Engine;
  struct Inner;
  explicit Rules(std::unique_ptr<Inner> inner);
  std::unique_ptr<Inner> inner_;
};

// A new form for rules and code.
struct Syntax {
  // Given the symbols read so far and the next value's text: the next symbol or marker (such as "$rule$"), "$$tag"
  // to finish with a tag, or nothing to finish.
  std::function<std::optional<std::string>(std::span<const std::string> symbols, std::string_view look_ahead)> parser;
  // Given what the markers matched: in code the form's value, and in rules the rule that takes its place.
  std::function<Value(Values inputs)> implementation;
};

// A set of global words. Define words, functions and syntax first: `compile` may build in what they hold then.
class Engine {
 public:
  // `print` receives what `print`, `prin` and `probe` write. Without it that text is dropped.
  explicit Engine(std::function<void(std::string_view)> print = {});

  // Runs Red code, such as definitions of rules, and gives its last value.
  Value evaluate(std::string_view code);
  void set(std::string_view word, const Value& value);
  // `specification` names the arguments as `func` would, without the brackets: "text [string!] /upper". The body
  // receives a value for each of its words, in order.
  void define_function(std::string_view word, std::string_view specification, std::function<Value(Values)> body);
  void define_syntax(std::string_view word, Syntax syntax);

  Rules compile(std::string_view rules, const Options& options = {});

 private:
  struct Inner;
  std::shared_ptr<Inner> inner_;
};

}  // namespace parse::api
