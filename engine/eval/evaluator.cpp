// The evaluator. Its functions recurse, so whatever builds a message is kept out of their frames.
#include "engine/eval/evaluator.hpp"

#include "engine/eval/errors.hpp"
#include "engine/eval/form.hpp"
#include "engine/eval/path.hpp"

namespace parse {
namespace {

[[noreturn, gnu::noinline]] void throw_missing_operand(const CallSite& site) {
  throw_script_error("no-op-arg", "the operator " + std::string(site.name.name()) + " is missing an argument",
                     site.location);
}

[[noreturn, gnu::noinline]] void throw_no_refinement(const CallSite& site, const Value& refinement) {
  throw_script_error("no-refine", std::string(site.name.name()) + " has no refinement /" + describe(refinement),
                     site.location);
}

[[gnu::noinline]] CallSite site_of_literal(const Value& function) {
  return {Symbol::intern(type_name(function.type())), function.location()};
}

// A literal's line break belongs to the source, not to its value.
Value literal_as(const Value& item, Type type) {
  Value value = item.as_type(type);
  value.set(Value::new_line, false);
  return value;
}

void check_argument(const CallSite& site, const Parameter& parameter, const Value& argument, SourceLocation location) {
  if (parameter.types.contains(argument.type())) [[likely]]
    return;
  throw_wrong_type({site.name, location ? location : site.location}, parameter, argument);
}

}  // namespace

Value Evaluator::next() {
  Value value = operand();
  while (!done() && peek().is(Type::word) && !activity_.interrupted()) {
    const Value& meaning = runtime_.slot(peek());
    if (!meaning.is(Type::op)) break;
    value = infix(meaning, std::move(value));
  }
  return value;
}

Value Evaluator::operand() {
  const Value& item = peek();
  if (item.is(Type::word)) return word();
  switch (item.type()) {
    case Type::set_word:
    case Type::set_path: return set_target();
    case Type::path: return path();
    default: break;
  }
  ++index_;
  switch (item.type()) {
    case Type::get_word: return runtime_.slot(item);
    case Type::get_path: return get_path(runtime_, item);
    case Type::lit_word: return literal_as(item, Type::word);
    case Type::lit_path: return literal_as(item, Type::path);
    case Type::paren: return nested(item);
    case Type::native:
    case Type::function: return call(item, site_of_literal(item));
    default: return literal_as(item, item.type());
  }
}

Value Evaluator::word() {
  const Value& item = block_->items[index_++];
  const CallSite site{item.symbol(), item.location()};
  const Value& meaning = runtime_.slot(item);
  switch (meaning.type()) {
    case Type::unset: throw_no_value(runtime_, item);
    case Type::op: throw_missing_operand(site);
    case Type::native:
    case Type::function: return call(meaning, site);
    case Type::syntax: return form(meaning);
    default: return meaning;
  }
}

Value Evaluator::set_target() {
  const NestingGuard guard(activity_);
  const Value target = block_->items[index_++];
  if (done()) throw_needs_value(target);
  Value value = next();
  if (activity_.interrupted()) return value;
  if (value.is(Type::unset)) throw_needs_value(target);
  if (target.is(Type::set_word)) {
    runtime_.assign(target, value);
  } else {
    set_path(runtime_, target, value);
  }
  return value;
}

Value Evaluator::path() {
  const Value path = block_->items[index_++];
  PathWalk walk = walk_path(runtime_, path);
  if (!walk.calls) return std::move(walk.value);
  return call(walk.value, {walk.name, path.location()}, &path, walk.next);
}

Value Evaluator::nested(const Value& paren) {
  const NestingGuard guard(activity_);
  return run_code(runtime_, paren);
}

Value Evaluator::form(const Value& syntax) {
  FormResult result = evaluate_form(runtime_, syntax, Value::holding(Type::block, *block_), index_ - 1);
  index_ = result.end;
  return std::move(result.value);
}

Value Evaluator::call(const Value& function, CallSite site, const Value* path, std::size_t first_refinement) {
  const NestingGuard guard(activity_);
  const Ref<Routine> routine(&as_routine(function));
  ArgumentFrame frame(*routine);
  if (!fetch(*routine, site, frame.arguments(), 0, routine->arity)) return {};
  for (std::size_t step = first_refinement; path != nullptr && step < path->items().size(); ++step) {
    if (!refine(*routine, site, frame.arguments(), path->items()[step])) return {};
  }
  return invoke(runtime_, *routine, frame.arguments(), site);
}

Value Evaluator::infix(const Value& function, Value left) {
  const Ref<Routine> routine(&as_routine(function));
  const CallSite site{peek().symbol(), peek().location()};
  ++index_;
  if (done()) throw_missing_operand(site);
  check_argument(site, routine->parameters[0], left, site.location);
  ArgumentFrame frame(*routine);
  const Arguments arguments = frame.arguments();
  const SourceLocation location = peek().location();
  arguments[0] = std::move(left);
  arguments[1] = argument(routine->parameters[1], false);
  if (activity_.interrupted()) return {};
  check_argument(site, routine->parameters[1], arguments[1], location);
  return invoke(runtime_, *routine, arguments, site);
}

Value Evaluator::argument(const Parameter& parameter, bool takes_operators) {
  if (parameter.kind == Parameter::Kind::evaluated) return takes_operators ? next() : operand();
  const Type type = peek().type();
  const bool escapes = type == Type::paren || type == Type::get_word || type == Type::get_path;
  if (parameter.kind == Parameter::Kind::literal && escapes) return operand();
  return literal_as(block_->items[index_++], type);
}

// False if a signal cut it short.
bool Evaluator::fetch(const Routine& routine, const CallSite& site, Arguments arguments, std::size_t first,
                      std::size_t end) {
  for (std::size_t slot = first; slot < end; ++slot) {
    const Parameter& parameter = routine.parameters[slot];
    if (done()) throw_missing_argument(site, parameter);
    const SourceLocation location = peek().location();
    arguments[slot] = argument(parameter, true);
    if (activity_.interrupted()) return false;
    check_argument(site, parameter, arguments[slot], location);
  }
  return true;
}

// A refinement written as a get-word is used if that word is true. Its arguments are read in either case.
bool Evaluator::refine(const Routine& routine, const CallSite& site, Arguments arguments, const Value& refinement) {
  const bool conditional = refinement.is(Type::get_word);
  const auto slot =
      refinement.is(Type::word) || conditional ? routine.find_refinement(refinement.symbol()) : std::nullopt;
  if (!slot) throw_no_refinement(site, refinement);
  const std::size_t end = routine.arguments_end(*slot + 1);
  if (conditional && runtime_.slot(refinement).is(Type::unset)) throw_no_value(runtime_, refinement);
  if (!conditional || runtime_.slot(refinement).truthy()) {
    arguments[*slot] = Value::logic(true);
    if (routine.refined_effects.counts_as_change()) ++runtime_.changes;
    return fetch(routine, site, arguments, *slot + 1, end);
  }
  for (std::size_t unused = *slot + 1; unused < end && !activity_.interrupted(); ++unused) {
    if (done()) throw_missing_argument(site, routine.parameters[unused]);
    argument(routine.parameters[unused], true);
  }
  return !activity_.interrupted();
}

Value run_code(Runtime& runtime, const Value& code) {
  Evaluator evaluator(runtime, code);
  const SourceLocation where = runtime.activity.where;
  try {
    while (!evaluator.done()) {
      Value value = evaluator.next();
      if (evaluator.done() || runtime.activity.interrupted()) return value;
    }
  } catch (const Unwinding&) {
    runtime.activity.where = where;  // the signal is still pending, and goes on from here without an exception
  }
  return {};
}

BudgetVector<Value> reduce_code(Runtime& runtime, const Value& code) {
  BudgetVector<Value> values;
  values.reserve(code.items().size());
  for (Evaluator evaluator(runtime, code); !evaluator.done();) {
    const bool starts_line = evaluator.peek().has(Value::new_line);
    values.push_back(evaluator.next_or_unwind());
    values.back().set(Value::new_line, starts_line);
  }
  return values;
}

}  // namespace parse
