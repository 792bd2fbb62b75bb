// The results pane and the status line come from the very run that the command would make.
#include "cli/live/preview.hpp"

#include "cli/advice/mistakes.hpp"
#include "cli/live/excerpt.hpp"
#include "cli/options/command_line.hpp"
#include "cli/report/faults.hpp"
#include "cli/run/begin_program.hpp"
#include "cli/run/run.hpp"
#include "cli/text/text.hpp"

namespace parse::cli::live {
namespace {

// Passes on as much as a pane could show.
io::Output::Drain start_of(Message::Kind kind, const Send& send) {
  return [kind, &send, room = std::size_t{64} << 10](std::string_view text) mutable {
    if (room == 0) return;
    send({kind, std::string(text.substr(0, room))});
    room -= std::min(room, text.size());
  };
}

std::string summary_of(const Recipe& recipe, const Tally& tally) {
  if (tally.some_error) return "error";
  const std::size_t count = tally.results;
  const auto counted = [count](std::string_view one, std::string_view many) {
    return concat(count == 0 ? "no" : std::to_string(count), ' ', count > 1 ? many : one);
  };
  if (recipe.gives_rows_of_query()) return counted("record", "records");
  if (recipe.settings.invert) return counted("other line", "other lines");
  if (recipe.settings.by_lines() && !recipe.settings.counts_matches) return counted("matching line", "matching lines");
  return counted("match", "matches");
}

class ResultsPreview {
 public:
  ResultsPreview(const ShownInput& input, const Send& send)
      : input_(input),
        send_(send),
        console_({start_of(Message::Kind::output, send), start_of(Message::Kind::report, send),
                  [this](const Report& report) { note(report); }}) {}

  void run(const std::vector<std::string>& arguments) {
    try {
      options_ = options_for_preview(arguments);
      console_.configure(options_);
      program_ = begin_program(runtime_, options_, console_);
      rules_.emplace(runtime_, *program_, options_, console_, tally_);
      input_.rewind();
      run_rules(*rules_, *program_, options_, console_, tally_);
      program_->end();
    } catch (const Quit& quit) {
      tally_.quit = quit.status;
    } catch (const std::exception& error) {
      tally_.some_error = true;
      console_.say(error_report(error));
    }
    console_.output().flush();
    if (rules_) std::ranges::for_each(hints_after_run(options_, tally_), std::bind_front(&Console::say, &console_));
    if (place_in_text_) send_fault_in_text();
    send_({Message::Kind::summary, !rules_ ? "error" : tally_.quit ? "quit" : summary_of(rules_->recipe, tally_)});
  }

 private:
  void note(const Report& report) {
    const bool is_in_rules = report.spot && (report.name == "<rules>" || report.name == "<regex>");
    const bool is_fault = report.kind == Report::Kind::error || report.kind == Report::Kind::mismatch;
    if (!(is_fault || (is_in_rules && report.kind == Report::Kind::warning)) || !fault_.empty()) return;
    fault_ = report.message;
    if (is_in_rules) {
      send_({Message::Kind::fault_in_rules, fault_, {report.spot->offset}});
    } else if (!report.spot || report.name != input_name()) {
      send_({Message::Kind::fault, fault_});
    } else if (report.spot->first_byte) {
      send_({Message::Kind::fault_in_input, fault_, {*report.spot->first_byte + report.spot->offset}});
    } else {
      place_in_text_ = line_and_column(*report.spot);
    }
  }

  std::string input_name() const { return input_.path() == standard_input_operand ? "<stdin>" : input_.path(); }

  void send_fault_in_text() {
    try {
      send_({Message::Kind::fault_in_input,
             fault_,
             {offset_of(place_in_text_.value(), input_, rules_.value().recipe.read)}});
    } catch (const Error&) {
      send_({Message::Kind::fault, fault_});
    }
  }

  const ShownInput& input_;
  const Send& send_;
  Console console_;
  Options options_;
  Tally tally_;
  Runtime runtime_;
  std::unique_ptr<UserProgram> program_;
  std::optional<PreparedRules> rules_;
  std::string fault_;  // the first
  std::optional<LineAndColumn> place_in_text_;
};

}  // namespace

Options options_for_preview(const std::vector<std::string>& arguments) {
  Options options = read_command_line(arguments);
  options.diff |= std::exchange(options.in_place, false);
  if (options.diff) options.backup.reset();
  options.previews_edits = true;
  options.color = ColorChoice::never;
  options.verbose = false;
  options.threads = 1;  // which leaves a core to the editor, and gives reports in order
  return options;
}

void send_results(const std::vector<std::string>& arguments, const ShownInput& input, const Send& send) {
  ResultsPreview(input, send).run(arguments);
}

}  // namespace parse::cli::live
