// A mismatch is diagnosed by matching again, with the interpreter taking notes. Code must not run twice, so the first
// run records the little of it that steers the rules, and the second plays that back. Rules whose code steers nothing
// record nothing.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/eval/runtime.hpp"
#include "engine/state/subject.hpp"

namespace parse {

class Replay {
 public:
  // `words` are those that change and decide what the rules match. The first `changed_by_code` may change in parens.
  Replay(Runtime& runtime, std::vector<Value> words, std::size_t changed_by_code)
      : runtime_(runtime), words_(std::move(words)), changed_by_code_(changed_by_code) {}

  // At any other time it is recording.
  bool is_playing() const { return is_playing_; }
  // Called before a rule sets the word. While playing, only words that steer are set.
  bool lets_rule_set(const Value& word);

  void forget();
  void start_recording(const Subject& subject);
  // `offset` is where in the original input the code ran.
  void record_code(const Subject& subject, std::size_t offset);
  void record_outcome(bool outcome) { outcomes_.push_back(outcome); }
  // `number` counts the edits of the attempt, of which those with known bytes are not recorded.
  void record_insertion(std::size_t number, std::string_view bytes);
  void record_splice(std::size_t offset, std::size_t removed, std::string_view inserted);

  // Set if there was too much to record. The last code that ran is then the best guess at the place of a mismatch.
  std::optional<std::size_t> lost_at() const { return room_ > 0 ? std::nullopt : std::optional(last_offset_); }

  // The words get their values back when the playing stops.
  void start_playing(const Subject& subject);
  void stop_playing();
  void play_code(const Subject& subject);
  bool play_outcome() { return played_outcomes_ == outcomes_.size() || outcomes_[played_outcomes_++]; }
  std::optional<std::string_view> play_insertion(std::size_t number);
  std::size_t progress() const { return is_playing_ ? played_events_ + played_outcomes_ : 0; }

 private:
  struct Event {
    enum class Kind : std::uint8_t { value, mark, splice };
    Kind kind;
    std::size_t step;    // how many parens had run
    std::size_t target;  // the number of a word, or an offset
    std::size_t extent;  // the index of a mark, or the bytes removed
    Value value;
  };

  void record_word(std::size_t number, const Subject& subject);
  bool take_room(std::size_t bytes);
  void play_events(const Subject& subject);

  Runtime& runtime_;
  std::vector<Value> words_;
  bool is_playing_ = false;
  std::size_t changed_by_code_;
  std::vector<Value> seen_;   // what each word held when it was last recorded
  std::vector<bool> stale_;   // the rules have set it since
  std::vector<Value> saved_;  // during playing
  std::size_t step_ = 0;
  std::size_t room_ = 1;
  std::size_t last_offset_ = 0;
  BudgetVector<Event> events_;
  std::vector<bool> outcomes_;
  BudgetString insertions_;
  BudgetVector<std::pair<std::size_t, std::size_t>> insertion_ends_;  // by number
  std::size_t played_events_ = 0;
  std::size_t played_outcomes_ = 0;
  std::size_t played_insertions_ = 0;
};

}  // namespace parse
