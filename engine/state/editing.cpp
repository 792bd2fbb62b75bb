// `remove`, `insert` and `change`, and what any edit does to the positions of a running match.
#include "engine/state/match_state.hpp"
#include "engine/value/mold.hpp"

namespace parse {

// A replacement, worked out for the type of the input.
class MatchState::Insertion {
 public:
  // Evaluating may edit the input, which then moves `start` too.
  Insertion(MatchState& state, const Replacement& replacement, std::size_t* start = nullptr)
      : bytes_(replacement.bytes) {
    ++state.insertions_;
    if (replacement.source == nullptr) return;
    state.held_start_ = start;
    const Value value = resolve(state, Value(*replacement.source));
    state.held_start_ = nullptr;
    if (state.subject.text() == nullptr) {
      const std::span<const Value> values =
          is_any_list(value.type()) && !replacement.only ? value.items() : std::span(&value, 1);
      values_.assign(values.begin(), values.end());
    } else if (const auto played =
                   state.playing != nullptr ? state.playing->play_insertion(state.insertions_) : std::nullopt) {
      bytes_ = *played;
    } else {
      formed_ = state.subject.binary() ? bytes_to_insert(value) : text_to_insert(value);
      bytes_ = formed_;
      if (state.recording != nullptr) state.recording->record_insertion(state.insertions_, bytes_);
    }
  }
  Insertion(const Insertion&) = delete;
  Insertion& operator=(const Insertion&) = delete;
  ~Insertion() = default;

  std::string_view bytes() const { return bytes_; }
  const BudgetVector<Value>& values() const { return values_; }

 private:
  static Value resolve(MatchState& state, const Value& source) {
    if (source.is(Type::paren)) return state.evaluate(source);
    if (!source.is(Type::word)) return source;
    Value held = state.runtime.slot(source);
    if (held.is(Type::unset) && state.playing == nullptr) throw_unset_word(state.runtime, source, "no-value");
    return held;
  }

  std::string_view bytes_;
  std::string formed_;
  BudgetVector<Value> values_;
};

// Gives the position after the insertion.
std::size_t MatchState::replace(std::size_t begin, std::size_t end, const Insertion& insertion) {
  Text* text = subject.text();
  const std::size_t inserted = text != nullptr ? insertion.bytes().size() : insertion.values().size();
  if (begin == end && inserted == 0) return begin;
  if (options_.undoes_edits && (text == nullptr || !outer_.empty())) {
    nested_edits_.push_back({subject.series(), begin, inserted, subject.slice(begin, end)});
  }
  if (text != nullptr) {
    if (inserted == end - begin && text->range(begin, end) == insertion.bytes()) ++idle_edits_;
    text->splice(begin, end - begin, insertion.bytes());
  } else {
    subject.series().as_block().splice(begin, end, insertion.values());
    note_change();
    ++edits;
  }
  return begin + inserted;
}

void MatchState::change(std::size_t start, const Replacement& replacement) {
  const Insertion insertion(*this, replacement, &start);
  edits_in_order_ = !jumped_;
  position = replace(std::min(start, position), position, insertion);
  edits_in_order_ = false;
}

void MatchState::change_at_mark(const Value& word, const Replacement& replacement) {
  const Value mark = mark_in(word);
  const Insertion insertion(*this, replacement);
  const std::size_t marked = subject.position_of(mark);
  jumped_ = true;
  backtrack(replace(std::min(marked, position), std::max(marked, position), insertion));
}

void MatchState::insert_at_mark(const Value& word, const Replacement& replacement) {
  const Value mark = mark_in(word);
  const Insertion insertion(*this, replacement);
  const std::size_t marked = subject.position_of(mark);
  const std::size_t before = position;
  const std::size_t inserted = replace(marked, marked, insertion) - marked;
  position = marked <= before ? before + inserted : before;
}

void MatchState::undo_attempt() {
  edits_in_order_ = true;
  if (subject.text() != nullptr) {
    edit_log.undo_attempt(*subject.text());
    subject.limit_to(subject.size() - beyond_limit_at_start_);
  }
  for (; !nested_edits_.empty(); nested_edits_.pop_back()) {
    const auto& [series, begin, inserted, removed] = nested_edits_.back();
    // Code may have cut the series short since.
    if (begin + inserted > Subject(series).size()) continue;
    if (has_text(series.type())) {
      series.text().splice(begin, inserted, removed.bytes());
    } else {
      series.as_block().splice(begin, begin + inserted, removed.items());
    }
  }
  note_change();
  edits_in_order_ = false;
}

// As in Red, a position keeps its index in characters across an edit before it.
void MatchState::before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) {
  Text& text = *subject.text();
  if (outer_.empty()) edit_log.record(text, offset, removed, inserted);
  note_change();
  ++edits;
  last_splice_ = {offset, offset + removed, inserted};
  stretches.edited(subject.limit() - std::min(subject.limit(), offset + removed));
  moved_.clear();
  if (edits_in_order_) return;
  const auto hold = [&](std::size_t& saved) {
    if (saved <= offset || saved > text.size()) return;
    if (!subject.binary()) saved = text.index_of(saved);
    moved_.push_back(&saved);
  };
  hold(position);
  if (held_start_ != nullptr) hold(*held_start_);
  for (SavedPositions* saved = saved_positions; saved != nullptr; saved = saved->outer_positions)
    saved->visit_positions(hold);
}

void MatchState::after_splice() {
  Text& text = *subject.text();
  const auto [begin, end, size] = last_splice_;
  subject.keep_limit(begin, end - begin, size);
  for (std::size_t* saved : moved_)
    *saved = std::min(subject.binary() ? *saved : text.offset_of(*saved), subject.limit());
  if (!in_code_) return;
  jumped_ = true;
  if (recording == nullptr) return;
  recording->record_splice(begin, end - begin, text.range(begin, begin + size));
}

void MatchState::BlockLimit::before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) {
  state_.last_splice_ = {offset, offset + removed, inserted};
}

void MatchState::BlockLimit::after_splice() {
  Subject& input = state_.outer_.empty() ? state_.subject : state_.outer_.front().first;
  const auto [begin, end, size] = state_.last_splice_;
  input.keep_limit(begin, end - begin, size);
}

}  // namespace parse
