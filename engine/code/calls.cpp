#include "engine/code/calls.hpp"

#include <charconv>

#include "engine/value/mold.hpp"

namespace parse::code {

bool Closure::spell(Frame& frame, BudgetString& into, bool only_string) const {
  if (std::string_view text; string(frame, text)) {
    into += text;
    return true;
  }
  std::int64_t number = 0;
  if (only_string || !integer(frame, number)) return false;
  std::array<char, 20> digits{};
  into.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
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

bool Joined::spell(Frame& frame, BudgetString& into, bool /*only_string*/) const {
  for (const Owned& item : items_) {
    const std::size_t size = into.size();
    if (!item->spell(frame, into, false)) return false;
    if (how_ == How::rejoin || &item == &items_.back()) continue;
    // `form` puts no space after a line break, or at the start.
    if (into.size() == size || static_cast<unsigned char>(into.back()) <= ' ') return false;
    into += ' ';
  }
  return !items_.empty();
}

Value Joined::value(Frame& frame) const {
  if (BudgetString text; spell(frame, text, true)) return Value::string(text);
  SourceLocation& where = frame.runtime.activity.where;
  const SourceLocation outer = std::exchange(where, site_.location ? site_.location : where);
  BudgetVector<Value> values;
  values.reserve(items_.size());
  for (const Owned& item : items_) values.push_back(item->value(frame));
  const Value block = Value::block(std::move(values));
  Value joined = how_ == How::rejoin ? rejoined(block) : Value::string(form(block));
  where = outer;
  return joined;
}

}  // namespace parse::code
