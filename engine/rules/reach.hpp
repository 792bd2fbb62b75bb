// Everything that rules lead to, and which of their words can change while they run. It needs no rule tree, so it
// also serves rules that only the interpreter can run.
#pragma once

#include <optional>
#include <set>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "engine/rules/code_scan.hpp"
#include "engine/rules/cursor.hpp"
#include "engine/rules/survey.hpp"

namespace parse {

// The result of a paren that does nothing but give one, such as ("") or (quote name:).
std::optional<Value> constant_result(Runtime& runtime, const Value& paren);

class Reach {
 public:
  Reach(Runtime& runtime, const Value& rules, bool binary);

  const Survey& survey() const { return survey_; }
  bool names(const Value& word) const { return read_.contains(WordKey(word)) || code_.names(word); }
  const CodeScan& code() const { return code_; }
  bool sets_marks() const { return sets_marks_; }
  // The words that `copy` and `set` fill, in the order in which the rules name them.
  const std::vector<Value>& fields() const { return fields_; }
  // See `prepare_rules`.
  void protect_patterns();

  bool is_read(const Value& word) const { return read_.contains(WordKey(word)) || code_.may_read(word); }
  bool changed_by_code(const Value& word) const { return code_.may_set(word) || code_.may_change(runtime_.slot(word)); }
  bool is_variable(const Value& word) const { return assigned_.contains(WordKey(word)) || changed_by_code(word); }
  // What a variable is likely to hold when it is reached.
  std::optional<Holding> guess(const Value& word) const;

 private:
  // A block that is being read, and the index up to which its `keep`s go to a word instead of the result.
  struct Place {
    Value block;
    std::size_t index;
    std::size_t captured_until;
  };

  void enter(const Value& block, bool captured);
  void visit_places();
  void visit(RuleCursor& cursor, std::size_t& captured_until);
  void visit_keyword(const Value& word, RuleCursor& cursor, std::size_t& captured_until);
  void visit_word(const Value& word, RuleCursor& cursor, bool captured);
  void visit_value(const Value& value, bool captured);
  void visit_literal(const Value& value);
  void note_read(const Value& word);
  void note_field(const Value& keyword, RuleCursor& cursor, Holding holding);

  Runtime& runtime_;
  bool binary_;
  Survey survey_;
  CodeScan code_;
  bool sets_marks_ = false;
  std::vector<Value> fields_;
  std::vector<Value> unset_words_;
  WordSet overwritten_patterns_;
  std::vector<std::pair<Ref<Block>, std::size_t>> rule_words_;
  WordSet read_;
  WordSet listed_fields_;
  std::unordered_map<WordKey, Holding, WordKey::Hash> assigned_;
  std::vector<Place> places_;
  std::vector<Value> expansions_;  // kept, so that no address in `entered_` is used again
  std::set<std::tuple<const Block*, std::size_t, bool>> entered_;
};

}  // namespace parse
