// Carries out the action that the options ask for, and meets whatever ends it early.
#include "cli/command.hpp"

#include <cstdlib>

#include "cli/advice/mistakes.hpp"
#include "cli/diagram/page.hpp"
#include "cli/live/live.hpp"
#include "cli/options/command_line.hpp"
#include "cli/options/completions.hpp"
#include "cli/options/conflicts.hpp"
#include "cli/options/help.hpp"
#include "cli/report/faults.hpp"
#include "cli/run/begin_program.hpp"
#include "cli/run/grammar_tests.hpp"
#include "cli/run/run.hpp"
#include "cli/system/resources.hpp"
#include "cli/system/thread.hpp"
#include "cli/text/text.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/setting_names.hpp"
#include "io/system/path_parts.hpp"

namespace parse::cli {
namespace {

std::string generated(std::string_view what) {
  if (what == "bash") return bash_completions();
  if (what == "zsh") return zsh_completions();
  return what == "fish" ? fish_completions() : manual_options();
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
    attempt([&] { act(runtime); });
    exit();
  }

  // The runtime is the caller's, which never takes the time to free it.
  void act(std::optional<Runtime>& runtime) {
    io::Output& output = console_.output();
    switch (options_.action) {
      case Action::match:
      case Action::evaluate:
      case Action::diagram: return run_program(runtime.emplace());
      case Action::test: return run_grammar_tests(options_, console_, tally_);
      case Action::live: return edit_live();
      case Action::usage: return output.write(usage_text());
      case Action::help: return output.write(help_text());
      case Action::version: return output.write("parse " PARSE_VERSION "\n");
      case Action::list: return output.write(grammar_list());
      case Action::show: return output.write(read_grammar_text(find_grammar_or_pattern(options_.subject)));
      case Action::generate: return output.write(generated(options_.subject));
    }
  }

  void run_program(Runtime& runtime) {
    const std::unique_ptr<UserProgram> program = begin_program(runtime, options_, console_);
    if (options_.action == Action::diagram) return write_diagram(runtime, program->top_rule().rules);
    if (options_.action == Action::evaluate) {
      program->run_script();
    } else {
      PreparedRules rules(runtime, *program, options_, console_, tally_);
      run_rules(rules, *program, options_, console_, tally_);
    }
    if (!options_.explain) program->end();
  }

  void write_diagram(Runtime& runtime, const Value& rules) {
    std::vector<std::string_view> grammars;
    for (const SourceOption& source : options_.sources) {
      // Folders are left out, since pages get published.
      if (source.kind != SourceOption::Kind::text) grammars.push_back(io::base_name(source.value));
    }
    separate_alternatives(runtime, rules);
    const std::string title = grammars.empty() ? "Rules" : join_with(grammars, ", ");
    console_.output().write(diagram_page(runtime, rules, title, options_.switches.binary));
  }

  void edit_live() {
    check_conflicts(options_);
    const std::optional<std::string> command = live::edit_rules(options_);
    tally_.some_failed = !command;
    if (command) console_.output().write_line(*command, '\n');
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
