// For each search or run in the rules, the last long stretch of input that it crossed. Started anywhere within that
// stretch, it would end at the same place, so a scan that retries it at every position stays linear.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace parse {

// Places are kept as distances from the limit, which edits before them do not change.
class StretchMemo {
 public:
  static constexpr std::size_t least_length = 32;

  void clear() { stretches_.clear(); }
  // An edit ends this far from the limit.
  void edited(std::size_t distance) {
    if (distance == 0) stretches_.clear();
    for (Stretch& stretch : stretches_) stretch.from = std::min(stretch.from, distance);
    for (auto outer = outer_.rbegin(); outer != outer_.rend(); ++outer) {
      // An edit that reaches the limit may go on beyond it.
      if (distance > 0) distance += outer->narrowed_by;
      for (Stretch& stretch : outer->stretches) stretch.from = std::min(stretch.from, distance);
    }
  }
  void forget(std::size_t site) {
    if (site < stretches_.size()) stretches_[site] = {};
    for (Outer& outer : outer_) {
      if (site < outer.stretches.size()) outer.stretches[site] = {};
    }
  }
  // While the limit is nearer, what is known is put aside.
  void narrow(std::size_t by) { outer_.push_back({std::exchange(stretches_, {}), by}); }
  void widen() {
    stretches_ = std::move(outer_.back().stretches);
    outer_.pop_back();
  }

  // The end of the stretch that holds the position, or else the position.
  std::size_t recall(std::size_t site, std::size_t position, std::size_t limit) const {
    if (site >= stretches_.size()) return position;
    const Stretch& known = stretches_[site];
    return limit - position <= known.from && limit - position > known.to ? limit - known.to : position;
  }
  void remember(std::size_t site, std::size_t from, std::size_t to, std::size_t limit) {
    if (to < from + least_length) return;
    if (site >= stretches_.size()) stretches_.resize(site + 1);
    stretches_[site] = {limit - from, limit - to};
  }

  // The native matcher numbers this many sites, and the interpreter those after them.
  std::size_t reserved_sites = 0;

 private:
  struct Stretch {
    std::size_t from = 0;
    std::size_t to = 0;
  };

  struct Outer {
    std::vector<Stretch> stretches;
    std::size_t narrowed_by;
  };

  std::vector<Stretch> stretches_;
  std::vector<Outer> outer_;
};

}  // namespace parse
