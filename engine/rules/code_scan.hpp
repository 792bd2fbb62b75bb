// What the parens of some rules can do to words and series, through every function and value that they mention.
#pragma once

#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/eval/runtime.hpp"
#include "engine/rules/word_key.hpp"

namespace parse {

// What a word holds, as far as the form of a rule depends on it.
enum class Holding : std::uint8_t { count, terminal, searchable, mark, no_mark, rule, truth, falsehood };

class CodeScan {
 public:
  explicit CodeScan(Runtime& runtime) : runtime_(runtime) {}

  void add(const Value& code);
  // A series that `collect into` or `collect after` fills.
  void add_buffer(const Value& series) { buffers_.insert(series.heap_object()); }
  // A word that rules set. If it is an added word, code means that value by it and not the built-in.
  void add_field(const Value& word) { fields_.emplace(word); }

  // A word that is made from text could be any.
  bool may_read(const Value& word) const { return makes_words_ || names(word); }
  bool names(const Value& word) const { return opaque_ || mentioned_.contains(WordKey(word)); }
  bool may_set(const Value& word) const;
  bool may_change(const Value& value) const;
  bool changes_series() const { return changes_series_; }
  bool prints() const { return prints_ || opaque_; }
  // Whether it may run code that it makes from text, which could do anything.
  bool opaque() const { return opaque_; }
  // A guess from the expression that is assigned to the word.
  std::optional<Holding> assigns(const Value& word) const;

  // Words, each with a block that code may assign to it.
  const std::vector<std::pair<Value, Value>>& assigned_rules() const { return assigned_rules_; }

 private:
  void follow(const Value& value);
  void note_rules(const Value& word, std::span<const Value> expression);
  void scan_block(const Value& block);
  // `refined` tells that a function which the word holds may be called with refinements.
  void scan_word(const Value& word, std::span<const Value> after, bool refined);
  void scan_native(const Value& function, Effects effects, std::span<const Value> after);

  Runtime& runtime_;
  std::vector<Value> pending_;
  std::unordered_set<const HeapObject*> reached_;
  std::unordered_set<const HeapObject*> buffers_;
  WordSet mentioned_;
  WordSet set_;
  WordSet fields_;
  std::vector<std::pair<Value, Value>> assigned_rules_;
  std::unordered_map<WordKey, Holding, WordKey::Hash> assigned_;
  bool changes_series_ = false;
  bool prints_ = false;

  bool sets_any_word_ = false;
  bool makes_words_ = false;
  bool runs_any_value_ = false;
  bool opaque_ = false;
};

}  // namespace parse
