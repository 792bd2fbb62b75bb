// How a running match hears of edits to its input.
#pragma once

#include <cstddef>
#include <utility>

namespace parse {

// Told of each splice, whoever makes it. Observers form a stack, as `parse` calls nest.
class SpliceObserver {
 public:
  virtual void before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) = 0;
  virtual void after_splice() {}

  SpliceObserver* outer_observer = nullptr;

 protected:
  ~SpliceObserver() = default;
};

class Observable {
 public:
  void push_observer(SpliceObserver& observer) { observer.outer_observer = std::exchange(observer_, &observer); }
  void pop_observer() { observer_ = observer_->outer_observer; }
  bool is_observed() const { return observer_ != nullptr; }

 protected:
  void announce_splice(std::size_t offset, std::size_t removed, std::size_t inserted) const {
    for (SpliceObserver* observer = observer_; observer != nullptr; observer = observer->outer_observer)
      observer->before_splice(offset, removed, inserted);
  }
  void confirm_splice() const {
    for (SpliceObserver* observer = observer_; observer != nullptr; observer = observer->outer_observer)
      observer->after_splice();
  }

 private:
  SpliceObserver* observer_ = nullptr;
};

}  // namespace parse
