// What the command line asks for, as plain data.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/interface/settings.hpp"

namespace parse::cli {

// A command line that cannot be carried out. The message is one line.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr std::string_view standard_input_operand = "-";

enum class Action { match, evaluate, help, version, list, show, generate };
enum class PrintChoice { none, logic, match, collect, input, fields, tree };
enum class ColorChoice { automatic, always, never };

// One -e, -f or -g, or the code of --do or --script.
struct SourceOption {
  enum class Kind { text, file, name };

  Kind kind;
  std::string value;
};

struct WordOption {
  std::string name;
  std::string value;
};

// What a grammar's header may switch on as well.
struct Switches {
  bool exact_case = false;
  bool binary = false;
  bool block = false;
  bool lines = false;
  bool strict = false;

  void operator|=(const Switches& other) {
    exact_case |= other.exact_case;
    binary |= other.binary;
    block |= other.block;
    lines |= other.lines;
    strict |= other.strict;
  }
};

struct Options {
  Action action = Action::match;
  std::string subject;  // of --show and --generate

  std::vector<SourceOption> sources;
  std::vector<SourceOption> programs;
  std::optional<std::string> rule;
  std::vector<WordOption> words;
  std::vector<std::string> begin;
  std::vector<std::string> end;
  std::vector<std::string> files;  // or the arguments of --do and --script
  bool allow_read = false;

  Switches switches;
  bool all = false;
  bool null_data = false;
  bool invert = false;
  std::optional<std::size_t> part;

  std::optional<PrintChoice> print;
  std::optional<std::string> format;
  bool quiet = false;
  bool count = false;
  bool line_numbers = false;
  std::optional<bool> file_names;
  bool header = false;
  bool formula_guard = true;
  ColorChoice color = ColorChoice::automatic;

  bool in_place = false;
  bool diff = false;
  std::optional<std::string> backup;

  std::optional<std::string> encoding;
  bool raw_newlines = false;
  bool decompress = false;

  Engine engine = Engine::automatic;
  bool explain = false;
  bool trace = false;
  bool verbose = false;
  std::optional<std::size_t> threads;
  std::optional<std::size_t> max_depth;
  std::optional<std::size_t> max_memory;

  bool by_lines() const { return switches.lines || null_data; }
  bool rewrites() const { return in_place || diff; }
};

}  // namespace parse::cli
