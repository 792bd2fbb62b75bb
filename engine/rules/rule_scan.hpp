// Everything that rules lead to, and which of their words can change while they run. It needs no rule tree, so it
// also serves rules that only the interpreter can run.
#pragma once

#include <optional>
#include <set>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "engine/code/resolver.hpp"
#include "engine/patterns/pattern.hpp"
#include "engine/rules/cursor.hpp"
#include "engine/rules/survey.hpp"

namespace parse {

// The result of a paren that does nothing but give one, such as ("") or (quote name:).
std::optional<Value> constant_result(Runtime& runtime, const Value& paren);

// The rules inside blocks that hold nothing but one block or its name. Those names are added, the outermost first.
Value unwrapped(Runtime& runtime, Value rules, std::vector<Value>* names = nullptr);

// Splits each word such as `digit|letter` that stands as a rule and has no value. It changes the rules.
void separate_alternatives(Runtime& runtime, const Value& rules);

class RuleScan {
 public:
  RuleScan(Runtime& runtime, const Value& rules, bool binary);
  RuleScan(const RuleScan&) = delete;
  RuleScan& operator=(const RuleScan&) = delete;
  ~RuleScan() = default;

  const Survey& survey() const { return survey_; }
  bool names(const Value& word) const { return read_.contains(WordKey(word)) || code_.names(word); }
  const CodeScan& code() const { return code_; }
  code::Resolver& resolver() { return resolver_; }
  bool sets_marks() const { return sets_marks_; }
  // The words that `copy` and `set` fill, in the order in which the rules name them.
  const std::vector<Value>& fields() const { return fields_; }
  // The first word that nothing gives a value, or else unset.
  const Value& unset_word() const { return unset_word_; }
  // The patterns of `regex`, as far as they are known; the first fault in one; and the names that cells may get.
  const std::vector<SharedPattern>& regexes() const { return regexes_; }
  const std::optional<Error>& regex_fault() const { return regex_fault_; }
  const std::vector<Value>& cell_names() const { return cell_names_; }
  // The words and the blocks that stand as rules.
  const std::vector<Value>& rule_words() const { return rule_words_; }
  const std::vector<Value>& blocks() const { return blocks_; }

  // Keeps `copy email email` from replacing the predefined rule with its first match, by binding such rules to the
  // pattern itself. Red predefines no rules, so no Red grammar means anything else by it. It changes the rules, which
  // must be scanned again.
  void protect_patterns();
  // One round of `separate_alternatives`. Gives whether it changed the rules.
  bool split_at_bars();

  bool is_read(const Value& word) const { return read_.contains(WordKey(word)) || code_.may_read(word); }
  bool changed_by_code(const Value& word) const { return code_.may_set(word) || code_.may_change(runtime_.slot(word)); }
  bool sets(const Value& word) const { return assigned_.contains(WordKey(word)) || code_.sets(word); }
  bool is_variable(const Value& word) const { return assigned_.contains(WordKey(word)) || changed_by_code(word); }
  // Whether the word only ever gets what the rules matched.
  bool is_plain_capture(const Value& word) const;
  // Whether no `set` fills it, which gives an element and not a series.
  bool is_copied(const Value& word) const { return !set_to_elements_.contains(WordKey(word)); }
  // Whether, of the rules, only a plain `copy` touches it, and code reaches it only by name.
  bool may_stay_view(const Value& word) const;
  // What a variable is likely to hold when it is reached.
  std::optional<WordRole> guess(const Value& word) const;

 private:
  // A block that is being read, and the index up to which its `keep`s go to a word instead of the result.
  struct Place {
    Value block;
    std::size_t index;
    std::size_t captured_until;
  };

  // An added word that has no value yet. It is a keyword unless the rules turn out to set it.
  struct AddedUse {
    Value rest;  // of its block, from the word on
    bool captured;
  };

  void enter(const Value& block, bool captured);
  void note_added(const AddedUse& added);
  void note_regex(const Value& argument);
  void list_field(const Value& word, WordRole role);
  void visit_places();
  void visit(RuleCursor& cursor, std::size_t& captured_until);
  void visit_keyword(const Value& word, RuleCursor& cursor, std::size_t& captured_until);
  void visit_word(const Value& word, RuleCursor& cursor, bool captured);
  void visit_value(const Value& value, bool captured);
  void visit_literal(const Value& value);
  void note_read(const Value& word);
  void note_field(const KeywordUse& use, const RuleCursor& cursor);
  void note_collect(const KeywordUse& use, const RuleCursor& cursor, std::size_t& captured_until);

  Runtime& runtime_;
  bool binary_;
  Survey survey_;
  CodeScan code_;
  code::Resolver resolver_;
  bool sets_marks_ = false;
  Value unset_word_;
  std::vector<Value> rule_words_;
  std::vector<Value> blocks_;  // kept also so that no address in `entered_` is used again
  std::size_t expansions_ = 0;
  WordSet captured_;
  WordSet needing_values_;  // set by something other than a plain `copy`
  WordSet set_to_elements_;
  WordSet filled_otherwise_;  // by a mark or by `collect`
  std::vector<Value> fields_;
  std::vector<Value> unset_words_;
  std::vector<AddedUse> added_;
  std::vector<Value> with_bars_;  // each a block, at such a word
  std::vector<SharedPattern> regexes_;
  std::optional<Error> regex_fault_;
  std::vector<Value> cell_names_;
  WordSet overwritten_patterns_;
  std::vector<std::pair<Ref<Block>, std::size_t>> pattern_places_;  // of the words that hold a block or a set
  WordSet read_;
  WordSet listed_fields_;
  std::unordered_map<WordKey, WordRole, WordKey::Hash> assigned_;
  std::vector<Place> places_;
  std::set<std::tuple<const Block*, std::size_t, bool>> entered_;
};

}  // namespace parse
