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

enum class Action { match, evaluate, live, diagram, test, usage, help, version, list, show, generate };
enum class PrintChoice { none, logic, match, collect, input, fields, tree, annotation };
enum class ColorChoice { automatic, always, never };
enum class Listing { results, matching_files, other_files };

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
  bool prints_fields = false;

  void operator|=(const Switches& other) {
    exact_case |= other.exact_case;
    binary |= other.binary;
    block |= other.block;
    lines |= other.lines;
    strict |= other.strict;
    prints_fields |= other.prints_fields;
  }
};

// One --set, --put or --delete.
struct EditOption {
  enum class Kind { set, put, remove };

  std::string_view flag() const { return kind == Kind::set ? "--set" : kind == Kind::put ? "--put" : "--delete"; }

  Kind kind;
  std::string path;
  std::string text = {};
};

struct QueryOptions {
  std::optional<std::string> get;
  std::vector<EditOption> edits;
  std::optional<std::string> separator;
  std::vector<std::string> where, unique, select, group_by, totals, sort;
  std::optional<std::size_t> top;

  bool has_totals() const { return !group_by.empty() || !totals.empty(); }
  bool waits_for_end() const { return has_totals() || !sort.empty() || top; }
  bool shapes_rows() const { return !unique.empty() || !select.empty() || waits_for_end(); }
  bool has_stages() const { return !where.empty() || shapes_rows(); }
  bool has_paths() const { return get || !edits.empty(); }
  bool is_given() const { return separator || has_stages() || has_paths(); }

  // These follow from the rules, once those have been read.
  bool searches = false;
  bool has_exact_case = false;  // by -s, and not by a grammar's header
};

// One option as it was given.
struct OptionUse {
  char letter;
  std::string_view name;
  std::vector<std::string> values;
};

struct Options {
  Action action = Action::match;
  std::vector<std::string> arguments;  // as they were given, for advice
  std::vector<OptionUse> uses;         // only for --live
  std::string subject;                 // of --show and --generate

  std::vector<SourceOption> sources;
  std::vector<std::string> regexes;
  std::vector<std::string> string_files;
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
  bool paragraphs = false;
  std::optional<std::string> starts;
  bool prefix = false;
  bool invert = false;
  bool whole_words = false;
  std::optional<std::size_t> nth;
  std::optional<std::size_t> max_count;
  std::optional<std::size_t> part;

  QueryOptions query;

  std::optional<PrintChoice> print;
  std::optional<std::string> format;
  bool annotate = false;
  bool quiet = false;
  bool count = false;
  Listing listing = Listing::results;
  std::optional<std::size_t> after;
  std::optional<std::size_t> before;
  std::optional<std::size_t> context;
  bool line_numbers = false;
  std::optional<bool> file_names;
  bool header = false;
  bool formula_guard = true;
  ColorChoice color = ColorChoice::automatic;

  bool recursive = false;
  std::vector<std::string> include;
  std::vector<std::string> exclude;
  bool hidden = false;
  bool no_ignore = false;

  std::optional<std::string> replacement;
  bool in_place = false;
  bool diff = false;
  bool previews_edits = false;  // as a diff, if the modified input would be printed
  std::optional<std::string> backup;

  std::optional<std::string> encoding;
  bool is_only_encoding = false;  // by a grammar's header
  bool raw_newlines = false;
  bool decompress = false;

  Engine engine = Engine::automatic;
  bool explain = false;
  bool trace = false;
  bool verbose = false;
  std::optional<std::size_t> threads;
  std::optional<std::size_t> max_depth;
  std::optional<std::size_t> max_memory;

  bool has_patterns() const { return !regexes.empty() || !string_files.empty(); }
  bool has_long_lines() const { return paragraphs || starts; }
  bool has_context() const { return after || before || context; }
  bool has_several_inputs() const { return files.size() > 1 || recursive; }

  // The mode, as it was named or as other options imply it.
  bool names_lines() const { return switches.lines || null_data || has_long_lines(); }
  bool names_mode() const { return names_lines() || all || prefix; }
  bool implies_search() const {
    return query.is_given() ? query.searches : !names_mode() && (whole_words || nth || max_count || has_context());
  }
  bool has_rules() const { return !sources.empty() || has_patterns(); }
  bool by_lines() const { return names_lines() || has_patterns() || implies_search(); }
  bool scans() const {
    if (has_patterns()) return all || !(switches.lines || prefix);
    return all || implies_search() || (replacement && !names_mode());
  }
  // As opposed to the lines that hold them.
  bool gives_matches() const { return all && !switches.lines && (has_patterns() || !names_lines()); }

  bool rewrites() const { return in_place || diff; }
};

}  // namespace parse::cli
