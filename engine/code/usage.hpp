// Which words resolved code reads and sets, and whether all the series that it changes are its own.
//
// A piece of rules or code is summed up by two sets: the words that it may read before setting them, and those that it
// surely sets. These compose, so the sets of a whole attempt follow from those of its parts. A word that an attempt may
// read first and may also set carries a value from one attempt to the next.
//
// A series is the attempt's own if the attempt made it. That is judged by word, without regard to order: a word holds
// only such series if it is never read first and everything that is assigned to it is one.
#pragma once

#include <bitset>
#include <string>

#include "engine/code/resolver.hpp"

namespace parse::code {

struct Usage {
  static constexpr std::size_t most_words = 256;
  using Words = std::bitset<most_words>;

  Words reads_first;
  Words surely_sets;

  bool operator==(const Usage&) const = default;
  Usage then(const Usage& next) const {
    return {reads_first | (next.reads_first & ~surely_sets), surely_sets | next.surely_sets};
  }
  Usage or_else(const Usage& other) const { return {reads_first | other.reads_first, surely_sets & other.surely_sets}; }
  Usage perhaps() const { return {reads_first, {}}; }
};

// How an attempt depends on those before it.
struct Dependence {
  // Something that it does which cannot be taken back, or not be seen. If this is empty, the lists are complete.
  std::string obstacle;
  std::vector<Value> may_set;
  std::vector<Value> reads_first;
  std::vector<Value> surely_sets;
  std::vector<Value> sums = {};  // those that are only added to, and whose values nothing else sees

  // The words that it reads first, of those that `earlier` may set.
  std::vector<Value> taken_from(const Dependence& earlier) const;
};

class UsageFinder {
 public:
  // `is_assigned` tells whether any of the rules or their code sets a word in plain sight.
  UsageFinder(Runtime& runtime, const CodeScan& scan, Resolver& resolver, std::function<bool(const Value&)> is_assigned)
      : runtime_(runtime), scan_(scan), resolver_(resolver), is_assigned_(std::move(is_assigned)) {}

  // Before the others: nothing uses the values of these expressions.
  void note_statements(std::span<const Expression> statements);
  Usage of(const Paren& paren);
  Usage reading(const Value& word);
  // With `is_own`, the value is made in the attempt.
  Usage setting(const Value& word, bool is_own);
  Usage changing(const Value& word);
  bool is_set_by_code(const Value& word) const { return set_by_code_.contains(WordKey(word)); }

  // A value that code can get hold of.
  void note_data(const Value& value);
  // Something evaluates a value, or takes it for a rule. That is harmless unless some data holds code.
  void note_running_of_data(const std::string& what);
  void note_obstacle(const std::string& what);

  Dependence conclude(const Usage& attempt);

  // The kinds of expression.
  Usage operator()(const Literal& literal);
  Usage operator()(const Variable& variable) { return reading(variable.word); }
  Usage operator()(const Path& path);
  Usage operator()(const Assignment& assignment);
  Usage operator()(const Call& call);
  Usage operator()(const Group& group) { return of(group.items); }
  Usage operator()(const Body& body);
  Usage operator()(const Unresolved& unresolved);

 private:
  struct Word {
    Value word;
    bool is_set = false;
    bool is_more_than_sum = false;
    bool is_local = false;  // to a function
    bool may_be_shared = false;
    std::vector<const Expression*> sources = {};
  };
  struct Change {
    const Expression* target;  // or else the word
    Value word;
    std::string what;
  };
  struct Function {
    std::optional<Usage> usage;  // unset while its body is being read
    std::vector<const Expression*> results;
  };

  Usage of(std::span<const Expression> expressions);
  std::size_t number_of(const Value& word);
  Usage assigning(const Value& word, const Expression& source);
  Usage adding(const Assignment& assignment, const Expression& addend);
  Usage call_function(const Call& call);
  Usage call_builtin(const Call& call);
  Usage loop_words(const Expression& words);
  void note_effects(const Call& call);
  bool may_run_as_code(const Call& call) const;
  bool is_own(const Value& word) const;
  bool is_own(const Expression& expression) const;
  bool is_own_result(const Call& call) const;
  void find_shared_words(const Usage& attempt);

  Runtime& runtime_;
  const CodeScan& scan_;
  Resolver& resolver_;
  std::function<bool(const Value&)> is_assigned_;
  std::vector<Word> words_;
  std::unordered_map<WordKey, std::size_t, WordKey::Hash> numbers_;
  std::unordered_set<const Assignment*> statements_;
  WordSet set_by_code_;
  std::unordered_map<const Paren*, Usage> parens_;
  std::unordered_map<const HeapObject*, Function> functions_;
  Function* function_ = nullptr;  // whose body is being read
  std::vector<Change> changes_;
  std::unordered_set<const HeapObject*> seen_data_;
  bool data_holds_code_ = false;
  std::string runs_data_;
  std::string obstacle_;
};

}  // namespace parse::code
