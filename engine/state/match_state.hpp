// What both matchers share: the input, the position, and the meaning of every rule that has an effect or looks back.
// A matcher adds only control flow and the tests of input.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/rules/word_key.hpp"
#include "engine/state/collector.hpp"
#include "engine/state/edit_log.hpp"
#include "engine/state/loop_memo.hpp"
#include "engine/state/node_log.hpp"
#include "engine/state/replay.hpp"
#include "engine/state/rule_memo.hpp"
#include "engine/state/stretch_memo.hpp"
#include "engine/state/subject.hpp"

namespace parse {

struct StateOptions {
  CollectorOptions collector;
  bool makes_nodes = false;
  bool lists_edits = false;
  bool undoes_edits = false;
  bool looks_at_original = false;  // `behind` and its kin ignore what edits did
  bool lists_set_words = false;
};

// The positions that a running matcher may go back to.
class SavedPositions {
 public:
  virtual void visit_positions(const std::function<void(std::size_t&)>& visit) = 0;

  SavedPositions* outer_positions = nullptr;

 protected:
  ~SavedPositions() = default;
};

class MatchState final : private SpliceObserver {
 public:
  MatchState(Runtime& owner, const StateOptions& options);
  ~MatchState();
  MatchState(const MatchState&) = delete;
  MatchState& operator=(const MatchState&) = delete;

  // Input. `restart` is for when the subject's text has been given other bytes.
  void attach(Value series);
  void limit_input(std::size_t limit);
  void detach();
  void restart(std::string_view original, bool follows_line_end = false) {
    original_ = original;
    follows_line_end_ = follows_line_end;
    edit_log.start(subject.size());
    stretches.clear();
    memo.start(subject.size());
    loop_memo.clear();
  }
  void begin_attempt(std::size_t start) {
    position = start;
    beyond_limit_at_start_ = subject.beyond_limit();
    jumped_ = edits_in_order_ = false;
    held_start_ = nullptr;
    stalls_ = idle_jumps_ = insertions_ = 0;
    collector.begin_attempt();
    edit_log.begin_attempt();
    if (options_.makes_nodes) nodes.clear();
    set_words_.clear();
    nested_edits_.clear();
  }
  bool attempt_edited() const { return edit_log.attempt_edited() || !nested_edits_.empty(); }
  void undo_attempt();
  void enter(Value series);
  void leave();
  std::span<const std::pair<Subject, std::size_t>> outer_subjects() const { return outer_; }
  std::size_t original_offset(std::size_t offset) const {
    return edit_log.edited() ? edit_log.original_offset(offset, subject.size()) : offset;
  }
  bool makes_nodes() const { return options_.makes_nodes; }
  void backtrack(std::size_t saved) {
    position = std::min(saved, subject.limit());
    if (options_.makes_nodes) nodes.backtrack(position);
  }

  // Code
  Value evaluate(const Value& paren);
  bool condition(const Value& paren);
  // For code that is not part of the rules.
  void run_callback(const std::function<void()>& callback);
  // After a pass of `while` that consumed nothing. Throws Error once that can never end.
  void note_stall(const Value& keyword, const Value& rule);

  // Words. `start` is where the matched input began.
  void set_mark(const Value& word);
  void jump(const Value& word);
  void copy(const Value& word, std::size_t start);
  void set(const Value& word, std::size_t start);
  bool was_set(const Value& word) const;

  // Extraction
  void open_collect(const CollectHead& head);
  void close_collect();
  void keep(std::size_t start, KeepForm form);
  void keep_copy(const Value& word, std::size_t start);
  void keep_constant(const Value& value);
  void keep_result(const Value& paren, bool pick);

  // Modification. A replacement is a value, a word or a paren, as it stands in the rules.
  struct Replacement {
    const Value* source = nullptr;  // null for known bytes, or for nothing
    std::string_view bytes;
    bool only = false;
  };
  void change(std::size_t start, const Replacement& replacement);
  void change_at_mark(const Value& word, const Replacement& replacement);
  void insert_at_mark(const Value& word, const Replacement& replacement);

  // Tests
  bool match_terminal(const Value& terminal, bool exact_case);
  bool behind(const Value& terminal, bool exact_case);
  bool at_line_start();
  bool at_line_end();
  bool at_boundary();

  Runtime& runtime;
  Subject subject;
  std::size_t position = 0;
  std::size_t rule_depth = 0;  // of named rules, when code runs
  SavedPositions* saved_positions = nullptr;

  // Results that depend on no word or text hold while `epoch` stands still. `effects` also counts what is kept.
  std::uint64_t epoch = 0;
  std::uint64_t effects = 0;
  std::uint64_t edits = 0;

  Collector collector;
  EditLog edit_log;
  NodeLog nodes;
  RuleMemo memo;
  LoopMemo loop_memo;
  StretchMemo stretches;
  Replay* recording = nullptr;
  Replay* playing = nullptr;

 private:
  class Insertion;

  // An edit of a block, or of a series inside one, for undoing it.
  struct NestedEdit {
    Value series;
    std::size_t begin;
    std::size_t inserted;
    Value removed;
  };

  // Keeps the limit of block input in place, also while `into` has another series as the subject.
  class BlockLimit final : public SpliceObserver {
   public:
    explicit BlockLimit(MatchState& state) : state_(state) {}
    void before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) override;
    void after_splice() override;

   private:
    MatchState& state_;
  };

  void before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) override;
  void after_splice() override;
  void note_change() {
    ++epoch;
    ++effects;
  }
  void begin_keeping(std::size_t start) {
    collector.set_offset(outer_.empty() ? original_offset(start) : outer_.front().second);
  }
  Value* slot_to_set(const Value& word);
  std::uint64_t changes() const;
  Value mark_in(const Value& word);
  std::size_t replace(std::size_t begin, std::size_t end, const Insertion& insertion);
  std::string_view text_before(std::size_t most_bytes);
  bool follows_word_character();  // be it across combining marks
  template <typename Code>
  void run_code(const Code& code);

  StateOptions options_;
  std::vector<std::pair<Subject, std::size_t>> outer_;
  BlockLimit block_limit_{*this};
  bool watches_block_ = false;
  std::string_view original_;
  bool follows_line_end_ = false;
  std::vector<WordKey> set_words_;
  BudgetVector<NestedEdit> nested_edits_;
  std::size_t beyond_limit_at_start_ = 0;  // of the attempt

  bool in_code_ = false;
  bool jumped_ = false;          // a saved position may lie after the current one
  bool edits_in_order_ = false;  // the splice under way is at or after every saved position
  std::size_t* held_start_ = nullptr;
  std::vector<std::size_t*> moved_;
  Edit last_splice_{};
  std::size_t insertions_ = 0;

  std::uint64_t idle_edits_ = 0;  // that put in what was there
  std::size_t idle_jumps_ = 0;
  std::uint64_t changes_at_jump_ = 0;
  std::size_t stalls_ = 0;
  std::pair<std::size_t, std::uint64_t> last_stall_;
};

}  // namespace parse
