// Runs the body of a function. A function owns one context, whose slots it saves when it is entered again and keeps
// when it returns. One that can make functions or objects gets a new context for each call, so that they close over it.
#include <algorithm>

#include "engine/eval/binding.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/routine.hpp"
#include "engine/value/block.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

// Trades the arguments for the slots of the function's own context, and back if an outer call still needs those.
class SlotLoan {
 public:
  SlotLoan(Routine& routine, Arguments arguments)
      : routine_(routine), arguments_(arguments), reentered_(std::exchange(routine.running, true)) {
    trade();
  }
  ~SlotLoan() {
    if (reentered_) trade();
    routine_.running = reentered_;
  }
  SlotLoan(const SlotLoan&) = delete;
  SlotLoan& operator=(const SlotLoan&) = delete;

 private:
  void trade() { std::swap_ranges(arguments_.begin(), arguments_.end(), routine_.context->values.begin()); }

  Routine& routine_;
  Arguments arguments_;
  bool reentered_;
};

Value run_function_body(Runtime& runtime, const Value& body, Context& context) {
  Activity& activity = runtime.activity;
  const OpenScope scope{body, context, activity.scope};
  const Override open_scope(activity.scope, &scope);
  const Override functions(activity.functions, activity.functions + 1);
  const Override nesting(activity.nesting, 0);
  Value result = run_code(runtime, body);
  if (activity.signal == Signal::leave_function) result = activity.take_signal();
  return result;
}

[[gnu::noinline]] Value run_closure(Runtime& runtime, const Routine& routine, Arguments arguments) {
  collect_cycles_if_due();
  const auto context = make_ref<Context>();
  for (std::size_t slot = 0; slot < arguments.size(); ++slot) {
    context->add(routine.parameters[slot].symbol);
    context->values[slot] = std::move(arguments[slot]);
  }
  return run_function_body(runtime, moved_to_context(routine.body, *routine.context, *context), *context);
}

// `$func$` makes a function of two blocks.
bool form_may_make_function(Runtime& runtime, const Value& code) {
  const DepthGuard guard("function body", code.location());
  const auto items = code.items();
  bool after_leader = false;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Value& item = items[index];
    if (after_leader && item.is(Type::block) && items[index - 1].is(Type::block)) return true;
    if (is_any_block(item.type()) && form_may_make_function(runtime, item)) return true;
    after_leader = after_leader || (item.is(Type::word) && runtime.slot(item).is(Type::syntax));
  }
  return false;
}

// A form may be defined later than a function that uses it.
[[gnu::noinline]] void prepare_first_call(Runtime& runtime, Routine& routine, Symbol name) {
  routine.name = "function " + std::string(name.name());
  if (!routine.parameters.empty() && form_may_make_function(runtime, routine.body)) routine.makes_closures = true;
}

}  // namespace

Value invoke_function(Runtime& runtime, Routine& routine, Arguments arguments, const CallSite& site) {
  if (routine.name.empty()) prepare_first_call(runtime, routine, site.name);
  const DepthGuard guard(routine.name, site.location);
  if (routine.makes_closures) return run_closure(runtime, routine, arguments);
  const SlotLoan loan(routine, arguments);
  return run_function_body(runtime, routine.body, *routine.context);
}

void throw_wrong_type(const CallSite& site, const Parameter& parameter, const Value& argument) {
  throw_script_error("expect-arg",
                     std::string(site.name.name()) + " does not allow " + type_name_of(argument) + " for its " +
                         std::string(parameter.symbol.name()) + " argument",
                     site.location);
}

void throw_missing_argument(const CallSite& site, const Parameter& parameter) {
  throw_script_error(
      "no-arg", std::string(site.name.name()) + " is missing its " + std::string(parameter.symbol.name()) + " argument",
      site.location);
}

}  // namespace parse
