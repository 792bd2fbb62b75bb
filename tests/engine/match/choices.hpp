// A stream of choices, which a seeded generator or a fuzzer supplies.
#pragma once

#include <functional>
#include <initializer_list>

namespace parse::testing {

class Choices {
 public:
  // `choose(n)` gives a number below n.
  explicit Choices(std::function<std::size_t(std::size_t)> choose) : choose_(std::move(choose)) {}

 protected:
  std::size_t below(std::size_t count) { return choose_(count); }
  bool one_in(std::size_t count) { return below(count) == count - 1; }
  template <typename T = const char*>
  T pick(std::initializer_list<T> options) {
    return options.begin()[below(options.size())];
  }

 private:
  std::function<std::size_t(std::size_t)> choose_;
};

}  // namespace parse::testing
