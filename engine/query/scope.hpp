// The words of one query on one thread, and its expressions. A field is a capture: a view of the record, of which a
// value is made only if code needs one.
#pragma once

#include "engine/code/closure.hpp"
#include "engine/code/resolver.hpp"
#include "engine/query/operators.hpp"
#include "engine/query/record.hpp"

namespace parse::query {

struct Expression {
  Value code;                       // a paren
  std::vector<std::size_t> fields;  // that it reads
  bool is_field = false;            // and nothing more, so that it needs no code
  code::CompiledParen compiled = {};
};

class Scope {
 public:
  Scope(Runtime& runtime, Record& record) : runtime_(runtime), record_(record), captures_(runtime) {}
  ~Scope();
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

  Runtime& runtime() const { return runtime_; }
  Record& record() const { return record_; }
  std::vector<Field>& fields() { return fields_; }

  // Gives the number of the field. One that is known already keeps its own.
  std::size_t add_field(Field field);
  const Value& word_of(std::size_t field) const { return words_[field]; }
  // A word of the query's own that holds the value, and looks like the one given.
  Value word_for(const Value& word, Value value);
  // The same for a function as the query means it.
  Value word_for_function(const Value& word, const Value& function, bool has_literal_text = false);
  // `matches?` for these rules. Unless they are constant, they are interpreted.
  Value matcher_for(const Value& rules, bool are_constant, const Settings& settings);

  // Call it once, after all the expressions have been translated.
  void compile(std::span<Expression* const> expressions);
  // What the code may touch.
  const CodeScan& scan() const { return scan_; }
  // Why one record may depend on another, if it may.
  const std::string& dependence() const { return dependence_; }
  std::span<const Value> words_set() const { return words_set_; }

  // `cells` are those that fields of that kind count.
  [[gnu::always_inline]] void evaluate(const Expression& expression, std::span<const Cell> cells, Cell& result) {
    if (expression.is_field && record_.get_text(fields_[expression.fields.front()], result.data)) {
      result.kind = Cell::Kind::text;
    } else {
      evaluate_slowly(expression, cells, result);
    }
  }
  bool holds(const Expression& expression, std::span<const Cell> cells);
  // Throws the error, with the name of the field that holds the value if one does.
  [[noreturn]] void blame_field(const NotNumber& error, const Expression& expression, std::span<const Cell> cells);

  Oddities oddities;
  std::vector<Error> doubts;         // about code that runs, but hardly as it was meant to
  std::vector<Value> matched_rules;  // of `matches?`

 private:
  class Binding;
  struct Matching;

  Cell get(Field& field, std::span<const Cell> cells, Purpose purpose) {
    return field.kind == Field::Kind::cell ? record_.follow(field, cells[static_cast<std::size_t>(field.number)])
                                           : record_.get(field, purpose);
  }
  void evaluate_slowly(const Expression& expression, std::span<const Cell> cells, Cell& result);
  Cell computed(const Expression& expression, std::span<const Cell> cells);
  template <typename Run>
  auto run(const Expression& expression, std::span<const Cell> cells, const Run& run);
  void find_dependence(code::Resolver& resolver, std::span<Expression* const> expressions);

  Runtime& runtime_;
  Record& record_;
  Ref<Context> context_ = make_ref<Context>();
  std::vector<Field> fields_;
  std::vector<Value> words_;
  std::vector<Cell> bound_;  // for each field, while code runs
  Operators operators_{oddities};
  std::vector<std::shared_ptr<Matching>> matchings_;

  CodeScan scan_{runtime_};
  std::string dependence_;
  std::vector<Value> words_set_;
  Constants constants_;
  Captures captures_;
  code::Frame frame_{runtime_, constants_, captures_};
};

}  // namespace parse::query
