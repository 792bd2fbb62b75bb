// `remove`, `insert` and `change`, and what any edit does to the positions of a running match.
#pragma once

#include <functional>

#include "engine/state/code_runner.hpp"
#include "engine/state/deferred_edits.hpp"
#include "engine/state/words.hpp"
#include "engine/value/binary_number.hpp"

namespace parse {

// The positions that a running matcher may go back to.
class SavedPositions {
 public:
  virtual void visit_positions(const std::function<void(std::size_t&)>& visit) = 0;

  SavedPositions* outer_positions = nullptr;

 protected:
  ~SavedPositions() = default;
};

// What an edit puts in.
struct Replacement {
  const Value* source = nullptr;  // a value, a word or a paren, as it stands in the rules; null for known bytes
  const code::CompiledParen* paren = nullptr;  // if the source is one that was compiled
  std::string_view bytes = {};
  bool only = false;
  const NumberForm* number = nullptr;  // if it replaces one
};

class Editor final : public SpliceObserver {
 public:
  Editor(Runtime& runtime, const Settings& settings, Input& input, Memos& memos, CodeRunner& code, Replay* replay)
      : runtime_(runtime),
        input_(input),
        memos_(memos),
        code_(code),
        replay_(replay),
        undoes_(settings.scans()),
        by_lines_(settings.by_lines()),
        ends_words_(settings.ends_words) {}

  void begin_attempt() {
    beyond_limit_at_start_ = input_.subject.beyond_limit();
    jumped_ = has_dropped_ = false;
    insertions_ = 0;
    if (!undoes_) return;
    input_.edit_log.begin_attempt();
    nested_edits_.clear();
  }
  // Both are for scans.
  bool attempt_edited() const {
    return deferred.attempt_edited() || input_.edit_log.attempt_edited() || !nested_edits_.empty() || has_dropped_;
  }
  void undo_attempt();

  void change(std::size_t start, const Replacement& replacement);
  // Gives the position after the edit, which may lie before the current one.
  std::size_t change_at_mark(const Value& mark, const Replacement& replacement);
  void insert_at_mark(const Value& mark, const Replacement& replacement);
  // False if there is no line. A line that is the subject has no ending here, so whoever cut it out must leave it out.
  // The last `beyond` bytes are out of its reach.
  bool drop(std::size_t beyond);
  bool has_dropped() const { return has_dropped_; }
  bool drops_record() const { return has_dropped_ && by_lines_; }

  // After this, a saved position may lie after the current one.
  void note_jump() { jumped_ = true; }
  // How many edits put in something other than what was there.
  std::uint64_t real_edits() const { return memos_.edits - idle_edits_; }

  // The edits of the subject, and what has become of it.
  bool has_edited() const { return deferred.edited() || input_.edit_log.edited(); }
  std::span<const Edit> list() { return defers ? deferred.list() : input_.edit_log.list(); }
  // Of the part before `end` of the original, after which nothing is edited.
  std::string_view modified(std::size_t end);

  bool defers = false;  // see InputUse::edits_in_order
  DeferredEdits deferred;
  SavedPositions* saved_positions = nullptr;
  std::size_t muted = 0;  // in so many windows of `within`, where the rules make no edits

 private:
  class Insertion;

  // An edit of a block, or of a series inside one, for undoing it.
  struct NestedEdit {
    Value series;
    std::size_t begin;
    std::size_t inserted;
    Value removed;
  };

  // A muted edit still counts as an effect, so that nothing remembers its rule as one without any.
  bool is_muted() {
    if (muted > 0) ++memos_.effects;
    return muted > 0;
  }
  void defer(std::size_t start, const Replacement& replacement);
  void before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) override;
  void after_splice() override;
  std::size_t replace(std::size_t begin, std::size_t end, const Insertion& insertion);

  Runtime& runtime_;
  Input& input_;
  Memos& memos_;
  CodeRunner& code_;
  Replay* replay_;
  const bool undoes_;
  const bool by_lines_;
  const bool ends_words_;

  BudgetVector<NestedEdit> nested_edits_;
  std::size_t beyond_limit_at_start_ = 0;  // of the attempt
  bool jumped_ = false;
  bool has_dropped_ = false;
  bool edits_in_order_ = false;  // the splice under way is at or after every saved position
  std::size_t* held_start_ = nullptr;
  std::vector<std::size_t*> moved_;
  Edit last_splice_{};
  std::size_t insertions_ = 0;
  std::uint64_t idle_edits_ = 0;
};

}  // namespace parse
