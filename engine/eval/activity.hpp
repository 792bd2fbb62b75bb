// What running code has open. `return`, `break`, `continue` and `throw` are not exceptions: they leave a signal here,
// and each level of the evaluator returns at once until the one that the signal is meant for takes it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "engine/value/value.hpp"

namespace parse {

enum class Signal : std::uint8_t { none, break_loop, continue_loop, leave_function, thrown };

// Carries a pending signal through C++ code that does not look for one.
struct Unwinding {};

// The body of a function or an object, while it runs.
struct OpenScope {
  const Value& body;
  Context& context;
  const OpenScope* outer;
};

struct OpenCatch {
  const Value& names;  // a word or a block of words; none takes every throw
  const OpenCatch* outer;
};

struct Activity {
  Signal signal = Signal::none;
  Value payload;                       // what the signal carries
  const OpenCatch* catcher = nullptr;  // the one that a throw is meant for

  std::size_t loops = 0;
  std::size_t functions = 0;
  std::size_t nesting = 0;  // of expressions, since the innermost function was called
  const OpenScope* scope = nullptr;
  const OpenCatch* catches = nullptr;
  const Value* collected = nullptr;  // where `keep` appends
  std::size_t forms = 0;             // of custom syntax

  // The innermost call and form. An exception leaves them as they are, for whoever catches an error to report.
  SourceLocation where;
  Symbol form_name{};

  bool interrupted() const { return signal != Signal::none; }
  void raise(Signal raised, Value carried = {}) {
    signal = raised;
    payload = std::move(carried);
  }
  Value take_signal() {
    signal = Signal::none;
    return std::move(payload);
  }
  void unwind_if_interrupted() const {
    if (interrupted()) throw Unwinding{};
  }
};

// Gives a variable another value until the end of the scope.
template <typename T>
class Override {
 public:
  Override(T& variable, std::type_identity_t<T> value)
      : variable_(variable), saved_(std::exchange(variable, std::move(value))) {}
  ~Override() { variable_ = std::move(saved_); }
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;

 private:
  T& variable_;
  T saved_;
};

// One level of nested expressions. It is cheaper than a DepthGuard, since it tests the limits only now and then.
class NestingGuard {
 public:
  explicit NestingGuard(Activity& activity) : level_(activity.nesting, activity.nesting + 1) {
    if (activity.nesting % levels_between_tests == 0) test_limits(activity.nesting);
  }

 private:
  static constexpr std::size_t levels_between_tests = 16;

  static void test_limits(std::size_t nesting);

  Override<std::size_t> level_;
};

}  // namespace parse
