// Stops loops that can never end. Each method throws Error once that is certain. `changes` rises whenever something
// happens that could make the next pass go differently.
#pragma once

#include "engine/rules/faults.hpp"

namespace parse {

class LoopWatch {
 public:
  void begin_attempt() { stalls_ = idle_jumps_ = growths_ = 0; }

  // After a pass of `while` that consumed nothing.
  void note_stall(const Value& keyword, const Value& rule, std::size_t position, std::uint64_t changes) {
    const std::pair now(position, changes);
    stalls_ = now == std::exchange(last_stall_, now) ? stalls_ + 1 : 0;
    if (stalls_ == most_stalls) throw_endless_loop(keyword, rule);
  }

  // Rules that get anywhere jump a few times for each position, unless something changes.
  void note_jump(const Value& word, std::size_t input_size, std::uint64_t changes) {
    idle_jumps_ = std::exchange(changes_at_jump_, changes) == changes ? idle_jumps_ + 1 : 0;
    if (idle_jumps_ > most_idle_steps + 64 * input_size) throw_endless_jumps(word);
  }

  // After a pass of a loop without a limit that moved on, but left no less of the input to match. Here `changes` does
  // not count edits.
  void note_growth(std::size_t remaining, std::uint64_t changes) {
    const bool is_idle = remaining >= last_growth_.first && changes == last_growth_.second;
    last_growth_ = {remaining, changes};
    growths_ = is_idle ? growths_ + 1 : 0;
    if (growths_ == most_idle_steps) throw_endless_insertion();
  }

 private:
  // A pass that changes only words by `copy` or `set` settles within a few more.
  static constexpr std::size_t most_stalls = 8;
  static constexpr std::size_t most_idle_steps = 1'000'000;

  std::size_t stalls_ = 0;
  std::size_t idle_jumps_ = 0;
  std::size_t growths_ = 0;
  std::pair<std::size_t, std::uint64_t> last_stall_;
  std::pair<std::size_t, std::uint64_t> last_growth_;
  std::uint64_t changes_at_jump_ = 0;
};

}  // namespace parse
