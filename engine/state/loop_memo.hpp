// Where long loops without side effects ended. A loop that is retried a little further on soon reaches the end of a
// pass that the earlier run also had, and from there must end at the same place. One such checkpoint is kept for each
// window of the input. Like PackratMemo, it is used only once the free calls are spent.
#pragma once

#include <unordered_map>

#include "engine/state/packrat_memo.hpp"

namespace parse {

class LoopMemo {
 public:
  // The loop, with the position at which this run of it began.
  using Run = PackratMemo::Key;

  void clear() {
    passed_.clear();
    if (!ends_.empty()) ends_ = decltype(ends_)();
  }

  // After a pass from `start` to `position`. Gives the end of the loop if that is known, and else the position.
  std::size_t after_pass(const Run& run, std::size_t start, std::size_t position, std::uint64_t epoch,
                         std::uint64_t effects) {
    if (start / window == position / window) return position;
    const auto known = ends_.find({run.rule, run.variant, position, run.beyond_limit});
    if (known != ends_.end() && known->second.epoch == epoch) return known->second.position;
    passed_.push_back({run, {position, epoch, effects}});
    return position;
  }

  // Only checkpoints with no effect after them are kept. `end` is `no_match` to keep none.
  void finish(const Run& run, std::size_t end, std::uint64_t effects) {
    for (; !passed_.empty() && passed_.back().first == run; passed_.pop_back()) {
      const Place& checkpoint = passed_.back().second;
      if (end != no_match && checkpoint.effects == effects)
        ends_.insert_or_assign({run.rule, run.variant, checkpoint.position, run.beyond_limit},
                               Place{end, checkpoint.epoch, effects});
    }
  }

 private:
  static constexpr std::size_t window = 64;

  struct Place {
    std::size_t position;
    std::uint64_t epoch;
    std::uint64_t effects;
  };

  BudgetVector<std::pair<Run, Place>> passed_;
  std::unordered_map<Run, Place, Run::Hash, std::equal_to<>, BudgetAllocator<std::pair<const Run, Place>>> ends_;
};

}  // namespace parse
