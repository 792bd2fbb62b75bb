#include "engine/code/calls.hpp"

#include "engine/eval/search.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/mold.hpp"

namespace parse::code {

bool Closure::spell(Frame& frame, GrowingBytes& into, bool only_string) const {
  if (std::string_view text; string(frame, text)) {
    into.append(text);
    return true;
  }
  std::int64_t number = 0;
  if (only_string || !integer(frame, number)) return false;
  const char* const end = spell_integer(number, into.extend(longest_integer));
  into.truncate(static_cast<std::size_t>(end - into.data()));
  return true;
}

Value FunctionCall::value(Frame& frame) const {
  const Value& function = frame.constants[parts_.function];
  Routine& routine = as_routine(function);
  const auto check = [&](std::size_t number, const Value& given) {
    const auto [slot, location] = parts_.places[number];
    if (!routine.parameters[slot].types.contains(given.type())) [[unlikely]] {
      throw_wrong_type({parts_.site.name, location ? location : parts_.site.location}, routine.parameters[slot], given);
    }
  };

  ArgumentFrame given(routine);
  // An operator has both of its operands before it checks one.
  const bool checks_late = function.is(Type::op);
  for (std::size_t number = 0; number < routine.arity; ++number) {
    const Value& next = given.push([&] { return argument(number).value(frame); });
    if (!checks_late) check(number, next);
  }
  const Arguments arguments = given.complete(routine);
  for (std::size_t number = 0; checks_late && number < routine.arity; ++number) check(number, arguments[number]);
  for (const std::size_t slot : parts_.refinements) {
    arguments[slot] = Value::logic(true);
    if (routine.refined_effects.counts_as_change()) ++frame.runtime.changes;
  }
  for (std::size_t number = routine.arity; number < parts_.arguments.size(); ++number) {
    check(number, arguments[parts_.places[number].slot] = argument(number).value(frame));
  }

  if (parts_.runs_code) frame.captures.settle_all();
  Value result = invoke(frame.runtime, routine, arguments, parts_.site);
  frame.runtime.activity.unwind_if_interrupted();
  return result;
}

bool ToInteger::of_any_string(Frame& frame, std::int64_t& result) const {
  std::string_view text;
  if (!last_argument().string(frame, text)) return false;
  const std::optional<std::int64_t> number = parse_integer(text);
  result = number.value_or(0);
  return number.has_value();
}

Value Put::value(Frame& frame) const {
  std::int64_t number = 0;
  const Value* known = argument(2).peek(frame);
  if (known == nullptr && !argument(2).integer(frame, number)) return FunctionCall::value(frame);
  Value result = known != nullptr ? *known : Value::integer(number);
  return put_entry(frame, argument(0), argument(1), result, exact_case_) ? result : FunctionCall::value(frame);
}

namespace {

// Null unless the closure gives a block at its head, which no match is watching.
const Value* peek_stack(Frame& frame, const Closure& closure) {
  const Value* block = closure.peek(frame);
  return block != nullptr && block->is(Type::block) && block->index() == 0 && !block->as_block().is_observed()
             ? block
             : nullptr;
}

}  // namespace

Value Push::value(Frame& frame) const {
  const Value* stack = peek_stack(frame, argument(0));
  const Value* item = argument(1).peek(frame);
  if (stack == nullptr || item == nullptr || is_any_block(item->type())) return FunctionCall::value(frame);
  ++frame.runtime.changes;
  stack->as_block().items.push_back(*item);
  return *stack;
}

Value Pop::value(Frame& frame) const {
  const Value* stack = peek_stack(frame, argument(0));
  if (stack == nullptr || stack->items().empty()) return FunctionCall::value(frame);
  ++frame.runtime.changes;
  BudgetVector<Value>& items = stack->as_block().items;
  Value last = std::move(items.back());
  items.pop_back();
  return last;
}

Value Clear::value(Frame& frame) const {
  const Value* held = argument(0).peek(frame);
  if (held == nullptr || !held->is(Type::map)) return FunctionCall::value(frame);
  ++frame.runtime.changes;
  Value map = *held;
  as_map(map).clear();
  return map;
}

Value ReplaceAll::value(Frame& frame) const {
  std::string_view rest;
  std::string_view pattern;
  std::string_view replacement;
  if (!argument(0).string(frame, rest) || !argument(1).string(frame, pattern) ||
      !argument(2).string(frame, replacement) || !has_no_case(pattern) || pattern.empty() ||
      rest.size() > longest_plain_search)
    return FunctionCall::value(frame);
  frame.spelling.clear();
  for (std::size_t found = 0; (found = rest.find(pattern)) != std::string_view::npos;
       rest.remove_prefix(found + pattern.size())) {
    frame.spelling.append(rest.substr(0, found));
    frame.spelling.append(replacement);
  }
  frame.spelling.append(rest);
  Value text = argument(0).value(frame);
  if (text.index() != 0 || text.text().is_observed()) return FunctionCall::value(frame);
  ++frame.runtime.changes;
  text.text().assign(frame.spelling.view());
  return text;
}

Joined::Joined(How how, CallSite site, std::vector<Owned> items) : how_(how), site_(site) {
  for (Owned& item : items) {
    const Closure* closure = item.get();
    items_.push_back(
        {std::move(item), dynamic_cast<const CapturedValue*>(closure), dynamic_cast<const ConstantValue*>(closure)});
  }
}

[[gnu::flatten]] bool Joined::spell(Frame& frame, GrowingBytes& into, bool /*only_string*/) const {
  for (const Item& item : items_) {
    const std::size_t size = into.size();
    std::string_view text;
    if (item.capture != nullptr ? item.capture->string(frame, text)
                                : item.constant != nullptr && item.constant->string(frame, text)) {
      into.append(text);
    } else if (!item.closure->spell(frame, into, false)) {
      return false;
    }
    if (how_ == How::rejoin || &item == &items_.back()) continue;
    // `form` puts no space after a line break, or at the start.
    if (into.size() == size || static_cast<unsigned char>(into.view().back()) <= ' ') return false;
    into.append(" ");
  }
  return !items_.empty();
}

Value Joined::value(Frame& frame) const {
  frame.spelling.clear();
  if (spell(frame, frame.spelling, true)) return Value::string(frame.spelling.view());
  SourceLocation& where = frame.runtime.activity.where;
  const SourceLocation outer = std::exchange(where, site_.location ? site_.location : where);
  BudgetVector<Value> values;
  values.reserve(items_.size());
  for (const Item& item : items_) values.push_back(item.closure->value(frame));
  const Value block = Value::block(std::move(values));
  Value joined = how_ == How::rejoin ? rejoined(block) : Value::string(form(block));
  where = outer;
  return joined;
}

}  // namespace parse::code
