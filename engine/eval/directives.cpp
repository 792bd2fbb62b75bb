// Directives are issues, and issues are also data: `[#if word! | #else]` is a rule, and `switch x [#do [...]]` a table.
// So an issue counts as a directive only where what follows has that directive's shape. One that is left over does no
// harm as data, and is an error if it is evaluated as a statement.
#include "engine/eval/directives.hpp"

#include <algorithm>
#include <initializer_list>

#include "engine/eval/binding.hpp"
#include "engine/eval/environment.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/expression_end.hpp"
#include "engine/eval/object.hpp"
#include "engine/eval/search.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

using Items = std::span<const Value>;

// In values. The bound keeps a long block with many directives from being copied for each.
constexpr std::size_t longest_condition = 100;

bool is_one_of(const Value& value, Type type, std::initializer_list<std::string_view> names) {
  const auto names_it = [&](std::string_view name) { return equal_caseless(name, value.symbol().name()); };
  return value.is(type) && std::any_of(names.begin(), names.end(), names_it);
}

bool is_word_at(Items items, std::size_t index, std::initializer_list<std::string_view> names) {
  return index < items.size() && is_one_of(items[index], Type::word, names);
}

bool is_block_at(Items items, std::size_t index) { return index < items.size() && items[index].is(Type::block); }

bool takes_a_block(const Value& issue) {
  return is_one_of(issue, Type::issue, {"do", "case", "local", "system", "system-global", "call", "import", "export"});
}

// A block of Red/System has directives of its own.
bool is_red_system(Items items, std::size_t index) {
  if (index >= 1 && is_one_of(items[index - 1], Type::issue, {"system", "system-global"})) return true;
  return index >= 2 && is_block_at(items, index - 1) && is_word_at(items, index - 2, {"routine"});
}

// As in [#do [...] #undo [...]].
bool is_table_of_issues(Items items) {
  if (!items.front().is(Type::issue)) return false;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (items[index].is(Type::issue) && !takes_a_block(items[index]) && is_block_at(items, index + 1)) return true;
  }
  return false;
}

bool starts_rule(Items items) {
  return is_word_at(items, 0, {"|", "some", "opt", "thru", "into", "ahead", "skip", "copy", "set", "keep"}) ||
         (items.front().is(Type::word) && items.front().symbol().name().ends_with('!') && is_block_at(items, 1));
}

[[noreturn]] void throw_directive_fault(const Value& issue, std::string_view fault) {
  throw Error(ErrorKind::syntax, "invalid", "the directive " + describe(issue) + std::string(fault), issue.location());
}

class Preprocessor {
 public:
  Preprocessor(Runtime& runtime, const Includer& includer) : runtime_(runtime), includer_(includer) {}

  void expand(Items items, BudgetVector<Value>& code) {
    const DepthGuard guard("brackets");
    for (std::size_t index = 0; index < items.size();) {
      const Value& item = items[index];
      if (const std::size_t size = item.is(Type::issue) ? carry_out(items, index, code) : 0) {
        index += size;
        continue;
      }
      if (is_any_list(item.type()) && !is_red_system(items, index)) expand_in_place(item);
      code.push_back(item);
      ++index;
    }
  }

  void expand_in_place(const Value& block) {
    // The items are moved out, since the code of a directive may reach their block.
    const BudgetVector<Value> items = std::exchange(block.as_block().items, {});
    const Items rest = Items(items).subspan(std::min(block.index(), items.size()));
    BudgetVector<Value> code(items.begin(), items.end() - static_cast<std::ptrdiff_t>(rest.size()));
    code.reserve(items.size());
    try {
      expand(rest, code);
    } catch (...) {
      block.as_block().items = items;
      throw;
    }
    block.as_block().items = std::move(code);
  }

 private:
  // This and the handlers give the number of values that the directive takes up, or 0 if the issue is data.
  std::size_t carry_out(Items items, std::size_t index, BudgetVector<Value>& code) {
    const Items rest = items.subspan(index);
    const auto is = [&](std::string_view name) { return is_one_of(rest[0], Type::issue, {name}); };
    if (is("process") && is_word_at(rest, 1, {"on", "off"})) {
      active_ = is_word_at(rest, 1, {"on"});
      return 2;
    }
    if (!active_ || (index > 0 && is_word_at(items, index - 1, {"quote"}))) return 0;
    if (is("include") && includer_) {
      includer_(rest, code);
      return 2;
    }
    if (is("macro") && is_word_at(rest, 2, {"func", "function"})) throw_directive_fault(rest[0], " is not supported");
    if (is("if")) return choose_by_truth(rest, 1, code);
    if (is("either")) return choose_by_truth(rest, 2, code);
    if (is("switch")) return choose_by_value(rest, code);
    if (is("do") && is_word_at(rest, 1, {"keep"}) && is_block_at(rest, 2)) return keep_result(rest[2], code);
    if (!(is("do") || is("case")) || !is_block_at(rest, 1) || is_table_of_issues(items)) return 0;
    if (index > 0 && is_word_at(items, index - 1, {"=", "==", "<>", "=?", "switch"})) return 0;
    if (is("case")) return choose_by_case(rest[1].items(), code);
    evaluate(rest[1].items());
    return 2;
  }

  std::size_t choose_by_truth(Items directive, std::size_t branches, BudgetVector<Value>& code) {
    const std::size_t size = condition_size(directive.subspan(1));
    if (size == 0 || !is_block_at(directive, size + branches)) return 0;
    const std::size_t branch = evaluate(directive.subspan(1, size)).truthy() ? 0 : 1;
    if (branch < branches) expand(directive[1 + size + branch].items(), code);
    return 1 + size + branches;
  }

  std::size_t choose_by_value(Items directive, BudgetVector<Value>& code) {
    const std::size_t size = condition_size(directive.subspan(1));
    if (size == 0) return 0;
    const Items cases = directive[1 + size].items();
    const auto branch_for = [&](const Value& key) {
      const auto label = std::ranges::find_if(cases, [&](const Value& item) { return matches_key(item, key, false); });
      return std::find_if(label, cases.end(), [](const Value& item) { return item.is(Type::block); });
    };
    auto branch = branch_for(evaluate(directive.subspan(1, size)));
    if (branch == cases.end()) branch = branch_for(Value::word(Symbol::intern("default"), Type::issue));
    if (branch != cases.end()) expand(branch->items(), code);
    return 2 + size;
  }

  std::size_t choose_by_case(Items cases, BudgetVector<Value>& code) {
    while (!cases.empty()) {
      const std::size_t size = condition_size(cases);
      if (size == 0) return 0;
      if (evaluate(cases.first(size)).truthy()) {
        expand(cases[size].items(), code);
        break;
      }
      cases = cases.subspan(size + 1);
    }
    return 2;
  }

  std::size_t keep_result(const Value& body, BudgetVector<Value>& code) {
    const Value result = evaluate(body.items());
    if (result.is(Type::block)) {
      code.insert(code.end(), result.items().begin(), result.items().end());
    } else if (!result.is(Type::unset)) {
      code.push_back(result);
    }
    return 3;
  }

  // Of the expression that the items start with. 0 unless a block follows it.
  std::size_t condition_size(Items items) {
    if (items.empty() || items.front().is(Type::issue) || starts_rule(items)) return 0;
    const auto end = expression_end(runtime_, bound(items.first(std::min(items.size(), longest_condition))), 0);
    return end && is_block_at(items, *end) ? *end : 0;
  }

  Value evaluate(Items items) {
    for (const Value& item : items) {
      if (!item.is(Type::set_word) || own_words().find(item.symbol())) continue;
      add_field(own_words(), item.symbol().name(), Value::none());
    }
    return runtime_.evaluate(bound(items));
  }

  Value bound(Items items) { return bound_copy(Value::block({items.begin(), items.end()}), own_words()); }

  // The words that directives set are shared by all of them, and hidden from the program.
  Context& own_words() {
    Ref<Context>& words = runtime_.environment().directive_words;
    if (!words) {
      words = make_ref<Context>();
      add_field(*words, "config", make_configuration());
    }
    return *words;
  }

  Runtime& runtime_;
  const Includer& includer_;
  bool active_ = true;
};

}  // namespace

void expand_directives(Runtime& runtime, Items items, BudgetVector<Value>& code, const Includer& includer) {
  Preprocessor(runtime, includer).expand(items, code);
}

Value expand_directives(Runtime& runtime, const Value& block) {
  Preprocessor(runtime, {}).expand_in_place(block);
  return block;
}

void reject_stray_directive(const Value& issue, bool stands_alone, const Value& following) {
  if (!stands_alone && !(takes_a_block(issue) && following.is(Type::block))) return;
  if (is_one_of(issue, Type::issue, {"if", "either", "switch", "case", "do", "process"})) {
    throw_directive_fault(issue, " is malformed, or stands where it is not carried out");
  }
  if (takes_a_block(issue) ||
      is_one_of(issue, Type::issue,
                {"macro", "reset", "trace", "include-binary", "get-definition", "define", "enum", "syscall"})) {
    throw_directive_fault(issue, " is not supported");
  }
}

}  // namespace parse
