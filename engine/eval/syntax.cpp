// Defines custom forms, and runs their implementations: for a value in code, or for the rule that takes their place.
#include "engine/eval/syntax.hpp"

#include <unordered_set>

#include "engine/eval/binding.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/form.hpp"
#include "engine/eval/form_reader.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

// The function or object whose body holds the block. Rules run after the object that defines them was made, and then
// the words beside the form tell where it stands.
Value scope_of_form(const Activity& activity, const Value& block) {
  constexpr std::size_t most_scopes_searched = 16;
  const OpenScope* scope = activity.scope;
  for (std::size_t count = 0; scope != nullptr && count < most_scopes_searched; scope = scope->outer, ++count) {
    if (holds_block(scope->body, block.as_block())) return make_scope(scope->context);
  }
  for (const Value& item : block.as_block().items) {
    if (is_any_word(item.type()) && item.context() != nullptr) return make_scope(*item.context());
  }
  return make_global_scope();
}

// The implementation gets copies, so that each run of a form starts from what was read.
Value implement_form(Runtime& runtime, const ReadForm& form, const Value& block) {
  return as_syntax(form.syntax)
      .implementation(runtime, scope_of_form(runtime.activity, block), shallow_copy(form.inputs),
                      shallow_copy(form.state));
}

// The depth limit may be met in any function that a form calls. The outermost form adds the name of the innermost.
template <typename Run>
auto within_form(Runtime& runtime, const Value& leader, Run run) {
  Activity& activity = runtime.activity;
  const DepthGuard guard("custom syntax", leader.location());
  const Override forms(activity.forms, activity.forms + 1);
  const auto run_named = [&] {
    const Symbol outer = std::exchange(activity.form_name, leader.symbol());
    auto result = run();
    activity.form_name = outer;
    return result;
  };
  if (activity.forms > 1) return run_named();
  try {
    return run_named();
  } catch (const Error& error) {
    if (std::string_view(error.id()) != "stack-overflow") throw;
    throw Error(error.kind(), error.id(), "in the form " + std::string(activity.form_name.name()) + ": " + error.what(),
                leader.location() ? leader.location() : error.location());
  }
}

// Expands the forms that an expansion holds, so that one without end is found here, where its name is known. Any
// other fault is left for the matcher, which may never reach it.
void expand_inner_forms(Runtime& runtime, const Value& block, std::unordered_set<const HeapObject*>& seen) {
  if (!seen.insert(block.heap_object()).second) return;
  const NestingGuard guard(runtime.activity);
  for (std::size_t index = block.index(); index < storage_size(block);) {
    const Value item = block.as_block().items[index++];
    if (item.is(Type::block)) expand_inner_forms(runtime, item, seen);
    if (!item.is(Type::word) || !runtime.slot(item).is(Type::syntax)) continue;
    try {
      index = expand_rule_form(runtime, block, index - 1).end;
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::limit) throw;
    }
  }
}

bool is_reserved_word(Runtime& runtime, Symbol symbol) {
  return symbol.name() == "|" || is_keyword(symbol) || runtime.predefined(symbol).is(Type::op);
}

}  // namespace

void define_syntax(Runtime& runtime, const Value& word, Syntax syntax) {
  if (is_reserved_word(runtime, word.symbol())) {
    throw_script_error("invalid-arg",
                       std::string(word.symbol().name()) + " is a built-in keyword or operator, and cannot lead a form",
                       word.location());
  }
  runtime.assign(word, Value::holding(Type::syntax, *make_ref<SyntaxDefinition>(std::move(syntax))));
}

bool is_keyword(Symbol symbol) { return dialect_hooks().is_keyword != nullptr && dialect_hooks().is_keyword(symbol); }

void set_dialect_hooks(DialectHooks hooks) { dialect_hooks() = hooks; }

FormResult evaluate_form(Runtime& runtime, const Value& syntax, const Value& block, std::size_t index) {
  const Value leader = block.as_block().items[index];
  return within_form(runtime, leader, [&, held = syntax] {
    const ReadForm form = read_form(runtime, held, block, index);
    return FormResult{implement_form(runtime, form, block), index + form.size};
  });
}

Expansion expand_rule_form(Runtime& runtime, const Value& block, std::size_t index) {
  const Value leader = block.as_block().items[index];
  const Value syntax = runtime.slot(leader);
  const ReadForm* known = runtime.forms().find(block, index, syntax);
  if (known != nullptr && !known->rule.is(Type::unset)) return {known->rule, index + known->size};
  return within_form(runtime, leader, [&, held = block] {
    ReadForm form = read_form(runtime, syntax, held, index);
    form.rule = implement_form(runtime, form, held);
    if (form.rule.is(Type::unset)) {
      throw_script_error("no-return", "the form " + describe(leader) + " gives no rule", leader.location());
    }
    if (!form.rule.is(Type::block)) form.rule = Value::block({form.rule});
    if (!form.rule.location()) form.rule.set_location(leader.location());
    std::unordered_set<const HeapObject*> seen;
    expand_inner_forms(runtime, form.rule, seen);
    runtime.forms().store(held, index, form);
    return Expansion{form.rule, index + form.size};
  });
}

}  // namespace parse
