// Results of rules that have no side effects. Remembering costs more than most rules do, so it starts only once rules
// have been called more often than one pass over the input would explain.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "engine/state/node_log.hpp"
#include "engine/value/utf8.hpp"

namespace parse {

class PackratMemo {
 public:
  struct Key {
    const void* rule;
    std::size_t variant;
    std::size_t position;
    std::size_t beyond_limit;  // which `within` changes
    bool operator==(const Key&) const = default;

    struct Hash {
      std::size_t operator()(const Key& key) const {
        return std::hash<const void*>()(key.rule) * 31 + key.variant * 7919 + key.beyond_limit * 104'729 + key.position;
      }
    };
  };
  struct Result {
    std::size_t end;      // `no_match` for a failure
    std::uint64_t epoch;  // the result holds while nothing that it could depend on has changed
    BudgetVector<TreeNode> nodes;
  };

  void start(std::size_t input_size) {
    if (!results_.empty()) results_ = decltype(results_)();
    free_calls = free_calls_for(input_size);
  }
  static std::int64_t free_calls_for(std::size_t input_size) {
    return static_cast<std::int64_t>(2 * input_size) + 1024;
  }

  const Result* find(const Key& key, std::uint64_t epoch) const {
    const auto found = results_.find(key);
    return found != results_.end() && found->second.epoch == epoch ? &found->second : nullptr;
  }
  void remember(const Key& key, Result result) {
    // Retries are near each other, so forgetting all at times loses little.
    if (results_.size() == most_results) results_.clear();
    results_.insert_or_assign(key, std::move(result));
  }

  // Counts down with each call, and each pass of a loop. Results are remembered while it is negative.
  std::int64_t free_calls = 0;

 private:
  static constexpr std::size_t most_results = std::size_t{1} << 18U;

  std::unordered_map<Key, Result, Key::Hash> results_;
};

}  // namespace parse
