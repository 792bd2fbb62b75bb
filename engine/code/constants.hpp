// A compiled program holds no Value, since counts of references are not atomic. It holds numbers instead, and each
// thread has its own list of the values that they stand for.
#pragma once

#include <cassert>
#include <vector>

#include "engine/value/value.hpp"

namespace parse {

enum class Constant : std::uint32_t { none = ~0U };

struct Constants {
  Constant add(Value value) {
    values.push_back(std::move(value));
    return static_cast<Constant>(values.size() - 1);
  }
  const Value& operator[](Constant constant) const {
    assert(static_cast<std::size_t>(constant) < values.size());
    return values[static_cast<std::size_t>(constant)];
  }
  std::vector<Constant> add_all(std::span<const Value> some) {
    std::vector<Constant> added;
    added.reserve(some.size());
    for (const Value& value : some) added.push_back(add(value));
    return added;
  }
  std::vector<Value> all_of(std::span<const Constant> some) const {
    std::vector<Value> found;
    found.reserve(some.size());
    for (const Constant constant : some) found.push_back((*this)[constant]);
    return found;
  }

  std::vector<Value> values;
};

}  // namespace parse
