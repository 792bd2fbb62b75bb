#include "engine/interpreter/interpreter.hpp"

#include "engine/eval/syntax.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

// Thrown when a tracer asks to stop.
struct Halt {
  bool matched;
};

}  // namespace

Interpreter::Flow Interpreter::start_keyword(const Value& word, Keyword keyword) {
  const Input& input = state_.input;
  if (row_of(keyword).action == Action::keeps && !state_.collector.is_open()) throw_keep_without_collect(word);
  const KeywordUse use = cursor_.take_use(
      word, keyword, [&](const Value& next) { return is_mark_in(state_.runtime.slot(next), input.subject.series()); });
  const auto test = [&](bool holds) { return tested(holds, Diagnosis::Kind::keyword, word); };
  switch (keyword) {
    case Keyword::skip: return start_skip(word);
    case Keyword::none: return test(true);
    case Keyword::end: return test(input.position == input.subject.limit());
    case Keyword::quote: return start_quote(use);
    case Keyword::parse_name: return start_parse_name(word);
    case Keyword::number: return start_number(word);
    case Keyword::one_of:
    case Keyword::none_of: {
      const Value set = listed_set(state_.runtime, use);
      return match_terminal(set, set);
    }
    case Keyword::regex: return start_regex(use);
    case Keyword::lines: require_text(word); return test(state_.is_in(line_range(state_.runtime, use.argument)));
    case Keyword::drop: require_text(word); return test(state_.drop_line());
    case Keyword::within: return start_within(word);
    case Keyword::negate: return start_not(word);
    case Keyword::ahead: return start_ahead(word);
    case Keyword::behind: return start_behind(use);
    case Keyword::line_start: return test(at_line_start(input));
    case Keyword::line_end: return test(at_line_end(input));
    case Keyword::boundary: return test(at_boundary(input));
    case Keyword::opt: return start_loop(word, {0, 1});
    case Keyword::any:
    case Keyword::repeat_while: return start_loop(word, {0, unbounded});
    case Keyword::some: return start_loop(word, {1, unbounded});
    case Keyword::to:
    case Keyword::thru: return start_search(word);
    case Keyword::condition: return start_condition(use);
    case Keyword::into: return start_into(word);
    case Keyword::fail:
    case Keyword::bar: return start_fail();
    case Keyword::stop: return start_break();
    case Keyword::reject: return start_reject();
    case Keyword::commit: return start_commit();
    case Keyword::match_case: return start_case(use);
    case Keyword::set:
    case Keyword::copy: return start_assignment(use);
    case Keyword::collect: return start_collect(use);
    case Keyword::keep:
    case Keyword::keep_as: return start_keep(use);
    case Keyword::mark_as: return start_part(use);
    case Keyword::insert: return start_insert(use);
    case Keyword::remove:
    case Keyword::change: return start_change(use);
    case Keyword::plain:
    case Keyword::only:
    case Keyword::pick:
    case Keyword::after: break;
  }
  assert(false && "these begin no rule");
  return Flow::failed;
}

Interpreter::Flow Interpreter::resume(Frame& frame, bool matched) {
  switch (frame.kind) {
    case FrameKind::block: return resume_block(frame, matched);
    case FrameKind::loop: return resume_loop(frame, matched);
    case FrameKind::search: return resume_search(frame, matched);
    case FrameKind::ahead: return resume_ahead(frame, matched);
    case FrameKind::negate: return resume_not(frame, matched);
    case FrameKind::match_case: return resume_case(frame, matched);
    case FrameKind::window: return resume_window(frame, matched);
    case FrameKind::within: state_.leave_within(matched); return pop(matched);
    case FrameKind::into: return resume_into(frame, matched);
    case FrameKind::collect: return resume_collect(frame, matched);
    case FrameKind::copy:
    case FrameKind::set: return resume_assignment(frame, matched);
    case FrameKind::keep: return resume_keep(frame, matched);
    case FrameKind::part: return resume_part(frame, matched);
    case FrameKind::change: return resume_change(frame, matched);
  }
  return Flow::failed;
}

Verdict Interpreter::run(const Value& rules, bool exact_case) {
  state_.code.rule_depth = 0;
  const Verdict verdict = run_until_done(Span::block, exact_case, [&] { return enter_block(rules, Value()); });
  return verdict == Verdict::broke ? Verdict::matched : verdict;
}

Verdict Interpreter::run_sequence(const Value& rules, bool exact_case, bool is_operand) {
  return run_until_done(is_operand ? Span::operand : Span::sequence, exact_case,
                        [&] { return enter_block(rules, Value()); });
}

Verdict Interpreter::finish_block(const Value& rest, bool exact_case, const OpenBlock& block, bool matched) {
  return run_until_done(Span::block, exact_case, [&] {
    enter_block(rest, Value());
    Frame& frame = frames_.back();
    frame.start = block.start;
    frame.nodes = state_.nodes.count_before(block.start);
    frame.exact_case = block.exact_case;
    frame.committed = block.committed;
    return outcome(matched);
  });
}

template <typename Begin>
Verdict Interpreter::run_until_done(Span span, bool exact_case, const Begin& begin) {
  assert(frames_.empty());
  state_.words.captures.settle_all();
  span_ = span;
  struct Scope {
    Interpreter& self;
    ~Scope() {
      for (; !self.frames_.empty(); self.frames_.pop_back()) self.unwind(self.frames_.back());
      self.state_.editor.saved_positions = self.outer_positions;
    }
  } const scope{*this};
  outer_positions = std::exchange(state_.editor.saved_positions, static_cast<SavedPositions*>(this));
  exact_case_ = exact_case;
  broke_ = halted_ = false;
  unnamed_ = 0;
  deepest_ = max_depth() - std::min(max_depth(), current_depth());
  try {
    Flow flow = begin();
    while (!frames_.empty()) {
      if (flow == Flow::abandoned) return abandon();
      flow = flow == Flow::operand ? start_rule() : resume(frames_.back(), flow == Flow::matched);
    }
    if (flow != Flow::matched) return Verdict::failed;
    return broke_ ? Verdict::broke : Verdict::matched;
  } catch (const Halt& halt) {
    halted_ = true;
    return halt.matched ? Verdict::matched : Verdict::failed;
  } catch (Error& error) {
    if (!frames_.empty() && cursor_.index > 0 && cursor_.index <= cursor_.block->items.size()) {
      error.locate(cursor_.block->items[cursor_.index - 1].location());
    }
    throw;
  }
}

Verdict Interpreter::abandon() {
  for (auto frame = frames_.rbegin(); annotator != nullptr && frame != frames_.rend(); ++frame)
    annotate_frame(*frame, false);
  return Verdict::abandoned;
}

void Interpreter::unwind(const Frame& frame) {
  if (frame.kind == FrameKind::window || frame.kind == FrameKind::within) state_.leave_within(false);
  if (frame.kind == FrameKind::into && !state_.input.outer_subjects().empty()) state_.input.leave();
}

void Interpreter::visit_positions(const std::function<void(std::size_t&)>& visit) {
  for (auto frame = frames_.rbegin(); frame != frames_.rend() && frame->kind != FrameKind::into; ++frame)
    visit(frame->start);
}

Interpreter::Frame& Interpreter::push(FrameKind kind, const Value& keyword) {
  cursor_.expect_rule(keyword);
  Frame& frame = frames_.emplace_back();
  frame.kind = kind;
  frame.keyword = cursor_.keywords->find(keyword);
  begin_here(frame);
  frame.index = cursor_.index;
  frame.word = keyword;
  frame.is_in_pattern = keyword.has(Value::hidden);
  frame.effects = state_.memos.effects;
  notify("push", true);
  return frame;
}

Interpreter::Flow Interpreter::pop(bool matched) {
  notify("pop", matched);
  if (annotator != nullptr) annotate_frame(frames_.back(), matched);
  frames_.pop_back();
  return outcome(matched);
}

Interpreter::Flow Interpreter::start_rule() {
  // Code may have cut the block short since the rule was expected.
  if (cursor_.at_end()) return Flow::matched;
  const Value& first = cursor_.take();
  if (!first.is(Type::word)) return start_value(first, first);
  const Keyword keyword = cursor_.keywords->find(first);
  if (is_reserved(keyword)) return start_keyword(Value(first), keyword);
  return start_word(first, keyword);
}

Interpreter::Flow Interpreter::start_word(const Value& word, Keyword keyword) {
  const Value& held = state_.runtime.slot(word);
  if (held.is(Type::block)) return enter_block(held, word);
  if (held.is(Type::syntax)) {
    Value name = word;
    name.set(Value::hidden);
    const Expansion expansion = expand_rule_form(state_.runtime, cursor_.rest(), cursor_.index - 1);
    cursor_.index = expansion.end;
    return enter_block(expansion.rule, name);
  }
  if (!held.is(Type::unset)) return start_value(word, held);
  if (!is_added(keyword)) throw_unset_word(state_.runtime, word);
  return start_keyword(Value(word), keyword);
}

Interpreter::Flow Interpreter::start_value(const Value& source, const Value& value) {
  switch (value.type()) {
    case Type::block: return enter_block(value, Value());
    case Type::integer: return start_counted(Value(source), value.as_integer());
    case Type::set_word: {
      const bool leads_operand = !in_sequence() && source.is(Type::set_word) && !cursor_.at_sequence_end();
      state_.words.set_mark(Value(value));
      return leads_operand ? Flow::operand : Flow::matched;
    }
    case Type::get_word: state_.jump(Value(value)); return Flow::matched;
    case Type::paren:
      state_.code.evaluate(Value(value));
      notify("paren", true);
      return Flow::matched;
    default:
      if (!is_terminal(value.type())) throw_not_a_rule(source, value);
      return match_terminal(source, value);
  }
}

Interpreter::Flow Interpreter::match_terminal(const Value& source, const Value& terminal) {
  const std::size_t start = state_.input.position;
  const bool matched = take_terminal(state_.input, terminal, exact_case_);
  if (matched && annotator != nullptr) annotate_terminal(source, terminal, start);
  if (!matched && state_.input.subject.text() != nullptr)
    check_terminal(source, terminal, state_.input.subject.binary());
  return tested(matched, Diagnosis::Kind::terminal, source);
}

// The terminal that the operand at the cursor stands for, if it is one. Loops and searches need no frame for those.
const Value* Interpreter::terminal_operand() {
  if (cursor_.at_end()) return nullptr;
  const Value& source = cursor_.peek();
  const Keyword keyword = cursor_.keywords->find(source);
  if (keyword == Keyword::skip && state_.input.subject.text() != nullptr) {
    if (anything_.is(Type::unset)) anything_ = Value::bitset(~CharSet());
    return &anything_;
  }
  if (is_reserved(keyword)) return nullptr;
  const Value& value = source.is(Type::word) ? state_.runtime.slot(source) : source;
  if (!is_terminal(value.type())) return nullptr;
  if (state_.input.subject.text() != nullptr) check_terminal(source, value, state_.input.subject.binary());
  return &value;
}

// The operand that has just been matched, as it was written.
Value Interpreter::operand_source(const Frame& frame) const {
  const BudgetVector<Value>& items = cursor_.block->items;
  const std::size_t end = std::min(cursor_.index, items.size());
  if (end == frame.index + 1) return items[frame.index];
  return Value::block({items.data() + std::min(frame.index, end), items.data() + end});
}

Interpreter::Flow Interpreter::tested(bool matched, Diagnosis::Kind kind, const Value& source) {
  if (!matched && diagnosis != nullptr) diagnosis->expect(kind, source);
  notify("match", matched);
  return outcome(matched);
}

void Interpreter::call_tracer(std::string_view event, bool matched, const Value& rules) {
  const auto stack = [this] {
    BudgetVector<Value> levels;
    Block* block = nullptr;
    for (const Frame& frame : frames_) {
      if (frame.rules) block = frame.rules.get();
      levels.push_back(Value::holding(Type::block, *block, frame.index));
    }
    return Value::block(std::move(levels));
  };
  bool goes_on = true;
  state_.code.run_callback([&] {
    goes_on = tracer({event, matched, rules, state_.input.subject.mark(state_.input.position), frames_.size(), stack});
  });
  if (!goes_on) throw Halt{matched};
}

void Interpreter::report_end(const Value& rules, bool matched) {
  if (!tracer || halted_) return;
  try {
    call_tracer("end", matched, rules.at(rules.as_block().items.size()));
  } catch (const Halt&) {
    halted_ = true;
  }
}

PackratMemo::Key Interpreter::memo_key(const Block& block, std::size_t index, std::size_t position,
                                       bool exact_case) const {
  const bool muted = diagnosis != nullptr && diagnosis->muted();
  return {&block, 8 * index + (state_.nodes.is_skipping() ? 4U : 0U) + (exact_case ? 2U : 0U) + (muted ? 1U : 0U),
          position, state_.input.subject.beyond_limit()};
}

void Interpreter::check_depth(const Value& block, const Value& name) {
  if (state_.code.rule_depth < deepest_ && unnamed_ < max_depth()) return;
  const bool again = std::any_of(frames_.begin(), frames_.end(), [&](const Frame& frame) {
    return frame.rules.get() == &block.as_block() && frame.index == block.index() &&
           frame.start == state_.input.position;
  });
  throw_rule_too_deep(name.is(Type::word) ? name : block, again && state_.input.outer_subjects().empty());
}

Interpreter::Flow Interpreter::recall(const PackratMemo::Result& known, const Value& name) {
  if (known.end == no_match) return Flow::failed;
  const std::size_t start = std::exchange(state_.input.position, known.end);
  if (annotator != nullptr) {
    annotator->add_copy(known.nodes);
    if (!name.has(Value::hidden)) annotator->add(NamedPart::Kind::rule, name.symbol(), {start, known.end});
    return Flow::matched;
  }
  const bool is_node = makes_node(state_.logged, name);
  if (is_node) state_.nodes.open(name.symbol().spelling, start);
  state_.nodes.add_copy(known.nodes);
  if (is_node) state_.nodes.close(known.end);
  return Flow::matched;
}

Interpreter::Flow Interpreter::enter_block(const Value& block, const Value& name) {
  const bool named = name.is(Type::word);
  if (named || unnamed_ >= deepest_) check_depth(block, name);
  if (named && --state_.memos.rules.free_calls < 0 && !tracer) {
    const PackratMemo::Key key = memo_key(block.as_block(), block.index(), state_.input.position, exact_case_);
    if (const PackratMemo::Result* known = state_.memos.rules.find(key, state_.memos.epoch))
      return recall(*known, name);
  }
  Frame& frame = frames_.emplace_back();
  frame.exact_case = exact_case_;
  begin_here(frame);
  frame.index = block.index();
  frame.effects = state_.memos.effects;
  frame.rules = Ref<Block>(&block.as_block());
  frame.outer = std::exchange(cursor_.block, frame.rules.get());
  frame.outer_index = std::exchange(cursor_.index, frame.index);
  frame.outer_unnamed = std::exchange(unnamed_, named ? 0 : unnamed_ + 1);
  if (named) {
    frame.word = name;
    ++state_.code.rule_depth;
    if (makes_node(state_.logged, name)) state_.nodes.open(name.symbol().spelling, state_.input.position);
    if (diagnosis != nullptr) diagnosis->enter_rule(name);
  }
  notify("push", true);
  return Flow::matched;
}

Interpreter::Flow Interpreter::resume_block(Frame& frame, bool matched) {
  if (!matched) {
    if (frame.committed) return Flow::abandoned;
    if ((span_ != Span::block && frames_.size() == 1) || !cursor_.seek_alternative()) return leave_block(false);
    go_back(frame);
    exact_case_ = frame.exact_case;
  }
  if (cursor_.at_sequence_end()) return leave_block(true);
  notify("fetch", true);
  return start_rule();
}

Interpreter::Flow Interpreter::leave_block(bool matched) {
  Frame& frame = frames_.back();
  if (!matched) go_back(frame);
  notify("pop", matched);
  if (frame.word.is(Type::word)) {
    // What a guide asks for depends on the parts around.
    const bool is_guided = matched && state_.logged == Nodes::guided_parts && !state_.nodes.is_skipping();
    if (state_.memos.rules.free_calls < 0 && frame.effects == state_.memos.effects && !broke_ && !is_guided) {
      const std::size_t first = are_parts(state_.logged) ? frame.nodes : state_.nodes.count_before(frame.start);
      state_.memos.rules.remember(
          memo_key(*frame.rules, frame.index, frame.start, frame.exact_case),
          {matched ? state_.input.position : no_match, state_.memos.epoch,
           annotator != nullptr ? annotator->copy_since(frame.begun) : state_.nodes.copy_since(first)});
    }
    if (annotator != nullptr) annotate_frame(frame, matched);
    --state_.code.rule_depth;
    if (makes_node(state_.logged, frame.word)) state_.nodes.close(state_.input.position);
    if (diagnosis != nullptr) diagnosis->leave_rule();
  }
  if (diagnosis != nullptr) diagnosis->end_commit(frame.outer_muting);
  exact_case_ = frame.exact_case;
  unnamed_ = frame.outer_unnamed;
  cursor_.block = frame.outer;
  cursor_.index = frame.outer_index;
  frames_.pop_back();
  return outcome(matched);
}

}  // namespace parse
