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

void require(Use option, Use other) {
  if (option.given && !other.given) throw UsageError(concat(option.name, " needs ", other.name));
}

bool has_source(const Options& options, bool text) {
  return std::any_of(options.sources.begin(), options.sources.end(),
                     [&](const SourceOption& source) { return (source.kind == SourceOption::Kind::text) == text; });
}

void check_program(const Options& options) {
  const Use program{options.programs.front().kind == SourceOption::Kind::text ? "--do" : "--script", true};
  if (options.programs.size() > 1) throw UsageError("only one --do or --script can be given");
  // Operands that --do never asks for were surely meant as input.
  const SourceOption& code = options.programs.front();
  if (!options.files.empty() && code.kind == SourceOption::Kind::text && code.value.find("args") == std::string::npos) {
    throw UsageError(concat(program.name, " reads no input, but \"", options.files.front(), "\" was given"));
  }
  exclude(program, {{"-e", has_source(options, true)},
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
                    {"--explain", options.explain}});
}

void check_input(const Options& options) {
  const Use binary{"-b", options.switches.binary};
  exclude({"--block", options.switches.block},
          {binary, {"-l", options.switches.lines}, {"-z", options.null_data}, {"-n", options.line_numbers}});
  exclude({"--encoding", options.encoding.has_value()}, {binary});
}

void check_selection(const Options& options) {
  const Use lines{"-l or -z", options.by_lines()};
  const Use invert{"-v", options.invert};
  const Use count{"-c", options.count};
  require(invert, lines);
  require(count, {"-l, -z or -a", lines.given || options.all});
  require({"--strict with -a", options.switches.strict && options.all}, lines);
  exclude(invert, {{"--strict", options.switches.strict},
                   {"--print collect, input, fields or tree", options.print && options.print != PrintChoice::none &&
                                                                  options.print != PrintChoice::logic &&
                                                                  options.print != PrintChoice::match}});
  exclude(count, {{"--print", options.print && options.print != PrintChoice::none}});
}

void check_rewriting(const Options& options) {
  const Use rewriting{options.in_place ? "-i" : "--diff", options.rewrites()};
  require({"--backup", options.backup.has_value()}, {"-i", options.in_place});
  exclude(rewriting, {{"--block", options.switches.block}}, ", which would lose comments and layout");
  exclude(rewriting,
          {{"-v", options.invert},
           {"-c", options.count},
           {"-n", options.line_numbers},
           {"-o", options.format.has_value()},
           {"--print", options.print.has_value()}},
          ", which shapes output");
}

}  // namespace

void check_conflicts(const Options& options) {
  if (options.action == Action::evaluate) return check_program(options);
  require({"-r", options.rule.has_value()}, {"a grammar from -f or -g", has_source(options, false)});
  check_rewriting(options);
  check_input(options);
  check_selection(options);
}

}  // namespace parse::cli
