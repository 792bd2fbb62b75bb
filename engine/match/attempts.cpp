#include "engine/match/attempts.hpp"

#include <exception>

namespace parse {
namespace {

Replay make_replay(Runtime& runtime, const BoundProgram& program) {
  const Steering steering = program->steering.value_or(Steering());
  return {runtime, program.constants.all_of(steering.words), steering.words_of_code};
}

}  // namespace

Attempts::Attempts(Runtime& runtime, const BoundProgram& program, const Plan::TraceOutput& trace)
    : runtime_(runtime),
      program_(program),
      settings_(program->settings),
      replay_(make_replay(runtime, program)),
      is_recorded_(program->steering && program->steering->needs_recording),
      is_watched_(settings_.product == Product::document || settings_.product == Product::annotation ||
                  program->reads_line_number || is_recorded_ || trace || (settings_.reports && !program->steering)),
      is_in_place_(!is_watched_ &&
                   (program->input_use == InputUse::reads ||
                    (program->input_use == InputUse::edits_in_order && settings_.product == Product::input))),
      runner_(runtime, program, is_recorded_ ? &replay_ : nullptr) {
  state().editor.defers = is_in_place_;
  for (const Constant word : std::span(program->captures).first(program->field_count)) {
    fields_.push_back({Cell::Kind::value, {}, Value::word(program.constants[word].symbol(), Type::set_word)});
    fields_.emplace_back();
  }
  if (!trace) return;
  runner_.interpreter.tracer = [trace](const TraceEvent& event) {
    trace(describe_event(event));
    return true;
  };
}

Attempts::PieceScope::PieceScope(Attempts& attempts, const Piece& piece, Sink& sink) : attempts_(attempts) {
  attempts.piece_ = piece.bytes;
  attempts.state().lines = LineCounter(piece.bytes, piece.first_line, attempts.settings_.separator);
  attempts.state().lines.ends_input = piece.last;
  attempts.is_first_piece_ = piece.first;
  attempts.sink_ = &sink;
  attempts.accepts_ = &piece.accepts;
  attempts.state().nodes.guide = piece.guide;
  attempts.subject_offset_ = attempts.offset_ = 0;
  attempts.state().collector.set_sink(sink);
  // A line is short, and a copy of it should not keep the piece alive.
  if (!attempts.settings_.by_lines()) attempts.state().words.captures.owner = piece.owner;
  attempts.state().words.captures.end = piece.bytes.data() + piece.bytes.size();
  attempts.runner_.measure_stack();
  if (!attempts.text_ && attempts.settings_.input != InputKind::block) attempts.replace_text();
}

Attempts::PieceScope::~PieceScope() noexcept(false) {
  try {
    attempts_.end_piece();
  } catch (...) {
    if (std::uncaught_exceptions() == 0) throw;
  }
}

void Attempts::end_piece() {
  state().begin_attempt(0);
  piece_ = {};
  if (!text_) return state().input.detach();
  if (text_->references() > own_references) replace_text();
  text_->borrow({});
  state().words.captures.settle_all();
  state().words.captures.owner = nullptr;
}

void Attempts::set_subject(std::string_view bytes) {
  if (text_->references() > own_references) replace_text();
  text_->borrow(bytes, state().words.captures.owner);
  start_subject(bytes, !is_first_piece_);
}

// A mark that outlives its line or piece keeps the text that it points into.
[[gnu::noinline]] void Attempts::replace_text() {
  try {
    if (text_) text_->detach();
  } catch (...) {
    text_->borrow({});
    throw;
  }
  text_ = make_ref<Text>();
  text_->borrow({});
  state().attach(Value::holding(state().words.captures.type(), *text_));
}

void Attempts::set_block(const Value& block) {
  state().attach(block);
  if (settings_.part) limit_to_part(state().input, settings_, {});
  runner_.start_subject({});
}

void Attempts::set_line_number(std::size_t line) {
  static const Symbol line_number = Symbol::intern(line_number_word);
  const Value number = Value::integer(static_cast<std::int64_t>(line));
  if (!identical(std::exchange(runtime_.global(line_number), number), number)) ++state().memos.epoch;
}

void Attempts::pass_last_line() {
  if (program_->reads_line_number && settings_.words_outlive) set_line_number(state().lines.last_line());
}

[[gnu::noinline]] void Attempts::watch() {
  if (NodeLog& log = state().nodes; log.guide != nullptr)
    log.guide->begin_attempt(log, {subject_offset_, subject_offset_ + subject_bytes_.size()});
  if (program_->reads_line_number) set_line_number(state().lines.line_at(offset_));
  Interpreter& interpreter = runner_.interpreter;
  if (settings_.product == Product::annotation) interpreter.annotator = &annotator_.emplace(state().input);
  if (!settings_.reports || settings_.scans()) return;
  if (is_recorded_) replay_.start_recording(state().input.subject);
  if (!program_->steering) interpreter.diagnosis = &diagnosis_.emplace(state(), interpreter.annotator);
}

template <typename Use>
void Attempts::with_fields(const Use& use) {
  Captures& captures = state().words.captures;
  const Cell::Kind kind = captures.type() == Type::binary ? Cell::Kind::bytes : Cell::Kind::text;
  bool holds_values = false;
  for (std::size_t number = 0; number < program_->field_count; ++number) {
    Cell& cell = fields_[2 * number + 1];
    const bool is_set = captures.was_set_in_attempt(number);
    if (const std::string_view* view = is_set ? captures.view(number) : nullptr) {
      cell.kind = kind;
      cell.data = *view;
    } else {
      cell = {Cell::Kind::value, {}, is_set ? captures.settled(number) : Value::none()};
      holds_values = true;
    }
  }
  use();
  // Holding the values would keep `copy` from using their buffers again.
  for (std::size_t index = 1; holds_values && index < fields_.size(); index += 2) fields_[index].value = Value();
}

[[gnu::noinline]] bool Attempts::ask_to_accept() {
  bool accepted = false;
  with_fields([&] { accepted = (*accepts_)(record()); });
  return accepted;
}

[[gnu::noinline]] void Attempts::deliver_product() {
  switch (settings_.product) {
    case Product::fields:
      return with_fields([&] { sink_->row({.cells = fields_, .offset = offset_, .text = piece_}); });
    case Product::document:
      return sink_->record({.extent = {offset_, offset_},
                            .subject = {subject_offset_, subject_offset_ + subject_bytes_.size()},
                            .nodes = state().nodes.nodes()});
    case Product::record: return with_fields([&] { sink_->record(record()); });
    case Product::tree: {
      const std::span<TreeNode> nodes = state().nodes.nodes();
      for (TreeNode& node : nodes.first(subject_offset_ != 0 ? nodes.size() : 0)) {
        node.start += subject_offset_;
        node.end += subject_offset_;
      }
      return sink_->tree(nodes);
    }
    case Product::annotation:
      return deliver_annotation(annotator_.value().take_parts(), state().input.original_offset(state().input.position),
                                true);
    case Product::collect:
    case Product::none:
    case Product::match:
    case Product::input: return;
  }
}

void Attempts::deliver_annotation(BudgetVector<NamedPart> parts, std::size_t end, bool matched) {
  for (NamedPart& part : parts) part.extent = {subject_offset_ + part.extent.begin, subject_offset_ + part.extent.end};
  sink_->annotation({offset_, std::max(offset_, subject_offset_ + end)}, parts, matched);
}

MatchRecord Attempts::record() {
  MatchState& match = state();
  if (settings_.words_outlive) match.words.captures.settle_all();
  const bool has_groups = match.patterns.attempt_of_groups == match.words.captures.attempt();
  groups_.resize(has_groups ? match.patterns.groups.size() : 0);
  for (std::size_t number = 0; number < groups_.size(); ++number) {
    const auto [begin, end] = match.patterns.groups[number];
    if (begin == no_match) {
      groups_[number] = value_cell(Value::none());
    } else {
      view_as_cell(groups_[number], match.input.subject, begin, end);
    }
  }
  const std::size_t end = std::max(offset_, subject_offset_ + match.input.original_offset(match.input.position));
  return {{offset_, end},
          match.collector.row(),
          fields_,
          groups_,
          {subject_offset_, subject_offset_ + subject_bytes_.size()},
          match.nodes.nodes(),
          match.nodes.words()};
}

void Attempts::deliver_text(std::size_t begin, std::size_t end, std::size_t offset, std::span<const Extent> matches) {
  Cell cell;
  view_as_cell(cell, state().input.subject, std::min(begin, end), end);
  sink_->row({{&cell, 1}, true, offset, matches});
}

[[gnu::noinline]] void Attempts::deliver_rewritten() {
  Editor& editor = state().editor;
  sink_->rewritten(subject_bytes_, editor.modified(subject_bytes_.size()),
                   settings_.lists_edits ? editor.list() : std::span<const Edit>());
}

void Attempts::deliver_finished_part() {
  Editor& editor = state().editor;
  editor.undo_attempt();
  const std::string_view original = subject_bytes_.substr(0, offset_);
  const std::string_view modified = editor.modified(original.size());
  const Edit all{0, original.size(), modified.size()};
  sink_->rewritten(original, modified, {&all, editor.has_edited() ? 1U : 0U});
}

Mismatch Attempts::diagnose_by_replay() {
  if (const std::optional<std::size_t> offset = replay_.lost_at()) return {*offset, {}, {}, succeeded_, {}};
  return diagnose(runtime_, program_, {.bytes = subject_bytes_, .replay = &replay_, .lines = state().lines});
}

[[gnu::noinline]] void Attempts::deliver_mismatch() {
  if (!settings_.reports) return;
  Mismatch mismatch;
  // No one attempt of a scan is the one that failed.
  if (!settings_.scans()) mismatch = diagnosis_ ? diagnosis_->conclude(succeeded_) : diagnose_by_replay();
  if (annotator_ && diagnosis_) deliver_annotation(annotator_->take_parts_before_failure(), mismatch.offset, false);
  mismatch.offset += subject_offset_;
  sink_->mismatch(mismatch);
}

bool Attempts::stops_short() {
  replay_.forget();
  const Mismatch mismatch = diagnose_by_replay();
  return mismatch.stopped_short && (mismatch.offset > 0 || program_->survey.tests_lines || program_->survey.edits);
}

}  // namespace parse
