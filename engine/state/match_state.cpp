// Input, code, words and extraction. Edits are in editing.cpp, and tests of the input in looking.cpp.
#include "engine/state/match_state.hpp"

#include "engine/rules/reach.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

// A pass that changes only words by `copy` or `set` settles within a few more.
constexpr std::size_t most_idle_passes = 8;
constexpr std::size_t most_idle_jumps = 1'000'000;

}  // namespace

MatchState::MatchState(Runtime& owner, const StateOptions& options)
    : runtime(owner),
      collector(owner, options.collector),
      edit_log(options.lists_edits, options.undoes_edits),
      options_(options) {}

MatchState::~MatchState() { detach(); }

void MatchState::attach(Value series) {
  detach();
  subject = Subject(std::move(series));
  if (subject.text() != nullptr) subject.text()->push_observer(*this);
}

// A block is watched only when it has a limit, as each edit is told to every match under way on that block.
void MatchState::limit_input(std::size_t limit) {
  subject.limit_to(limit);
  if (subject.text() == nullptr && !std::exchange(watches_block_, true))
    subject.series().as_block().push_observer(block_limit_);
}

void MatchState::detach() {
  while (!outer_.empty()) leave();
  if (subject.text() != nullptr) subject.text()->pop_observer();
  if (std::exchange(watches_block_, false)) subject.series().as_block().pop_observer();
  subject = Subject();
}

void MatchState::enter(Value series) {
  outer_.emplace_back(std::move(subject), position);
  subject = Subject(std::move(series));
  position = subject.position_of(subject.series());
  if (subject.text() != nullptr) subject.text()->push_observer(*this);
  stretches.clear();
  ++epoch;
}

void MatchState::leave() {
  if (subject.text() != nullptr) subject.text()->pop_observer();
  std::tie(subject, position) = std::move(outer_.back());
  outer_.pop_back();
  position = std::min(position, subject.limit());
  stretches.clear();
  ++epoch;
}

template <typename Code>
void MatchState::run_code(const Code& code) {
  struct Scope {
    MatchState& state;
    std::size_t& depth = current_depth();
    std::size_t outer_depth = std::exchange(depth, depth + state.rule_depth);
    ~Scope() {
      depth = outer_depth;
      state.in_code_ = false;
    }
  } const scope{*this};
  in_code_ = true;
  note_change();
  code();
  position = std::min(position, subject.limit());
}

void MatchState::run_callback(const std::function<void()>& callback) { run_code(callback); }

Value MatchState::evaluate(const Value& paren) {
  // The native matcher leaves constants out, so a replay must not count them.
  if (recording != nullptr || playing != nullptr) {
    if (std::optional<Value> constant = constant_result(runtime, paren)) return *std::move(constant);
  }
  Value result;
  if (playing != nullptr) {
    note_change();
    playing->play_code(subject);
    return result;
  }
  run_code([&] { result = runtime.evaluate(paren); });
  if (recording != nullptr) recording->record_code(subject, original_offset(position));
  return result;
}

bool MatchState::condition(const Value& paren) {
  const bool outcome = evaluate(paren).truthy();
  if (recording != nullptr) recording->record_outcome(outcome);
  return playing != nullptr ? playing->play_outcome() : outcome;
}

std::uint64_t MatchState::changes() const {
  return runtime.changes + edits - idle_edits_ + (playing != nullptr ? playing->progress() : 0);
}

void MatchState::note_stall(const Value& keyword, const Value& rule) {
  const std::pair now(position, changes());
  stalls_ = now == std::exchange(last_stall_, now) ? stalls_ + 1 : 0;
  if (stalls_ == most_idle_passes) throw_endless_loop(keyword, rule);
}

// Null where a replay has no use for the word.
Value* MatchState::slot_to_set(const Value& word) {
  if (playing != nullptr && !playing->steers_by(word)) return nullptr;
  if (recording != nullptr) recording->note_set_by_rule(word);
  if (options_.lists_set_words && !was_set(word)) set_words_.emplace_back(word);
  note_change();
  return &runtime.slot(word);
}

bool MatchState::was_set(const Value& word) const {
  return std::find(set_words_.begin(), set_words_.end(), WordKey(word)) != set_words_.end();
}

void MatchState::set_mark(const Value& word) {
  Value* slot = slot_to_set(word);
  if (slot == nullptr) return;
  Value mark = subject.mark(position);
  if (is_mark_in(*slot, mark) && slot->index() == mark.index()) return;
  *slot = std::move(mark);
  ++runtime.changes;
}

Value MatchState::mark_in(const Value& word) {
  const Value& held = runtime.slot(word);
  if (!is_mark_in(held, subject.series())) throw_foreign_mark(word);
  return held;
}

void MatchState::jump(const Value& word) {
  // Rules that get anywhere jump a few times for each position, unless something changes.
  idle_jumps_ = std::exchange(changes_at_jump_, changes()) == changes() ? idle_jumps_ + 1 : 0;
  if (idle_jumps_ > most_idle_jumps + 64 * subject.size()) throw_endless_jumps(word);
  jumped_ = true;
  backtrack(subject.position_of(mark_in(word)));
}

void MatchState::copy(const Value& word, std::size_t start) {
  Value* slot = slot_to_set(word);
  if (slot == nullptr) return;
  start = std::min(start, position);
  // The last copy's buffer serves again if nothing else holds it.
  if (subject.text() != nullptr && slot->is(subject.series().type()) && !slot->text().shared()) {
    slot->text().assign_part(*subject.text(), start, position);
    slot->set_index(0);
  } else {
    *slot = subject.slice(start, position);
  }
}

void MatchState::set(const Value& word, std::size_t start) {
  if (Value* slot = slot_to_set(word)) *slot = start < position ? subject.element(start) : Value::none();
}

void MatchState::open_collect(const CollectHead& head) {
  begin_keeping(position);
  collector.open(head, subject);
  if (collector.fills_word()) note_change();
  if (!collector.is_idle()) ++effects;
}

void MatchState::close_collect() {
  if (collector.fills_word()) note_change();
  collector.close();
}

void MatchState::keep(std::size_t start, KeepForm form) {
  if (collector.is_idle()) return;
  ++effects;
  start = std::min(start, position);
  begin_keeping(start);
  collector.keep_matched(subject, start, position, form);
}

void MatchState::keep_copy(const Value& word, std::size_t start) {
  copy(word, start);
  if (collector.is_idle()) return;
  begin_keeping(std::min(start, position));
  collector.keep_value(runtime.slot(word), false);
}

void MatchState::keep_constant(const Value& value) {
  if (!collector.is_idle()) ++effects;
  begin_keeping(position);
  collector.keep_constant(value);
}

void MatchState::keep_result(const Value& paren, bool pick) {
  const Value result = evaluate(paren);
  if (!collector.is_idle()) ++effects;
  begin_keeping(position);
  collector.keep_value(result, pick);
}

}  // namespace parse
