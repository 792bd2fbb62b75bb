// `apply`, which calls a function with the arguments and refinements that a block gives.
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/path.hpp"

namespace parse {
namespace {

// Fills the slots of one call. Those that the block does not reach stay none, or false.
class Application {
 public:
  Application(Runtime& runtime, Routine& routine, CallSite site, const Value& block, bool skips_unused)
      : runtime_(runtime),
        routine_(routine),
        site_(site),
        values_(runtime, block),
        skips_unused_(skips_unused),
        frame_(routine),
        slots_(frame_.complete(routine)) {}

  void take_in_order() {
    take_arguments(0, true);
    for (std::size_t slot = routine_.arity; slot < slots_.size() && !values_.done();) {
      take_refinement(slot);
      slot = routine_.arguments_end(slot + 1);
    }
  }

  // A get-word in the path, like a refinement in the block, takes a logic value before its arguments.
  void take_by_name(std::span<const Value> refinements) {
    take_arguments(0, true);
    for (const Value& refinement : refinements) {
      if (refinement.is(Type::get_word)) {
        take_refinement(slot_of(refinement));
      } else {
        slots_[slot_of(refinement)] = Value::logic(true);
        take_arguments(slot_of(refinement) + 1, true);
      }
    }
    const bool has_refinements = routine_.arity < slots_.size();
    while (has_refinements && !values_.done()) take_refinement(slot_of(values_.skip()));
  }

  Value call() {
    bool used = true;
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      const Parameter& parameter = routine_.parameters[slot];
      if (parameter.kind == Parameter::Kind::refinement) {
        used = slots_[slot].truthy();
      } else if (used && !parameter.types.contains(slots_[slot].type())) {
        throw_wrong_type(site_, parameter, slots_[slot]);
      }
    }
    return invoke(runtime_, routine_, slots_, site_);
  }

 private:
  std::size_t slot_of(const Value& refinement) const {
    const auto slot = has_symbol(refinement.type()) ? routine_.find_refinement(refinement.symbol()) : std::nullopt;
    if (slot) return *slot;
    throw_script_error("no-refine", std::string(site_.name.name()) + " has no refinement " + describe(refinement));
  }

  void take_refinement(std::size_t slot) {
    const Value used = values_.done() ? Value::logic(false) : values_.next_or_unwind();
    if (!used.is(Type::logic) && !used.is(Type::none)) throw_wrong_type(site_, routine_.parameters[slot], used);
    slots_[slot] = Value::logic(used.truthy());
    take_arguments(slot + 1, used.truthy());
  }

  void take_arguments(std::size_t first, bool used) {
    for (std::size_t slot = first; slot < routine_.arguments_end(first) && !values_.done(); ++slot) {
      Value value = !used && skips_unused_ ? values_.skip() : values_.next_or_unwind();
      if (used) slots_[slot] = std::move(value);
    }
  }

  Runtime& runtime_;
  Routine& routine_;
  CallSite site_;
  Evaluator values_;
  bool skips_unused_;
  ArgumentFrame frame_;
  Arguments slots_;
};

Value apply_builtin(Runtime& runtime, Arguments arguments) {
  auto [named, block, all, safer] = unpack<4>(arguments);
  const Value path = named.is(Type::word) ? Value::block({named}, Type::path) : named;
  const PathWalk walk = path.is(Type::path) ? walk_path(runtime, path) : PathWalk{named, Symbol::intern("function")};
  if (!is_any_function(walk.value.type())) throw_invalid_argument(named);
  Application application(runtime, as_routine(walk.value), {walk.name, runtime.activity.where}, block, safer.truthy());
  if (all.truthy()) {
    application.take_in_order();
  } else {
    // A copy, since the arguments may change the path.
    const auto steps = path.is(Type::path) ? path.items().subspan(walk.next) : std::span<const Value>();
    application.take_by_name(BudgetVector<Value>(steps.begin(), steps.end()));
  }
  return application.call();
}

constexpr Builtin apply_table[] = {
    {"apply", "function [word! path! any-function!] arguments [block!] /all /safer",
     runs_data | assigns_words | changes_series, apply_builtin},
};

}  // namespace

std::span<const Builtin> apply_builtins() { return apply_table; }

}  // namespace parse
