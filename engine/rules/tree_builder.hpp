// The inside of `build_tree`. builder.cpp reads blocks, sequences and words; keyword_nodes.cpp reads keywords.
#pragma once

#include <cassert>
#include <map>
#include <tuple>
#include <unordered_set>

#include "engine/rules/builder.hpp"

namespace parse {

enum class Collecting : std::uint8_t { nothing, result, word };

struct Surroundings {
  bool exact_case;
  Collecting collecting;
  bool under_loop = false;

  Surroundings with_loop(bool loop) const { return {exact_case, collecting, loop}; }
};

// What one pass of building learns for the next.
struct BuildLessons {
  bool keeps_result;
  std::unordered_set<const Block*> unsettling_blocks = {};  // after which the premises may be broken
};

class Builder {
 public:
  Builder(Runtime& runtime, const RuleSource& source, const Settings& settings, RuleScan& scan, BuildLessons& lessons,
          RuleTree& tree)
      : runtime_(runtime), source_(source), settings_(settings), scan_(scan), lessons_(lessons), tree_(tree) {}

  Node* call(const Value& block, const Value& name, Surroundings around);
  // Whether the interpreter may take over somewhere.
  bool guarded() const { return guarded_; }

 private:
  class Nesting {
   public:
    explicit Nesting(Builder& builder);
    ~Nesting() { --builder_.depth_; }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;

   private:
    Builder& builder_;
  };

  // The block that is being read.
  struct OpenBlock {
    bool exact_case = false;
    bool committed = false;
    bool is_watched = false;
  };
  // Thrown for a form that can be expanded only when it is reached.
  struct LateForm {};

  Node* alternatives(RuleCursor cursor, Surroundings around);
  Node* sequence(RuleCursor& cursor, Surroundings around, bool& rejects);
  Node* committed(RuleCursor& cursor, Surroundings around);
  Node* guard(Node* first, Guard guard, RuleCursor& cursor, Surroundings around);
  Node* recheck(Node* item, const Value& rest, Surroundings around, bool always = false);
  Node* rule(RuleCursor& cursor, Surroundings around);
  Node* operand(const Value& keyword, RuleCursor& cursor, Surroundings around);
  Node* repeated_operand(const Value& keyword, RuleCursor& cursor, Surroundings around);
  Node* keyword_rule(const Value& word, RuleCursor& cursor, Surroundings around);
  Node* word_rule(const Value& word, RuleCursor& cursor, Surroundings around);
  Node* value_rule(const Value& source, const Value& value, Surroundings around);
  Node* terminal(const Value& value, Surroundings around);
  Node* counted(const Value& first, RuleCursor& cursor, Surroundings around);
  Node* loop(const Value& keyword, Counts counts, RuleCursor& cursor, Surroundings around);
  Node* behind(const Value& target, Surroundings around);
  Node* parse_name();
  Node* number(const Value& word);
  Node* lines(const Value& ends);
  Node* regex(const KeywordUse& use);
  Node* within(const Value& keyword, RuleCursor& cursor, Surroundings around);
  Node* part(const KeywordUse& use, RuleCursor& cursor, Surroundings around);
  Node* cell_name(const Value& word);
  void require_constant(const KeywordUse& use);
  Node* capture(NodeKind kind, Node* child, Node::Detail detail = {});
  Node* assignment(NodeKind kind, const KeywordUse& use, RuleCursor& cursor, Surroundings around);
  Node* collect(const KeywordUse& use, RuleCursor& cursor, Surroundings around);
  Node* search(NodeKind kind, const Value& keyword, RuleCursor& cursor, Surroundings around);
  // `name` is a node that keeps one, or null.
  Node* keep(const KeywordUse& use, RuleCursor& cursor, Surroundings around, Node* name = nullptr);
  Node* edit(const KeywordUse& use, RuleCursor& cursor, Surroundings around);
  Supply paren_supply(const Value& paren);
  Supply replacement_supply(const Value& replacement);

  bool is_variable(const Value& word);
  bool is_live(const Value& word) const;
  bool is_unclaimed(const Value& word) { return runtime_.slot(word).is(Type::unset) && !is_variable(word); }
  bool assume(const Value& word, bool holds, WordRole when_true, WordRole when_false);
  bool is_count(const Value& value, bool last);
  bool is_mark(const Value& word);
  bool case_switch(const Value& word);

  Runtime& runtime_;
  const RuleSource& source_;
  const Settings& settings_;
  RuleScan& scan_;
  BuildLessons& lessons_;
  RuleTree& tree_;
  std::map<std::tuple<const Block*, std::size_t, bool, Collecting, bool, bool>, Rule*> rules_;
  std::vector<Assumption> assumptions_;          // of the rule that is being read
  std::unordered_set<const Node*> name_takers_;  // the sequences of `parse-name`
  OpenBlock block_;
  std::size_t unsettlings_ = 0;  // the places so far after which the premises may be broken
  Value rule_name_;
  std::size_t depth_ = 0;
  std::size_t named_depth_ = 0;
  bool guarded_ = false;
  bool skips_parts_ = false;
};

}  // namespace parse
