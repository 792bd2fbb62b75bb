// Carries out the action that the options ask for, and meets whatever ends it early.
#include "cli/command.hpp"

#include <cstdlib>

#include "cli/advice/mistakes.hpp"
#include "cli/load/bundled.hpp"
#include "cli/options/command_line.hpp"
#include "cli/options/completions.hpp"
#include "cli/options/conflicts.hpp"
#include "cli/options/help.hpp"
#include "cli/report/faults.hpp"
#include "cli/run/run.hpp"
#include "cli/system/resources.hpp"
#include "cli/system/thread.hpp"
#include "engine/match/matcher.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/setting_names.hpp"
#include "io/coding/input_form.hpp"

namespace parse::cli {
namespace {

std::string generated(std::string_view what) {
  if (what == "bash") return bash_completions();
  if (what == "zsh") return zsh_completions();
  return what == "fish" ? fish_completions() : manual_options();
}

std::string information(const Options& options) {
  switch (options.action) {
    case Action::version: return "parse " PARSE_VERSION "\n";
    case Action::list: return grammar_list();
    case Action::show: return read_grammar_text(find_grammar_or_pattern(options.subject));
    case Action::generate: return generated(options.subject);
    default: return help_text();
  }
}

class Command {
 public:
  [[noreturn]] void run(const std::vector<std::string>& arguments) {
    if (!attempt([&] { configure(arguments); })) exit();
    tune_allocator_for_threads();
    run_on_deep_stack([this] { act_and_exit(); });
    // The system refused the stack, so this one must do.
    act_and_exit();
  }

 private:
  void configure(const std::vector<std::string>& arguments) {
    setting_names = {.depth_limit = "--max-depth",
                     .memory_limit = "--max-memory",
                     .block_input = "--block",
                     .binary_input = "-b",
                     .lines_or_scan = "-l or -a",
                     .definitions = "--begin"};
    options_ = read_command_line(arguments);
    console_.configure(options_);
    if (options_.max_depth) set_max_depth(*options_.max_depth);
    set_memory_limit(options_.max_memory ? *options_.max_memory : memory_of_process() / 2);
    // Reading the limits of control groups takes a tenth of a short run.
    if (!options_.max_memory) review_memory_limit_later([] { return usable_memory() / 2; });
  }

  [[noreturn]] void act_and_exit() {
    std::optional<Runtime> runtime;
    attempt([&] {
      if (options_.action != Action::match && options_.action != Action::evaluate) {
        return console_.output().write(information(options_));
      }
      run_program(runtime.emplace());
    });
    exit();
  }

  void run_program(Runtime& runtime) {
    runtime.print = [this](std::string_view text) { console_.output().write(text); };
    runtime.warn = [this](std::string_view message) { console_.warn(message); };
    install_dialect(runtime, options_.engine);
    provide_patterns(runtime);
    UserProgram program(runtime, options_);
    options_.query.has_exact_case = options_.switches.exact_case;
    add_header_switches(program.switches());
    if (options_.query.is_given()) choose_mode_of_query(program);
    check_conflicts(options_);
    options_.is_only_encoding = program.encoding() && !options_.encoding && !options_.switches.binary;
    if (options_.is_only_encoding) options_.encoding = program.encoding();
    if (options_.encoding) io::check_encoding_name(*options_.encoding);

    program.begin();
    options_.action == Action::evaluate ? program.run_script()
                                        : run_rules(runtime, program, options_, console_, tally_);
    if (!options_.explain) program.end();
  }

  void add_header_switches(Switches switches) {
    // A header cannot know that the lines which do not fit are wanted, or that there are no lines.
    if (options_.invert || !(switches.lines || options_.by_lines())) switches.strict = false;
    options_.switches |= switches;
  }

  void choose_mode_of_query(const UserProgram& program) {
    Switches& switches = options_.switches;
    if (!options_.has_rules() && !options_.names_lines()) switches.lines = true;
    const bool names_mode = switches.lines || switches.block || options_.all || options_.prefix;
    options_.query.searches = !names_mode && (program.has_bare_rules() || options_.whole_words || options_.nth);
  }

  // Gives whether the step ran to its end.
  template <typename Step>
  bool attempt(const Step& step) {
    try {
      step();
      return true;
    } catch (const Quit& quit) {
      tally_.quit = quit.status;
    } catch (const io::OutputError& error) {
      lose_output(error);
    } catch (const std::exception& error) {
      tally_.some_error = true;
      if (const auto* known = dynamic_cast<const Error*>(&error)) tally_.fault_in_rules = known->location();
      report_ = error_report(error);
    }
    return false;
  }

  void lose_output(const io::OutputError& error) {
    output_lost_ = true;
    // A reader that has seen enough is no fault, unless files were left unedited because of it.
    if (error.closed_pipe() && !options_.in_place) return note_closed_pipe(tally_);
    tally_.some_error = true;
    if (!report_) report_ = error_report(error);
  }

  [[noreturn]] void exit() {
    if (!output_lost_) attempt([this] { console_.output().flush(); });
    if (report_) console_.write_last_error(console_.render(*report_));
    if (options_.action == Action::match && !options_.explain && !output_lost_) {
      for (const Report& hint : hints_after_run(options_, tally_)) console_.write_last_error(console_.render(hint));
    }
    std::exit(exit_status(tally_));
  }

  Options options_;
  Console console_;
  Tally tally_;
  std::optional<Report> report_;
  bool output_lost_ = false;
};

}  // namespace

void run_command(const std::vector<std::string>& arguments) { Command().run(arguments); }

}  // namespace parse::cli
