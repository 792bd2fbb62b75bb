// The closures that call functions. One serves any call. The others give the same results for the commonest built-ins
// without a frame of arguments, and leave every unusual case to the first.
#pragma once

#include <algorithm>

#include "engine/code/operands.hpp"
#include "engine/eval/joining.hpp"
#include "engine/value/digits.hpp"

namespace parse::code {

struct CallParts {
  Constant function;
  CallSite site;
  std::vector<Owned> arguments;
  std::vector<Call::Place> places;
  std::vector<std::size_t> refinements;
  bool runs_code;  // which may look at any word
};

class FunctionCall : public Closure {
 public:
  explicit FunctionCall(CallParts parts) : parts_(std::move(parts)) {}
  Value value(Frame& frame) const override;
  const Closure& argument(std::size_t number) const { return *parts_.arguments[number]; }

 protected:
  const Closure& last_argument() const { return *parts_.arguments.back(); }

 private:
  CallParts parts_;
};

class ToInteger final : public FunctionCall {
 public:
  explicit ToInteger(CallParts parts)
      : FunctionCall(std::move(parts)), capture_(dynamic_cast<const CapturedValue*>(&last_argument())) {}
  Value value(Frame& frame) const override {
    std::int64_t number = 0;
    return integer(frame, number) ? Value::integer(number) : FunctionCall::value(frame);
  }
  bool integer(Frame& frame, std::int64_t& result) const override {
    const std::string_view* view = capture_ != nullptr ? frame.captures.view(capture_->number()) : nullptr;
    const bool is_text =
        view != nullptr && frame.captures.type() == Type::string && frame.captures.end - view->data() >= 8;
    return (is_text && parse_few_digits(view->data(), view->size(), result)) || of_any_string(frame, result);
  }

 private:
  bool of_any_string(Frame& frame, std::int64_t& result) const;

  const CapturedValue* capture_;
};

// `select` and `put`, for a map and a string.
class Select final : public FunctionCall {
 public:
  Select(CallParts parts, bool exact_case) : FunctionCall(std::move(parts)), exact_case_(exact_case) {}
  const Value* peek(Frame& frame) const override { return peek_entry(frame, argument(0), argument(1), exact_case_); }
  bool integer(Frame& frame, std::int64_t& result) const override { return is_integer(peek(frame), result); }
  Value value(Frame& frame) const override {
    const Value* found = peek(frame);
    return found != nullptr ? *found : FunctionCall::value(frame);
  }

 private:
  bool exact_case_;
};

class Put final : public FunctionCall {
 public:
  Put(CallParts parts, bool exact_case) : FunctionCall(std::move(parts)), exact_case_(exact_case) {}
  Value value(Frame& frame) const override;

 private:
  bool exact_case_;
};

// A block as a stack: `append` of one value, and `take/last`.
class Push final : public FunctionCall {
 public:
  using FunctionCall::FunctionCall;
  Value value(Frame& frame) const override;
};

class Pop final : public FunctionCall {
 public:
  using FunctionCall::FunctionCall;
  Value value(Frame& frame) const override;
};

// `clear` of a map.
class Clear final : public FunctionCall {
 public:
  using FunctionCall::FunctionCall;
  Value value(Frame& frame) const override;
};

// `replace/all` of one literal string by another, where case makes no difference to the first.
class ReplaceAll final : public FunctionCall {
 public:
  using FunctionCall::FunctionCall;
  Value value(Frame& frame) const override;
};

// `Operation` gives true on overflow.
template <typename Operation>
class Arithmetic final : public FunctionCall {
 public:
  using FunctionCall::FunctionCall;
  Value value(Frame& frame) const override {
    std::int64_t number = 0;
    return integer(frame, number) ? Value::integer(number) : FunctionCall::value(frame);
  }
  bool integer(Frame& frame, std::int64_t& result) const override {
    std::int64_t left = 0;
    std::int64_t right = 0;
    return argument(0).integer(frame, left) && argument(1).integer(frame, right) && !Operation()(left, right, result);
  }
};

template <typename Order>
class Comparison final : public FunctionCall {
 public:
  using FunctionCall::FunctionCall;
  Value value(Frame& frame) const override { return Value::logic(holds(frame)); }
  bool holds(Frame& frame) const override {
    std::int64_t left = 0;
    std::int64_t right = 0;
    if (argument(0).integer(frame, left) && argument(1).integer(frame, right)) return Order()(left, right);
    return FunctionCall::value(frame).truthy();
  }
};

// `if`, `unless` and `either`. A branch that is null gives none.
class Branch final : public Closure {
 public:
  Branch(Owned condition, Owned when_true, Owned when_false)
      : condition_(std::move(condition)), branches_{std::move(when_false), std::move(when_true)} {}
  Value value(Frame& frame) const override {
    const Closure* branch = choose(frame);
    return branch != nullptr ? branch->value(frame) : Value::none();
  }
  void run(Frame& frame) const override {
    if (const Closure* branch = choose(frame)) branch->run(frame);
  }

 private:
  const Closure* choose(Frame& frame) const { return branches_[condition_->holds(frame) ? 1 : 0].get(); }

  Owned condition_;
  std::array<Owned, 2> branches_;
};

class Negation final : public Closure {
 public:
  explicit Negation(Owned operand) : operand_(std::move(operand)) {}
  Value value(Frame& frame) const override { return Value::logic(holds(frame)); }
  bool holds(Frame& frame) const override { return !operand_->holds(frame); }

 private:
  Owned operand_;
};

// `any` stops at the first value that is true, and `all` at the first that is not.
template <bool StopsAtTruth>
class ShortCircuit final : public Closure {
 public:
  explicit ShortCircuit(std::vector<Owned> items) : items_(std::move(items)) {}
  Value value(Frame& frame) const override {
    Value last = Value::none();
    for (const Owned& item : items_) {
      last = item->value(frame);
      if (last.truthy() == StopsAtTruth) return StopsAtTruth ? last : Value::none();
    }
    return StopsAtTruth ? Value::none() : last;
  }
  bool integer(Frame& frame, std::int64_t& result) const override {
    if (!StopsAtTruth) return false;
    for (const Owned& item : items_) {
      const Value* known = item->peek(frame);
      if (known == nullptr) return item->integer(frame, result);
      result = known->as_integer();
      if (known->truthy()) return known->is(Type::integer);
    }
    return false;
  }
  bool holds(Frame& frame) const override {
    const bool stopped =
        std::ranges::any_of(items_, [&](const Owned& item) { return item->holds(frame) == StopsAtTruth; });
    return StopsAtTruth ? stopped : !stopped && !items_.empty();
  }

 private:
  std::vector<Owned> items_;
};

// `rejoin`, or what `print` makes of a block. Strings and integers go into one buffer.
class Joined final : public Closure {
 public:
  enum class How : bool { rejoin, with_spaces };

  Joined(How how, CallSite site, std::vector<Owned> items);
  Value value(Frame& frame) const override;
  bool spell(Frame& frame, GrowingBytes& into, bool only_string) const override;

 private:
  // The two commonest kinds are called directly.
  struct Item {
    Owned closure;
    const CapturedValue* capture;
    const ConstantValue* constant;
  };

  How how_;
  CallSite site_;
  std::vector<Item> items_;
};

}  // namespace parse::code
