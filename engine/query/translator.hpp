// A query's code to ordinary code. The translator follows the calls as the evaluator would, puts parens where an
// operator binds more tightly, and binds fields and functions to words of the scope.
#pragma once

#include "engine/query/names.hpp"
#include "engine/query/scope.hpp"
#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"

namespace parse::query {

// The values of a block that are still to be read.
struct CodeCursor {
  explicit CodeCursor(const Value& code) : block(code), index(code.index()) {}

  bool done() const { return index >= block.as_block().items.size(); }
  bool at_last() const { return index + 1 == block.as_block().items.size(); }
  const Value& peek() const { return block.as_block().items[index]; }
  const Value& take() { return block.as_block().items[index++]; }
  // Throws Error if nothing is left.
  void expect_value_after(const Value& word) const {
    if (done()) refuse_query(word.location(), "a value must follow " + describe(word));
  }

  Value block;
  std::size_t index;
};

inline Value located(Value value, SourceLocation location) {
  value.set_location(location);
  return value;
}

// As opposed to an operator that is a word, and so could be the name of a field.
inline bool is_sign(const Value& word) { return word.symbol().name().find_first_of("+-*/%<=>") == 0; }

class Translator {
 public:
  // `is_variable` tells the words that get a value later, from the rules or from the query itself.
  Translator(Scope& scope, const Settings& of_matches, std::function<bool(const Value&)> is_variable)
      : scope_(scope), runtime_(scope.runtime()), of_matches_(of_matches), is_variable_(std::move(is_variable)) {}

  // The next expression. Of a test, only the truth counts. Throws Error.
  Expression translate(CodeCursor& cursor, const Names& names, bool is_test);
  Expression of_field(Field field);

  // Whether a word was taken for a function or a value, which a field of that name would hide.
  bool relied_on_words() const { return relied_on_words_; }
  void forget_reliance() { relied_on_words_ = false; }
  // Whether the code may read fields that it does not name.
  bool reads_any_field() const { return reads_any_field_; }

 private:
  enum class Level : std::uint8_t { either, both, comparison, other, sum, product, power, none };
  struct Term {
    BudgetVector<Value> items;
    Level level = Level::none;  // of its last operator
    bool is_call = false;       // so that it would take in an operator after it
    bool is_field = false;
  };

  Term expression(CodeCursor& cursor, Level lowest, bool is_argument);
  Term combined(Term left, const Value& word, Level level, Term right);
  Level level_of(const Value& item);
  Term operand(CodeCursor& cursor, bool is_argument);
  Term word(const Value& word, CodeCursor& cursor, bool is_argument);
  std::optional<Term> own_word(const Value& word, CodeCursor& cursor);
  Term unknown_word(const Value& word);
  Term path(const Value& path, CodeCursor& cursor);
  Term path_into(Field field, const Value& path);
  Term call(Value head, const Value& function, std::span<const Value> refinements, CodeCursor& cursor);
  void arguments(Term& call, const Value& function, std::size_t first, CodeCursor& cursor);
  Term field_by_name(const Value& word, CodeCursor& cursor);
  Term matching(const Value& word, CodeCursor& cursor);
  Term field(Field field, SourceLocation location);
  Value code_block(const Value& block);
  Value cases(const Value& block, bool are_evaluated);
  Value data(const Value& value, bool are_rules = false);
  void doubt_if_name(const Value& literal);
  void doubt(SourceLocation location, const std::string& message);
  Value builtin_word(std::string_view name, SourceLocation location);
  Term as_value(Term term);
  Value as_one(Term term);

  Scope& scope_;
  Runtime& runtime_;
  const Settings& of_matches_;
  std::function<bool(const Value&)> is_variable_;
  const Names* names_ = nullptr;
  std::vector<std::size_t> fields_;  // of the expression that is being read
  std::size_t variables_met_ = 0;    // in data
  bool is_compared_ = false;         // the operand that is being read
  bool relied_on_words_ = false;
  bool reads_any_field_ = false;
};

}  // namespace parse::query
