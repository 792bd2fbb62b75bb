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

constexpr std::array<Interpreter::Handler, keyword_names.size()> Interpreter::handlers = [] {
  std::array<Handler, keyword_names.size()> table{};
  const auto handle = [&](std::initializer_list<Keyword> keywords, Handler handler) {
    for (const Keyword keyword : keywords) table[static_cast<std::size_t>(keyword)] = handler;
  };
  handle({Keyword::skip}, &Interpreter::start_skip);
  handle({Keyword::none}, &Interpreter::start_none);
  handle({Keyword::end}, &Interpreter::start_end);
  handle({Keyword::quote}, &Interpreter::start_quote);
  handle({Keyword::parse_name}, &Interpreter::start_parse_name);
  handle({Keyword::negate}, &Interpreter::start_not);
  handle({Keyword::ahead}, &Interpreter::start_ahead);
  handle({Keyword::behind}, &Interpreter::start_behind);
  handle({Keyword::line_start, Keyword::line_end, Keyword::boundary}, &Interpreter::start_anchor);
  handle({Keyword::opt}, &Interpreter::start_opt);
  handle({Keyword::any, Keyword::repeat_while}, &Interpreter::start_any);
  handle({Keyword::some}, &Interpreter::start_some);
  handle({Keyword::to, Keyword::thru}, &Interpreter::start_search);
  handle({Keyword::condition}, &Interpreter::start_condition);
  handle({Keyword::into}, &Interpreter::start_into);
  handle({Keyword::fail, Keyword::bar}, &Interpreter::start_fail);
  handle({Keyword::stop}, &Interpreter::start_break);
  handle({Keyword::reject}, &Interpreter::start_reject);
  handle({Keyword::commit}, &Interpreter::start_commit);
  handle({Keyword::match_case}, &Interpreter::start_case);
  handle({Keyword::set, Keyword::copy}, &Interpreter::start_assignment);
  handle({Keyword::collect}, &Interpreter::start_collect);
  handle({Keyword::keep}, &Interpreter::start_keep);
  handle({Keyword::insert}, &Interpreter::start_insert);
  handle({Keyword::remove, Keyword::change}, &Interpreter::start_change);
  return table;
}();

// In the order of FrameKind.
constexpr std::array<Interpreter::Resumer, 12> Interpreter::resumers{
    &Interpreter::resume_block,      &Interpreter::resume_loop,    &Interpreter::resume_search,
    &Interpreter::resume_ahead,      &Interpreter::resume_not,     &Interpreter::resume_case,
    &Interpreter::resume_into,       &Interpreter::resume_collect, &Interpreter::resume_assignment,
    &Interpreter::resume_assignment, &Interpreter::resume_keep,    &Interpreter::resume_change};

Verdict Interpreter::run(const Value& rules, bool exact_case) {
  one_sequence_ = false;
  state_.rule_depth = 0;
  const Verdict verdict = run_until_done(rules, exact_case);
  return verdict == Verdict::broke ? Verdict::matched : verdict;
}

Verdict Interpreter::run_sequence(const Value& rules, bool exact_case) {
  one_sequence_ = true;
  return run_until_done(rules, exact_case);
}

Verdict Interpreter::run_until_done(const Value& rules, bool exact_case) {
  struct Scope {
    Interpreter& self;
    ~Scope() {
      self.frames_.clear();
      while (!self.state_.outer_subjects().empty()) self.state_.leave();
      self.state_.saved_positions = self.outer_positions;
    }
  } const scope{*this};
  outer_positions = std::exchange(state_.saved_positions, static_cast<SavedPositions*>(this));
  exact_case_ = exact_case;
  broke_ = halted_ = false;
  unnamed_ = 0;
  deepest_ = max_depth() - std::min(max_depth(), current_depth());
  try {
    Flow flow = enter_block(rules, Value());
    while (!frames_.empty()) {
      if (flow == Flow::abandoned) return Verdict::abandoned;
      Frame& top = frames_.back();
      if (flow == Flow::operand) {
        flow = start_rule();
      } else if (top.kind == FrameKind::block) {
        flow = resume_block(top, flow == Flow::matched);
      } else {
        flow = (this->*resumers[static_cast<std::size_t>(top.kind)])(top, flow == Flow::matched);
      }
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

void Interpreter::visit_positions(const std::function<void(std::size_t&)>& visit) {
  for (auto frame = frames_.rbegin(); frame != frames_.rend() && frame->kind != FrameKind::into; ++frame)
    visit(frame->start);
}

Interpreter::Frame& Interpreter::push(FrameKind kind, const Value& keyword) {
  cursor_.expect_rule(keyword);
  Frame& frame = frames_.emplace_back();
  frame.kind = kind;
  frame.keyword = cursor_.keywords->find(keyword);
  frame.start = state_.position;
  frame.index = cursor_.index;
  frame.word = keyword;
  notify("push", true);
  return frame;
}

Interpreter::Flow Interpreter::pop(bool matched) {
  notify("pop", matched);
  frames_.pop_back();
  return outcome(matched);
}

Interpreter::Flow Interpreter::start_rule() {
  // Code may have cut the block short since the rule was expected.
  if (cursor_.at_end()) return Flow::matched;
  const Value& first = cursor_.take();
  if (!first.is(Type::word)) return start_value(first, first);
  const Keyword keyword = cursor_.keywords->find(first);
  if (is_reserved(keyword)) return (this->*handlers[static_cast<std::size_t>(keyword)])(Value(first));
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
  return (this->*handlers[static_cast<std::size_t>(keyword)])(Value(word));
}

Interpreter::Flow Interpreter::start_value(const Value& source, const Value& value) {
  switch (value.type()) {
    case Type::block: return enter_block(value, Value());
    case Type::integer: return start_counted(Value(source), value.as_integer());
    case Type::set_word: {
      const bool leads_operand = !in_sequence() && source.is(Type::set_word) && !cursor_.at_sequence_end();
      state_.set_mark(Value(value));
      return leads_operand ? Flow::operand : Flow::matched;
    }
    case Type::get_word: state_.jump(Value(value)); return Flow::matched;
    case Type::paren:
      state_.evaluate(Value(value));
      notify("paren", true);
      return Flow::matched;
    default:
      if (!is_terminal(value.type())) throw_not_a_rule(source, value);
      return match_terminal(source, value);
  }
}

Interpreter::Flow Interpreter::match_terminal(const Value& source, const Value& terminal) {
  const bool matched = state_.match_terminal(terminal, exact_case_);
  if (!matched && state_.subject.text() != nullptr) check_terminal(source, terminal, state_.subject.binary());
  return tested(matched, Diagnosis::Kind::terminal, source);
}

// The terminal that the operand at the cursor stands for, if it is one. Loops and searches need no frame for those.
const Value* Interpreter::terminal_operand() {
  if (cursor_.at_end()) return nullptr;
  const Value& source = cursor_.peek();
  const Keyword keyword = cursor_.keywords->find(source);
  if (keyword == Keyword::skip && state_.subject.text() != nullptr) {
    if (anything_.is(Type::unset)) anything_ = Value::bitset(~CharSet());
    return &anything_;
  }
  if (is_reserved(keyword)) return nullptr;
  const Value& value = source.is(Type::word) ? state_.runtime.slot(source) : source;
  if (!is_terminal(value.type())) return nullptr;
  if (state_.subject.text() != nullptr) check_terminal(source, value, state_.subject.binary());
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
  state_.run_callback([&] {
    goes_on = tracer({event, matched, rules, state_.subject.mark(state_.position), frames_.size(), stack});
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

RuleMemo::Key Interpreter::memo_key(const Block& block, std::size_t index, std::size_t position,
                                    bool exact_case) const {
  const bool muted = diagnosis != nullptr && diagnosis->muted();
  return {&block, 4 * index + (exact_case ? 2U : 0U) + (muted ? 1U : 0U), position};
}

void Interpreter::check_depth(const Value& block, const Value& name) {
  if (state_.rule_depth < deepest_ && unnamed_ < max_depth()) return;
  const bool again = std::any_of(frames_.begin(), frames_.end(), [&](const Frame& frame) {
    return frame.rules.get() == &block.as_block() && frame.index == block.index() && frame.start == state_.position;
  });
  throw_rule_too_deep(name.is(Type::word) ? name : block, again && state_.outer_subjects().empty());
}

Interpreter::Flow Interpreter::enter_block(const Value& block, const Value& name) {
  const bool named = name.is(Type::word);
  if (named || unnamed_ >= deepest_) check_depth(block, name);
  if (named && --state_.memo.free_calls < 0 && !tracer) {
    const RuleMemo::Key key = memo_key(block.as_block(), block.index(), state_.position, exact_case_);
    if (const RuleMemo::Result* known = state_.memo.find(key, state_.epoch)) {
      if (known->end == no_match) return Flow::failed;
      const bool makes_node = state_.makes_nodes() && !name.has(Value::hidden);
      if (makes_node) state_.nodes.open(name.symbol(), state_.position);
      state_.nodes.add_copy(known->nodes);
      state_.position = known->end;
      if (makes_node) state_.nodes.close(state_.position);
      return Flow::matched;
    }
  }
  Frame& frame = frames_.emplace_back();
  frame.exact_case = exact_case_;
  frame.start = state_.position;
  frame.index = block.index();
  frame.effects = state_.effects;
  frame.rules = Ref<Block>(&block.as_block());
  frame.outer = std::exchange(cursor_.block, frame.rules.get());
  frame.outer_index = std::exchange(cursor_.index, frame.index);
  frame.outer_unnamed = std::exchange(unnamed_, named ? 0 : unnamed_ + 1);
  if (named) {
    frame.word = name;
    ++state_.rule_depth;
    if (state_.makes_nodes() && !name.has(Value::hidden)) state_.nodes.open(name.symbol(), state_.position);
    if (diagnosis != nullptr) diagnosis->enter_rule(name);
  }
  notify("push", true);
  return Flow::matched;
}

Interpreter::Flow Interpreter::resume_block(Frame& frame, bool matched) {
  if (!matched) {
    if (frame.option) return Flow::abandoned;
    if ((one_sequence_ && frames_.size() == 1) || !cursor_.seek_alternative()) return leave_block(false);
    state_.backtrack(frame.start);
    exact_case_ = frame.exact_case;
  }
  if (cursor_.at_sequence_end()) return leave_block(true);
  notify("fetch", true);
  return start_rule();
}

Interpreter::Flow Interpreter::leave_block(bool matched) {
  Frame& frame = frames_.back();
  if (!matched) state_.backtrack(frame.start);
  notify("pop", matched);
  if (frame.word.is(Type::word)) {
    if (state_.memo.free_calls < 0 && frame.effects == state_.effects && !broke_) {
      state_.memo.remember(memo_key(*frame.rules, frame.index, frame.start, frame.exact_case),
                           {matched ? state_.position : no_match, state_.epoch, state_.nodes.copy_from(frame.start)});
    }
    --state_.rule_depth;
    if (state_.makes_nodes() && !frame.word.has(Value::hidden)) state_.nodes.close(state_.position);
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
