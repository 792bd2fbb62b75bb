#include "cli/run/begin_program.hpp"

#include "cli/load/bundled.hpp"
#include "cli/options/conflicts.hpp"
#include "engine/match/matcher.hpp"
#include "io/coding/input_form.hpp"

namespace parse::cli {
namespace {

void add_header_switches(Switches switches, Options& options) {
  // A header cannot know that the lines which do not fit are wanted, or that there are no lines.
  if (options.invert || !(switches.lines || options.by_lines())) switches.strict = false;
  options.switches |= switches;
}

void choose_mode_of_query(const UserProgram& program, Options& options) {
  Switches& switches = options.switches;
  if (!options.has_rules() && !options.names_lines()) switches.lines = true;
  const bool names_mode = switches.lines || switches.block || options.all || options.prefix;
  options.query.searches = !names_mode && (program.has_bare_rules() || options.whole_words || options.nth);
}

}  // namespace

std::unique_ptr<UserProgram> begin_program(Runtime& runtime, Options& options, Console& console) {
  runtime.print = [&console](std::string_view text) { console.output().write(text); };
  runtime.warn = [&console](std::string_view message) { console.warn(message); };
  install_dialect(runtime, options.engine);
  provide_patterns(runtime);
  auto program = std::make_unique<UserProgram>(runtime, options);
  options.query.has_exact_case = options.switches.exact_case;
  add_header_switches(program->switches(), options);
  if (options.query.is_given()) choose_mode_of_query(*program, options);
  check_conflicts(options);
  options.is_only_encoding = program->encoding() && !options.encoding && !options.switches.binary;
  if (options.is_only_encoding) options.encoding = program->encoding();
  if (options.encoding) io::check_encoding_name(*options.encoding);
  program->begin();
  return program;
}

}  // namespace parse::cli
