// Options that cannot go together, or that need another.
#include "cli/options/conflicts.hpp"

#include <initializer_list>

#include "cli/text/text.hpp"

namespace parse::cli {
namespace {

struct Use {
  std::string_view name;
  bool given;
};

void exclude(Use option, std::initializer_list<Use> others, std::string_view reason = {}) {
  for (const Use& other : others) {
    if (option.given && other.given) throw UsageError(concat(option.name, " cannot be used with ", other.name, reason));
  }
}

void require(Use option, Use other, std::string_view reason = {}) {
  if (option.given && !other.given) throw UsageError(concat(option.name, " needs ", other.name, reason));
}

Use patterns_of(const Options& options) {
  return {options.regexes.empty() ? "--strings" : "-E", options.has_patterns()};
}
Use context_of(const Options& options) {
  return {options.after ? "-A" : options.before ? "-B" : "-C", options.has_context()};
}
Use listing_of(const Options& options) {
  return {options.listing == Listing::other_files ? "-L" : "-N", options.listing != Listing::results};
}
Use long_lines_of(const Options& options) {
  return {options.paragraphs ? "--paragraphs" : "--starts", options.has_long_lines()};
}

Use edit_of(const Options& options) {
  const std::vector<EditOption>& edits = options.query.edits;
  return {edits.empty() ? "" : edits.front().flag(), !edits.empty()};
}
Use path_of(const Options& options) { return options.query.get ? Use{"--get", true} : edit_of(options); }

Use query_of(const Options& options) {
  const QueryOptions& query = options.query;
  const std::initializer_list<Use> stages{{"--top", query.top.has_value()}, {"--sort", !query.sort.empty()},
                                          {"-T", !query.totals.empty()},    {"-G", !query.group_by.empty()},
                                          {"-S", !query.select.empty()},    {"-u", !query.unique.empty()},
                                          {"-W", !query.where.empty()},     path_of(options)};
  const Use* const last = std::ranges::find_if(stages, &Use::given);
  return last != stages.end() ? *last : Use{"-F", query.separator.has_value()};
}

bool has_expression(const Options& options) {
  return std::ranges::count(options.sources, SourceOption::Kind::text, &SourceOption::kind) > 0;
}

Use program_of(const Options& options) {
  const bool given = !options.programs.empty();
  return {given && options.programs.front().kind == SourceOption::Kind::text ? "--do" : "--script", given};
}

void check_program(const Options& options) {
  const Use program = program_of(options);
  if (options.programs.size() > 1) throw UsageError("only one --do or --script can be given");
  // Operands that --do never asks for were surely meant as input.
  const SourceOption& code = options.programs.front();
  if (!options.files.empty() && code.kind == SourceOption::Kind::text && code.value.find("args") == std::string::npos) {
    throw UsageError(concat(program.name, " reads no input, but \"", options.files.front(), "\" was given"));
  }
  exclude(program, {{"-e", has_expression(options)},
                    {"-r", options.rule.has_value()},
                    {"-l", options.switches.lines},
                    {"-z", options.null_data},
                    {"-a", options.all},
                    {"-v", options.invert},
                    {"-c", options.count},
                    {"-i", options.in_place},
                    {"-o", options.format.has_value()},
                    {"--print", options.print.has_value()},
                    {"--diff", options.diff},
                    {"--explain", options.explain},
                    {"--annotate", options.annotate},
                    patterns_of(options),
                    long_lines_of(options),
                    context_of(options),
                    listing_of(options),
                    {"-p", options.prefix},
                    {"-w", options.whole_words},
                    {"--nth", options.nth.has_value()},
                    {"-m", options.max_count.has_value()},
                    {"-t", options.replacement.has_value()},
                    query_of(options),
                    {"-R", options.recursive}});
}

void check_input(const Options& options) {
  const Use binary{"-b", options.switches.binary};
  exclude({"--block", options.switches.block},
          {binary, {"-l", options.switches.lines}, {"-z", options.null_data}, {"-n", options.line_numbers}});
  exclude({"--block", options.switches.block},
          {patterns_of(options),
           long_lines_of(options),
           context_of(options),
           {"-w", options.whole_words},
           {"--nth", options.nth.has_value()},
           {"-t", options.replacement.has_value()},
           {"-m without -a", options.implies_search()}},
          ", which works on text");
  exclude({"--paragraphs", options.paragraphs}, {{"--starts", options.starts.has_value()}},
          ", which also says where records end");
  exclude(long_lines_of(options), {{"-z", options.null_data}}, ", which also says where records end");
  for (const Use choice : {Use{"--include", !options.include.empty()},
                           {"--exclude", !options.exclude.empty()},
                           {"--hidden", options.hidden},
                           {"--no-ignore", options.no_ignore}})
    require(choice, {"-R", options.recursive}, ", since it chooses among the files under folders");
  if (std::ranges::any_of(options.include, [](const std::string& glob) { return glob.starts_with('!'); }))
    throw UsageError("--include takes no !; use --exclude, or write \\! for the character");
  exclude({"--encoding", options.encoding.has_value()}, {binary});
}

void check_selection(const Options& options) {
  const Use lines{"-l or -z", options.by_lines()};
  const Use invert{"-v", options.invert};
  const Use count{"-c", options.count};
  require(invert, lines);
  require(count, {"-l, -z, -a or -E", lines.given || options.scans() || options.query.is_given()});
  require({"--strict with -a", options.switches.strict && options.scans()}, lines);
  exclude(invert, {{"--strict", options.switches.strict},
                   {"--print collect, input, fields or tree", options.print && options.print != PrintChoice::none &&
                                                                  options.print != PrintChoice::logic &&
                                                                  options.print != PrintChoice::match}});
  exclude(count, {{"--print", options.print && options.print != PrintChoice::none}});
}

void check_search(const Options& options) {
  const Use prints_other{"--print", options.print && options.print != PrintChoice::none};
  const Use replacement{"-t", options.replacement.has_value()};
  exclude(patterns_of(options), {{"-e, -f or -g", !options.sources.empty()}},
          ", since it takes the place of the rules; in rules, write regex %{RE}%");
  exclude({"-p", options.prefix}, {{"-a", options.all}}, ", whose matches may end anywhere already");
  require({"--nth", options.nth.has_value()}, {"-a", options.scans()}, ", since a line has only one match otherwise");
  require({"-m", options.max_count.has_value()},
          {"-l or -a", options.by_lines() || options.scans() || options.query.is_given()},
          ", since a whole input has only one result");
  require(context_of(options), {"-l as well", options.by_lines() && !options.gives_matches()},
          ", since it adds lines around selected lines");
  require({"-v with -a", options.invert && options.gives_matches()}, {"-l", false},
          ", since it selects lines, not matches");
  exclude(context_of(options),
          {{"-c", options.count},
           listing_of(options),
           replacement,
           {"--header", options.header},
           {"--print", prints_other.given && options.print != PrintChoice::match}},
          ", since it adds to the selected lines");
  exclude(listing_of(options), {{"-c", options.count}, prints_other}, ", since it prints only names");
  exclude(replacement, {{"-v", options.invert}}, ", whose lines hold no match to replace");
  exclude(
      replacement,
      {{"--print", prints_other.given && options.print != PrintChoice::input && options.print != PrintChoice::match}},
      ", since it gives the modified input, or with --print match the replacements");
}

void check_query(const Options& options) {
  const Use query = query_of(options);
  exclude({query.name, options.query.shapes_rows()}, {{"-i", options.in_place}, {"--diff", options.diff}},
          ", since that would leave out part of a file");
  exclude(query, {{"-v", options.invert}}, "; to turn a test around, write -W 'not TEST'");
  exclude(query, {context_of(options),
                  {"--print", options.print && options.print != PrintChoice::none &&
                                  options.print != PrintChoice::fields && !options.replacement}});
  exclude({query.name, options.query.waits_for_end()}, {{"-c", options.count}, listing_of(options)},
          ", which is about each file; -T count counts records");
  exclude({query.name, options.query.waits_for_end()},
          {{"-n", options.line_numbers}, {"-H", options.file_names.value_or(false)}},
          ", since rows lose their places; a query can read line-number and file-name");
  const Use cuts{options.query.separator ? "-F" : "a query without rules",
                 query.given && (options.query.separator || !options.has_rules())};
  exclude(
      cuts,
      {{"--block", options.switches.block}, {"-a", options.gives_matches() || (options.all && !options.has_rules())}},
      ", since it cuts lines");
  require(cuts, {"-l", options.by_lines()}, " with this grammar, since it cuts lines");
}

void check_paths(const Options& options) {
  const Use edit = edit_of(options);
  exclude(path_of(options), {{"--block", options.switches.block},
                             patterns_of(options),
                             long_lines_of(options),
                             {"-t", options.replacement.has_value()},
                             {"--part", options.part.has_value()},
                             {"-F beside rules", options.query.separator && options.has_rules()}});
  exclude(edit, {{query_of(options).name, options.query.shapes_rows()}}, "; of a query, only -W goes with edits");
  exclude(edit,
          {{"-c", options.count},
           listing_of(options),
           {"-m", options.max_count.has_value()},
           {"-n", options.line_numbers},
           {"-H", options.file_names.value_or(false)},
           {"-o", options.format.has_value()},
           {"--print", options.print && options.print != PrintChoice::none}},
          ", since it gives the modified input");
}

void check_rewriting(const Options& options) {
  const Use rewriting{options.in_place ? "-i" : "--diff", options.rewrites()};
  require({"--backup", options.backup.has_value()}, {"-i", options.in_place});
  exclude(rewriting, {{"--block", options.switches.block}}, ", which would lose comments and layout");
  exclude(rewriting, {listing_of(options), context_of(options)}, ", which would leave out part of a file");
  exclude(rewriting,
          {{"-v", options.invert},
           {"-c", options.count},
           {"-n", options.line_numbers},
           {"-o", options.format.has_value()},
           {"--print", options.print.has_value()}},
          ", which shapes output");
}

void check_annotation(const Options& options) {
  const Use annotate{"--annotate", options.annotate};
  exclude(annotate, {{"--block", options.switches.block}},
          ", whose values have no place in the text; try --print tree");
  exclude(annotate,
          {{"-v", options.invert},
           {"-c", options.count},
           {"-m", options.max_count.has_value()},
           {"-o", options.format.has_value()},
           {"--print", options.print.has_value()},
           {"-t", options.replacement.has_value()},
           {"-i", options.in_place},
           {"--diff", options.diff},
           {"--header", options.header},
           listing_of(options),
           context_of(options),
           query_of(options)},
          ", since it prints all of the input as it is");
}

void check_live(const Options& options) {
  const Use live{"--live", true};
  exclude(live, {program_of(options), {"--explain", options.explain}, {"--trace", options.trace}});
  exclude(live, {{"--strings", !options.string_files.empty()}}, ", which leaves no rules to edit");
  exclude(live, {{"-R", options.recursive}}, ", since it shows one file at a time; name some files");
}

// For --diagram and --test.
void check_reads_no_input(const Options& options) {
  const Use action{options.action == Action::test ? "--test" : "--diagram", true};
  exclude(action, {program_of(options),
                   query_of(options),
                   {"-R", options.recursive},
                   {"-i", options.in_place},
                   {"--diff", options.diff},
                   {"-t", options.replacement.has_value()},
                   {"-o", options.format.has_value()},
                   {"--annotate", options.annotate},
                   {"--explain", options.explain}});
  if (options.action == Action::diagram && !options.files.empty())
    throw UsageError(concat("--diagram reads no input, but \"", options.files.front(), "\" was given"));
  if (options.action == Action::diagram) return check_search(options);
  exclude(action, {{"-e", has_expression(options)}, patterns_of(options), {"-r", options.rule.has_value()}},
          ", since each test names its rule");
  if (options.sources.empty() && options.files.empty())
    throw UsageError("--test needs a grammar: a file, or -g and the name of a bundled one");
  if (!options.sources.empty() && !options.files.empty())
    throw UsageError("--test takes its grammars either from -f and -g, or as operands");
}

}  // namespace

void check_conflicts(const Options& options) {
  if (options.action == Action::evaluate) return check_program(options);
  if (options.action == Action::live) return check_live(options);
  if (options.action != Action::match) return check_reads_no_input(options);
  check_annotation(options);
  check_paths(options);
  check_query(options);
  check_rewriting(options);
  check_input(options);
  check_search(options);
  check_selection(options);
}

}  // namespace parse::cli
