// Matches one piece.
#include "cli/run/worker.hpp"

#include "cli/advice/mistakes.hpp"
#include "cli/load/search.hpp"
#include "cli/report/faults.hpp"
#include "cli/run/annotation_sink.hpp"
#include "cli/run/block_input.hpp"
#include "cli/run/helper_threads.hpp"
#include "cli/run/line_sinks.hpp"
#include "cli/run/schedule.hpp"
#include "cli/run/template_sink.hpp"
#include "engine/reader/reader.hpp"
#include "engine/scan/bytes.hpp"
#include "engine/value/block.hpp"
#include "engine/value/utf8.hpp"
#include "io/coding/compression.hpp"

namespace parse::cli {
namespace {

// The results of a larger piece wait for their turn, so that memory does not grow with them.
constexpr std::size_t largest_buffered_piece = std::size_t{4} << 20;

// A guess cannot wait for its turn, since nothing that it gives may go out before it is confirmed.
struct GuessNeedsTurn {};

}  // namespace

Worker::Worker(Plan& plan, const Recipe& recipe, JobQueue& queue, Results& results, Console& console)
    : plan_(plan),
      recipe_(recipe),
      queue_(queue),
      results_(results),
      console_(console),
      matcher_(plan),
      finder_(recipe.has_long_lines ? std::make_unique<LongLineFinder>(recipe.starts.get()) : nullptr),
      print_(plan.runtime().print, [this](std::string_view text) { print(text); }),
      warn_(plan.runtime().warn, [this](std::string_view message) { warn(message); }) {
  if (results.query() != nullptr)
    query_.emplace(plan.runtime(), *results.query(), recipe, static_cast<QueryHost&>(*this));
  if (query_ && recipe.document)
    documents_.emplace(plan.runtime(), matcher_, recipe, *query_, !results.options().query.where.empty());
}

template <typename Match>
auto Worker::through_query(const Match& match) {
  if (!query_) return match(*this);
  query_->begin_piece(*job_);
  try {
    auto result = match(*query_);
    query_->end_piece();
    return result;
  } catch (const Quit&) {
    query_->end_piece();
    throw;
  }
}

template <typename Step>
void Worker::attempt(Job& job, const Step& step) {
  if (!job.piece || job.input->ended) return;
  const Override current(job_, &job);
  text_ = &*job.piece;
  writer_ = nullptr;
  is_matching_ = writes_own_input_ = false;
  // All the jobs in flight together leave most of the budget to the rules.
  most_held_ = std::min(largest_buffered_piece, memory_limit() / 16 / queue_.capacity());
  lead_ = counted_bytes_ = counted_lines_ = 0;
  try {
    try {
      name_input(*job.input);
      step();
    } catch (const Quit&) {
      take_turn();
      abandon_own_input();
      throw;
    }
  } catch (const JobCancelled&) {
    // Nobody will look at the job.
  } catch (const io::OutputError&) {
    throw;
  } catch (const std::exception& error) {
    fail(error);
  }
  window_.reset();
}

void Worker::work(Job& job) {
  attempt(job, [&] {
    job.piece->prepare();
    std::optional<HelperThreads> helpers;
    if (const std::size_t count =
            job.piece->text().size() >= bytes_before_helpers ? count_helpers(recipe_, results_.options()) : 0)
      helpers.emplace(job, count);
    const Override helped(helpers_, helpers ? &helpers->for_matcher() : nullptr);
    if (recipe_.warns_of_stray_bytes && !job.input->warned_of_stray_bytes && !(helpers && helpers->find_stray_line()))
      job.stray_line = job.piece->first_stray_line();
    if (finder_) finder_->find(job.piece->text(), job.long_lines);
    const bool has_turn = queue_.has_turn(job);
    if (!has_turn && (recipe_.read.holds_records || recipe_.max_count || !results_.sums.empty()) &&
        job.piece->number() > 1)
      return guess();
    const bool produces = recipe_.settings.product != Product::none;
    if (has_turn || (produces && job.piece->text().size() > largest_buffered_piece)) take_turn();
    job.buffered = !job.has_turn;
    is_matching_ = true;
    recipe_.settings.input == InputKind::block ? match_block() : match_with_sums();
    helpers.reset();
    if (job.outcome.scouted > 0)
      console_.log("other threads matched " + std::to_string(job.outcome.scouted) + " bytes");
    // A block is closed by the writer that opened it.
    if (writes_own_input_ && recipe_.whole()) writer_->end_input(std::exchange(job.outcome.collected, false));
    pass_on_rows();
    if (recipe_.rewrites() || recipe_.has_context || (query_ && recipe_.write.line_numbers)) return;
    // A warning about a row may yet need the text.
    const bool has_rows = recipe_.writes_rows() && (job.outcome.matches > 0 || job.outcome.collected);
    has_rows ? job.piece->release_copy() : job.piece->release_text();
  });
}

void Worker::guess() {
  job_->is_deferred = job_->buffered = true;
  const Override guessing(is_guessing_, true);
  try {
    if (recipe_.read.holds_records) {
      job_->guess = through_query(
          [&](Sink& sink) { return matcher_.guess(piece(), results_.inheritance_of(*job_->input), sink); });
    } else {
      results_.sums.begin_part(plan_.runtime());
      match();
      job_->sums = results_.sums.end_part(plan_.runtime());
      job_->has_guessed_outcome = true;
    }
  } catch (...) {  // NOLINT(bugprone-empty-catch): whatever is real in it happens again in the job's turn
  }
}

void Worker::complete(Job& job) {
  if (!job.is_deferred) return;
  attempt(job, [&] {
    take_turn();
    if (job.has_guessed_outcome && job.outcome.matches < results_.results_left() && results_.sums.can_add(job.sums)) {
      results_.sums.add(job.sums);
      return results_.take_buffers(job);
    }
    if (!job.guess) drop_guess();
    is_matching_ = true;
    match_with_sums();
    if (job.guess) job.outcome.met_guess ? results_.take_buffers(job) : drop_guess();
  });
}

void Worker::drop_guess() {
  if (job_->buffers.writer) job_->buffers.writer->discard();
  job_->buffers.rewrite = {};
  job_->buffers.selection.clear();
  job_->buffers.prints.clear();
  if (job_->buffers.gathering) job_->buffers.gathering->clear();
  job_->buffered = false;
}

void Worker::name_input(const InputRun& input) {
  if (recipe_.names_each_file && std::exchange(named_input_, input.number) != input.number)
    plan_.runtime().global(Symbol::intern(file_name_word)) = Value::string(input.name);
}

void Worker::take_turn() {
  if (job_->has_turn) return;
  if (is_guessing_) throw GuessNeedsTurn();
  queue_.await_turn(*job_);
  if (job_->input->ended) throw JobCancelled();
  results_.admit(*job_);
  if (!writes_own_input_) writer_ = nullptr;
}

// A writer that began an input must also finish it, since it alone knows the header and the state of the block.
void Worker::pass_on_rows() {
  if (writes_own_input_ && job_->has_turn) results_.writer().join(*writer_);
}

void Worker::abandon_own_input() {
  if (writes_own_input_) writer_->abandon_input();
  pass_on_rows();
}

// This waits until the first row, so that a piece without any never needs the turn.
void Worker::bind_writer() {
  if (!job_->has_turn) writer_ = results_.buffer_writer(*job_);
  writes_own_input_ = writer_ != nullptr && job_->piece->number() == 1 && job_->piece->last();
  if (writer_ == nullptr) {
    take_turn();
    writer_ = &results_.writer();
  }
  if (recipe_.settings.input != InputKind::block) writer_->begin_piece(*text_);
}

void Worker::print(std::string_view text) {
  if (job_ != nullptr && !job_->has_turn) {
    HeldPrints& held = job_->buffers.prints;
    if (!recipe_.rewrites() && held.text.size() + text.size() <= most_held_)
      return held.add(text, writer_ != nullptr ? writer_->written() : 0);
    take_turn();
  }
  console_.output().write(text);
}

void Worker::warn(std::string_view message) {
  if (job_ != nullptr) take_turn();
  console_.warn(message, job_ != nullptr ? job_->input->name : std::string());
}

void Worker::refuse_record(const std::string& message, std::size_t line) {
  take_turn();
  results_.note_error();
  console_.say({.message = message, .name = job_->input->name, .line = line});
}

void Worker::window(std::string_view text, std::size_t lead) {
  text_ = &window_.emplace(job_->piece->widened(text, lead));
  lead_ = lead;
}

std::size_t Worker::most_results() const {
  if (recipe_.gives_rows_of_query()) return no_match;
  return job_->has_turn ? results_.results_left() : recipe_.max_count.value_or(no_match);
}

Piece Worker::piece() {
  const io::InputPiece& input = *job_->piece;
  Piece piece{input.text(),        input.owner(), plan_.needs_line_numbers() ? input.first_line() : 1,
              input.number() == 1, input.last(),  input.leaves_crlf()};
  piece.long_lines = job_->lines();
  piece.helpers = helpers_;
  if (recipe_.settings.asks_to_accept)
    piece.accepts = [this](const MatchRecord& match) { return query_->accepts(match); };
  piece.most_results = most_results();
  if (!recipe_.read.holds_records) return piece;
  piece.place = &job_->input->records;
  piece.guess = job_->guess ? &*job_->guess : nullptr;
  piece.rest = [&input](std::string_view lead) { return input.rest_from(lead); };
  return piece;
}

// If there are any, the job has the turn.
void Worker::match_with_sums() {
  if (results_.sums.empty()) return match();
  results_.sums.put_into(plan_.runtime());
  try {
    match();
  } catch (...) {
    results_.sums.take_from(plan_.runtime());
    throw;
  }
  results_.sums.take_from(plan_.runtime());
}

void Worker::match() {
  const io::InputPiece& input = *job_->piece;
  job_->outcome = match_bytes(piece());
  if (job_->outcome.matches > 0 || !job_->outcome.tried_some || !results_.wants_near_miss()) return;
  std::optional<NearMiss> miss;
  if (!results_.options().has_patterns()) {
    miss = matcher_.find_near_miss(piece());
  } else if (const std::optional<std::size_t> offset = find_regex_anywhere(results_.options(), input.text())) {
    miss = {*offset, false};
  }
  if (miss)
    job_->near_miss =
        near_miss_hint(results_.options(), job_->input->name, input.line_at(miss->offset), miss->is_prefix);
}

Outcome Worker::match_bytes(const Piece& piece) {
  if (!query_) return match_for_output(piece);
  if (documents_) return through_query([&](Sink& /*query*/) { return documents_->run(piece, *job_, *this); });
  return through_query(
      [&](Sink& sink) { return recipe_.gives_rows_of_query() ? matcher_.run(piece, sink) : match_for_output(piece); });
}

Outcome Worker::match_for_output(const Piece& piece) {
  const auto through = [&](LineSink&& sink) {
    const Outcome outcome = match_into(piece, sink);
    sink.finish();
    return outcome;
  };
  const char separator = recipe_.settings.separator;
  if (recipe_.presentation == Presentation::line_logic) return through(LineLogicSink(*this, piece, separator));
  if (recipe_.presentation == Presentation::annotation) {
    take_turn();
    return through(AnnotationSink(*this, *job_, recipe_, results_.label_of(job_->input->name), console_.output()));
  }
  if (recipe_.presentation != Presentation::text_rows) return match_into(piece, *this);
  const bool one_row = recipe_.whole() && !recipe_.write.line_numbers && !recipe_.write.file_names;
  return through(ModifiedLineSink(*this, recipe_.read.binary ? Cell::Kind::bytes : Cell::Kind::text,
                                  one_row ? std::nullopt : std::optional(separator)));
}

Outcome Worker::match_into(const Piece& piece, Sink& sink) {
  if (recipe_.settings.product != Product::record) return matcher_.run(piece, sink);
  if (recipe_.printed == PrintChoice::match) {
    ReplacementRows rows(sink, *recipe_.replacement, piece.bytes,
                         recipe_.read.binary ? Cell::Kind::bytes : Cell::Kind::text);
    return matcher_.run(piece, rows);
  }
  TemplateSink replacing(sink, *recipe_.replacement, piece.bytes, recipe_.runs_code);
  const Outcome outcome = matcher_.run(piece, replacing);
  replacing.finish();
  return outcome;
}

void Worker::match_block() {
  Value block;
  try {
    block = load_block_input(job_->piece->text());
  } catch (const ReadError& error) {
    job_->failure =
        console_.render({.message = error.what(), .name = job_->input->name, .spot = spot_at(error.offset)});
    return;
  }
  job_->outcome = through_query([&](Sink& sink) { return matcher_.run(block, sink, most_results()); });
  job_->outcome.collected |= recipe_.printed == PrintChoice::input;
}

void Worker::fail(const std::exception& error) {
  abandon_own_input();
  std::optional<std::size_t> line;
  // A file that cannot be written is no fault of the line that happened to be matched.
  const auto* known = dynamic_cast<const Error*>(&error);
  const bool of_file = known != nullptr && known->kind() == ErrorKind::access;
  if (known != nullptr) job_->fault_in_rules = known->location();
  const std::optional<std::size_t> record = is_matching_ && query_ ? query_->failed_offset() : std::nullopt;
  if (is_matching_ && !of_file && recipe_.settings.input == InputKind::text) {
    if (record || (!recipe_.whole() && !recipe_.edits_by_path())) {
      line = text_->line_at(record.value_or(matcher_.attempt_offset()));
    } else if (documents_) {
      line = documents_->failed_line(*text_);
    }
  }
  job_->failure = console_.render(error_report(error, job_->input->name, line));
}

void Worker::row(const Row& row) {
  if (recipe_.has_context) return job_->buffers.selection.add(row);
  std::size_t held = 0;
  try {
    held = writer().row(row);
  } catch (Error& error) {
    error.place_outside_source();
    throw;
  }
  if (!job_->has_turn && held > most_held_) take_turn();
  pass_on_rows();
}

void Worker::rewritten(std::string_view original, std::string_view modified, std::span<const Edit> edits) {
  if (!recipe_.rewrites()) return;
  if (job_->has_turn) return results_.rewrite().add(*job_->piece, original, modified, edits);
  job_->buffers.rewrite.add(original, modified, edits);
}

void Worker::rewritten_block(const Value& block) {
  for (const Value& value : block.items()) writer().row({cells_of(value), !value.is(Type::block)});
}

void Worker::mismatch(const Mismatch& mismatch) {
  job_->input->file->check_intact();
  const bool in_block = recipe_.settings.input == InputKind::block;
  const Spot spot = spot_at(in_block ? offset_in_block_input(mismatch, job_->piece->text()) : mismatch.offset);
  Report report = mismatch_report(mismatch, found_at(mismatch, spot), recipe_.hides_top_rule);
  if (mismatch.stopped_short)
    report.notes.push_back(short_match_note(results_.options(), job_->input->path, recipe_.advises_on_short_match));
  if (recipe_.read.binary && job_->first_byte == lead_ &&
      io::detect_compression(text_->text()).value_or(io::Compression::none) != io::Compression::none) {
    report.notes.emplace_back("hint: the input is compressed; binary input is decompressed only with --decompress");
  }
  report.name = job_->input->name;
  report.spot = spot;
  report.spot->column_shift = mismatch.column_shift;
  if (recipe_.whole()) {
    job_->mismatch = console_.render(report);
    return;
  }
  // The report belongs between this piece's rows.
  take_turn();
  console_.say(report);
}

std::string Worker::found_at(const Mismatch& mismatch, const Spot& spot) const {
  const Settings& settings = recipe_.settings;
  if (settings.input == InputKind::block) return describe_found_value(mismatch);
  if (settings.part) {
    std::string_view before = job_->piece->text().substr(0, mismatch.offset);
    if (!recipe_.whole()) before.remove_prefix(before.rfind(settings.separator) + 1);
    if ((recipe_.read.binary ? before.size() : count_characters(before)) == *settings.part) return "end of --part";
  }
  return describe_found(spot, mismatch.literals);
}

Spot Worker::spot_at(std::size_t offset) {
  const std::string_view text = text_->text();
  const char separator = recipe_.settings.separator;
  if (recipe_.read.binary) return {text, offset, 1, separator, job_->first_byte - lead_};
  const std::string_view skipped = text.substr(counted_bytes_, offset - counted_bytes_);
  counted_lines_ += count_byte(skipped, separator);
  counted_bytes_ += skipped.rfind(separator) + 1;
  return {text.substr(counted_bytes_), offset - counted_bytes_, text_->first_line() + counted_lines_, separator};
}

}  // namespace parse::cli
