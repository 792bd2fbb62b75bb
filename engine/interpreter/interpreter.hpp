// The reference matcher. It walks blocks of rules as they are, so it handles any input, events, and rules that change
// while they run. It keeps its own stack: a keyword that takes a rule pushes a frame and asks for that operand, and is
// resumed with the outcome.
#pragma once

#include <array>

#include "engine/interpreter/diagnosis.hpp"
#include "engine/interpreter/events.hpp"
#include "engine/interpreter/skipper.hpp"
#include "engine/state/match_state.hpp"
#include "engine/state/verdict.hpp"

namespace parse {

class Interpreter final : private SavedPositions {
 public:
  explicit Interpreter(MatchState& state) : state_(state), skipper_(state) {}

  // All match from the state's position.
  Verdict run(const Value& rules, bool exact_case);
  // These two take over from compiled rules: up to the end of the first sequence, or of the block. The block began at
  // `start`, and `matched` is the outcome of the rule before `rest`.
  Verdict run_sequence(const Value& rules, bool exact_case, bool is_operand);
  struct OpenBlock {
    std::size_t start;
    bool exact_case;
    bool committed;
  };
  Verdict finish_block(const Value& rest, bool exact_case, const OpenBlock& block, bool matched);

  Skipper& skipper() { return skipper_; }

  Diagnosis* diagnosis = nullptr;
  Annotator* annotator = nullptr;
  Tracer tracer;
  // Whether the tracer stopped the last run.
  bool halted() const { return halted_; }
  void report_end(const Value& rules, bool matched);

 private:
  enum class Flow : std::uint8_t { failed, matched, operand, abandoned };
  enum class FrameKind : std::uint8_t {
    block,
    loop,
    search,
    ahead,
    negate,
    match_case,
    window,  // the first operand of `within`
    within,
    into,
    collect,
    copy,
    set,
    keep,
    part,
    change
  };

  struct Frame {
    FrameKind kind = FrameKind::block;
    Keyword keyword = Keyword::plain;
    bool exact_case = false;
    bool has_option = false;  // `pick` or `only`
    bool is_muted = false;    // a look-ahead by name, or a part that is not logged
    std::size_t start = 0;
    std::size_t nodes = 0;  // the count of the log there
    std::size_t index = 0;  // of the keyword's operand, or of a block's first rule
    Value word;             // the name of a block, the word to set, or the keyword
    Value name;             // that `keep-as` or `mark-as` gives
    std::uint64_t effects = 0;

    // For the annotator
    Annotator::Moment begun;
    bool is_in_pattern = false;

    // Blocks
    bool committed = false;
    Ref<Block> rules;
    Block* outer = nullptr;
    std::size_t outer_index = 0;
    std::size_t outer_unnamed = 0;
    int outer_muting = 0;

    // Loops and searches
    Counts counts;
    std::size_t passes = 0;
    std::size_t origin = 0;  // where the first pass began
    std::size_t extent = 0;  // the limit when this pass began
  };

  enum class Span : std::uint8_t { block, sequence, operand };

  // A search that has gone on this long looks for a remembered stretch.
  static constexpr std::size_t passes_before_recall = 4;

  static Flow outcome(bool matched) { return matched ? Flow::matched : Flow::failed; }

  // interpreter.cpp: the stack, and values as rules
  template <typename Begin>
  Verdict run_until_done(Span span, bool exact_case, const Begin& begin);
  Flow resume(Frame& frame, bool matched);
  Flow start_keyword(const Value& word, Keyword keyword);
  void visit_positions(const std::function<void(std::size_t&)>& visit) override;
  Frame& push(FrameKind kind, const Value& keyword);
  Flow pop(bool matched);
  void begin_here(Frame& frame) const {
    frame.start = state_.input.position;
    frame.nodes = state_.nodes.count();
    if (annotator != nullptr) frame.begun = annotator->now();
  }
  void go_back(const Frame& frame, bool has_looked_ahead = false) {
    state_.backtrack(frame.start, frame.nodes);
    if (annotator != nullptr) annotator->go_back(frame.begun, has_looked_ahead);
  }
  Verdict abandon();
  // For a frame that is left open when the run ends.
  void unwind(const Frame& frame);
  Flow start_rule();
  Flow start_word(const Value& word, Keyword keyword);
  Flow start_value(const Value& source, const Value& value);
  Flow match_terminal(const Value& source, const Value& terminal);
  const Value* terminal_operand();
  Value operand_source(const Frame& frame) const;
  Flow tested(bool matched, Diagnosis::Kind kind, const Value& source);
  void notify(std::string_view event, bool matched) {
    if (tracer) call_tracer(event, matched, cursor_.rest());
  }
  void call_tracer(std::string_view event, bool matched, const Value& rules);

  // interpreter.cpp: blocks, and what ends them
  Flow recall(const PackratMemo::Result& known, const Value& name);
  Flow enter_block(const Value& block, const Value& name);
  void check_depth(const Value& block, const Value& name);
  Flow resume_block(Frame& frame, bool matched);
  Flow leave_block(bool matched);
  PackratMemo::Key memo_key(const Block& block, std::size_t index, std::size_t position, bool exact_case) const;
  bool in_sequence() const { return frames_.back().kind == FrameKind::block; }

  // annotating.cpp: all need the annotator
  void annotate_frame(const Frame& frame, bool matched);
  void annotate_terminal(const Value& source, const Value& terminal, std::size_t start);
  void annotate_groups(const Pattern& pattern);

  // control.cpp
  Flow start_condition(const KeywordUse& use);
  Flow start_fail();
  Flow start_break();
  Flow start_reject();
  Flow start_commit();
  Flow start_case(const KeywordUse& use);
  Flow resume_case(Frame& frame, bool matched);
  Flow start_into(const Value& word);
  Flow resume_into(Frame& frame, bool matched);

  // direct.cpp
  Flow start_skip(const Value& word);
  Flow start_quote(const KeywordUse& use);
  Flow start_parse_name(const Value& word);
  Flow start_number(const Value& word);
  Flow start_regex(const KeywordUse& use);
  void require_text(const Value& keyword) const;

  // looking.cpp
  Flow start_ahead(const Value& word);
  Flow resume_ahead(Frame& frame, bool matched);
  Flow start_not(const Value& word);
  Flow resume_not(Frame& frame, bool matched);
  Flow start_behind(const KeywordUse& use);
  Flow start_within(const Value& word);
  Flow resume_window(Frame& frame, bool matched);

  // repetition.cpp
  Flow start_counted(const Value& source, std::int64_t least);
  Flow start_loop(const Value& word, Counts counts);
  Flow repeat_terminal(const Value& terminal, Counts counts);
  Flow resume_loop(Frame& frame, bool matched);
  LoopMemo::Run loop_run(const Frame& frame) const;
  Flow end_loop(Frame& frame, bool matched, bool exhausted);
  Flow start_search(const Value& word);
  Flow resume_search(Frame& frame, bool matched);
  Flow end_search(Frame& frame, bool found);

  // extraction.cpp
  Flow start_assignment(const KeywordUse& use);
  Flow resume_assignment(Frame& frame, bool matched);
  Flow start_collect(const KeywordUse& use);
  Flow resume_collect(Frame& frame, bool matched);
  Flow start_keep(const KeywordUse& use);
  Flow resume_keep(Frame& frame, bool matched);
  Flow start_part(const KeywordUse& use);
  Flow resume_part(const Frame& frame, bool matched);

  // modification.cpp
  Flow start_insert(const KeywordUse& use);
  Flow start_change(const KeywordUse& use);
  Flow resume_change(Frame& frame, bool matched);

  MatchState& state_;
  Skipper skipper_;
  RuleCursor cursor_;
  BudgetVector<Frame> frames_;
  bool exact_case_ = false;
  Span span_ = Span::block;
  bool broke_ = false;
  bool halted_ = false;
  std::size_t deepest_ = 0;
  std::size_t unnamed_ = 0;  // blocks since the last named one
  std::array<Value, 2> name_sets_;
  Value anything_;  // the set that `skip` matches
};

}  // namespace parse
