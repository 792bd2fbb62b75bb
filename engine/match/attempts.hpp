// One attempt of a program's rules, with what it hands to the sink. The modes of a run are loops over this.
#pragma once

#include <optional>

#include "engine/match/piece.hpp"
#include "engine/match/plan.hpp"
#include "engine/match/rerun.hpp"
#include "engine/match/runner.hpp"

namespace parse {

class Attempts {
 public:
  Attempts(Runtime& runtime, const BoundProgram& program, const Plan::TraceOutput& trace = {});

  // While it lives, attempts may be made on the piece. Then every view of that is given up.
  class PieceScope {
   public:
    PieceScope(Attempts& attempts, const Piece& piece, Sink& sink);
    ~PieceScope() noexcept(false);
    PieceScope(const PieceScope&) = delete;
    PieceScope& operator=(const PieceScope&) = delete;

   private:
    Attempts& attempts_;
  };

  MatchState& state() { return runner_.state; }
  void use_window(native::Window& window) { runner_.use_window(window); }
  void use_lookout(native::Lookout* lookout) { runner_.use_lookout(lookout); }
  bool may_prefilter() const { return runner_.is_as_compiled(); }

  // Code that runs after the input sees the number of its last line.
  void pass_last_line();
  // `bytes` are a part of the piece: all of it, or a line.
  void set_subject(std::string_view bytes);
  void set_line(std::string_view bytes) {
    if (is_in_place_) return set_line_in_place(bytes);
    if (text_->references() > own_references) [[unlikely]]
      replace_text();
    text_->borrow(bytes);
    start_subject(bytes, false);
  }
  void set_block(const Value& block);

  // Whether the rules leave the input as it is, and nothing watches them. Most of an attempt's state then stays the
  // same, and these may stand in for `set_line`, `run` and `match_subject`.
  bool is_in_place() const { return is_in_place_; }
  void set_line_in_place(std::string_view bytes) {
    text_->borrow_again(bytes);
    note_subject(bytes);
    runner_.start_line_in_place(bytes, slack());
  }
  bool run_in_place(std::size_t start) {
    state().begin_attempt_in_place(start);
    offset_ = subject_offset_ + start;
    return runner_.succeeds_in_place();
  }
  bool match_line_in_place() {
    return run_in_place(0) &&
           (state().input.position == subject_bytes_.size() || reaches_end(state().input, settings_));
  }

  // Whether the rules succeed from `start`.
  bool run(std::size_t start) {
    state().begin_attempt(start);
    offset_ = subject_offset_ + state().input.original_offset(start);
    if (is_watched_) [[unlikely]]
      watch();
    return runner_.succeeds();
  }
  // Whether they succeed from the start of the subject and reach its end.
  bool match_subject() {
    succeeded_ = run(0);
    const bool matched = succeeded_ && reaches_end(state().input, settings_) && may_end_here();
    if (is_watched_) [[unlikely]]
      runner_.interpreter.report_end(program_.rules(), matched);
    return matched;
  }
  bool may_end_here() { return !settings_.ends_words || state().editor.has_dropped() || at_word_end(state().input); }
  // For the attempt that has just matched.
  bool is_accepted() { return !settings_.asks_to_accept || ask_to_accept(); }
  std::size_t offset() const { return offset_; }

  // The row or tree of the attempt that has just matched, if the product is one of those.
  void deliver() {
    if (settings_.product == Product::collect) return deliver_kept();
    if (settings_.product != Product::none && settings_.product != Product::input) deliver_product();
  }
  void deliver_text(std::size_t begin, std::size_t end, std::size_t offset, std::span<const Extent> matches = {});
  void deliver_rewritten();
  // The same for the input before the attempt that has just thrown.
  void deliver_finished_part();
  // For the subject on which the last attempt failed.
  void deliver_mismatch();
  // Whether the rules succeed short of the subject's end, going by a run without code.
  bool stops_short();

 private:
  static constexpr std::uint32_t own_references = 2;  // this and the subject

  void note_subject(std::string_view bytes) {
    subject_bytes_ = bytes;
    subject_offset_ = static_cast<std::size_t>(bytes.data() - piece_.data());
  }
  std::size_t slack() const { return piece_.size() - subject_offset_ - subject_bytes_.size(); }
  void start_subject(std::string_view bytes, bool follows_line_end) {
    note_subject(bytes);
    if (settings_.part) [[unlikely]]
      limit_to_part(state().input, settings_, bytes);
    runner_.start_subject(bytes, slack(), follows_line_end);
  }
  void end_piece();
  void replace_text();
  void watch();
  void set_line_number(std::size_t line);
  void deliver_kept() {
    const Collector& collector = state().collector;
    if (settings_.mode != Mode::whole && collector.passed_keep())
      sink_->row({.cells = collector.row(), .offset = offset_, .text = piece_});
  }
  void deliver_product();
  void deliver_annotation(BudgetVector<NamedPart> parts, std::size_t end, bool matched);
  template <typename Use>
  void with_fields(const Use& use);
  MatchRecord record();
  bool ask_to_accept();
  Mismatch diagnose_by_replay();

  Runtime& runtime_;
  const BoundProgram& program_;
  const Settings settings_;
  Replay replay_;
  const bool is_recorded_;
  const bool is_watched_;
  const bool is_in_place_;
  Runner runner_;
  Ref<Text> text_;

  std::string_view piece_;
  bool is_first_piece_ = true;
  Sink* sink_ = nullptr;
  const std::function<bool(const MatchRecord&)>* accepts_ = nullptr;
  std::string_view subject_bytes_;
  std::size_t subject_offset_ = 0;
  std::size_t offset_ = 0;
  bool succeeded_ = false;

  std::optional<Annotator> annotator_;
  std::optional<Diagnosis> diagnosis_;  // for rules that have not been analysed, and so cannot be replayed
  std::vector<Cell> fields_;            // each name, and then its value
  std::vector<Cell> groups_;
};

}  // namespace parse
