// What the rules do to words: `copy`, `set` and marks.
#pragma once

#include "engine/code/captures.hpp"
#include "engine/state/input.hpp"
#include "engine/state/replay.hpp"

namespace parse {

// `start` is where the matched input began.
class Words {
 public:
  Words(Runtime& runtime, const Settings& settings, Input& input, Memos& memos, Replay* replay)
      : captures(runtime),
        runtime_(runtime),
        input_(input),
        memos_(memos),
        replay_(replay),
        has_fields_(settings.wants_fields()) {}

  void copy(const Value& word, std::size_t start) {
    copy_part(word, {std::min(start, input_.position), input_.position});
  }
  // For `no_extent`, the word gets none.
  void copy_part(const Value& word, Extent part);
  // The same as a view of the input up to `end`. False if there is nothing to view, as after an edit.
  [[gnu::always_inline]] bool capture(std::size_t number, std::size_t start, std::size_t end) {
    // Counted from the end, the untouched part of the text is where it was in the original.
    const std::size_t rest = input_.subject.text()->size() - start;
    if (start > end || !input_.edit_log.untouched_from(0, rest)) return false;
    const std::string_view original = input_.original();
    captures.note(number, {original.data() + original.size() - rest, end - start});
    memos_.note_change();
    return true;
  }
  void set(const Value& word, std::size_t start);
  void set_to(const Value& word, Value value) {
    if (Value* slot = slot_to_set(word)) *slot = std::move(value);
  }
  void set_mark(const Value& word);
  // Throws Error unless the word holds a position in the subject.
  Value mark_in(const Value& word) const;

  Captures captures;

 private:
  Value* slot_to_set(const Value& word);

  Runtime& runtime_;
  Input& input_;
  Memos& memos_;
  Replay* replay_;
  const bool has_fields_;
};

}  // namespace parse
