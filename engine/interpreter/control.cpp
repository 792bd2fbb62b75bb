// `if`, `fail`, `break`, `reject`, `commit`, `case` and `into`.
#include "engine/interpreter/interpreter.hpp"
#include "engine/value/depth.hpp"

namespace parse {

Interpreter::Flow Interpreter::start_condition(const KeywordUse& use) {
  const Value& paren = use.argument;
  const bool holds = state_.code.holds(paren);
  notify("paren", true);
  return tested(holds, Diagnosis::Kind::condition, paren);
}

Interpreter::Flow Interpreter::start_fail() { return tested(false, Diagnosis::Kind::more_of_run, Value()); }

// As an operand, `break` and `reject` stand for a block that holds just them.
Interpreter::Flow Interpreter::start_break() {
  notify("match", true);
  if (!in_sequence()) {
    broke_ = frames_.back().kind == FrameKind::loop;
    return Flow::matched;
  }
  broke_ = true;
  leave_block(true);
  broke_ = frames_.empty() || frames_.back().kind == FrameKind::loop || (span_ == Span::operand && frames_.size() == 1);
  return Flow::matched;
}

Interpreter::Flow Interpreter::start_reject() {
  start_fail();
  return in_sequence() && !frames_.back().committed ? leave_block(false) : Flow::failed;
}

Interpreter::Flow Interpreter::start_commit() {
  if (!in_sequence()) return Flow::matched;
  frames_.back().committed = true;
  if (diagnosis != nullptr) frames_.back().outer_muting += diagnosis->commit();
  return Flow::matched;
}

// As an operand it holds for the rule after it, which is how Red reads it everywhere.
Interpreter::Flow Interpreter::start_case(const KeywordUse& use) {
  const Value& flag = use.argument;
  const Value& held = state_.runtime.slot(flag);
  if (held.is(Type::unset)) throw_unset_word(state_.runtime, flag);
  const bool outer_case = std::exchange(exact_case_, held.truthy());
  if (in_sequence()) return Flow::matched;
  push(FrameKind::match_case, use.word).exact_case = outer_case;
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_case(Frame& frame, bool matched) {
  exact_case_ = frame.exact_case;
  return pop(matched);
}

Interpreter::Flow Interpreter::start_into(const Value& word) {
  if (state_.input.subject.text() != nullptr) throw_needs_block_input(word);
  const Value* rule = cursor_.at_sequence_end() ? nullptr : &cursor_.peek();
  if (rule != nullptr && rule->is(Type::word)) rule = &state_.runtime.slot(*rule);
  if (rule == nullptr || !rule->is(Type::block)) throw_missing(word, "a block of rules");
  Value inner = state_.input.position < state_.input.subject.limit()
                    ? state_.input.subject.element(state_.input.position)
                    : Value();
  if (!is_series(inner.type())) {
    cursor_.take();
    return tested(false, Diagnosis::Kind::terminal, Value::word(Symbol::intern("series!")));
  }
  if (state_.input.outer_subjects().size() >= deepest_) throw_too_deep("into", word.location());
  push(FrameKind::into, word);
  state_.input.enter(std::move(inner));
  return Flow::operand;
}

Interpreter::Flow Interpreter::resume_into(Frame& /*frame*/, bool matched) {
  const bool whole = matched && state_.input.position == state_.input.subject.limit();
  if (matched && !whole && diagnosis != nullptr) {
    diagnosis->expect(Diagnosis::Kind::more_of_run, Value::word(Symbol::intern(row_of(Keyword::end).name)));
  }
  state_.input.leave();
  if (whole) state_.input.position = std::min(state_.input.position + 1, state_.input.subject.limit());
  return pop(whole);
}

}  // namespace parse
