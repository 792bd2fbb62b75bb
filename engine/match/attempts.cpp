#include "engine/match/attempts.hpp"

#include "engine/scan/bytes.hpp"

namespace parse {
namespace {

Type series_type(const Settings& settings) { return settings.input == InputKind::binary ? Type::binary : Type::string; }

}  // namespace

Attempts::Attempts(const Plan::Parts& plan)
    : plan_(plan),
      runner_(plan.runtime, plan.compiled, plan.state_options()),
      is_watched_(plan.reads_line_number || plan.needs_recording || (plan.settings.reports && !plan.compiled.tree)),
      replay_(plan.runtime, plan.steering_words, plan.steered_by_code) {
  if (plan.needs_recording) state().recording = &replay_;
  if (!plan.trace) return;
  runner_.interpreter.tracer = [&plan](const TraceEvent& event) {
    plan.trace(describe_event(event));
    return true;
  };
}

void Attempts::begin_piece(const Piece& piece, Sink& sink) {
  piece_ = piece;
  sink_ = &sink;
  counted_offset_ = counted_lines_ = subject_offset_ = offset_ = 0;
  state().collector.set_sink(sink);
  runner_.measure_stack();
  if (!text_ && plan_.settings.input != InputKind::block) replace_text();
}

void Attempts::end_piece() {
  state().begin_attempt(0);
  piece_ = {};
  if (!text_) return state().detach();
  if (text_->references() > own_references) replace_text();
  text_->borrow({});
}

// A mark that outlives its line or piece keeps the text that it points into.
void Attempts::replace_text() {
  try {
    if (text_) text_->detach();
  } catch (...) {
    text_->borrow({});
    throw;
  }
  text_ = make_ref<Text>();
  state().attach(Value::holding(series_type(plan_.settings), *text_));
}

void Attempts::set_block(const Value& block) {
  state().attach(block);
  if (plan_.settings.part) limit_to_part(state());
  runner_.start_subject({});
}

void Attempts::limit_to_part(MatchState& limited) const {
  const std::size_t elements = plan_.settings.part.value_or(unbounded);
  limited.limit_input(plan_.settings.input == InputKind::text ? size_of_characters(subject_bytes_, elements)
                                                              : std::min(elements, limited.subject.size()));
}

void Attempts::set_line_number(std::size_t offset) {
  if (offset > counted_offset_ && text_) {
    counted_lines_ +=
        count_byte(piece_.bytes.substr(counted_offset_, offset - counted_offset_), plan_.settings.separator);
    counted_offset_ = offset;
  }
  static const Symbol line_number = Symbol::intern(line_number_word);
  const Value number = Value::integer(static_cast<std::int64_t>(piece_.first_line + counted_lines_));
  if (!identical(std::exchange(plan_.runtime.global(line_number), number), number)) ++state().epoch;
}

void Attempts::pass_last_line() {
  if (!plan_.reads_line_number || !plan_.settings.words_outlive) return;
  counted_offset_ = counted_lines_ = 0;
  if (piece_.bytes.empty()) --piece_.first_line;
  set_line_number(std::max<std::size_t>(piece_.bytes.size(), 1) - 1);
}

void Attempts::watch() {
  if (plan_.reads_line_number) set_line_number(offset_);
  if (!plan_.settings.reports || plan_.scans()) return;
  if (plan_.needs_recording) replay_.start_recording(state().subject);
  if (!plan_.compiled.tree) runner_.interpreter.diagnosis = &diagnosis_.emplace(state());
}

// In a whole text, one final line ending may be left over.
bool Attempts::reaches_end(const MatchState& state) const {
  if (state.position == state.subject.limit()) return true;
  if (plan_.settings.mode != Mode::whole || plan_.settings.input != InputKind::text) return false;
  const std::string_view rest = state.subject.rest(state.position);
  return rest == "\n" || rest == "\r\n";
}

bool Attempts::match_subject() {
  succeeded_ = run(0);
  const bool matched = succeeded_ && reaches_end(state());
  if (plan_.trace) runner_.interpreter.report_end(plan_.compiled.rules, matched);
  return matched;
}

void Attempts::deliver() {
  const Collector& collector = state().collector;
  switch (plan_.settings.product) {
    case Product::collect:
      if (plan_.settings.mode != Mode::whole && collector.passed_keep()) sink_->row({collector.row(), false, offset_});
      return;
    case Product::fields: return deliver_fields();
    case Product::tree: {
      const std::span<TreeNode> nodes = state().nodes.nodes();
      for (TreeNode& node : nodes.first(subject_offset_ != 0 ? nodes.size() : 0)) {
        node.start += subject_offset_;
        node.end += subject_offset_;
      }
      return sink_->tree(nodes);
    }
    default: return;
  }
}

void Attempts::deliver_fields() {
  fields_.clear();
  for (const Value& word : plan_.reach.fields()) {
    fields_.push_back({Cell::Kind::value, {}, Value::word(word.symbol(), Type::set_word)});
    fields_.push_back({Cell::Kind::value, {}, state().was_set(word) ? plan_.runtime.slot(word) : Value::none()});
  }
  sink_->row({fields_, false, offset_});
  // Holding the values would keep `copy` from using their buffers again.
  fields_.clear();
}

void Attempts::deliver_text(std::size_t begin, std::size_t end, std::size_t offset, std::span<const Extent> matches) {
  Cell cell;
  view_as_cell(cell, state().subject, std::min(begin, end), end);
  sink_->row({{&cell, 1}, true, offset, matches});
}

void Attempts::deliver_rewritten() {
  EditLog& log = state().edit_log;
  sink_->rewritten(subject_bytes_, log.edited() ? text_->from(0) : subject_bytes_, log.list());
}

void Attempts::deliver_finished_part() {
  state().undo_attempt();
  const std::string_view original = subject_bytes_.substr(0, offset_);
  const std::size_t rest = std::min(subject_bytes_.size() - original.size(), text_->size());
  const std::string_view modified = state().edit_log.edited() ? text_->range(0, text_->size() - rest) : original;
  const Edit all{0, original.size(), modified.size()};
  sink_->rewritten(original, modified, {&all, state().edit_log.edited() ? 1U : 0U});
}

Mismatch Attempts::diagnose_by_replay() {
  if (const std::optional<std::size_t> offset = replay_.lost_at()) return {*offset, {}, {}, succeeded_, {}};
  const std::lock_guard lock(plan_.diagnosing);
  StateOptions options = plan_.state_options();
  options.collector = {.result = options.collector.result, .discards = true, .touches_no_words = true};
  options.makes_nodes = options.lists_edits = options.undoes_edits = options.lists_set_words = false;
  MatchState again(plan_.runtime, options);
  const Ref<Text> text = make_ref<Text>();
  text->borrow(subject_bytes_);
  again.attach(Value::holding(series_type(plan_.settings), *text));
  if (plan_.settings.part) limit_to_part(again);
  again.restart(subject_bytes_);
  again.begin_attempt(0);
  again.playing = &replay_;

  Interpreter interpreter(again);
  Diagnosis diagnosis(again);
  interpreter.diagnosis = &diagnosis;
  struct Playing {
    Replay& replay;
    ~Playing() { replay.stop_playing(); }
  } const playing{replay_};
  replay_.start_playing(again.subject);
  bool succeeded = false;
  try {
    succeeded = interpreter.run(plan_.compiled.rules, plan_.compiled.exact_case) == Verdict::matched;
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the first run had no error, so what was noted stands
  }
  return diagnosis.conclude(succeeded && !reaches_end(again));
}

void Attempts::deliver_mismatch() {
  if (!plan_.settings.reports) return;
  Mismatch mismatch;
  // No one attempt of a scan is the one that failed.
  if (!plan_.scans()) mismatch = diagnosis_ ? diagnosis_->conclude(succeeded_) : diagnose_by_replay();
  mismatch.offset += subject_offset_;
  sink_->mismatch(mismatch);
}

bool Attempts::stops_short() {
  replay_.forget();
  const Mismatch mismatch = diagnose_by_replay();
  return mismatch.stopped_short && mismatch.offset > 0;
}

}  // namespace parse
