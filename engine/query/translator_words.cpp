// What a word or a path stands for: a field, a word of the query's own, a function or a value.
#include "engine/eval/errors.hpp"
#include "engine/eval/form_reader.hpp"
#include "engine/eval/path.hpp"
#include "engine/query/translator.hpp"
#include "engine/rules/survey.hpp"
#include "engine/value/text.hpp"

namespace parse::query {
namespace {

bool is_fixed_step(const Value& step) { return step.is(Type::word) || step.is(Type::integer) || step.is(Type::string); }

// What other languages write, and what a query does.
constexpr std::pair<std::string_view, std::string_view> foreign_words[] = {{"!=", "<>"},
                                                                           {"&&", "and"},
                                                                           {"||", "or"},
                                                                           {"!", "not"},
                                                                           {"=~", "matches? TEXT RULES"},
                                                                           {"~", "matches? TEXT RULES"},
                                                                           {"null", "none"},
                                                                           {"NR", "line-number"},
                                                                           {"NF", "field-count"},
                                                                           {"FILENAME", "file-name"},
                                                                           {"desc", "down before the key"},
                                                                           {"DESC", "down before the key"},
                                                                           {"in", "find [\"a\" \"b\"] VALUE"},
                                                                           {"like", "matches? TEXT RULES"}};

void refuse_if_foreign(const Value& word) {
  for (const auto& [foreign, own] : foreign_words) {
    if (word.symbol().name() == foreign)
      refuse_query(word.location(), "a query has no " + std::string(foreign) + "; write " + std::string(own));
  }
}

}  // namespace

Translator::Term Translator::field(Field field, SourceLocation location) {
  const std::size_t number = scope_.add_field(std::move(field));
  if (std::ranges::count(fields_, number) == 0) fields_.push_back(number);
  return {.items = {located(scope_.word_of(number), location)}, .is_field = true};
}

Translator::Term Translator::word(const Value& word, CodeCursor& cursor, bool is_argument) {
  const Value held = runtime_.slot(word);
  const bool may_be_name = !held.is(Type::op) || !is_sign(word);
  if (std::optional<Field> known = may_be_name ? names_->find(word) : std::nullopt)
    return field(*std::move(known), word.location());
  relied_on_words_ = relied_on_words_ || (may_be_name && !held.is(Type::unset) && !word.symbol().name().ends_with('?'));
  if (std::optional<Term> own = own_word(word, cursor)) return *std::move(own);
  if (held.is(Type::op)) refuse_query(word.location(), "a value must stand before " + describe(word));
  if (is_any_function(held.type()) && as_routine(held).arity > 0 && cursor.done()) return unknown_word(word);
  if (is_any_function(held.type())) return call(scope_.word_for_function(word, held), held, {}, cursor);
  if (held.is(Type::syntax)) {
    const std::size_t end = cursor.index - 1 + read_form(runtime_, held, cursor.block, cursor.index - 1).size;
    Term form{.items = {word}, .is_call = true};
    while (cursor.index < end) form.items.push_back(data(cursor.take()));
    return form;
  }
  if (is_variable_(word)) return {{word}};
  // A rule is of use only to a function, so anywhere else a field was meant.
  const bool is_rule = held.is(Type::block) || held.is(Type::bitset);
  if (held.is(Type::unset) || (is_rule && !is_argument)) return unknown_word(word);
  if (!is_argument && identical(held, runtime_.predefined(word.symbol()))) refuse_if_foreign(word);
  return {{word}};
}

std::optional<Translator::Term> Translator::own_word(const Value& word, CodeCursor& cursor) {
  static constexpr std::pair<std::string_view, Field::Kind> facts[] = {{line_number_word, Field::Kind::line_number},
                                                                       {file_name_word, Field::Kind::file_name},
                                                                       {"field-count", Field::Kind::count}};
  const Value held = runtime_.slot(word);
  const bool is_free = held.is(Type::unset) || held.is(Type::none) || held.is(Type::block);
  for (const auto& [name, kind] : facts) {
    if (is_named(word, name) && names_->sees_record() && (is_free || kind != Field::Kind::count))
      return field({.kind = kind, .name = std::string(name), .label = std::string(name)}, word.location());
  }
  if (!is_free || (!is_named(word, "field") && !is_named(word, "matches?"))) return std::nullopt;
  relied_on_words_ = relied_on_words_ || is_named(word, "field");
  cursor.expect_value_after(word);
  return is_named(word, "field") ? field_by_name(word, cursor) : matching(word, cursor);
}

Translator::Term Translator::unknown_word(const Value& word) {
  const std::string_view name = word.symbol().name();
  refuse_if_foreign(word);
  if (name.find_first_of("<>=*+&|!") != std::string_view::npos && !name.ends_with('!')) {
    relied_on_words_ = true;
    refuse_query(word.location(), describe(word) + " reads as one word; put spaces around an operator");
  }
  if (name.ends_with('?') || name.ends_with('!')) {
    relied_on_words_ = true;
    if (runtime_.has_value(word)) refuse_query(word.location(), "a value must follow " + describe(word));
    throw_no_value(runtime_, word);
  }
  const std::size_t point = name.find('.');
  if (point != std::string_view::npos && names_->find_named(name.substr(0, point)))
    refuse_query(word.location(), "a part of a field follows /, as in who/name; a name with a point is field \"" +
                                      std::string(name) + "\"");
  std::optional<std::string> near_word = names_->may_refuse_name() ? runtime_.nearest_word(name) : std::nullopt;
  if (near_word && !is_any_function(runtime_.global(Symbol::intern(*near_word)).type())) near_word.reset();
  if (is_compared_) near_word = "the text \"" + std::string(name) + "\", in quotes";
  return field(names_->named(name, word.location(), near_word), word.location());
}

Translator::Term Translator::field_by_name(const Value& word, CodeCursor& cursor) {
  const SourceLocation location = word.location();
  if (cursor.peek().is(Type::string)) return field(names_->named(cursor.take().bytes(), location), location);
  if (cursor.peek().is(Type::integer)) return field(names_->numbered(cursor.take().as_integer(), location), location);
  if (!names_->sees_record()) refuse_query(location, "after totals, field takes a name in quotes or a number");
  reads_any_field_ = true;
  Record& record = scope_.record();
  const Value function =
      make_native("field", "name [string! integer!]", {},
                  [&record](Runtime& /*runtime*/, Arguments given) { return record.value_of_field(given[0]); });
  return {.items = {scope_.word_for(word, function), as_one(operand(cursor, true))}, .is_call = true};
}

Translator::Term Translator::matching(const Value& word, CodeCursor& cursor) {
  Value text = as_one(expression(cursor, Level::either, false));
  if (cursor.done() || cursor.peek().is(Type::paren))
    refuse_query(word.location(), "matches? takes a text and a block of rules, as in matches? $1 [some digit]");
  const std::size_t variables_before = variables_met_;
  const Value rules = data(cursor.take(), true);
  const Value function = scope_.matcher_for(rules.is(Type::block) ? rules : Value::block({rules}),
                                            variables_met_ == variables_before, of_matches_);
  return {.items = {scope_.word_for(word, function), std::move(text)}, .is_call = true};
}

Translator::Term Translator::path(const Value& path, CodeCursor& cursor) {
  std::span<const Value> steps = path.items();
  if (std::optional<Field> known = names_->find(steps[0])) return path_into(*std::move(known), path);
  const bool is_global =
      steps.size() > 2 && is_named(steps[0], "system") && is_named(steps[1], "words") && steps[2].is(Type::word);
  if (is_global) steps = steps.subspan(2);
  const Value held = runtime_.slot(steps[0]);
  const bool is_rule = (held.is(Type::block) || held.is(Type::bitset)) && !steps.back().is(Type::get_word) &&
                       !steps.back().is(Type::paren);
  if (!is_global && !is_variable_(steps[0]) && (held.is(Type::unset) || (is_rule && !names_->may_refuse_name())))
    return path_into(names_->named(steps[0].symbol().name(), path.location()), path);
  relied_on_words_ = true;
  const auto with_head = [&](const Value& head) {
    BudgetVector<Value> items{head};
    for (const Value& step : steps.subspan(1)) items.push_back(step.is(Type::word) ? step : data(step));
    return located(items.size() == 1 ? head : Value::block(std::move(items), Type::path), path.location());
  };
  if (is_any_function(held.type()))
    return call(with_head(scope_.word_for_function(steps[0], held)), held, steps.subspan(1), cursor);
  const Value whole = with_head(steps[0]);
  const bool is_fixed = held.is(Type::object) && steps.size() > 1 && std::ranges::all_of(steps, is_fixed_step);
  const PathWalk walk = is_fixed ? walk_path(runtime_, whole) : PathWalk();
  return is_any_function(walk.value.type()) ? call(whole, walk.value, steps.subspan(walk.next), cursor) : Term{{whole}};
}

// The steps that are fixed are taken in the record, so that only the part is built.
Translator::Term Translator::path_into(Field field, const Value& path) {
  std::span<const Value> steps = path.items().subspan(1);
  for (; !steps.empty() && is_fixed_step(steps.front()); steps = steps.subspan(1)) {
    field.steps.push_back(steps.front());
    field.label += "/" + mold(steps.front());
  }
  Term term = this->field(std::move(field), path.location());
  for (const Value& step : steps) {
    const Value function = make_native("part", "whole step", {}, [](Runtime& runtime, Arguments given) {
      return part_of_value(runtime, given[0], given[1]);
    });
    const Value part = scope_.word_for(located(Value::word(Symbol::intern("part")), path.location()), function);
    term = {.items = {part, as_one(std::move(term)), step.is(Type::word) ? step.as_type(Type::lit_word) : data(step)},
            .is_call = true};
  }
  return term;
}

}  // namespace parse::query
