// The common options for -h, and the option table as --help and as part of the manual.
#include "cli/options/help.hpp"

#include <utility>

#include "cli/options/table.hpp"
#include "cli/text/text.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t summary_column = 29;
constexpr std::size_t manual_width = 120;

constexpr std::string_view help_opening = R"(Usage: parse [OPTIONS] RULES [FILE...]
       parse [OPTIONS] (-e RULES | -f GRAMMAR | -g NAME)... [FILE...]
       parse [OPTIONS] (-E RE | --strings FILE)... [FILE...]
       parse [OPTIONS] [-f GRAMMAR]... (--do CODE | --script FILE)
Validate, extract and rewrite data with rules in Red's Parse dialect.
With no FILE, or with -, read standard input.

Examples:
  parse -RnE 'TODO|FIXME' src             search a tree
  parse -g json config.json               validate a file
  parse -G city -T 'sum n' sales.csv      total by group
  parse -a '"id=" keep some digit' log    extract every id
  parse -ia 'change "80" "8080"' a.conf   rewrite in place
)";

constexpr std::string_view help_closing = R"(
Exit status: 0 for a match, 1 for a mismatch, 2 for an error. See: man parse
)";

// It fits 24 rows of 80 columns, with the prompt.
constexpr std::string_view usage = R"(Usage: parse [OPTIONS] RULES [FILE...]    as in: parse -a 'some digit' log
Rules   -E RE    a regular expression     -g NAME  a grammar from --list
        -e RULES rules, before files      -f FILE  a grammar of your own
Match   -l       each whole line          -a       anywhere; -la in each line
        -w       whole words              -s       with exact case
        -v       the other lines          -b       bytes, not text
Files   -R       all under a folder       -N       names of those that match
Output  -n       line numbers             -c       a count
        -C N     lines of context         -o FMT   json, jsonl, csv, tsv, table
Query   -F SEP   cut lines into fields    -W CODE  filter, as in '$2 > 5'
        -S CODE  select, as in '$1 city'  -T LIST  total, as in 'count sum $2'
        -G CODE  group the totals         --sort CODE, --top N
Paths   --get PATH, as in .db.port        --set PATH TEXT, --delete PATH
Edit    -t TEXT  replace matches; $1      -i       in place; --diff previews
See     --live   edit rules as they run   --annotate  which rule took what
        --diagram  railroad diagrams      --test      a grammar's own tests

With no FILE, read standard input. Exit status: 0 match, 1 mismatch, 2 error.
All options: parse --help. First steps: man parse-tutorial
)";

std::string wrap_definition(std::string_view text) {
  std::string wrapped;
  std::string line = ":";
  for (const std::string_view word : split_at(text, ' ')) {
    if (line.size() + 1 + word.size() > manual_width) wrapped += std::exchange(line, "   ") + "\n";
    line.append(" ").append(word);
  }
  return wrapped + line + "\n";
}

std::string manual_term(const Option& option) {
  std::string term = option.letter != 0 ? concat("`-", option.letter, "`, ") : "";
  term += concat('`', option.flag(), '`');
  for (const std::string_view value : split_at(option.values, ' ')) term += concat(" *", value, '*');
  return term;
}

}  // namespace

std::string usage_text() { return std::string(usage); }

std::string help_text() {
  std::string text(help_opening);
  for (const OptionGroup& group : option_groups()) {
    text += concat('\n', group.title, ":\n");
    for (const Option& option : group.options) {
      const std::string_view indent = option.letter != 0 ? "  " : "      ";
      text += concat(padded(concat(indent, option.synopsis()), summary_column), option.summary, '\n');
    }
  }
  return text.append(help_closing);
}

std::string manual_options() {
  std::string text;
  for (const OptionGroup& group : option_groups()) {
    text += concat(text.empty() ? "" : "\n", "## ", group.title, '\n');
    for (const Option& option : group.options) {
      text += concat('\n', manual_term(option), '\n', wrap_definition(option.details));
    }
  }
  return text;
}

}  // namespace parse::cli
