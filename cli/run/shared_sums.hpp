// The words that rules only add to, as in `n: n + 1`, while threads share a run. A job that has the turn works on the
// true sums. One that comes early starts from 0, and in its turn its result is added, if that is sure to give what
// adding line by line would. Otherwise it runs again.
#pragma once

#include <vector>

#include "engine/eval/runtime.hpp"

namespace parse::cli {

class SharedSums {
 public:
  // What one job has added. A sum is a scalar, so any thread may hold it.
  struct Part {
    std::vector<Value> sums;
    std::uint64_t widest = 0;  // see Runtime::widest_sum
  };

  SharedSums() = default;
  SharedSums(Runtime& runtime, std::vector<Symbol> words) : words_(std::move(words)) { take_from(runtime); }

  bool empty() const { return words_.empty(); }

  // For any thread
  void begin_part(Runtime& runtime) const;
  Part end_part(Runtime& runtime) const { return {values_in(runtime), runtime.widest_sum}; }

  // For the one that has the turn
  bool can_add(const Part& part) const;
  void add(const Part& part);
  void put_into(Runtime& runtime) const;
  void take_from(Runtime& runtime) { sums_ = values_in(runtime); }

 private:
  std::vector<Value> values_in(Runtime& runtime) const;

  std::vector<Symbol> words_;
  std::vector<Value> sums_;
};

}  // namespace parse::cli
