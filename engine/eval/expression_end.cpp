// Steps over an expression as the evaluator would, but runs nothing that has an effect.
#include "engine/eval/expression_end.hpp"

#include <algorithm>

#include "engine/eval/form_reader.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/path.hpp"
#include "engine/eval/routine.hpp"
#include "engine/eval/series.hpp"

namespace parse {
namespace {

constexpr std::string_view early_exits[] = {"break", "continue", "exit", "return", "throw"};

bool may_hold_function(Type type) { return is_any_block(type) || has_fields(type) || type == Type::map; }

// Each step says whether the block held all that it needed.
class ExpressionSkipper {
 public:
  ExpressionSkipper(Runtime& runtime, const Value& block, std::size_t index)
      : runtime_(runtime), block_(block), index_(index) {}

  std::size_t index() const { return index_; }

  bool expression() {
    const NestingGuard guard(runtime_.activity);
    if (!operand()) return false;
    while (index_ + 1 < storage_size(block_) && meaning_of(item()).is(Type::op)) {
      ++index_;
      if (!operand()) return false;
    }
    return true;
  }

 private:
  bool at_end() const { return index_ >= storage_size(block_); }
  Value item() const { return block_.as_block().items[index_]; }
  Value meaning_of(const Value& value) const { return value.is(Type::word) ? runtime_.slot(value) : value; }

  bool operand() {
    if (at_end()) return false;
    const Value first = item();
    const Value meaning = meaning_of(first);
    if (first.is(Type::word) && meaning.is(Type::syntax)) {
      index_ += read_form(runtime_, meaning, block_, index_).size;
      return true;
    }
    ++index_;
    if (first.is(Type::set_word) || first.is(Type::set_path)) return expression();
    if (first.is(Type::path)) return path(first);
    if (meaning.is(Type::op)) return false;
    return !is_any_function(meaning.type()) || arguments(as_routine(meaning), 0);
  }

  // Whether evaluating the paren does nothing but give a value.
  bool only_calculates(const Value& paren) const {
    const NestingGuard guard(runtime_.activity);
    return std::ranges::all_of(paren.items(), [&](const Value& value) {
      if (value.is(Type::paren)) return only_calculates(value);
      const Value meaning = meaning_of(value);
      if (!is_any_function(meaning.type())) {
        return !is_any_path(value.type()) && !value.is(Type::set_word) && !meaning.is(Type::syntax);
      }
      const Routine& routine = as_routine(meaning);
      const bool leaves = std::ranges::count(early_exits, routine.name) != 0;
      return routine.builtin != nullptr && !leaves && !routine.counts_as_change && !routine.effects.runs_data;
    });
  }

  // Unset where it cannot be told, or where the step is an error.
  Value part_after(const Value& whole, const Value& step) const {
    if (step.is(Type::paren) && !only_calculates(step)) return {};
    try {
      const Value selector = step.is(Type::paren)      ? runtime_.evaluate(step)
                             : step.is(Type::get_word) ? runtime_.slot(step)
                                                       : step;
      return selector.is(Type::unset) ? Value() : part_at(runtime_, whole, selector).value_or(Value());
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::limit) throw;
      return {};
    }
  }

  bool path(const Value& steps) {
    std::span<const Value> rest = steps.items();
    if (rest.empty()) return true;
    Value value = meaning_of(rest.front());
    for (rest = rest.subspan(1); !rest.empty() && may_hold_function(value.type()); rest = rest.subspan(1)) {
      value = part_after(value, rest.front());
    }
    if (!is_any_function(value.type())) return true;
    const Routine& routine = as_routine(value);
    const BudgetVector<Value> refinements(rest.begin(), rest.end());
    return arguments(routine, 0) && std::all_of(refinements.begin(), refinements.end(), [&](const Value& refinement) {
             const auto slot =
                 is_any_word(refinement.type()) ? routine.find_refinement(refinement.symbol()) : std::nullopt;
             return !slot || arguments(routine, *slot + 1);
           });
  }

  bool arguments(const Routine& routine, std::size_t first) {
    for (std::size_t slot = first; slot < routine.arguments_end(first); ++slot) {
      if (routine.parameters[slot].kind == Parameter::Kind::evaluated) {
        if (!expression()) return false;
      } else {
        if (at_end()) return false;
        ++index_;
      }
    }
    return true;
  }

  Runtime& runtime_;
  const Value& block_;
  std::size_t index_;
};

}  // namespace

std::optional<std::size_t> expression_end(Runtime& runtime, const Value& block, std::size_t index) {
  ExpressionSkipper skipper(runtime, block, index);
  return skipper.expression() ? std::optional(skipper.index()) : std::nullopt;
}

}  // namespace parse
