// How values reach another thread. Counts of references are not atomic, and even reading a value may change one, so no
// two threads ever hold the same object. One thread freezes a deep copy, and each other thread thaws its own from that.
#pragma once

#include <mutex>

#include "engine/eval/runtime.hpp"

namespace parse {

// Any thread may use or destroy it. Copies keep the shape of the original: what was shared or cyclic still is. Custom
// syntax loses its implementation.
class FrozenValues {
 public:
  explicit FrozenValues(std::span<const Value> values);
  ~FrozenValues();
  FrozenValues(const FrozenValues&) = delete;
  FrozenValues& operator=(const FrozenValues&) = delete;

  std::vector<Value> thaw() const;

 private:
  std::vector<Ref<Container>> containers_;
  std::vector<Value> values_;
  mutable std::mutex mutex_;
};

// The words of a runtime, with further values that may refer to them.
class Snapshot {
 public:
  // No code may be running.
  Snapshot(Runtime& runtime, std::span<const Value> others);

  // Gives the other values. The runtime is new; it gets no `print`, `warn` or files.
  std::vector<Value> restore(Runtime& runtime) const;

 private:
  std::vector<Symbol> globals_;
  std::vector<Symbol> predefined_;
  std::size_t form_values_ = 0;
  std::vector<std::function<Runtime::Provider()>> provider_makers_;
  std::vector<std::string> arguments_;
  std::string refusal_;
  std::optional<FrozenValues> values_;
};

}  // namespace parse
