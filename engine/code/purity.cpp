#include "engine/code/purity.hpp"

#include <algorithm>

namespace parse::code {
namespace {

bool has_no_effect(const Call& call, const std::function<bool(const Value&)>& is_scratch) {
  const Routine& routine = as_routine(call.function);
  const Effects effects = call.effects();
  if (routine.builtin == nullptr || effects.prints || effects.warns || effects.varies) return false;
  const auto is_text = [](const Expression& argument) {
    return argument.as<Literal>() != nullptr && has_text(argument.as<Literal>()->value.type());
  };
  const Intrinsic intrinsic = traits_of(call.function).intrinsic;
  const Literal* type = intrinsic == Intrinsic::to ? call.arguments[0].as<Literal>() : nullptr;
  if (type != nullptr && is_plain_type(type->value)) return true;
  // `replace` runs code only where it is given a rule.
  const bool runs_code =
      intrinsic == Intrinsic::replace ? !is_text(call.arguments[1]) : effects.runs_data || effects.sets_words;
  if (runs_code || call.arguments.empty() || intrinsic == Intrinsic::leave || intrinsic == Intrinsic::changes_two)
    return false;
  const Variable* target = call.arguments.front().as<Variable>();
  return effects.changes_series ? target != nullptr && is_scratch(target->word)
                                : traits_of(call.function).gives != Gives::anything;
}

}  // namespace

bool only_gives_value(const Expressions& code, const std::function<bool(const Value&)>& is_scratch) {
  return std::ranges::all_of(code, [&](const Expression& expression) {
    if (const Call* call = expression.as<Call>())
      return has_no_effect(*call, is_scratch) && only_gives_value(call->arguments, is_scratch);
    if (const Group* group = expression.as<Group>()) return only_gives_value(group->items, is_scratch);
    return expression.as<Literal>() != nullptr || expression.as<Variable>() != nullptr;
  });
}

}  // namespace parse::code
