// What both matchers share: a part for each kind of effect that rules have. A matcher adds only control flow and the
// tests of input. The methods here are those that span several parts.
#pragma once

#include "engine/rules/arguments.hpp"
#include "engine/scan/line_counter.hpp"
#include "engine/state/collector.hpp"
#include "engine/state/editor.hpp"
#include "engine/state/looking.hpp"
#include "engine/state/loop_watch.hpp"
#include "engine/state/node_log.hpp"
#include "engine/state/patterns.hpp"

namespace parse {

class MatchState {
 public:
  // `replay` records or plays what steers the rules, and may be null. All the arguments must outlive the state.
  MatchState(Runtime& owner, const Settings& settings, const Survey& survey, const Constants& values, Replay* replay)
      : runtime(owner),
        constants(values),
        logged(settings.logged()),
        input(settings, memos),
        words(owner, settings, input, memos, replay),
        code({owner, values, words.captures}, input, memos, replay),
        editor(owner, settings, input, memos, code, replay),
        collector(owner, settings, survey, input, memos, replay),
        nodes(logged),
        patterns(settings, input),
        replay_(replay) {}
  ~MatchState() { input.detach(); }
  MatchState(const MatchState&) = delete;
  MatchState& operator=(const MatchState&) = delete;

  void attach(Value series) { input.attach(std::move(series), editor); }
  void restart(std::string_view original, bool follows_line_end = false) {
    input.restart(original, follows_line_end);
    editor.deferred.start();
    memos.start(input.subject.size());
  }
  void begin_attempt(std::size_t start) {
    editor.begin_attempt();
    watch_.begin_attempt();
    begin_attempt_in_place(start);
  }
  // All that is needed for rules that leave their input as it is.
  void begin_attempt_in_place(std::size_t start) {
    input.position = start;
    words.captures.begin_attempt();
    editor.deferred.begin_attempt();
    collector.begin_attempt();
    if (logged != Nodes::none) nodes.clear();
  }

  void backtrack(std::size_t saved) {
    input.position = std::min(saved, input.subject.limit());
    if (logged != Nodes::none) nodes.backtrack(input.position);
  }
  // `count` is what the log had there.
  void backtrack(std::size_t saved, std::size_t count) {
    input.position = std::min(saved, input.subject.limit());
    if (logged != Nodes::none) nodes.backtrack(input.position, count);
    forget_number_from(input.position);
  }
  void jump(const Value& word) {
    watch_.note_jump(word, input.subject.size(), changes() + editor.real_edits());
    editor.note_jump();
    backtrack(input.subject.position_of(words.mark_in(word)));
  }
  void keep_copy(const Value& word, std::size_t start) {
    words.copy(word, start);
    if (!collector.is_idle()) collector.keep_value(runtime.slot(word), false, std::min(start, input.position));
  }

  // For `set`, `keep` and `change`, whose rule is a number if it has matched one and nothing more. It began at `start`,
  // when the count of effects was `effects`.
  void note_number(const NumberForm& form, std::size_t start) {
    last_number_ = {&form, {start, input.position}, ++memos.effects};
  }
  void forget_number_from(std::size_t position) {
    if (last_number_.extent.begin >= position) last_number_.noted_at = 0;
  }
  const NumberForm* number_since(std::size_t start, std::uint64_t effects) const {
    const auto& [form, extent, noted_at] = last_number_;
    const bool is_all = noted_at > effects && extent.begin == start && extent.end == input.position;
    return is_all && input.subject.binary() ? form : nullptr;
  }
  void set(const Value& word, std::size_t start, std::uint64_t effects);
  void keep(std::size_t start, KeepForm form, std::uint64_t effects);

  // After a pattern has matched and filled its groups. `set(number, extent)` sets the word of one, if it has any.
  template <typename Set>
  void take_groups(std::size_t count, const Set& set) {
    patterns.attempt_of_groups = words.captures.attempt();
    patterns.groups.swap(patterns.unsettled_groups);
    patterns.groups.resize(count);
    ++memos.effects;
    // Two groups may have one name.
    for (const bool took_part : {false, true}) {
      for (std::size_t number = 0; number < count; ++number) {
        if ((patterns.groups[number].begin != no_match) == took_part) set(number, patterns.groups[number]);
      }
    }
  }
  bool is_in(const LineRange& range);
  // It reaches beyond the window of `within`.
  bool drop_line();

  // The steps of `within`: its window is matched, and then its rule, up to where that ended. `leave_within` follows
  // either. If the rule `matched`, it moves to the end of the window.
  void begin_within();
  void narrow_to_window();
  void leave_within(bool matched);
  std::size_t open_withins() const { return withins_.size(); }
  bool is_narrowed() const {
    return std::ranges::any_of(withins_, [](const auto& outer) { return outer.has_value(); });
  }

  // See LoopWatch.
  void note_stall(const Value& keyword, const Value& rule) {
    watch_.note_stall(keyword, rule, input.position, changes() + editor.real_edits());
  }
  void note_pass(std::size_t start, std::size_t limit_at_start) {
    const std::size_t remaining = input.subject.limit() - input.position;
    if (input.position > start && remaining + start >= limit_at_start) watch_.note_growth(remaining, changes());
  }

  Runtime& runtime;
  const Constants& constants;
  const Nodes logged;

  Memos memos;
  Input input;
  Words words;
  CodeRunner code;
  Editor editor;
  Collector collector;
  NodeLog nodes;
  Patterns patterns;
  LineCounter lines;  // of the piece in which the subject lies, if there is one

 private:
  std::uint64_t changes() const { return runtime.changes + (replay_ != nullptr ? replay_->progress() : 0); }

  Replay* replay_;
  LoopWatch watch_;
  struct {
    const NumberForm* form = nullptr;
    Extent extent;
    std::uint64_t noted_at = 0;
  } last_number_;
  BudgetVector<std::optional<std::size_t>> withins_;  // what lay beyond the limit, once that has been narrowed
  std::optional<std::uint64_t> edits_when_counted_;
};

}  // namespace parse
