#include "engine/state/words.hpp"

#include "engine/rules/cursor.hpp"

namespace parse {

// Null where a replay has no use for the word.
Value* Words::slot_to_set(const Value& word) {
  if (replay_ != nullptr && !replay_->lets_rule_set(word)) return nullptr;
  if (const auto number = has_fields_ ? captures.number_of(word) : std::nullopt) captures.note_value(*number);
  memos_.note_change();
  return &runtime_.slot(word);
}

void Words::copy_part(const Value& word, Extent part) {
  Value* slot = slot_to_set(word);
  if (slot == nullptr) return;
  const Subject& subject = input_.subject;
  if (part.begin == no_match) {
    *slot = Value::none();
  } else if (subject.text() != nullptr && slot->is(subject.series().type()) && !slot->text().shared()) {
    // The last copy's buffer serves again, since nothing else holds it.
    slot->text().assign_part(*subject.text(), part.begin, part.end);
    slot->set_index(0);
  } else {
    *slot = subject.slice(part.begin, part.end);
  }
}

void Words::set(const Value& word, std::size_t start) {
  if (Value* slot = slot_to_set(word)) *slot = start < input_.position ? input_.subject.element(start) : Value::none();
}

void Words::set_mark(const Value& word) {
  Value* slot = slot_to_set(word);
  if (slot == nullptr) return;
  Value mark = input_.subject.mark(input_.position);
  if (is_mark_in(*slot, mark) && slot->index() == mark.index()) return;
  *slot = std::move(mark);
  ++runtime_.changes;
}

Value Words::mark_in(const Value& word) const {
  const Value& held = runtime_.slot(word);
  if (!is_mark_in(held, input_.subject.series())) throw_foreign_mark(word);
  return held;
}

}  // namespace parse
