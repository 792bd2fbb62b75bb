#include "engine/code/usage.hpp"

#include <algorithm>

#include "engine/eval/syntax.hpp"
#include "engine/value/block.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"

namespace parse::code {
namespace {

std::string name_of(const Call& call) { return std::string(call.site.name.name()); }

}  // namespace

std::vector<Value> Dependence::taken_from(const Dependence& earlier) const {
  std::vector<Value> taken;
  std::ranges::copy_if(reads_first, std::back_inserter(taken),
                       [&](const Value& word) { return is_among(word, earlier.may_set); });
  return taken;
}

void UsageFinder::note_obstacle(const std::string& what) {
  if (obstacle_.empty()) obstacle_ = what;
}

void UsageFinder::note_running_of_data(const std::string& what) {
  if (runs_data_.empty()) runs_data_ = what;
}

void UsageFinder::note_data(const Value& value) {
  std::vector<Value> pending{value};
  while (!pending.empty() && !data_holds_code_) {
    const Value next = std::move(pending.back());
    pending.pop_back();
    if (next.is(Type::word)) {
      const Value& held = runtime_.slot(next);
      data_holds_code_ =
          is_assigned_(next) || is_keyword(next.symbol()) || is_active(held) || is_any_block(held.type());
    } else if (next.is(Type::block) || next.is(Type::hash)) {
      if (seen_data_.insert(next.heap_object()).second)
        pending.insert(pending.end(), next.as_block().items.begin(), next.as_block().items.end());
    } else if (next.is(Type::map)) {
      if (!seen_data_.insert(next.heap_object()).second) continue;
      as_map(next).for_each([&](const Value& key, const Value& entry) {
        if (is_any_word(key.type())) pending.push_back(key.as_type(Type::word));
        if (!has_text(entry.type())) pending.push_back(entry);
      });
    } else {
      data_holds_code_ = is_any_word(next.type()) || is_any_block(next.type()) || next.is(Type::object);
    }
  }
}

std::size_t UsageFinder::number_of(const Value& word) {
  const auto [entry, added] = numbers_.try_emplace(WordKey(word), words_.size());
  if (added) words_.push_back({word.as_type(Type::word)});
  if (entry->second >= Usage::most_words) note_obstacle("the rules use too many words");
  return entry->second;
}

Usage UsageFinder::reading(const Value& word) {
  Usage usage;
  const std::size_t number = number_of(word);
  words_[number].is_more_than_sum = true;
  usage.reads_first.set(number % Usage::most_words);
  return usage;
}

Usage UsageFinder::setting(const Value& word, bool is_own) {
  const std::size_t number = number_of(word);
  words_[number].is_set = words_[number].is_more_than_sum = true;
  words_[number].may_be_shared |= !is_own;
  if (scan_.is_in_object(word)) note_obstacle(describe(words_[number].word) + " is a field of an object");
  Usage usage;
  usage.surely_sets.set(number % Usage::most_words);
  return usage;
}

Usage UsageFinder::assigning(const Value& word, const Expression& source) {
  set_by_code_.emplace(word);
  words_[number_of(word)].sources.push_back(&source);
  return setting(word, true);
}

Usage UsageFinder::changing(const Value& word) {
  changes_.push_back({nullptr, word, describe(word.as_type(Type::word))});
  return reading(word);
}

void UsageFinder::note_statements(std::span<const Expression> statements) {
  for (const Expression& statement : statements) {
    if (const auto* assignment = statement.as<Assignment>()) statements_.insert(assignment);
    const Call* call = statement.as<Call>();
    const Intrinsic intrinsic = call != nullptr ? traits_of(call->function).intrinsic : Intrinsic::other;
    if (intrinsic != Intrinsic::when && intrinsic != Intrinsic::unless && intrinsic != Intrinsic::either) continue;
    const auto branches = std::span(call->arguments).subspan(1);
    if (!std::ranges::all_of(branches, [](const Expression& branch) { return branch.as<Body>() != nullptr; })) continue;
    for (const Expression& branch : branches) note_statements(branch.as<Body>()->items);
  }
}

Usage UsageFinder::adding(const Assignment& assignment, const Expression& addend) {
  const Usage added = addend.visit(*this);
  const std::size_t number = number_of(assignment.target);
  const bool is_more_than_sum = words_[number].is_more_than_sum;
  const Usage usage = reading(assignment.target).then(added).then(assigning(assignment.target, assignment.operands[0]));
  words_[number].is_more_than_sum = is_more_than_sum;
  return usage;
}

Usage UsageFinder::of(const Paren& paren) {
  if (const auto known = parens_.find(&paren); known != parens_.end()) return known->second;
  if (scan_.findings().passes_functions) note_obstacle("code passes functions as values");
  return parens_[&paren] = of(paren.code.items);
}

Usage UsageFinder::of(std::span<const Expression> expressions) {
  Usage usage;
  for (const Expression& expression : expressions) usage = usage.then(expression.visit(*this));
  return usage;
}

Usage UsageFinder::operator()(const Literal& literal) {
  note_data(literal.value);
  return {};
}

Usage UsageFinder::operator()(const Path& path) { return reading(path.path.items().front()).then(of(path.selectors)); }

// Any of the blocks of `case` or `switch` may be left out.
Usage UsageFinder::operator()(const Body& body) { return of(body.items).perhaps(); }

Usage UsageFinder::operator()(const Unresolved& unresolved) {
  note_obstacle("the code " + describe(unresolved.rest) + " cannot be resolved");
  return {};
}

Usage UsageFinder::operator()(const Assignment& assignment) {
  if (const Expression* addend = statements_.contains(&assignment) ? addend_in(assignment) : nullptr)
    return adding(assignment, *addend);
  const Usage operands = of(assignment.operands);
  if (assignment.target.is(Type::set_word)) return operands.then(assigning(assignment.target, assignment.operands[0]));
  const std::span<const Value> steps = assignment.target.items();
  if (steps.size() > 2) note_obstacle(describe(assignment.target) + " changes a part of a part");
  if (is_any_word(steps.back().type())) note_data(steps.back().is(Type::word) ? steps.back() : Value());
  return operands.then(changing(steps.front()));
}

Usage UsageFinder::operator()(const Call& call) {
  return as_routine(call.function).context ? call_function(call) : call_builtin(call);
}

Usage UsageFinder::call_function(const Call& call) {
  Context& locals = *as_routine(call.function).context;
  const auto local = [&](std::size_t slot) { return Value::word(locals.symbols[slot]).bound_to(locals, slot); };
  const Usage arguments = of(call.arguments);
  Usage entry;
  for (std::size_t slot = 0; slot < locals.symbols.size(); ++slot) {
    entry = entry.then(setting(local(slot), true));
    words_[number_of(local(slot))].is_local = true;
  }
  for (std::size_t number = 0; number < call.arguments.size(); ++number)
    assigning(local(call.places[number].slot), call.arguments[number]);

  const auto [known, added] = functions_.try_emplace(call.function.heap_object());
  Function& function = known->second;
  if (const Group* body = added ? resolver_.body_of_function(call.function) : nullptr) {
    const Override inside(function_, &function);
    if (!body->items.empty()) function.results.push_back(&body->items.back());
    // It may return early.
    function.usage = entry.then(of(body->items)).perhaps();
  }
  if (!function.usage)
    note_obstacle("the function " + name_of(call) + (added ? " cannot be resolved" : " is recursive"));
  return arguments.then(function.usage.value_or(Usage()));
}

Usage UsageFinder::loop_words(const Expression& words) {
  Usage usage;
  const Value& names = words.as<Literal>()->value;
  for (const Value& word : names.is(Type::block) ? names.items() : std::span(&names, 1)) {
    if (!word.is(Type::word)) continue;
    set_by_code_.emplace(word);
    usage = usage.then(setting(word, false));
  }
  return usage;
}

Usage UsageFinder::call_builtin(const Call& call) {
  note_effects(call);
  const std::span<const Expression> arguments = call.arguments;
  const auto items = [&](std::size_t number) {
    const Body* body = arguments[number].as<Body>();
    return body != nullptr ? std::span<const Expression>(body->items) : arguments.subspan(number, 1);
  };
  switch (traits_of(call.function).intrinsic) {
    case Intrinsic::either: return of(arguments.first(1)).then(of(items(1)).or_else(of(items(2))));
    case Intrinsic::any:
    case Intrinsic::all: {
      const std::size_t first = std::min<std::size_t>(items(0).size(), 1);
      return of(items(0).first(first)).then(of(items(0).subspan(first)).perhaps());
    }
    case Intrinsic::each: {
      const Usage series = of(arguments.subspan(1, 1));
      return series.then(loop_words(arguments[0]).then(of(items(2))).perhaps());
    }
    case Intrinsic::case_of: {
      // A condition is reached only after those before it, but no block is.
      return of(items(0)).perhaps().then(of(arguments.subspan(1)));
    }
    default: return of(arguments);
  }
}

// Whether the call may evaluate something other than the blocks that were resolved for it.
bool UsageFinder::may_run_as_code(const Call& call) const {
  const Routine& routine = as_routine(call.function);
  const auto may_be_block = [&](const Expression& argument) {
    if (const auto* literal = argument.as<Literal>()) return literal->value.is(Type::block);
    const Call* inner = argument.as<Call>();
    return argument.as<Body>() == nullptr && (inner == nullptr || traits_of(inner->function).gives != Gives::new_text);
  };
  switch (traits_of(call.function).intrinsic) {
    case Intrinsic::format:
    case Intrinsic::replace: return may_be_block(call.arguments[1]);
    case Intrinsic::print:
    case Intrinsic::reduce: return may_be_block(call.arguments[0]);
    case Intrinsic::when:
    case Intrinsic::unless:
    case Intrinsic::either:
    case Intrinsic::any:
    case Intrinsic::all:
    case Intrinsic::attempt:
    case Intrinsic::loop:
    case Intrinsic::each:
    case Intrinsic::switch_of:
    case Intrinsic::rejoin:
      for (std::size_t number = 0; number < call.arguments.size(); ++number) {
        const bool takes_block =
            routine.parameters[call.places[number].slot].types.bits == Typeset::of(Type::block).bits;
        if (takes_block && call.arguments[number].as<Body>() == nullptr) return true;
      }
      return false;
    default: return true;
  }
}

void UsageFinder::note_effects(const Call& call) {
  const Intrinsic intrinsic = traits_of(call.function).intrinsic;
  const bool converts = intrinsic == Intrinsic::to || intrinsic == Intrinsic::make;
  const Literal* type = converts ? call.arguments[0].as<Literal>() : nullptr;
  if (type != nullptr && is_plain_type(type->value)) return;

  const Effects refined = call.refinements.empty() ? Effects() : as_routine(call.function).refined_effects;
  const Effects effects = plain_effects_of(call.function) | refined;
  if (effects.varies) note_obstacle(name_of(call) + " may give another result each time");
  if (refined.changes_series || intrinsic == Intrinsic::changes_two)
    note_obstacle(name_of(call) + " may change a series that outlives the attempt");
  if (effects.makes_words) data_holds_code_ = true;
  if (effects.runs_data && may_run_as_code(call)) note_running_of_data(name_of(call) + " may run data as code");
  if (effects.sets_words && intrinsic != Intrinsic::each && intrinsic != Intrinsic::replace)
    note_obstacle(name_of(call) + " sets words that it is handed");
  if (intrinsic == Intrinsic::leave && function_ != nullptr) function_->results.push_back(call.arguments.data());
  if (!effects.changes_series || call.arguments.empty()) return;
  const Expression& target = call.arguments[intrinsic == Intrinsic::each ? 1 : 0];
  const Variable* variable = target.as<Variable>();
  changes_.push_back(
      {&target, {}, variable != nullptr ? describe(variable->word) : "what " + name_of(call) + " is handed"});
}

bool UsageFinder::is_own(const Value& word) const {
  const auto number = numbers_.find(WordKey(word));
  return number != numbers_.end() && !words_[number->second].may_be_shared;
}

bool UsageFinder::is_own(const Expression& expression) const {
  const auto last_is_own = [&](const Expressions& items) { return items.empty() || is_own(items.back()); };
  if (const auto* literal = expression.as<Literal>()) return literal->value.heap_object() == nullptr;
  if (const auto* variable = expression.as<Variable>()) return is_own(variable->word);
  if (const auto* assignment = expression.as<Assignment>()) return is_own(assignment->operands.front());
  if (const auto* group = expression.as<Group>()) return last_is_own(group->items);
  const Call* call = expression.as<Call>();
  return call != nullptr && is_own_result(*call);
}

bool UsageFinder::is_own_result(const Call& call) const {
  const auto own = [&](const Expression& expression) { return is_own(expression); };
  if (const auto function = functions_.find(call.function.heap_object()); function != functions_.end())
    return std::ranges::all_of(function->second.results, [&](const Expression* result) { return is_own(*result); });
  const BuiltinTraits& traits = traits_of(call.function);
  switch (traits.gives) {
    case Gives::anything:
    case Gives::function: return false;
    case Gives::integer: return traits.intrinsic != Intrinsic::codec;
    case Gives::new_text:
    case Gives::new_value: return true;
    case Gives::new_block: return call.arguments[0].as<Body>() != nullptr;
    case Gives::first_argument:
    case Gives::position: return is_own(call.arguments[0]);
    case Gives::branch: break;
  }
  const bool gives_any_item = traits.intrinsic == Intrinsic::any;
  const bool has_condition = call.arguments.size() > 1;
  return std::ranges::all_of(std::span(call.arguments).subspan(has_condition ? 1 : 0), [&](const Expression& argument) {
    const Body* body = argument.as<Body>();
    return body != nullptr &&
           (gives_any_item ? std::ranges::all_of(body->items, own) : body->items.empty() || own(body->items.back()));
  });
}

void UsageFinder::find_shared_words(const Usage& attempt) {
  for (std::size_t number = 0; number < words_.size(); ++number) {
    Word& each = words_[number];
    if (each.is_local || !attempt.reads_first[number]) continue;
    const Value held = runtime_.slot(each.word);
    note_data(held);
    if (is_active(held)) note_obstacle(describe(each.word) + " may be a function");
    const bool is_constant_scalar = !resolver_.is_variable(each.word) && held.heap_object() == nullptr;
    each.may_be_shared |= !is_constant_scalar;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (Word& each : words_) {
      if (each.may_be_shared ||
          std::ranges::all_of(each.sources, [&](const Expression* source) { return is_own(*source); }))
        continue;
      changed = each.may_be_shared = true;
    }
  }
}

Dependence UsageFinder::conclude(const Usage& attempt) {
  if (!obstacle_.empty()) return {obstacle_, {}, {}, {}};
  find_shared_words(attempt);
  for (const Change& change : changes_) {
    if (change.target != nullptr ? !is_own(*change.target)
                                 : !is_own(change.word) || !resolver_.is_variable(change.word))
      note_obstacle("the rules change " + change.what + ", which outlives the attempt");
  }
  if (data_holds_code_ && !runs_data_.empty()) note_obstacle(runs_data_);

  Dependence dependence{obstacle_, {}, {}, {}};
  for (std::size_t number = 0; number < words_.size(); ++number) {
    const Word& each = words_[number];
    if (each.is_local) continue;
    if (each.is_set) dependence.may_set.push_back(each.word);
    if (each.is_set && !each.is_more_than_sum) dependence.sums.push_back(each.word);
    if (attempt.reads_first[number]) dependence.reads_first.push_back(each.word);
    if (attempt.surely_sets[number]) dependence.surely_sets.push_back(each.word);
  }
  return dependence;
}

}  // namespace parse::code
