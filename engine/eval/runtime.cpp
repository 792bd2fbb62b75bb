// The global words, and the two ways into the evaluator from outside.
#include "engine/eval/runtime.hpp"

#include <algorithm>

#include "engine/eval/environment.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/form_cache.hpp"
#include "engine/eval/predefined.hpp"
#include "engine/eval/spelling.hpp"

namespace parse {

Runtime::Runtime() = default;

Runtime::~Runtime() {
  // Functions and objects usually refer to themselves, so letting go of them is not enough.
  globals_.clear();
  predefined_.clear();
  providers_.clear();
  forms_.reset();
  environment_.reset();
  activity.payload = {};
  collect_cycles();
}

Value& Runtime::claim_global(Symbol symbol) {
  if (symbol.identity >= globals_.size()) globals_.resize(std::max<std::size_t>(symbol.identity * 2, 256));
  Global& global = globals_[symbol.identity];
  if (!global.known) global_symbols_.push_back(symbol);
  global.known = true;
  return global.value;
}

Value& Runtime::add_global(Symbol symbol) {
  Value value = predefined(symbol);
  return claim_global(symbol) = std::move(value);
}

void Runtime::assign_first(Symbol symbol, Value value) {
  ++changes;
  claim_global(symbol) = std::move(value);
}

bool Runtime::has_value(const Value& word) {
  const Value held = slot(word);
  if (!held.has(Value::added)) return !held.is(Type::unset);
  return !identical(held, predefined(word.symbol()));
}

Value Runtime::predefined(Symbol symbol) {
  for (const auto& [known, value] : predefined_) {
    if (known == symbol) return value;
  }
  std::optional<Value> value = build_predefined(*this, symbol);
  for (std::size_t number = 0; !value && number < providers_.size(); ++number) {
    value = providers_[number].find(*this, symbol);
  }
  if (!value) return {};
  return predefined_.emplace_back(symbol, std::move(*value)).second;
}

void Runtime::add_provider(std::function<Provider()> make) {
  providers_.push_back(make());
  provider_makers_.push_back(std::move(make));
  // Words that were looked up in vain get another chance.
  std::erase_if(global_symbols_, [&](Symbol symbol) {
    Global& global = globals_[symbol.identity];
    global.known = !global.value.is(Type::unset);
    return !global.known;
  });
}

std::optional<std::string> Runtime::nearest_word(std::string_view name, std::span<const std::string_view> extra) {
  NearestSpelling nearest(name);
  for (const Symbol symbol : global_symbols_) {
    if (!globals_[symbol.identity].value.is(Type::unset)) nearest.consider(symbol.name());
  }
  for (const std::string_view candidate : extra) nearest.consider(candidate);
  for (const Provider& provider : providers_) {
    if (!provider.names) continue;
    for (const std::string& candidate : provider.names()) nearest.consider(candidate);
  }
  for (const std::string& candidate : predefined_names()) nearest.consider(candidate);
  return nearest.best();
}

Value Runtime::evaluate(const Value& code) {
  collect_cycles_if_due();
  return with_located_errors(activity, [&] {
    if (code.location()) activity.where = code.location();
    Value result = run_code(*this, code);
    activity.unwind_if_interrupted();
    return result;
  });
}

Value Runtime::call(const Value& function, std::span<const Value> arguments) {
  static const Symbol anonymous = Symbol::intern("callback");
  const CallSite site{anonymous, activity.where};
  const NestingGuard guard(activity);
  const Ref<Routine> routine(&as_routine(function));
  ArgumentFrame frame(*routine);
  for (std::size_t slot = 0; slot < routine->arity; ++slot) {
    const Parameter& parameter = routine->parameters[slot];
    if (slot >= arguments.size()) throw_missing_argument(site, parameter);
    if (!parameter.types.contains(arguments[slot].type())) throw_wrong_type(site, parameter, arguments[slot]);
    frame.push([&] { return arguments[slot]; });
  }
  return with_located_errors(activity, [&] {
    Value result = invoke(*this, *routine, frame.complete(*routine), site);
    activity.unwind_if_interrupted();
    return result;
  });
}

FormCache& Runtime::forms() {
  if (!forms_) forms_ = std::make_unique<FormCache>();
  return *forms_;
}

Environment& Runtime::environment() {
  if (!environment_) environment_ = std::make_unique<Environment>();
  return *environment_;
}

}  // namespace parse
