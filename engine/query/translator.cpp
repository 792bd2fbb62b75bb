// Expressions, operators, calls and blocks. Words and paths are in translator_words.cpp.
#include "engine/query/translator.hpp"

#include "engine/eval/errors.hpp"
#include "engine/rules/keywords.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/number.hpp"
#include "engine/value/text.hpp"

namespace parse::query {
namespace {

void append(BudgetVector<Value>& values, std::span<const Value> more) {
  values.insert(values.end(), more.begin(), more.end());
}

}  // namespace

Expression Translator::translate(CodeCursor& cursor, const Names& names, bool is_test) {
  names_ = &names;
  fields_.clear();
  const SourceLocation location = cursor.peek().location();
  Term term = expression(cursor, Level::either, false);
  const Value& first = term.items.front();
  const bool is_constant = term.items.size() == 1 && (first.type() < Type::word || is_series(first.type())) &&
                           !first.is(Type::paren) && !first.is(Type::path);
  if (is_test && is_constant && !first.is(Type::logic))
    refuse_query(location, describe(first) + " is always true; a test compares, as in $1 = \"text\", and -E searches");
  if (term.items.size() == 1) doubt_if_name(first);
  if (!is_test) term = as_value(std::move(term));
  return {located(Value::block(std::move(term.items), Type::paren), location), fields_, term.is_field};
}

void Translator::doubt_if_name(const Value& literal) {
  const bool may_be_name = literal.is(Type::string) || literal.is(Type::integer);
  const std::optional<Field> named = may_be_name ? names_->find_named(form(literal)) : std::nullopt;
  if (named)
    doubt(literal.location(), describe(literal) + " is the same for every record; the field is " + named->label);
}

void Translator::doubt(SourceLocation location, const std::string& message) {
  scope_.doubts.emplace_back(ErrorKind::script, invalid_query, message, location);
}

Expression Translator::of_field(Field field) {
  const std::size_t number = scope_.add_field(std::move(field));
  return {Value::block({scope_.word_of(number)}, Type::paren), {number}, true};
}

Value Translator::builtin_word(std::string_view name, SourceLocation location) {
  const Symbol symbol = Symbol::intern(name);
  return scope_.word_for(located(Value::word(symbol), location), runtime_.predefined(symbol));
}

// `and` and `or` become `all` and `any`, which give the last value that they tried.
Translator::Term Translator::as_value(Term term) {
  if (term.level > Level::both) return term;
  term.items.insert(term.items.begin(), builtin_word("to-logic", term.items.front().location()));
  return term;
}

Value Translator::as_one(Term term) {
  term = as_value(std::move(term));
  const SourceLocation location = term.items.front().location();
  return term.items.size() == 1 && !term.is_call ? term.items.front()
                                                 : located(Value::block(std::move(term.items), Type::paren), location);
}

Translator::Level Translator::level_of(const Value& item) {
  if (!item.is(Type::word) || !runtime_.slot(item).is(Type::op)) return Level::none;
  const Value function = runtime_.slot(item);
  const std::string_view name =
      as_routine(function).builtin != nullptr ? std::string_view(as_routine(function).name) : "";
  if (!is_sign(item) && names_->find(item)) return Level::none;
  if (name == "or" || name == "and") return name == "or" ? Level::either : Level::both;
  if (name == "+" || name == "-") return Level::sum;
  if (name == "*" || name == "/" || name == "%" || name == "//") return Level::product;
  if (name == "**") return Level::power;
  return is_comparison(function) ? Level::comparison : Level::other;
}

Translator::Term Translator::expression(CodeCursor& cursor, Level lowest, bool is_argument) {
  const DepthGuard guard("a query", cursor.peek().location());
  Term left = operand(cursor, is_argument);
  while (!cursor.done()) {
    const Level level = level_of(cursor.peek());
    if (level == Level::none || level < lowest) break;
    const Value word = cursor.take();
    // It would be a field, if one had its name.
    if (!is_sign(word) && (cursor.done() || level_of(cursor.peek()) != Level::none || cursor.peek().is(Type::set_word)))
      relied_on_words_ = true;
    cursor.expect_value_after(word);
    const Level tighter = level == Level::power ? level : static_cast<Level>(static_cast<int>(level) + 1);
    const Override compared(is_compared_, level == Level::comparison);
    Term right = expression(cursor, tighter, false);
    left = combined(std::move(left), word, level, std::move(right));
  }
  return left;
}

Translator::Term Translator::combined(Term left, const Value& word, Level level, Term right) {
  const auto is_just = [](const Term& term, Type type) {
    return term.items.size() == 1 && term.items.front().is(type) && !is_numeral(term.items.front());
  };
  if (level <= Level::both) {
    if (is_just(left, Type::integer) || is_just(right, Type::integer) || is_just(left, Type::string) ||
        is_just(right, Type::string))
      refuse_query(word.location(), "in a query, " + describe(word) + " joins two tests; " +
                                        (is_just(left, Type::string) ? "put a call before it in parens"
                                                                     : "for bits, there is " + describe(word) + "~"));
    if (left.level != level) {
      left.items = {builtin_word(level == Level::both ? "all" : "any", word.location()),
                    Value::block(std::move(left.items))};
    }
    append(left.items.back().as_block().items, right.items);
    return {.items = std::move(left.items), .level = level, .is_call = true};
  }
  if (level == Level::comparison && left.level == level)
    refuse_query(word.location(), "comparisons cannot be chained; join them with and");
  if (left.items.size() == 1 && right.items.size() == 1 && right.items.front().type() < Type::word)
    doubt_if_name(left.items.front());
  const bool has_literal_text = is_just(left, Type::string) || is_just(right, Type::string);
  if (left.is_call) left.items = {as_one(left)};
  append(left.items, std::array{scope_.word_for_function(word, Value(runtime_.slot(word)), has_literal_text),
                                as_one(std::move(right))});
  return {.items = std::move(left.items), .level = level};
}

Translator::Term Translator::operand(CodeCursor& cursor, bool is_argument) {
  const Value item = cursor.take();
  switch (item.type()) {
    case Type::word: return word(item, cursor, is_argument);
    case Type::path: return path(item, cursor);
    case Type::paren: return {{code_block(item)}};
    case Type::ref:
      return field(names_->named(form(item).starts_with('@') ? form(item) : "@" + form(item), item.location()),
                   item.location());
    case Type::file:
    case Type::issue: {
      std::optional<Field> known = names_->find_named(mold(item));
      return known ? field(*std::move(known), item.location()) : Term{{item}};
    }
    case Type::set_word:
    case Type::set_path: {
      cursor.expect_value_after(item);
      Term assignment{.items = {data(item)}, .is_call = true};
      append(assignment.items, as_value(expression(cursor, Level::either, true)).items);
      return assignment;
    }
    case Type::lit_word:
      if (!is_argument || item.symbol().name().ends_with('\''))
        refuse_query(item.location(), "text goes in double quotes or in braces");
      return {{item}};
    case Type::tag: refuse_query(item.location(), "this reads as a tag; put spaces around < and >");
    default: return {{data(item)}};
  }
}

Translator::Term Translator::call(Value head, const Value& function, std::span<const Value> refinements,
                                  CodeCursor& cursor) {
  Term call{.items = {std::move(head)}, .is_call = true};
  arguments(call, function, 0, cursor);
  for (const Value& refinement : refinements) {
    const auto slot =
        refinement.is(Type::word) ? as_routine(function).find_refinement(refinement.symbol()) : std::nullopt;
    if (!slot)
      refuse_query(call.items.front().location(),
                   "the function in " + describe(call.items.front()) + " has no refinement " + describe(refinement));
    arguments(call, function, *slot + 1, cursor);
  }
  return call;
}

void Translator::arguments(Term& call, const Value& function, std::size_t first, CodeCursor& cursor) {
  const Routine& routine = as_routine(function);
  const code::Intrinsic intrinsic = code::traits_of(function).intrinsic;
  const Value head = call.items.front();
  for (std::size_t slot = first; slot < routine.arguments_end(first); ++slot) {
    const Parameter& parameter = routine.parameters[slot];
    if (cursor.done()) {
      refuse_query(head.location(),
                   "the function " + describe(head) + " lacks its argument " + std::string(parameter.symbol.name()) +
                       (head.is(Type::word) ? "; a field of that name is field \"" + describe(head) + "\"" : ""));
    }
    if (parameter.kind != Parameter::Kind::evaluated) {
      call.items.push_back(data(cursor.take()));
    } else if (cursor.peek().is(Type::block) && slot >= code::first_body(intrinsic)) {
      const bool is_switch = intrinsic == code::Intrinsic::switch_of && slot == 1;
      call.items.push_back(is_switch || intrinsic == code::Intrinsic::case_of ? cases(cursor.take(), !is_switch)
                                                                              : code_block(cursor.take()));
    } else {
      const Term argument = as_value(expression(cursor, Level::either, true));
      const bool joins_tests = argument.level <= Level::both;
      if (joins_tests && intrinsic == code::Intrinsic::negation)
        doubt(head.location(), "not takes all of the test after it, with its and or or; parens say what is meant");
      const bool takes_test = routine.builtin == nullptr || intrinsic == code::Intrinsic::negation ||
                              code::first_body(intrinsic) < routine.arity;
      if (argument.level <= Level::comparison &&
          (!parameter.types.contains(Type::logic) || (joins_tests && !takes_test))) {
        refuse_query(
            head.location(),
            describe(head) + " takes all of the test after it; put the call in parens, as in (length? $1) > 3");
      }
      append(call.items, argument.items);
    }
  }
}

Value Translator::code_block(const Value& block) {
  BudgetVector<Value> items;
  for (CodeCursor cursor(block); !cursor.done();)
    append(items, as_value(expression(cursor, Level::either, true)).items);
  return located(Value::block(std::move(items), block.type()), block.location());
}

// Of `case` and `switch`.
Value Translator::cases(const Value& block, bool are_evaluated) {
  BudgetVector<Value> items;
  for (CodeCursor cursor(block); !cursor.done();) {
    if (cursor.peek().is(Type::block)) {
      items.push_back(code_block(cursor.take()));
    } else {
      append(items, are_evaluated ? expression(cursor, Level::either, true).items : BudgetVector<Value>{cursor.take()});
    }
  }
  return located(Value::block(std::move(items)), block.location());
}

// What is not known to be code keeps its form, and only gets the fields.
Value Translator::data(const Value& value, bool are_rules) {
  const DepthGuard guard("a query", value.location());
  if (value.is(Type::paren)) {
    ++variables_met_;
    if (!are_rules) return code_block(value);
  }
  if (is_any_word(value.type()) && !value.is(Type::lit_word) && !(are_rules && is_reserved(keyword_of(value)))) {
    std::optional<Field> known = level_of(value) == Level::none ? names_->find(value) : std::nullopt;
    relied_on_words_ = relied_on_words_ || (are_rules && runtime_.slot(value).is(Type::unset));
    if (known || is_variable_(value)) ++variables_met_;
    return known ? field(*std::move(known), value.location()).items.front().as_type(value.type()) : value;
  }
  if (!is_any_block(value.type())) return value;
  BudgetVector<Value> items;
  for (const Value& item : value.items())
    items.push_back(is_any_path(value.type()) && !items.empty() && item.is(Type::word) ? item : data(item, are_rules));
  return located(Value::block(std::move(items), value.type()), value.location());
}

}  // namespace parse::query
