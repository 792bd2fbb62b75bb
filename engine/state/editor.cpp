#include "engine/state/editor.hpp"

#include "engine/rules/faults.hpp"
#include "engine/state/looking.hpp"
#include "engine/value/mold.hpp"

namespace parse {

// A replacement, worked out for the type of the input.
class Editor::Insertion {
 public:
  // Evaluating may edit the input, which then moves `start` too.
  Insertion(Editor& editor, const Replacement& replacement, std::size_t* start = nullptr)
      : bytes_(replacement.bytes.data(), replacement.bytes.size()) {
    ++editor.insertions_;
    if (replacement.source == nullptr || spell(editor, replacement)) return;
    const Override held(editor.held_start_, start);
    const Value value = resolve(editor, replacement);
    const Subject& subject = editor.input_.subject;
    Replay* const replay = editor.replay_;
    const bool plays = replay != nullptr && replay->is_playing();
    if (subject.text() == nullptr) {
      const std::span<const Value> values =
          is_any_list(value.type()) && !replacement.only ? value.items() : std::span(&value, 1);
      values_.assign(values.begin(), values.end());
    } else if (const auto played = plays ? replay->play_insertion(editor.insertions_) : std::nullopt) {
      bytes_ = *played;
    } else {
      formed_ = replacement.number != nullptr && !value.is(Type::binary) ? replacement.number->write(value)
                : subject.binary()                                       ? bytes_to_insert(value)
                                                                         : text_to_insert(value);
      bytes_ = formed_;
      if (replay != nullptr && !plays) replay->record_insertion(editor.insertions_, bytes_);
    }
  }
  Insertion(const Insertion&) = delete;
  Insertion& operator=(const Insertion&) = delete;
  ~Insertion() = default;

  std::string_view bytes() const { return bytes_; }
  const BudgetVector<Value>& values() const { return values_; }

 private:
  bool spell(Editor& editor, const Replacement& replacement) {
    return replacement.paren != nullptr && !editor.input_.subject.binary() &&
           editor.code_.spell(*replacement.paren, bytes_);
  }

  static Value resolve(Editor& editor, const Replacement& replacement) {
    if (replacement.paren != nullptr) return editor.code_.evaluate(*replacement.paren);
    Value source = *replacement.source;
    if (source.is(Type::paren)) return editor.code_.evaluate(source);
    if (!source.is(Type::word)) return source;
    Value held = editor.runtime_.slot(source);
    const bool plays = editor.replay_ != nullptr && editor.replay_->is_playing();
    if (held.is(Type::unset) && !plays) throw_unset_word(editor.runtime_, source, "no-value");
    return held;
  }

  std::string_view bytes_;
  std::string formed_;
  BudgetVector<Value> values_;
};

// Gives the position after the insertion.
std::size_t Editor::replace(std::size_t begin, std::size_t end, const Insertion& insertion) {
  const Subject& subject = input_.subject;
  Text* text = subject.text();
  const std::size_t inserted = text != nullptr ? insertion.bytes().size() : insertion.values().size();
  if (begin == end && inserted == 0) return begin;
  if (undoes_ && (text == nullptr || !input_.outer_subjects().empty())) {
    nested_edits_.push_back({subject.series(), begin, inserted, subject.slice(begin, end)});
  }
  if (text != nullptr) {
    if (inserted == end - begin && text->byte_at(begin) == insertion.bytes().front() &&
        text->range(begin, end) == insertion.bytes())
      ++idle_edits_;
    text->splice(begin, end - begin, insertion.bytes());
  } else {
    subject.series().as_block().splice(begin, end, insertion.values());
    memos_.note_change();
    ++memos_.edits;
  }
  return begin + inserted;
}

inline void Editor::defer(std::size_t start, const Replacement& replacement) {
  const Extent removed{start, input_.position};
  ++memos_.effects;
  if (replacement.source == nullptr) return deferred.add(input_.original(), removed, replacement.bytes);
  deferred.add(input_.original(), removed, Insertion(*this, replacement).bytes());
}

std::string_view Editor::modified(std::size_t end) {
  const std::string_view original = input_.original().substr(0, end);
  if (!has_edited()) return original;
  if (defers) return deferred.modified(original);
  Text& text = *input_.subject.text();
  const std::size_t rest = std::min(input_.original().size() - original.size(), text.size());
  return rest == 0 ? text.from(0) : text.range(0, text.size() - rest);
}

void Editor::change(std::size_t start, const Replacement& replacement) {
  if (defers) return defer(start, replacement);
  if (is_muted()) return;
  const Insertion insertion(*this, replacement, &start);
  const Override in_order(edits_in_order_, !jumped_);
  input_.position = replace(std::min(start, input_.position), input_.position, insertion);
}

std::size_t Editor::change_at_mark(const Value& mark, const Replacement& replacement) {
  if (is_muted()) return input_.position;
  const Insertion insertion(*this, replacement);
  const std::size_t marked = input_.subject.position_of(mark);
  note_jump();
  return replace(std::min(marked, input_.position), std::max(marked, input_.position), insertion);
}

void Editor::insert_at_mark(const Value& mark, const Replacement& replacement) {
  if (is_muted()) return;
  const Insertion insertion(*this, replacement);
  const std::size_t marked = input_.subject.position_of(mark);
  const std::size_t before = input_.position;
  const std::size_t inserted = replace(marked, marked, insertion) - marked;
  input_.position = marked <= before ? before + inserted : before;
}

bool Editor::drop(std::size_t beyond) {
  const Subject& subject = input_.subject;
  if (ends_words_ && !at_word_end(input_)) return false;
  std::size_t begin = input_.position;
  std::size_t end = subject.size() - beyond;
  if (!by_lines_) {
    const std::size_t size = subject.text()->from(begin).substr(0, end - begin).find('\n');
    if (size != std::string_view::npos) end = begin + size + 1;
    while (begin > 0 && subject.text()->byte_at(begin - 1) != '\n') --begin;
    if (begin == end) return false;
  }
  input_.position = std::min(end, subject.limit());
  if (is_muted()) return true;
  has_dropped_ = true;
  ++memos_.effects;
  if (by_lines_) return true;
  note_jump();
  input_.position = replace(begin, end, Insertion(*this, {}));
  return true;
}

void Editor::undo_attempt() {
  if (defers) return deferred.undo_attempt();
  has_dropped_ = false;
  const Override in_order(edits_in_order_, true);
  Subject& subject = input_.subject;
  if (subject.text() != nullptr) {
    input_.edit_log.undo_attempt(*subject.text());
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
  memos_.note_change();
}

// As in Red, a position keeps its index in characters across an edit before it.
void Editor::before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) {
  const Subject& subject = input_.subject;
  Text& text = *subject.text();
  if (input_.outer_subjects().empty()) input_.edit_log.record(text, offset, removed, inserted);
  memos_.note_change();
  ++memos_.edits;
  last_splice_ = {offset, offset + removed, inserted};
  memos_.stretches.edited(subject.limit() - std::min(subject.limit(), offset + removed));
  moved_.clear();
  if (edits_in_order_) return;
  const auto hold = [&](std::size_t& saved) {
    if (saved <= offset || saved > text.size()) return;
    if (!subject.binary()) saved = text.index_of(saved);
    moved_.push_back(&saved);
  };
  hold(input_.position);
  if (held_start_ != nullptr) hold(*held_start_);
  for (SavedPositions* saved = saved_positions; saved != nullptr; saved = saved->outer_positions)
    saved->visit_positions(hold);
}

void Editor::after_splice() {
  Subject& subject = input_.subject;
  Text& text = *subject.text();
  const auto [begin, end, size] = last_splice_;
  subject.keep_limit(begin, end - begin, size);
  for (std::size_t* saved : moved_)
    *saved = std::min(subject.binary() ? *saved : text.offset_of(*saved), subject.limit());
  if (!code_.is_running()) return;
  note_jump();
  if (replay_ != nullptr) replay_->record_splice(begin, end - begin, text.range(begin, begin + size));
}

}  // namespace parse
