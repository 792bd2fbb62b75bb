// Writes what jobs produced, and ends each input with its summary, its replacement or its error.
#include "cli/run/results.hpp"

#include <unistd.h>

#include "cli/report/faults.hpp"
#include "cli/run/document_setup.hpp"
#include "cli/text/text.hpp"
#include "engine/value/mold.hpp"
#include "io/formats/colors.hpp"
#include "io/formats/escape.hpp"

namespace parse::cli {
namespace {

constexpr int pieces_searched_for_hint = 8;

}  // namespace

Results::Results(const Options& options, const Recipe& recipe, QueryRun* query, Console& console, Tally& tally)
    : options_(options),
      recipe_(recipe),
      query_(query),
      console_(console),
      tally_(tally),
      to_terminal_(isatty(STDOUT_FILENO) != 0),
      printed_inputs_(console.output(), recipe.keeps_lines_apart),
      near_miss_searches_(recipe.hints_at_near_misses ? pieces_searched_for_hint : 0) {
  io::Output& output = console.output();
  if (recipe.writes_rows())
    writer_ = std::make_unique<io::ResultWriter>(recipe.write, recipe.only_checks_rows ? nowhere_ : output);
  if (recipe.summary) summary_writer_ = std::make_unique<io::ResultWriter>(*recipe.summary, output);
  if (const std::size_t both = options.context.value_or(0); recipe.has_context)
    context_.emplace(options.before.value_or(both), options.after.value_or(both), *writer_);
  tally_.input_remains = true;
  tally_.fails_by_refusal = options.query.is_given();
  tally_.needs_every_input = !tally_.fails_by_refusal && (recipe.whole() || recipe.settings.strict);
}

void Results::admit(Job& job) {
  if (std::exchange(job.has_turn, true)) return;
  if (input_ != job.input) begin_input(job.input);
  if (!job.is_deferred) take_buffers(job);
}

void Results::take_buffers(Job& job) {
  if (!job.buffered) return;
  auto& [rows, rewrite, selection, prints, gathering] = job.buffers;
  std::size_t printed = 0;
  for (const auto [rows_end, text_end] : prints.marks) {
    if (rows) writer_->join(*rows, rows_end);
    console_.output().write(prints.text.view().substr(printed, text_end - printed));
    printed = text_end;
  }
  prints.clear();
  if (rows) writer_->join(*rows);
  if (rewrite_) rewrite.replay(*job.piece, *rewrite_);
  if (gathering && !gathering->is_empty()) {
    if (writer_) writer_->begin_piece(*job.piece);
    query_->absorb(*gathering, writer_.get());
  }
  job.buffered = false;
}

Results::Published Results::published() const {
  const std::scoped_lock lock(publishing_);
  return published_;
}

void Results::publish() {
  Published latest = published();
  const bool within_input = input_ != nullptr;
  const bool is_same_input = within_input && latest.input == input_->number;
  const bool is_current = !writer_ || (latest.precedent && (is_same_input || !within_input) &&
                                       io::ResultWriter::covers(*latest.precedent, within_input));
  if (!is_current) latest.precedent = writer_->precedent();
  latest.input = within_input ? input_->number : 0;
  latest.inheritance = within_input ? input_->records.inheritance : nullptr;
  const std::scoped_lock lock(publishing_);
  published_ = std::move(latest);
}

io::ResultWriter* Results::buffer_writer(Job& job) const {
  const Published known = published();
  const bool within_input = !writer_->parts_stand_alone() && (job.piece->number() > 1 || !job.piece->last());
  if (!known.precedent || !io::ResultWriter::covers(*known.precedent, within_input)) return nullptr;
  if (within_input && known.input != job.input->number) return nullptr;
  if (!job.buffers.writer) job.buffers.writer = writer_->make_worker();
  job.buffers.writer->follow(*known.precedent, label_of(job.input->name), within_input);
  return job.buffers.writer.get();
}

Inheritance Results::inheritance_of(const InputRun& input) const {
  const Published known = published();
  return known.input == input.number ? known.inheritance : nullptr;
}

void Results::begin_input(const std::shared_ptr<InputRun>& input) {
  input_ = input;
  outcome_ = {};
  found_by_edit_.assign(recipe_.document ? recipe_.document->changes.size() : 0, false);
  if (console_.logs()) console_.log(concat(input->name, ": ", input->file->describe()));
  if (const std::string_view encoding = input->file->form().resembles; !encoding.empty()) {
    input->warned_of_stray_bytes = true;
    console_.say(wide_text_warning(input->name, encoding));
  }
  hides_carriage_returns_ = hides_carriage_returns_ || input->file->form().first_ending != "\n";
  guard_.emplace(console_.output(), *input->file);
  rewrite_ = make_rewrite(*input);
  if (writer_) writer_->begin_input(label_of(input->name));
  if (context_) context_->begin_input();
  writer_has_input_ = writer_ != nullptr;
  if (query_ == nullptr) return;
  records_before_ = query_->records();
  begin_output_of_query();
}

std::string Results::label_of(const std::string& name) const {
  return to_terminal_ ? io::escape_for_terminal(name).text : name;
}

std::string Results::name_in_diff(const InputRun& input) const {
  const std::string name = input.path == standard_input_operand ? input.name : io::path_behind_link(input.path);
  return io::name_for_patch(name, label_of(name) != name);
}

std::unique_ptr<io::Rewrite> Results::make_rewrite(InputRun& input) {
  switch (recipe_.presentation) {
    case Presentation::text: return printed_inputs_.add(*input.file);
    case Presentation::diff: return io::rewrite_as_diff(*input.file, name_in_diff(input), console_.output());
    case Presentation::in_place: return io::rewrite_in_place(*input.file, options_.backup.value_or(""));
    default: return nullptr;
  }
}

void Results::commit(Job& job) {
  // The buffers go on to serve another job.
  const Selection selection = std::exchange(job.buffers.selection, {});
  if (job.input->ended) return;
  if (job.input->is_operand || job.piece) last_input_name_ = job.input->name;
  try {
    if (job.piece) {
      admit(job);
      job.input->file->check_intact();
      add_outcome(job);
      if (context_ && job.failure.empty()) context_->add(*job.piece, job.lines(), selection);
      warn(job);
      if (job.piece->last() && job.input->file->form().has_other_tail) {
        console_.warn("the bytes after the compressed data were ignored", job.input->name);
      }
      if (job.failure.empty() && (job.piece->last() || is_answered(job))) end_input(job);
      publish();
      if (to_terminal_) console_.output().flush();
    }
  } catch (const io::OutputError&) {
    throw;
  } catch (const std::exception& error) {
    job.failure = console_.render(error_report(error, job.input->name));
  }
  if (!job.failure.empty()) return fail_input(job);
  if (!job.mismatch.empty()) console_.write_error(job.mismatch);
}

void Results::add_outcome(const Job& job) {
  outcome_.matches += job.outcome.matches;
  outcome_.failures += job.outcome.failures;
  outcome_.collected |= job.outcome.collected;
  for (std::size_t edit = 0; edit < job.found_by_edit.size(); ++edit) {
    if (job.found_by_edit[edit]) found_by_edit_[edit] = true;
  }
  tally_.some_matched |= results() > 0 && std::ranges::count(found_by_edit_, false) == 0;
  if (job.near_miss && !near_miss_) near_miss_ = job.near_miss;
  if (tally_.some_matched || near_miss_) near_miss_searches_ = 0;
}

void Results::warn(const Job& job) {
  const bool replaced = writer_ && writer_->replaced_bytes() && !std::exchange(warned_of_replaced_bytes_, true);
  if ((job.stray_line || replaced) && !input_->warned_of_stray_bytes.exchange(true)) {
    console_.say(stray_bytes_warning(input_->name, job.stray_line ? job.stray_line : job.piece->first_stray_line()));
  }
  if (!writer_) return;
  for (const std::string& warning : writer_->take_warnings()) console_.warn(warning);
}

bool Results::is_answered(const Job& job) const {
  if (job.outcome.is_final || (recipe_.needs_one_result && results() > 0)) return true;
  return results_left() == 0 && recipe_.printed != PrintChoice::input && !(context_ && context_->owes_lines());
}

// In a tree, most files may have nothing to do with the edits.
bool Results::has_every_edit_found() {
  const auto lacking = std::ranges::find(found_by_edit_, false);
  if (lacking == found_by_edit_.end() || !recipe_.document) return true;
  if (!options_.quiet && (input_->is_operand || std::ranges::count(found_by_edit_, true) > 0)) {
    const document::Change& edit =
        recipe_.document->changes[static_cast<std::size_t>(lacking - found_by_edit_.begin())];
    console_.warn(concat(edit.label, " finds nothing", options_.rewrites() ? ", so the file stays as it is" : "",
                         advice_on_edit(options_, edit)),
                  input_->name);
  }
  return false;
}

void Results::end_input(const Job& job) {
  tally_.results += results();
  const bool has_verdict = job.piece->last() || job.outcome.is_final;
  const bool failed = recipe_.whole() ? has_verdict && outcome_.matches == 0 : outcome_.failures > 0;
  const bool is_lacking = !failed && !has_every_edit_found();
  tally_.some_failed |= failed || (is_lacking && input_->is_operand);
  if (failed && recipe_.whole() && options_.query.waits_for_end()) query_->note_cut_short(input_->name);
  if (recipe_.presentation == Presentation::logic) write_summary(": ", Value::logic(outcome_.matches > 0));
  if (recipe_.presentation == Presentation::count)
    write_summary(":", Value::integer(static_cast<std::int64_t>(results())));
  if (recipe_.presentation == Presentation::names && (results() > 0) == (options_.listing == Listing::matching_files))
    write_name();
  if (writer_) writer_->end_input(outcome_.collected);
  writer_has_input_ = false;
  // Text is printed even without a match; a file is changed only if all went well.
  if (rewrite_ && (recipe_.presentation == Presentation::text || !(failed || is_lacking))) {
    rewrite_->finish();
    if (rewrite_->replaces_file()) ++changed_files_;
  }
  leave_input();
}

void Results::write_summary(std::string_view separator, const Value& summary) {
  if (summary_writer_) {
    summary_writer_->begin_input(label_of(input_->name));
    summary_writer_->row({cells_of(summary), true});
    return summary_writer_->end_input(false);
  }
  const io::WriteOptions& write = recipe_.write;
  const std::string label = write.file_names
                                ? io::painted(io::colors::file_name, label_of(input_->name), write.color) +
                                      io::painted(io::colors::separator, separator, write.paints_separators)
                                : "";
  console_.output().write(concat(label, form(summary), '\n'));
}

void Results::write_name() {
  const std::string name = label_of(input_->name);
  if (summary_writer_) return write_summary("", Value::string(name));
  console_.output().write(io::painted(io::colors::file_name, name, recipe_.write.color) + '\n');
}

void Results::fail_input(Job& job) {
  if (job.fault_in_rules) tally_.fault_in_rules = job.fault_in_rules;
  tally_.some_error = true;
  if (query_ != nullptr && input_ == job.input) query_->give_up();
  job.input->ended = true;
  leave_input();
  console_.write_error(job.failure);
}

void Results::leave_input() {
  if (!input_) return;
  input_->ended = true;
  rewrite_.reset();
  guard_.reset();
  if (std::exchange(writer_has_input_, false)) writer_->abandon_input();
  input_.reset();
}

void Results::finish() {
  if (input_ && recipe_.presentation == Presentation::in_place) {
    console_.warn("the run ended before this file did, so it was left as it was", input_->name);
  }
  leave_input();
  if (query_ != nullptr) query_->finish(writer_.get(), console_);
  if (writer_) writer_->finish();
  if (summary_writer_) summary_writer_->finish();
  if (options_.recursive && recipe_.presentation == Presentation::in_place && !options_.quiet &&
      isatty(STDERR_FILENO) != 0)
    console_.write_error(
        concat("parse: ", std::to_string(changed_files_), changed_files_ == 1 ? " file" : " files", " changed\n"));
  if (tally_.some_matched) return;
  if (near_miss_) console_.say(*near_miss_);
  if (recipe_.hints_at_carriage_returns && hides_carriage_returns_) console_.say(carriage_return_hint());
}

}  // namespace parse::cli
