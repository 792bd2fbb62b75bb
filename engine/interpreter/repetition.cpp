// Counts, `opt`, `any`, `some` and `while`, and the searches `to` and `thru`.
#include "engine/interpreter/interpreter.hpp"
#include "engine/rules/terminals.hpp"

namespace parse {

Interpreter::Flow Interpreter::start_counted(const Value& source, std::int64_t least) {
  const std::optional<std::int64_t> most = cursor_.take_count(state_.runtime);
  const Counts counts = checked_counts(source, least, most.value_or(least));
  if (counts.most > 0) return start_loop(source, counts);
  cursor_.expect_rule(source);
  skip_rule(state_.runtime, cursor_, state_.input.subject.series());
  return Flow::matched;
}

Interpreter::Flow Interpreter::start_loop(const Value& word, Counts counts) {
  const bool is_while = cursor_.keywords->find(word) == Keyword::repeat_while;
  if (const Value* terminal = is_while ? nullptr : terminal_operand()) return repeat_terminal(*terminal, counts);
  Frame& frame = push(FrameKind::loop, word);
  frame.counts = counts;
  frame.origin = frame.start;
  frame.extent = state_.input.subject.limit();
  return Flow::operand;
}

Interpreter::Flow Interpreter::repeat_terminal(const Value& terminal, Counts counts) {
  const Value& source = cursor_.take();
  const bool in_block = state_.input.subject.text() == nullptr;
  const bool is_run = counts.most == unbounded && (in_block || terminal.is(Type::bitset));
  const std::size_t origin = state_.input.position;
  std::size_t passes = 0;
  for (const std::size_t wanted = is_run ? counts.least : counts.most; passes < wanted; ++passes) {
    const std::size_t start = state_.input.position;
    if (!take_terminal(state_.input, terminal, exact_case_)) break;
    if (state_.input.position == start) passes = wanted - 1;
  }
  const bool enough = passes >= counts.least;
  if (enough && is_run) in_block ? skipper_.skip_values(terminal, exact_case_) : skipper_.skip_run(terminal);
  if (annotator != nullptr) annotate_terminal(source, terminal, origin);
  if (enough && passes < counts.most && diagnosis != nullptr) {
    diagnosis->expect(counts.most > 1 ? Diagnosis::Kind::more_of_run : Diagnosis::Kind::terminal, source);
  }
  return tested(enough, Diagnosis::Kind::terminal, source);
}

Interpreter::Flow Interpreter::resume_loop(Frame& frame, bool matched) {
  if (!matched) {
    go_back(frame);
    return end_loop(frame, frame.passes >= frame.counts.least, true);
  }
  ++frame.passes;
  if (std::exchange(broke_, false) || frame.passes == frame.counts.most) {
    return end_loop(frame, frame.passes >= frame.counts.least, false);
  }
  if (frame.counts.most == unbounded) state_.note_pass(frame.start, frame.extent);
  // A removal consumes input without moving the position.
  const bool stalled = state_.input.position == frame.start && state_.input.subject.limit() >= frame.extent;
  const bool pure = frame.effects == state_.memos.effects;
  if (stalled && frame.keyword == Keyword::repeat_while) {
    const auto named = std::find_if(frames_.rbegin(), frames_.rend(),
                                    [](const Frame& open) { return open.rules && open.word.is(Type::word); });
    state_.note_stall(frame.word, named != frames_.rend() ? named->word : Value());
  } else if (stalled && (pure || frame.passes >= frame.counts.least)) {
    return end_loop(frame, true, true);
  }
  if (--state_.memos.rules.free_calls < 0 && frame.counts.most == unbounded && frame.counts.least <= 1 &&
      state_.logged == Nodes::none && annotator == nullptr) {
    state_.input.position = state_.memos.loops.after_pass(loop_run(frame), frame.start, state_.input.position,
                                                          state_.memos.epoch, state_.memos.effects);
  }
  begin_here(frame);
  frame.extent = state_.input.subject.limit();
  cursor_.index = frame.index;
  notify("iterate", true);
  return Flow::operand;
}

LoopMemo::Run Interpreter::loop_run(const Frame& frame) const {
  return memo_key(*cursor_.block, frame.index, frame.origin, exact_case_);
}

// A loop is `exhausted` if trying another pass from here would end it too.
Interpreter::Flow Interpreter::end_loop(Frame& frame, bool matched, bool exhausted) {
  if (state_.memos.rules.free_calls < 0) {
    state_.memos.loops.finish(loop_run(frame), exhausted ? state_.input.position : no_match, state_.memos.effects);
  }
  return pop(matched);
}

Interpreter::Flow Interpreter::start_search(const Value& word) {
  if (cursor_.take_option(Keyword::end)) {
    state_.input.position = state_.input.subject.limit();
    return tested(true, Diagnosis::Kind::later, word);
  }
  if (const Value* terminal = terminal_operand()) {
    if (state_.input.subject.text() != nullptr && !is_searchable(*terminal))
      throw_not_a_rule(cursor_.peek(), *terminal);
    const std::size_t start = state_.input.position;
    skipper_.seek(*terminal, exact_case_);
    const std::size_t found = state_.input.position;
    const bool matched = take_terminal(state_.input, *terminal, exact_case_);
    if (!matched || keyword_of(word) == Keyword::to) state_.input.position = matched ? found : start;
    if (annotator != nullptr) annotate_terminal(cursor_.peek(), *terminal, found);
    return tested(matched, Diagnosis::Kind::later, cursor_.take());
  }
  Frame& frame = push(FrameKind::search, word);
  frame.origin = frame.start;
  if (diagnosis != nullptr) diagnosis->mute();
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_search(Frame& frame, bool matched) {
  if (matched && frame.keyword == Keyword::thru) return end_search(frame, true);
  go_back(frame);
  if (matched || state_.input.position == state_.input.subject.limit()) return end_search(frame, matched);
  state_.input.position = state_.input.subject.next(state_.input.position);
  if (++frame.passes == passes_before_recall && frame.effects == state_.memos.effects) {
    const std::size_t site = skipper_.site_of_rule(*cursor_.block, frame.index, exact_case_);
    state_.input.position = state_.memos.stretches.recall(site, state_.input.position, state_.input.subject.limit());
  }
  begin_here(frame);
  cursor_.index = frame.index;
  notify("iterate", false);
  return Flow::operand;
}

Interpreter::Flow Interpreter::end_search(Frame& frame, bool found) {
  if (frame.passes >= passes_before_recall && frame.effects == state_.memos.effects) {
    const std::size_t site = skipper_.site_of_rule(*cursor_.block, frame.index, exact_case_);
    state_.memos.stretches.remember(site, frame.origin, frame.start, state_.input.subject.limit());
  }
  if (diagnosis != nullptr) {
    diagnosis->unmute();
    if (!found) {
      state_.backtrack(frame.origin);
      diagnosis->expect(Diagnosis::Kind::later, operand_source(frame));
    }
  }
  return pop(found);
}

}  // namespace parse
