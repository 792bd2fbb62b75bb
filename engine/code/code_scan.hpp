// The first look at the parens of some rules: which words and series they could change, through every function and
// value that they mention. How an expression groups depends on which words hold functions, so this must be known
// before anything is resolved. Code and data look alike, so every block that code can reach is read as if it ran.
#pragma once

#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/code/word_key.hpp"
#include "engine/eval/runtime.hpp"

namespace parse {

// What a word holds, as far as the form of a rule depends on it.
enum class WordRole : std::uint8_t { count, terminal, searchable, mark, no_mark, rule, truth, falsehood };

class CodeScan {
 public:
  // What is known of the code as a whole.
  struct Findings {
    bool changes_series = false;
    bool prints = false;
    bool sets_any_word = false;
    bool makes_words = false;
    bool runs_any_value = false;
    bool hides_code = false;        // in custom syntax or a scope
    bool passes_functions = false;  // as values, so that a word or a path may come to give one
    bool may_spell_edits = false;   // has words for a rule that edits or jumps
  };

  explicit CodeScan(Runtime& runtime) : runtime_(runtime) {}

  void add(const Value& code);
  // A series that `collect into` or `collect after` fills.
  void add_buffer(const Value& series) { buffers_.insert(series.heap_object()); }
  // A word that rules set. If it is an added word, code means that value by it and not the built-in.
  void add_field(const Value& word) { fields_.emplace(word); }

  void note_hidden_code() { findings_.hides_code = true; }

  const Findings& findings() const { return findings_; }
  // Whether it may run code that it makes or hides, which could do anything. The answers about setting and changing
  // leave that code out: whoever relies on them must check afterwards, as Premises does.
  bool is_opaque() const { return findings_.hides_code || (findings_.makes_words && findings_.runs_any_value); }

  // A word that is made from text could be any.
  bool may_read(const Value& word) const { return findings_.makes_words || names(word); }
  bool names(const Value& word) const { return is_opaque() || mentioned_.contains(WordKey(word)); }
  // The same, but a paren that holds just the word does not count.
  bool may_use(const Value& word) const {
    return findings_.makes_words || is_opaque() || used_.contains(WordKey(word));
  }
  bool names_once(const Value& word) const {
    return !findings_.makes_words && !is_opaque() && !repeated_.contains(WordKey(word));
  }
  // Whether the word is a field of an object that code can reach, and so can be read without being named.
  bool is_in_object(const Value& word) const { return word.context() != nullptr && reached_.contains(word.context()); }
  bool may_set(const Value& word) const;
  // The same, but only in plain sight: a lit-word, which could be handed to `set`, does not count.
  bool sets(const Value& word) const { return set_.contains(WordKey(word)); }
  bool may_change(const Value& value) const;
  // For a block that stands where it runs, which only a word or other data can hand to a function.
  bool may_change_code(const Value& block) const {
    return findings_.changes_series && exposed_.contains(block.heap_object());
  }
  const std::vector<Value>& mentioned_words() const { return mentioned_words_; }

  // A guess from the expression that is assigned to the word.
  std::optional<WordRole> assigns(const Value& word) const;
  // Words, each with a block that code may assign to it.
  const std::vector<std::pair<Value, Value>>& assigned_rules() const { return assigned_rules_; }

 private:
  // How a value was reached: as part of the code, or as data that a word or a container holds.
  enum class As : bool { code, data };

  void follow(const Value& value, As as);
  void scan_block(const Value& block, As as);
  // `refined` tells that a function which the word holds may be called with refinements.
  void scan_word(const Value& word, std::span<const Value> after, bool refined);
  void scan_native(const Value& function, Effects effects, std::span<const Value> after);
  void note_targets(const Value& function, std::span<const Value> after);
  void note_rules(const Value& word, std::span<const Value> expression);
  std::optional<WordRole> guess_result(std::span<const Value> expression);
  Value meaning_of(std::span<const Value> items, std::size_t index);

  Runtime& runtime_;
  Findings findings_;
  std::vector<std::pair<Value, As>> pending_;
  std::unordered_set<const HeapObject*> reached_;
  std::unordered_set<const HeapObject*> exposed_;  // those that were reached as data
  std::unordered_set<const HeapObject*> buffers_;
  WordSet mentioned_;
  std::vector<Value> mentioned_words_;
  WordSet repeated_;
  WordSet used_;
  WordSet set_;
  WordSet quoted_;
  WordSet fields_;
  std::vector<std::pair<Value, Value>> assigned_rules_;
  std::unordered_map<WordKey, WordRole, WordKey::Hash> assigned_;
};

}  // namespace parse
