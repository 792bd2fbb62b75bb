// Evaluates a block from left to right, one expression at a time. Code may change the block while it runs, so the
// evaluator keeps an index and never a reference to an item across a call.
#pragma once

#include "engine/eval/routine.hpp"
#include "engine/value/block.hpp"

namespace parse {

class Evaluator {
 public:
  Evaluator(Runtime& runtime, const Value& code)
      : runtime_(runtime), activity_(runtime.activity), block_(&code.as_block()), index_(code.index()) {}

  bool done() const { return index_ * sizeof(Value) >= std::span(block_->items).size_bytes(); }
  std::size_t index() const { return index_; }
  // These four need `!done()`.
  const Value& peek() const { return block_->items[index_]; }
  // The next item, not evaluated.
  Value skip() { return block_->items[index_++]; }
  // The value of the next expression. It means nothing if a signal is pending afterwards.
  Value next();
  // The same, but a signal leaves as Unwinding.
  Value next_or_unwind() {
    Value value = next();
    activity_.unwind_if_interrupted();
    return value;
  }

 private:
  // These four are the common path, and are inlined wherever an expression is needed.
  Value expression();
  Value operand();
  const Value* following_operator();
  Value argument(const Parameter& parameter);

  Value active_word(const Value& meaning);
  Value active_item();
  Value fetched(const Value& word);
  Value set_target();
  Value path();
  Value nested(const Value& paren);
  Value form(const Value& syntax);
  Value call(const Value& function, CallSite site, const Value* path = nullptr, std::size_t first_refinement = 0);
  void apply_operators(const Value* first, Value& value);
  Value unevaluated_argument(const Parameter& parameter);
  bool refine(const Routine& routine, const CallSite& site, Arguments arguments, const Value& refinement);

  friend Value run_code(Runtime& runtime, const Value& code);

  Runtime& runtime_;
  Activity& activity_;
  Ref<Block> block_;
  std::size_t index_;
};

// The last value of a block or paren. Unlike Runtime::evaluate it returns with any signal still pending.
Value run_code(Runtime& runtime, const Value& code);

// The values of all the expressions in a block.
BudgetVector<Value> reduce_code(Runtime& runtime, const Value& code);

// Runs code for a caller that is about to look at its errors, and gives each of them a location.
template <typename Run>
Value with_located_errors(Activity& activity, Run run) {
  const Override where(activity.where, activity.where);
  try {
    return run();
  } catch (Error& error) {
    error.locate(activity.where);
    throw;
  }
}

}  // namespace parse
