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

  // Both match from the state's position. The second stops at the end of the first sequence.
  Verdict run(const Value& rules, bool exact_case);
  Verdict run_sequence(const Value& rules, bool exact_case);

  Skipper& skipper() { return skipper_; }

  Diagnosis* diagnosis = nullptr;
  Tracer tracer;
  // Whether the tracer stopped the last run.
  bool halted() const { return halted_; }
  void report_end(const Value& rules, bool matched);

 private:
  enum class Flow : std::uint8_t { failed, matched, operand, abandoned };
  // The kinds from `copy` on capture what their operand matches.
  enum class FrameKind : std::uint8_t {
    block,
    loop,
    search,
    ahead,
    negate,
    match_case,
    into,
    collect,
    copy,
    set,
    keep,
    change
  };

  struct Frame {
    FrameKind kind = FrameKind::block;
    Keyword keyword = Keyword::plain;
    bool exact_case = false;
    bool option = false;  // a block: committed; `keep`: pick; `change`: only; `ahead`: muted
    std::size_t start = 0;
    std::size_t index = 0;  // of the keyword's operand, or of a block's first rule
    Value word;             // the name of a block, the word to set, or the keyword
    std::uint64_t effects = 0;

    // Blocks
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

  using Handler = Flow (Interpreter::*)(const Value& word);
  using Resumer = Flow (Interpreter::*)(Frame& frame, bool matched);
  static const std::array<Handler, keyword_names.size()> handlers;
  static const std::array<Resumer, 12> resumers;

  // A search that has gone on this long looks for a remembered stretch.
  static constexpr std::size_t passes_before_recall = 4;

  static Flow outcome(bool matched) { return matched ? Flow::matched : Flow::failed; }

  // interpreter.cpp: the stack, and values as rules
  Verdict run_until_done(const Value& rules, bool exact_case);
  void visit_positions(const std::function<void(std::size_t&)>& visit) override;
  Frame& push(FrameKind kind, const Value& keyword);
  Flow pop(bool matched);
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
  Flow enter_block(const Value& block, const Value& name);
  void check_depth(const Value& block, const Value& name);
  Flow resume_block(Frame& frame, bool matched);
  Flow leave_block(bool matched);
  RuleMemo::Key memo_key(const Block& block, std::size_t index, std::size_t position, bool exact_case) const;
  bool in_sequence() const { return frames_.back().kind == FrameKind::block; }

  // control.cpp
  Flow start_condition(const Value& word);
  Flow start_fail(const Value& word);
  Flow start_break(const Value& word);
  Flow start_reject(const Value& word);
  Flow start_commit(const Value& word);
  Flow start_case(const Value& word);
  Flow resume_case(Frame& frame, bool matched);
  Flow start_into(const Value& word);
  Flow resume_into(Frame& frame, bool matched);

  // direct.cpp
  Flow start_skip(const Value& word);
  Flow start_none(const Value& word);
  Flow start_end(const Value& word);
  Flow start_quote(const Value& word);
  Flow start_parse_name(const Value& word);

  // looking.cpp
  Flow start_ahead(const Value& word);
  Flow resume_ahead(Frame& frame, bool matched);
  Flow start_not(const Value& word);
  Flow resume_not(Frame& frame, bool matched);
  Flow start_behind(const Value& word);
  Flow start_anchor(const Value& word);

  // repetition.cpp
  Flow start_opt(const Value& word);
  Flow start_any(const Value& word);
  Flow start_some(const Value& word);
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
  Flow start_assignment(const Value& word);
  Flow resume_assignment(Frame& frame, bool matched);
  Flow start_collect(const Value& word);
  Flow resume_collect(Frame& frame, bool matched);
  Flow start_keep(const Value& word);
  Flow resume_keep(Frame& frame, bool matched);

  // modification.cpp
  bool at_mark();
  Flow start_insert(const Value& word);
  Flow start_change(const Value& word);
  Flow resume_change(Frame& frame, bool matched);

  MatchState& state_;
  Skipper skipper_;
  RuleCursor cursor_;
  BudgetVector<Frame> frames_;
  bool exact_case_ = false;
  bool one_sequence_ = false;
  bool broke_ = false;
  bool halted_ = false;
  std::size_t deepest_ = 0;
  std::size_t unnamed_ = 0;  // blocks since the last named one
  std::array<Value, 2> name_sets_;
  Value anything_;  // the set that `skip` matches
};

}  // namespace parse
