#include "engine/query/scope.hpp"

#include "engine/code/usage.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/match/matcher.hpp"
#include "engine/reader/numbers.hpp"
#include "engine/rules/faults.hpp"
#include "engine/rules/rule_scan.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/number.hpp"
#include "engine/value/text.hpp"

namespace parse::query {

struct Scope::Matching {
  Matching(Runtime& runtime, const Value& rules, const Settings& settings)
      : plan(runtime, rules, settings), matcher(plan) {}

  bool occurs_in(const Value& text) {
    if (text.is(Type::none)) return false;
    const std::string formed = has_text(text.type()) ? "" : form(text);
    Sink nowhere;
    return matcher
               .run({.bytes = has_text(text.type()) ? text.bytes() : formed, .owner = {}, .most_results = 1}, nowhere)
               .matches > 0;
  }

  Plan plan;
  Matcher matcher;
};

// While it lives, the words of an expression's fields stand for those of the record.
class Scope::Binding {
 public:
  Binding(Scope& scope, const Expression& expression) : scope_(scope), expression_(expression) {}
  ~Binding() {
    for (const std::size_t number : expression_.fields) scope_.captures_.drop_view(number);
  }
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;

  void bind(std::span<const Cell> cells) const {
    for (const std::size_t number : expression_.fields) {
      if (std::string_view text; scope_.record_.get_text(scope_.fields_[number], text)) {
        scope_.captures_.note(number, text);
        continue;
      }
      const Cell& cell = scope_.bound_[number] = scope_.get(scope_.fields_[number], cells, Purpose::code);
      if (cell.kind == Cell::Kind::text) {
        scope_.captures_.note(number, cell.data);
      } else {
        const std::optional<Number> spelled = cell.kind == Cell::Kind::numeral ? read_number(cell.data) : std::nullopt;
        scope_.runtime_.slot(scope_.words_[number]) = spelled ? spelled->value() : value_of(cell);
      }
    }
  }

 private:
  Scope& scope_;
  const Expression& expression_;
};

// Code that outlives the query must not reach its functions.
Scope::~Scope() { std::ranges::fill(context_->values, Value::none()); }

Value Scope::word_for(const Value& word, Value value) {
  // Names may be alike, so each slot is added under one that is no word's.
  const std::size_t slot = context_->add(Symbol::intern(std::to_string(context_->values.size())));
  context_->values[slot] = std::move(value);
  return word.bound_to(*context_, slot);
}

Value Scope::word_for_function(const Value& word, const Value& function, bool has_literal_text) {
  return word_for(word, operators_.in_query(function, has_literal_text));
}

std::size_t Scope::add_field(Field field) {
  const auto known = std::ranges::find_if(fields_, [&](const Field& other) {
    return other.kind == field.kind && other.number == field.number && other.label == field.label;
  });
  if (known != fields_.end()) return static_cast<std::size_t>(known - fields_.begin());
  words_.push_back(word_for(Value::word(Symbol::intern(field.label)), Value::none()));
  fields_.push_back(std::move(field));
  return fields_.size() - 1;
}

Value Scope::matcher_for(const Value& rules, bool are_constant, const Settings& settings) {
  separate_alternatives(runtime_, rules);
  matched_rules.push_back(rules);
  const RuleScan scan(runtime_, rules, false);
  if (scan.regex_fault()) throw Error(*scan.regex_fault());
  if (are_constant && scan.unset_word().is(Type::word)) throw_unset_word(runtime_, scan.unset_word());
  if (scan.survey().runs_code) dependence_ = "the rules of matches? run code";
  const Settings scanning{.mode = Mode::scan,
                          .engine = are_constant ? settings.engine : Engine::reference,
                          .exact_case = settings.exact_case,
                          .counts_empty = true,
                          .warms_up = true,
                          .words_outlive = true};
  Matching* const matching = matchings_.emplace_back(std::make_shared<Matching>(runtime_, rules, scanning)).get();
  return make_native(
      "matches?", "text", {.runs_data = !are_constant},
      [matching](Runtime& /*runtime*/, Arguments given) { return Value::logic(matching->occurs_in(given[0])); });
}

void Scope::compile(std::span<Expression* const> expressions) {
  for (const Expression* expression : expressions) scan_.add(expression->code);
  code::Resolver resolver(runtime_, scan_,
                          [&](const Value& word) { return is_among(word, words_) || scan_.may_set(word); });
  const code::OwnCalls own_calls = std::bind_front(&Operators::maker_of, &operators_);
  for (Expression* expression : expressions)
    expression->compiled = code::compile(resolver.paren(expression->code), words_, constants_, own_calls);
  captures_.declare(words_, Type::string);
  bound_.resize(words_.size());
  find_dependence(resolver, expressions);
}

void Scope::find_dependence(code::Resolver& resolver, std::span<Expression* const> expressions) {
  code::UsageFinder finder(runtime_, scan_, resolver, [&](const Value& word) { return scan_.sets(word); });
  code::Usage usage;
  for (const Value& word : words_) usage = usage.then(finder.setting(word, true));
  // A record may be dropped after any expression, so none can count on what another has set.
  for (const Expression* expression : expressions)
    usage = usage.then(finder.of(resolver.paren(expression->code)).perhaps());
  const code::Dependence found = finder.conclude(usage);
  words_set_ = found.may_set;
  if (scan_.findings().prints) dependence_ = "the query prints";
  if (const std::vector<Value> carried = found.taken_from(found); !carried.empty())
    dependence_ = describe(carried.front()) + " carries a value from one record to the next";
  if (!found.obstacle.empty()) dependence_ = found.obstacle;
}

template <typename Run>
auto Scope::run(const Expression& expression, std::span<const Cell> cells, const Run& run) {
  const code::CompiledParen& compiled = expression.compiled;
  const Override where(runtime_.activity.where, compiled.location);
  try {
    const Binding binding(*this, expression);
    binding.bind(cells);
    if (compiled.is_plain) return run(compiled.closure.get());
    collect_cycles_if_due();
    const auto is_active = [&](Constant word) { return code::is_active(runtime_.slot(constants_[word])); };
    if (std::ranges::none_of(compiled.doubtful_words, is_active)) return run(compiled.closure.get());
    captures_.settle_all();
    return run(nullptr);
  } catch (const NotNumber& error) {
    blame_field(error, expression, cells);
  } catch (Error& error) {
    error.locate(runtime_.activity.where);
    throw;
  }
}

bool Scope::holds(const Expression& expression, std::span<const Cell> cells) {
  if (expression.is_field) {
    const Cell cell = get(fields_[expression.fields.front()], cells, Purpose::code);
    if (cell.kind == Cell::Kind::text) oddities.note_text_for_test(cell.data);
    return is_view(cell) || cell.value.truthy();
  }
  return run(expression, cells, [&](const code::Closure* closure) {
    return closure != nullptr ? closure->holds(frame_) : runtime_.evaluate(expression.code).truthy();
  });
}

void Scope::evaluate_slowly(const Expression& expression, std::span<const Cell> cells, Cell& result) {
  result = expression.is_field ? get(fields_[expression.fields.front()], cells, Purpose::passing)
                               : computed(expression, cells);
}

Cell Scope::computed(const Expression& expression, std::span<const Cell> cells) {
  Value result = run(expression, cells, [&](const code::Closure* closure) {
    return closure != nullptr ? closure->value(frame_) : runtime_.evaluate(expression.code);
  });
  if (result.heap_object() == nullptr) return value_cell(result.is(Type::unset) ? Value::none() : std::move(result));
  // A later expression could change a text that something else holds.
  const bool is_shared_text = has_text(result.type()) && result.text().shared();
  if (is_shared_text)
    result = is_numeral(result) ? numeral_value(result.bytes()) : Value::string(result.bytes(), result.type());
  return holding_cell(std::move(result));
}

void Scope::blame_field(const NotNumber& error, const Expression& expression, std::span<const Cell> cells) {
  for (const std::size_t number : expression.fields) {
    const Cell cell = get(fields_[number], cells, Purpose::code);
    if (describe(value_of(cell)) != error.shown) continue;
    const std::string& label = fields_[number].label;
    const bool is_date = cell.kind == Cell::Kind::text && reader::scan_timestamp(cell.data);
    Error named(error.kind(), error.id(),
                label + " is " + error.shown + ", which is not a number" +
                    (is_date ? "; for a date, write to date! " + label : ""));
    named.place_outside_source();
    throw Error(named);
  }
  throw Error(error.kind(), error.id(), error.what(), expression.code.location());
}

}  // namespace parse::query
