// Matches one piece.
#include "cli/run/worker.hpp"

#include "cli/report/faults.hpp"
#include "cli/run/block_input.hpp"
#include "cli/run/line_sinks.hpp"
#include "engine/reader/reader.hpp"
#include "engine/scan/bytes.hpp"
#include "engine/value/block.hpp"
#include "engine/value/utf8.hpp"
#include "io/coding/compression.hpp"

namespace parse {
namespace {

// The results of a larger piece wait for their turn, so that memory does not grow with them.
constexpr std::size_t largest_buffered_piece = std::size_t{4} << 20;
constexpr std::size_t pieces_searched_for_hint = 4;

}  // namespace

Worker::Worker(const Plan& plan, const Recipe& recipe, JobQueue& queue, Results& results, Console& console)
    : plan_(plan), recipe_(recipe), queue_(queue), results_(results), console_(console), matcher_(plan) {}

void Worker::work(Job& job) {
  if (!job.piece || job.input->ended) return;
  job_ = &job;
  counted_bytes_ = counted_lines_ = 0;
  bool matching = false;
  try {
    job.piece->prepare();
    if (recipe_.warns_of_stray_bytes && !job.input->warned_of_stray_bytes)
      job.stray_line = job.piece->first_stray_line();
    choose_destination();
    matching = true;
    recipe_.settings.input == InputKind::block ? match_block() : match();
    // A block is closed by the writer that opened it.
    if (buffers_whole_input()) writer_->end_input(std::exchange(job.outcome.collected, false));
    if (!recipe_.rewrites()) job.piece->release_copy();
  } catch (const JobCancelled&) {
    // Nobody will look at the job.
  } catch (const OutputError&) {
    throw;
  } catch (const std::exception& error) {
    fail(error, matching);
  }
}

void Worker::choose_destination() {
  const bool produces = recipe_.settings.product != Product::none;
  if (queue_.has_turn(*job_) || (produces && job_->piece->text().size() > largest_buffered_piece)) return take_turn();
  job_->buffered = produces;
  if (!recipe_.writes_rows()) return;
  if (!job_->buffers.writer) job_->buffers.writer = results_.make_buffer_writer();
  writer_ = job_->buffers.writer.get();
  writer_->begin_input(results_.label_of(job_->input->name));
  writer_->begin_piece(*job_->piece);
}

void Worker::take_turn() {
  if (job_->has_turn) return;
  queue_.await_turn(*job_);
  if (job_->input->ended) throw JobCancelled();
  results_.admit(*job_);
  if (!recipe_.writes_rows()) return;
  writer_ = &results_.writer();
  if (recipe_.settings.input != InputKind::block) writer_->begin_piece(*job_->piece);
}

void Worker::match() {
  const InputPiece& input = *job_->piece;
  const Piece piece{input.text(),        input.owner(), plan_.reads_line_number() ? input.first_line() : 1,
                    input.number() == 1, input.last(),  input.leaves_crlf()};
  job_->outcome = match_bytes(piece);
  if (job_->outcome.matches == 0 && input.number() <= pieces_searched_for_hint && results_.wants_short_line()) {
    if (const auto offset = matcher_.find_short_match(piece)) job_->short_line = input.line_at(*offset);
  }
}

Outcome Worker::match_bytes(const Piece& piece) {
  const auto through = [&](LineSink&& sink) {
    const Outcome outcome = matcher_.run(piece, sink);
    sink.finish();
    return outcome;
  };
  const char separator = recipe_.settings.separator;
  if (recipe_.delivery == Delivery::line_logic) return through(LineLogicSink(*this, piece.bytes, separator));
  if (recipe_.delivery != Delivery::text_rows) return matcher_.run(piece, *this);
  const bool one_row = recipe_.whole() && !recipe_.write.line_numbers && !recipe_.write.file_names;
  return through(ModifiedLineSink(*this, recipe_.read.binary ? Cell::Kind::bytes : Cell::Kind::text,
                                  one_row ? std::nullopt : std::optional(separator)));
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
  job_->outcome = matcher_.run(block, *this);
  job_->outcome.collected |= recipe_.printed == Printed::input;
}

void Worker::fail(const std::exception& error, bool while_matching) {
  if (while_matching && buffers_whole_input()) writer_->abandon_input();
  std::optional<std::size_t> line;
  // A file that cannot be written is no fault of the line that happened to be matched.
  const auto* known = dynamic_cast<const Error*>(&error);
  const bool of_file = known != nullptr && known->kind() == ErrorKind::access;
  if (while_matching && !of_file && !recipe_.whole() && recipe_.settings.input == InputKind::text) {
    line = job_->piece->line_at(matcher_.attempt_offset());
  }
  job_->failure = console_.render(error_report(error, job_->input->name, line));
}

void Worker::rewritten(std::string_view original, std::string_view modified, std::span<const Edit> edits) {
  if (job_->has_turn) return results_.rewrite().add(*job_->piece, original, modified, edits);
  job_->buffers.rewrite.add(original, modified, edits);
}

void Worker::rewritten_block(const Value& block) {
  for (const Value& value : block.items()) writer_->row({cells_of(value), !value.is(Type::block)});
}

void Worker::mismatch(const Mismatch& mismatch) {
  job_->input->file->check_intact();
  const bool in_block = recipe_.settings.input == InputKind::block;
  const Spot spot = spot_at(in_block ? offset_in_block_input(mismatch, job_->piece->text()) : mismatch.offset);
  Report report = mismatch_report(mismatch, found_at(mismatch, spot), recipe_.hides_top_rule);
  if (recipe_.read.binary && detect_compression(job_->piece->text()).value_or(Compression::none) != Compression::none) {
    report.notes.emplace_back("hint: the input is compressed; binary input is decompressed only with --decompress");
  }
  report.name = job_->input->name;
  report.spot = spot;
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
  const std::string_view text = job_->piece->text();
  const char separator = recipe_.settings.separator;
  if (recipe_.read.binary) return {text, offset, 1, separator, job_->first_byte};
  const std::string_view skipped = text.substr(counted_bytes_, offset - counted_bytes_);
  counted_lines_ += count_byte(skipped, separator);
  counted_bytes_ += skipped.rfind(separator) + 1;
  return {text.substr(counted_bytes_), offset - counted_bytes_, job_->piece->first_line() + counted_lines_, separator};
}

}  // namespace parse
