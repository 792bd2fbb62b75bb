// Remembers what was read of each custom form, by its place in a block.
#pragma once

#include <map>
#include <unordered_map>

#include "engine/value/value.hpp"

namespace parse {

struct ReadForm {
  Value syntax;
  Value inputs;
  Value state;
  std::size_t size = 0;  // in values, with the leading word
  Value rule;            // unset until the form is needed as a rule
};

class FormCache {
 public:
  // Null if the form at this index was never read, has changed since, or now has another syntax.
  const ReadForm* find(const Value& block, std::size_t index, const Value& syntax) const;
  void store(const Value& block, std::size_t index, ReadForm form);
  // Passes on the forms among the values that `copy` took from `block` at `first`.
  void share(const Value& block, std::size_t first, const Value& copy);
  // All that it knows as a list of values, and the way back.
  std::vector<Value> list() const;
  void restore(std::span<const Value> listed);

 private:
  struct Place {
    ReadForm form;
    BudgetVector<Value> source;  // the values that the parser saw, its last look-ahead included
  };
  struct Places {
    Value block;  // keeps its address from being used again
    std::map<std::size_t, Place> by_index;
  };

  void forget_unused_blocks();

  static constexpr std::size_t fewest_to_sweep = 256;

  std::unordered_map<const HeapObject*, Places> blocks_;
  std::size_t sweep_at_ = fewest_to_sweep;
};

}  // namespace parse
