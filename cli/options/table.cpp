// The option table.
#include "cli/options/table.hpp"

namespace parse::cli {
namespace {

using SourceKind = SourceOption::Kind;

template <bool Options::*member, bool value = true>
void set_flag(Options& options, const Given& /*given*/) {
  options.*member = value;
}

template <bool Switches::*member>
void set_switch(Options& options, const Given& /*given*/) {
  options.switches.*member = true;
}

template <std::optional<std::string> Options::*member>
void set_text(Options& options, const Given& given) {
  if (given.text().empty()) throw UsageError(given.option.flag() + " needs a value that is not empty");
  options.*member = given.text();
}

template <std::vector<std::string> Options::*member>
void add_text(Options& options, const Given& given) {
  (options.*member).push_back(given.text());
}

template <std::optional<std::size_t> Options::*member, std::size_t least>
void set_number(Options& options, const Given& given) {
  options.*member = given.number(least);
}

template <Listing listing>
void set_listing(Options& options, const Given& /*given*/) {
  if (options.listing != Listing::results && options.listing != listing) throw UsageError("-N cannot be used with -L");
  options.listing = listing;
}

template <std::vector<SourceOption> Options::*member, SourceKind kind>
void add_source(Options& options, const Given& given) {
  (options.*member).push_back({kind, given.text()});
}

template <Action action>
void set_action(Options& options, const Given& given) {
  const auto is_view = [](Action each) {
    return each == Action::live || each == Action::diagram || each == Action::test;
  };
  if (is_view(action) && options.action != Action::match && options.action != action) {
    if (!is_view(options.action)) return;
    throw UsageError("only one of --live, --diagram and --test can be given");
  }
  options.action = action;
  if (!given.values.empty()) options.subject = given.text();
}

constexpr Option rule_options[] = {
    {.letter = 'e',
     .name = "expression",
     .values = "RULES",
     .summary = "the rules; every operand is then a file",
     .details = "Match these rules. Several form one sequence, like the lines of a file.",
     .apply = add_source<&Options::sources, SourceKind::text>},
    {.letter = 'f',
     .name = "file",
     .values = "GRAMMAR",
     .summary = "load a grammar file",
     .details = "Load a file of definitions, of bare rules, or in Lingukit's notation. May be repeated, with at most "
                "one file of bare rules.",
     .completion = Completion::files,
     .apply = add_source<&Options::sources, SourceKind::file>},
    {.letter = 'g',
     .name = "grammar",
     .values = "NAME",
     .summary = "load a bundled grammar (see --list)",
     .details = "Load a grammar from `PARSE_PATH`, or else a bundled one. May be repeated.",
     .completion = Completion::grammars,
     .apply = add_source<&Options::sources, SourceKind::name>},
    {.letter = 'E',
     .name = "regex",
     .values = "RE",
     .summary = "search lines for a regular expression",
     .details = "Search lines for a regular expression, in RE2's syntax. Several are alternatives, and every operand "
                "is a file. See parse-search(7).",
     .apply = add_text<&Options::regexes>},
    {.name = "strings",
     .values = "FILE",
     .summary = "search lines for any of a file's lines",
     .details = "Like `-E`, for any of the file's lines, taken literally.",
     .completion = Completion::files,
     .apply = add_text<&Options::string_files>},
    {.letter = 'r',
     .name = "rule",
     .values = "WORD",
     .summary = "start at this rule instead of main",
     .details = "Start at this rule of the grammar instead of `main`.",
     .apply = set_text<&Options::rule>},
    {.name = "arg",
     .values = "NAME VALUE",
     .summary = "set a word to a string",
     .details = "Set a word to a string before any grammar loads. The string is never read as code.",
     .apply =
         [](Options& to, const Given& given) {
           to.words.push_back({given.values[0], given.values[1]});
         }},
    {.name = "begin",
     .values = "CODE",
     .summary = "run code before the first input",
     .details = "Run code after the grammars have loaded and before the first input. It may define rules.",
     .apply = add_text<&Options::begin>},
    {.name = "end",
     .values = "CODE",
     .summary = "run code after the last input",
     .details = "Run code after the last input. Words keep their values until then.",
     .apply = add_text<&Options::end>},
    {.name = "do",
     .values = "CODE",
     .summary = "run code instead of matching input",
     .details = "Run code, in which `parse` is a function, and print only what it prints.",
     .apply = add_source<&Options::programs, SourceKind::text>},
    {.name = "script",
     .values = "FILE",
     .summary = "run a file of code",
     .details = "Like `--do`, for a file. It may have a header and `#include` other files. The operands are its "
                "arguments, in `system/script/args`.",
     .completion = Completion::files,
     .apply = add_source<&Options::programs, SourceKind::file>},
    {.name = "allow-read",
     .summary = "let code read files",
     .details = "Let code `read`, `load` and `do` files. No header can switch this on, and nothing lets code write a "
                "file, open a URL or start a process.",
     .apply = set_flag<&Options::allow_read>},
};

constexpr Option matching_options[] = {
    {.letter = 'l',
     .name = "lines",
     .summary = "match each line",
     .details = "Make each line an input, without its line ending.",
     .apply = set_switch<&Switches::lines>},
    {.letter = 'z',
     .name = "null-data",
     .summary = "match each record that ends in NUL",
     .details = "Like `-l`, for records that end in NUL.",
     .apply = set_flag<&Options::null_data>},
    {.name = "paragraphs",
     .summary = "match each paragraph",
     .details = "Like `-l`, for records that end at blank lines.",
     .apply = set_flag<&Options::paragraphs>},
    {.name = "starts",
     .values = "RULES",
     .summary = "match records that start where RULES match",
     .details = "Like `-l`, for records that begin at each line whose start these rules match.",
     .apply = set_text<&Options::starts>},
    {.letter = 'a',
     .name = "all",
     .summary = "find matches anywhere (-la: within lines)",
     .details = "Try the rules at every position. With `-l`, a line that holds a match is a matching line.",
     .apply = set_flag<&Options::all>},
    {.letter = 'p',
     .name = "prefix",
     .summary = "let the rules stop short of the end",
     .details = "Let the rules stop short of the end of the input or line.",
     .apply = set_flag<&Options::prefix>},
    {.letter = 'w',
     .name = "word",
     .summary = "take only whole words",
     .details = "Take only matches with no `word-char` directly before or after.",
     .apply = set_flag<&Options::whole_words>},
    {.name = "nth",
     .values = "N",
     .summary = "take only the Nth match of each line",
     .details = "Take only the Nth match of each line.",
     .apply = set_number<&Options::nth, 1>},
    {.letter = 'm',
     .name = "max-count",
     .values = "N",
     .summary = "stop reading each file after N results",
     .details = "Stop reading each file after N results. Where the rules edit, only N matches are edited, and the rest "
                "stays.",
     .apply = set_number<&Options::max_count, 0>},
    {.letter = 's',
     .name = "case",
     .summary = "be exact about case",
     .details = "Compare literals exactly. By default they ignore case.",
     .apply = set_switch<&Switches::exact_case>},
    {.letter = 'v',
     .name = "invert-match",
     .summary = "select the lines that do not match",
     .details = "Select the lines that do not match.",
     .apply = set_flag<&Options::invert>},
    {.name = "strict",
     .summary = "report each line that does not match",
     .details = "Require every line to match, and report each one that does not.",
     .apply = set_switch<&Switches::strict>},
    {.name = "part",
     .values = "N",
     .summary = "match only the first N elements",
     .details = "Limit each input to N characters, bytes or values. Edits leave the rest as it is.",
     .apply = set_number<&Options::part, 0>},
};

template <std::vector<std::string> QueryOptions::*stage>
void add_stage(Options& options, const Given& given) {
  (options.query.*stage).push_back(given.text());
}

void set_separator(Options& options, const Given& given) {
  std::string& separator = options.query.separator.emplace(given.text());
  if (separator.empty()) throw UsageError(given.option.flag() + " needs a value that is not empty");
  for (std::size_t place = 0; (place = separator.find("\\t")) != std::string::npos;) separator.replace(place, 2, "\t");
}

constexpr Option query_options[] = {
    {.letter = 'F',
     .name = "fields",
     .values = "SEP",
     .summary = "cut each line into fields at SEP",
     .details = "Cut each line into fields at this text. `\\t` is a tab, and a space means runs of blanks. With any "
                "option of this group, every operand is a file. See parse-queries(7).",
     .apply = set_separator},
    {.letter = 'W',
     .name = "where",
     .values = "CODE",
     .summary = "keep records that pass, as in '$2 > 5'",
     .details = "Keep the records for which every expression is true.",
     .apply = add_stage<&QueryOptions::where>},
    {.letter = 'u',
     .name = "unique",
     .values = "CODE",
     .summary = "keep the first record for each value",
     .details = "Keep the first record for each value of the expressions.",
     .apply = add_stage<&QueryOptions::unique>},
    {.letter = 'S',
     .name = "select",
     .values = "CODE",
     .summary = "give these cells, as in '$1 city'",
     .details = "Give a cell for each expression. A set-word names it.",
     .apply = add_stage<&QueryOptions::select>},
    {.letter = 'G',
     .name = "group-by",
     .values = "CODE",
     .summary = "give a row of totals for each value",
     .details = "Give a row for each value of the expressions, in order of first appearance.",
     .apply = add_stage<&QueryOptions::group_by>},
    {.letter = 'T',
     .name = "totals",
     .values = "LIST",
     .summary = "as in 'count sum $2 max $3'",
     .details = "Give `count`, and `sum`, `mean`, `min`, `max`, `median`, `p1` to `p99` or `distinct` of an "
                "expression. The default with `-G` is `count`.",
     .apply = add_stage<&QueryOptions::totals>},
    {.name = "sort",
     .values = "CODE",
     .summary = "sort by keys, as in 'down $2 $1'",
     .details = "Sort stably: numbers, then text by code point, then missing values. `down` before a key reverses it.",
     .apply = add_stage<&QueryOptions::sort>},
    {.name = "top",
     .values = "N",
     .summary = "keep the first N, or the N largest",
     .details = "Keep the first N rows. Without `--sort`, those whose last cell is largest.",
     .apply = [](Options& to, const Given& given) { to.query.top = given.number(0); }},
};

template <EditOption::Kind kind>
void add_edit(Options& options, const Given& given) {
  options.query.edits.push_back({kind, given.values.front(), given.values.size() > 1 ? given.values.back() : ""});
}

constexpr Option document_options[] = {
    {.name = "get",
     .values = "PATH",
     .summary = "the values at a path, as in .db.port",
     .details = "Make each value at the path a record. With any option of this group, every operand is a file, and the "
                "ending of its name picks the grammar. See parse-documents(7).",
     .apply =
         [](Options& to, const Given& given) {
           if (to.query.get) throw UsageError("only one --get can be given; -S gives several members of a record");
           to.query.get = given.text();
         }},
    {.name = "set",
     .values = "PATH TEXT",
     .summary = "change or add the value there",
     .details = "Change the value at the path, or add it. Every other byte stays.",
     .apply = add_edit<EditOption::Kind::set>},
    {.name = "put",
     .values = "PATH SOURCE",
     .summary = "the same, in the format's own syntax",
     .details = "The same, with a value in the format's own syntax, which may be nested.",
     .apply = add_edit<EditOption::Kind::put>},
    {.name = "delete",
     .values = "PATH",
     .summary = "remove the member or item",
     .details = "Remove the member or item at the path.",
     .apply = add_edit<EditOption::Kind::remove>},
};

constexpr Option tree_options[] = {
    {.letter = 'R',
     .name = "recursive",
     .summary = "read the files under each folder",
     .details = "Read the files under each folder, or with no operand under the working folder. What git would ignore "
                "is left out, as are hidden and binary files and symbolic links.",
     .apply = set_flag<&Options::recursive>},
    {.name = "include",
     .values = "GLOB",
     .summary = "only files that match, as in *.c",
     .details = "With `-R`, read only files that match one of these globs.",
     .apply = add_text<&Options::include>},
    {.name = "exclude",
     .values = "GLOB",
     .summary = "no files or folders that match",
     .details = "With `-R`, leave out the files and folders that match.",
     .apply = add_text<&Options::exclude>},
    {.name = "hidden",
     .summary = "hidden files too",
     .details = "With `-R`, read hidden files and folders too.",
     .apply = set_flag<&Options::hidden>},
    {.name = "no-ignore",
     .summary = "ignored files too",
     .details = "With `-R`, read what `.ignore` and git's ignore files name too.",
     .apply = set_flag<&Options::no_ignore>},
};

constexpr Option input_options[] = {
    {.letter = 'b',
     .name = "binary",
     .summary = "read bytes",
     .details = "Read bytes, with no decoding.",
     .apply = set_switch<&Switches::binary>},
    {.name = "block",
     .summary = "read Red values",
     .details = "Load the input as Red values. An input that is just one block is that block.",
     .apply = set_switch<&Switches::block>},
    {.name = "encoding",
     .values = "NAME",
     .summary = "read text in this encoding",
     .details = "Read text in this encoding, such as `latin1` or `windows-1252`. UTF-8, UTF-16 and UTF-32 are "
                "recognised without it.",
     .apply = set_text<&Options::encoding>},
    {.name = "newlines",
     .values = "HOW",
     .summary = "auto, or raw to leave CR as it is",
     .details = "With `auto`, the default, CRLF and CR read as `newline`. With `raw` they stay as they are.",
     .choices = "auto raw",
     .apply = [](Options& to, const Given& given) { to.raw_newlines = given.choice() == 1; }},
    {.name = "decompress",
     .summary = "decompress binary input too",
     .details = "Decompress binary input, as is always done for text.",
     .apply = set_flag<&Options::decompress>},
};

constexpr Option output_options[] = {
    {.letter = 'o',
     .name = "format",
     .values = "FORMAT",
     .summary = "red, lines, raw, json(l), csv, tsv, table or chart",
     .details = "Write rows as `red`, `lines`, `raw`, `json`, `jsonl`, `csv`, `tsv`, `table` or `chart`. See "
                "parse-formats(7).",
     .choices = "red lines raw json jsonl csv tsv table chart",
     .apply = set_text<&Options::format>},
    {.name = "print",
     .values = "WHAT",
     .summary = "none, logic, match, collect, input, fields or tree",
     .details = "Print `none`, `logic`, `match`, `collect`, `input`, `fields` or `tree`, whatever the rules suggest.",
     .choices = "none logic match collect input fields tree",
     .apply = [](Options& to, const Given& given) { to.print = static_cast<PrintChoice>(given.choice()); }},
    {.letter = 'q',
     .name = "quiet",
     .summary = "print no result and no mismatch",
     .details = "Print no result and no mismatch report. Errors, and what code prints, still appear.",
     .apply = set_flag<&Options::quiet>},
    {.letter = 'c',
     .name = "count",
     .summary = "count matching lines, or matches",
     .details = "Print the number of selected lines, or with `-a` alone the number of matches.",
     .apply = set_flag<&Options::count>},
    {.letter = 'N',
     .name = "files-with-matches",
     .summary = "print only the names of files that match",
     .details = "Print only the name of each file that has a result.",
     .apply = set_listing<Listing::matching_files>},
    {.letter = 'L',
     .name = "files-without-match",
     .summary = "or of those that do not",
     .details = "Print only the name of each file that has none.",
     .apply = set_listing<Listing::other_files>},
    {.letter = 'A',
     .name = "after-context",
     .values = "N",
     .summary = "add N lines after each selected line",
     .details = "Add N lines after each selected line.",
     .apply = set_number<&Options::after, 0>},
    {.letter = 'B',
     .name = "before-context",
     .values = "N",
     .summary = "or before it",
     .details = "Add N lines before each selected line.",
     .apply = set_number<&Options::before, 0>},
    {.letter = 'C',
     .name = "context",
     .values = "N",
     .summary = "or both",
     .details = "Add N lines before and after each selected line.",
     .apply = set_number<&Options::context, 0>},
    {.letter = 'n',
     .name = "line-number",
     .summary = "add line numbers",
     .details = "Give each row the number of the line on which its match began.",
     .apply = set_flag<&Options::line_numbers>},
    {.letter = 'H',
     .name = "with-filename",
     .summary = "add file names",
     .details = "Give each result its file's name. This is the default for matches, counts and `true` or `false` "
                "from several files, and for all results of `-R`.",
     .apply = [](Options& to, const Given&) { to.file_names = true; }},
    {.name = "no-filename",
     .summary = "leave file names out",
     .details = "Leave file names out of results.",
     .apply = [](Options& to, const Given&) { to.file_names = false; }},
    {.name = "header",
     .summary = "take names from each file's first row",
     .details = "Take the names of the cells from each file's first row.",
     .apply = set_flag<&Options::header>},
    {.name = "no-formula-guard",
     .summary = "write CSV cells that look like formulas as is",
     .details = "Do not put `'` before CSV cells that a spreadsheet would run as formulas.",
     .apply = set_flag<&Options::formula_guard, false>},
    {.name = "color",
     .values = "WHEN",
     .summary = "auto, always or never",
     .details = "Colour reports and matches `always`, `never`, or with `auto`, the default, on a terminal.",
     .choices = "auto always never",
     .apply = [](Options& to, const Given& given) { to.color = static_cast<ColorChoice>(given.choice()); }},
};

constexpr Option editing_options[] = {
    {.letter = 't',
     .name = "replace",
     .values = "TEMPLATE",
     .summary = "replace each match by a template",
     .details = "Replace each match. `$0` is the match, `$1` a group or kept cell, and `$name` or `${name}` a word or "
                "named group.",
     .apply = [](Options& to, const Given& given) { to.replacement = given.text(); }},
    {.letter = 'i',
     .name = "in-place",
     .summary = "replace each file by its modified input",
     .details = "Replace each file by its modified input. A file ends up wholly old or wholly new.",
     .apply = set_flag<&Options::in_place>},
    {.name = "backup",
     .values = "SUFFIX",
     .summary = "with -i, keep the old file",
     .details = "With `-i`, keep the old file under its name and this suffix, and a number if that is taken.",
     .apply = set_text<&Options::backup>},
    {.name = "diff",
     .summary = "print the edits as a unified diff",
     .details = "Change no file, and print what `-i` would do as a unified diff.",
     .apply = set_flag<&Options::diff>},
};

constexpr Option seeing_options[] = {
    {.name = "live",
     .summary = "edit the rules while they run on the input",
     .details = "Edit the rules on a full screen, above the input and their results. Every operand is a file, and `-e` "
                "gives rules to start from. Enter prints the command. See parse-seeing(7) for all of this group.",
     .apply = set_action<Action::live>},
    {.name = "annotate",
     .summary = "show the rule that took each part",
     .details = "Print the input with the rule that took each part: under the text, or beside a hex dump.",
     .apply = set_flag<&Options::annotate>},
    {.name = "diagram",
     .summary = "print railroad diagrams as an HTML page",
     .details = "Read no input, and print an HTML page with a railroad diagram of each rule.",
     .apply = set_action<Action::diagram>},
    {.name = "test",
     .summary = "run the tests in a grammar's header",
     .details = "Run the `tests` in the headers of the grammars. These come from `-f` and `-g`, or are the operands.",
     .apply = set_action<Action::test>},
};

constexpr Option engine_options[] = {
    {.letter = 'j',
     .name = "threads",
     .values = "N",
     .summary = "use N threads (default: every core)",
     .details = "Use up to N threads; by default, one for each usable core. The output is the same for every N.",
     .apply = set_number<&Options::threads, 1>},
    {.name = "max-depth",
     .values = "N",
     .summary = "limit nesting (default: 100000)",
     .details = "Limit the nesting of rules, calls and brackets. The default is 100000.",
     .apply = set_number<&Options::max_depth, 1>},
    {.name = "max-memory",
     .values = "SIZE",
     .summary = "limit memory, as in 500M (default: half)",
     .details = "Limit the memory for buffered input and built values. SIZE counts bytes, or with `K`, `M`, `G` or "
                "`T` powers of 1024. The default is half of what the process may use.",
     .apply = [](Options& to, const Given& given) { to.max_memory = given.size(); }},
    {.name = "engine",
     .values = "NAME",
     .summary = "auto, native, interpreter or reference",
     .details = "Match with `native` code, the `interpreter`, or with `auto`, the default, the faster one that can "
                "serve. `native` is an error where it cannot. `auto` starts to compile after the first 4 KiB of input. "
                "`reference` is the interpreter with no optimisation at all.",
     .choices = "auto native interpreter reference",
     .apply = [](Options& to, const Given& given) { to.engine = static_cast<Engine>(given.choice()); }},
    {.name = "explain",
     .summary = "show the matcher and the optimised rules",
     .details = "Read no input, and print the matcher that is chosen, whether input streams and threads run, and the "
                "optimised rules.",
     .apply = set_flag<&Options::explain>},
    {.name = "trace",
     .summary = "trace matching on standard error",
     .details = "Write each step of matching to standard error, as `parse-trace` does.",
     .apply = set_flag<&Options::trace>},
    {.name = "verbose",
     .summary = "log what is detected and chosen",
     .details = "Log what is detected and chosen to standard error.",
     .apply = set_flag<&Options::verbose>},
};

constexpr Option information_options[] = {
    {.name = "list",
     .summary = "list the bundled grammars and patterns",
     .details = "List the grammars that `-g` finds, and the patterns that need no `-g`.",
     .apply = set_action<Action::list>},
    {.name = "show",
     .values = "NAME",
     .summary = "print the source of one",
     .details = "Print the source of a grammar, or of the grammar that exports a pattern.",
     .completion = Completion::grammars,
     .apply = set_action<Action::show>},
    {.name = "generate",
     .values = "WHAT",
     .summary = "print completions for bash, zsh or fish",
     .details = "Print the completion script for `bash`, `zsh` or `fish`, or with `man` this list of options.",
     .choices = "bash zsh fish man",
     .apply = set_action<Action::generate>},
    {.letter = 'h',
     .name = "usage",
     .summary = "list the common options",
     .details = "List the common options, on one screen.",
     .apply = set_action<Action::usage>},
    {.name = "help",
     .summary = "list all options",
     .details = "List all options, in groups.",
     .apply = set_action<Action::help>},
    {.letter = 'V',
     .name = "version",
     .summary = "print the version",
     .details = "Print the version.",
     .apply = set_action<Action::version>},
};

constexpr OptionGroup groups[] = {
    {"Rules and code", rule_options},
    {"Matching", matching_options},
    {"Queries", query_options},
    {"Documents", document_options},
    {"Trees of files", tree_options},
    {"Input", input_options},
    {"Output", output_options},
    {"Editing", editing_options},
    {"Seeing what rules do", seeing_options},
    {"Limits and diagnosis", engine_options},
    {"Information", information_options},
};

}  // namespace

std::span<const OptionGroup> option_groups() { return groups; }

std::vector<const Option*> all_options() {
  std::vector<const Option*> options;
  for (const OptionGroup& group : groups) {
    for (const Option& option : group.options) options.push_back(&option);
  }
  return options;
}

std::string Option::flag() const { return "--" + std::string(name); }

std::string Option::synopsis() const {
  std::string text = letter != 0 ? std::string{'-', letter} + ", " + flag() : flag();
  if (!values.empty()) text.append(" ").append(values);
  return text;
}

}  // namespace parse::cli
