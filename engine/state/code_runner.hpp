// Runs the parens of the rules, as they stand or as closures.
#pragma once

#include <functional>

#include "engine/code/closure.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/state/input.hpp"
#include "engine/state/replay.hpp"

namespace parse {

class CodeRunner {
 public:
  CodeRunner(code::Frame frame, Input& input, Memos& memos, Replay* replay)
      : frame_(std::move(frame)), input_(input), memos_(memos), replay_(replay) {}

  Value evaluate(const Value& paren);
  Value evaluate(const code::CompiledParen& paren) {
    return is_quick(paren) ? quickly(paren, [&] { return paren.closure->value(frame_); }) : evaluate_fully(paren);
  }
  void run(const code::CompiledParen& paren) {
    is_quick(paren) ? quickly(paren, [&] { paren.closure->run(frame_); }) : static_cast<void>(evaluate_fully(paren));
  }
  bool holds(const Value& paren) { return steered(evaluate(paren).truthy()); }
  bool holds(const code::CompiledParen& paren) {
    return steered(is_quick(paren) ? quickly(paren, [&] { return paren.closure->holds(frame_); })
                                   : evaluate_fully(paren).truthy());
  }
  // Short cuts, as those of a closure: each gives the paren's result only if that can be had without effects. Text
  // lasts until more code runs.
  bool spell(const code::CompiledParen& paren, std::string_view& result) {
    frame_.spelling.clear();
    if (!has_short_cuts(paren) || !paren.closure->spell(frame_, frame_.spelling, false)) return false;
    result = frame_.spelling.view();
    return true;
  }
  bool integer(const code::CompiledParen& paren, std::int64_t& result) {
    return has_short_cuts(paren) && paren.closure->integer(frame_, result);
  }
  // For code that is not part of the rules.
  void run_callback(const std::function<void()>& callback);

  bool is_running() const { return is_running_; }
  // Whether the evaluator or a function has run since this was last asked. Closures alone change no rules.
  bool take_doubt() { return std::exchange(is_in_doubt_, false); }

  std::size_t rule_depth = 0;  // of named rules, when code runs

 private:
  // Such a paren cannot recurse or run other code, and so needs no account of depth.
  static bool is_quick(const code::CompiledParen& paren) { return paren.is_plain; }
  bool has_short_cuts(const code::CompiledParen& paren) const { return replay_ == nullptr && is_quick(paren); }

  class QuickScope {
   public:
    QuickScope(CodeRunner& runner, SourceLocation location)
        : runner_(runner), where_(runner.frame_.runtime.activity.where, location) {
      runner.is_running_ = true;
      runner.memos_.note_change();
    }
    ~QuickScope() { runner_.is_running_ = false; }
    QuickScope(const QuickScope&) = delete;
    QuickScope& operator=(const QuickScope&) = delete;

   private:
    CodeRunner& runner_;
    Override<SourceLocation> where_;
  };

  template <typename Code>
  auto quickly(const code::CompiledParen& paren, const Code& code) -> decltype(code()) {
    const QuickScope scope(*this, paren.location);
    try {
      if constexpr (std::is_void_v<decltype(code())>) {
        code();
        finish_paren();
      } else {
        auto result = code();
        finish_paren();
        return result;
      }
    } catch (Error& error) {
      error.locate(frame_.runtime.activity.where);
      throw;
    }
  }
  void finish_paren() {
    collect_cycles_if_due();
    if (input_.edit_log.edited()) input_.position = std::min(input_.position, input_.subject.limit());
    if (replay_ != nullptr) replay_->record_code(input_.subject, input_.original_offset(input_.position));
  }
  bool steered(bool outcome) {
    if (replay_ == nullptr) return outcome;
    if (replay_->is_playing()) return replay_->play_outcome();
    replay_->record_outcome(outcome);
    return outcome;
  }
  Value evaluate_fully(const code::CompiledParen& paren);
  template <typename Code>
  void run_nested(const Code& code);

  code::Frame frame_;
  Input& input_;
  Memos& memos_;
  Replay* replay_;
  bool is_running_ = false;
  bool is_in_doubt_ = false;
};

}  // namespace parse
