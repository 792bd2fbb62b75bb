// The evaluator. Its functions recurse, so whatever builds a message is kept out of their frames.
#include "engine/eval/evaluator.hpp"

#include "engine/eval/directives.hpp"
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

template <Type... types>
constexpr Typeset typeset_of = (Typeset::of(types) | ...);

// What a word cannot simply give, and what does not evaluate to itself.
constexpr Typeset active_meanings = typeset_of<Type::unset, Type::native, Type::op, Type::function, Type::syntax>;
constexpr Typeset active_items =
    typeset_of<Type::set_word, Type::get_word, Type::lit_word, Type::paren, Type::path, Type::set_path, Type::get_path,
               Type::lit_path, Type::native, Type::function>;

// A literal's line break belongs to the source, not to its value.
[[gnu::always_inline]] inline Value literal_value(const Value& item) {
  Value value = item;
  value.set(Value::new_line, false);
  return value;
}

[[gnu::always_inline]] inline void check_argument(const CallSite& site, const Parameter& parameter,
                                                  const Value& argument, SourceLocation location) {
  if (!parameter.types.contains(argument.type())) [[unlikely]] {
    throw_wrong_type({site.name, location ? location : site.location}, parameter, argument);
  }
}

[[gnu::noinline]] Value invoke_with_locals(Runtime& runtime, Routine& routine, Arguments operands,
                                           const CallSite& site) {
  ArgumentFrame frame(routine);
  for (Value& operand : operands) frame.push([&] { return std::move(operand); });
  return invoke(runtime, routine, frame.complete(routine), site);
}

}  // namespace

[[gnu::always_inline]] inline Value Evaluator::operand() {
  const Value& item = peek();
  if (item.is(Type::word)) {
    ++index_;
    const Value& meaning = runtime_.slot(item);
    if (active_meanings.contains(meaning.type())) return active_word(meaning);
    return meaning;
  }
  if (active_items.contains(item.type())) return active_item();
  ++index_;
  return literal_value(item);
}

[[gnu::always_inline]] inline const Value* Evaluator::following_operator() {
  if (done() || !peek().is(Type::word)) return nullptr;
  const Value& meaning = runtime_.slot(peek());
  return meaning.is(Type::op) && !activity_.interrupted() ? &meaning : nullptr;
}

[[gnu::always_inline]] inline Value Evaluator::expression() {
  Value value = operand();
  if (const Value* function = following_operator()) apply_operators(function, value);
  return value;
}

[[gnu::always_inline]] inline Value Evaluator::argument(const Parameter& parameter) {
  return parameter.kind == Parameter::Kind::evaluated ? expression() : unevaluated_argument(parameter);
}

Value Evaluator::next() { return expression(); }

// The word has just been passed.
Value Evaluator::active_word(const Value& meaning) {
  const Value& word = block_->items[index_ - 1];
  const CallSite site{word.symbol(), word.location()};
  switch (meaning.type()) {
    case Type::unset: throw_no_value(runtime_, word);
    case Type::op: throw_missing_operand(site);
    case Type::syntax: return form(meaning);
    default: return call(meaning, site);
  }
}

Value Evaluator::active_item() {
  const Value& item = peek();
  if (item.is(Type::set_word) || item.is(Type::set_path)) return set_target();
  if (item.is(Type::path)) return path();
  ++index_;
  switch (item.type()) {
    case Type::get_word: return fetched(item);
    case Type::get_path: return get_path(runtime_, item);
    case Type::lit_word: return literal_value(item).as_type(Type::word);
    case Type::lit_path: return literal_value(item).as_type(Type::path);
    case Type::paren: return nested(item);
    default: return call(item, site_of_literal(item));
  }
}

// The get-word has just been passed. `unset? :word` is a way to ask `value?`, and gets the same answer.
Value Evaluator::fetched(const Value& word) {
  Value value = runtime_.slot(word);
  const bool is_tested = value.has(Value::added) && index_ >= 2 && is_named(block_->items[index_ - 2], "unset?");
  return is_tested && !runtime_.has_value(word) ? Value() : std::move(value);
}

Value Evaluator::set_target() {
  const NestingGuard guard(activity_);
  const Value target = block_->items[index_++];
  if (done()) throw_needs_value(target);
  Value value = expression();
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
  if (!is_any_function(walk.value.type())) return std::move(walk.value);
  return call(walk.value, {walk.name, path.location()}, &path, walk.next);
}

[[gnu::noinline]] Value Evaluator::nested(const Value& paren) {
  const NestingGuard guard(activity_);
  return run_code(runtime_, paren);
}

[[gnu::noinline]] Value Evaluator::form(const Value& syntax) {
  FormResult result = evaluate_form(runtime_, syntax, Value::holding(Type::block, *block_), index_ - 1);
  index_ = result.end;
  return std::move(result.value);
}

Value Evaluator::call(const Value& function, CallSite site, const Value* path, std::size_t first_refinement) {
  const NestingGuard guard(activity_);
  const Ref<Routine> routine(&as_routine(function));
  ArgumentFrame frame(*routine);
  for (const Parameter& parameter : std::span(routine->parameters).first(routine->arity)) {
    if (done()) throw_missing_argument(site, parameter);
    const SourceLocation location = peek().location();
    const Value& value = frame.push([&] { return argument(parameter); });
    if (activity_.interrupted()) return {};
    check_argument(site, parameter, value, location);
  }
  const Arguments arguments = frame.complete(*routine);
  for (std::size_t step = first_refinement; path != nullptr && step < path->items().size(); ++step) {
    if (!refine(*routine, site, arguments, path->items()[step])) return {};
  }
  return invoke(runtime_, *routine, arguments, site);
}

void Evaluator::apply_operators(const Value* first, Value& value) {
  for (const Value* function = first; function != nullptr; function = following_operator()) {
    const Ref<Routine> routine(&as_routine(*function));
    const CallSite site{peek().symbol(), peek().location()};
    const Parameter& right = routine->parameters[1];
    ++index_;
    if (done()) throw_missing_operand(site);
    const SourceLocation location = peek().location();
    Value operands[] = {std::move(value),
                        right.kind == Parameter::Kind::evaluated ? operand() : unevaluated_argument(right)};
    if (activity_.interrupted()) return;
    check_argument(site, routine->parameters[0], operands[0], site.location);
    check_argument(site, right, operands[1], location);
    value = routine->parameters.size() == 2 ? invoke(runtime_, *routine, operands, site)
                                            : invoke_with_locals(runtime_, *routine, operands, site);
  }
}

Value Evaluator::unevaluated_argument(const Parameter& parameter) {
  const Type type = peek().type();
  const bool escapes = type == Type::paren || type == Type::get_word || type == Type::get_path;
  if (parameter.kind == Parameter::Kind::literal && escapes) return active_item();
  return literal_value(block_->items[index_++]);
}

// A refinement written as a get-word is used if that word is true; its arguments are read in either case. The result
// is false if a signal cut them short.
bool Evaluator::refine(const Routine& routine, const CallSite& site, Arguments arguments, const Value& refinement) {
  const bool conditional = refinement.is(Type::get_word);
  const auto slot =
      refinement.is(Type::word) || conditional ? routine.find_refinement(refinement.symbol()) : std::nullopt;
  if (!slot) throw_no_refinement(site, refinement);
  if (conditional && runtime_.slot(refinement).is(Type::unset)) throw_no_value(runtime_, refinement);
  const bool used = !conditional || runtime_.slot(refinement).truthy();
  arguments[*slot] = Value::logic(used);
  if (used && routine.refined_effects.counts_as_change()) ++runtime_.changes;
  for (std::size_t own = *slot + 1; own < routine.arguments_end(*slot + 1); ++own) {
    const Parameter& parameter = routine.parameters[own];
    if (done()) throw_missing_argument(site, parameter);
    const SourceLocation location = peek().location();
    Value value = argument(parameter);
    if (activity_.interrupted()) return false;
    if (!used) continue;
    check_argument(site, parameter, value, location);
    arguments[own] = std::move(value);
  }
  return true;
}

Value run_code(Runtime& runtime, const Value& code) {
  Evaluator evaluator(runtime, code);
  const SourceLocation where = runtime.activity.where;
  try {
    while (!evaluator.done()) {
      const std::size_t start = evaluator.index();
      Value value = evaluator.expression();
      if (evaluator.done() || runtime.activity.interrupted()) return value;
      const Value& last = evaluator.block_->items[evaluator.index() - 1];
      if (last.is(Type::issue)) [[unlikely]] {
        reject_stray_directive(last, evaluator.index() == start + 1, evaluator.peek());
      }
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
