// The inside of `build_tree`. builder.cpp reads blocks, sequences and words; keyword_nodes.cpp reads keywords.
#pragma once

#include <map>
#include <tuple>

#include "engine/rules/builder.hpp"

namespace parse {

enum class Collecting : std::uint8_t { nothing, result, word };

struct Surroundings {
  bool exact_case;
  Collecting collecting;
  bool under_loop = false;

  Surroundings with_loop(bool loop) const { return {exact_case, collecting, loop}; }
};

class Builder {
 public:
  Builder(Runtime& runtime, const Reach& reach, const BuildOptions& options, RuleTree& tree)
      : runtime_(runtime), reach_(reach), options_(options), tree_(tree) {}

  Node* call(const Value& block, const Value& name, Surroundings around);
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

  Node* alternatives(RuleCursor cursor, Surroundings around);
  Node* sequence(RuleCursor& cursor, Surroundings around, bool& rejects);
  Node* guard(std::vector<Node*> first, std::vector<Assumption> assumptions, const Value& rules, RuleCursor& cursor,
              Surroundings around);
  Node* rule(RuleCursor& cursor, Surroundings around);
  Node* operand(const Value& keyword, RuleCursor& cursor, Surroundings around);
  Node* keyword_rule(const Value& word, RuleCursor& cursor, Surroundings around);
  Node* word_rule(const Value& word, RuleCursor& cursor, Surroundings around);
  Node* value_rule(const Value& source, const Value& value, Surroundings around);
  Node* terminal(const Value& value, Surroundings around);
  Node* counted(const Value& first, RuleCursor& cursor, Surroundings around);
  Node* behind(const Value& word, RuleCursor& cursor, Surroundings around);
  Node* parse_name();
  Node* capture(NodeKind kind, Node* child, const Value& word = {});
  Node* assignment(NodeKind kind, const Value& keyword, RuleCursor& cursor, Surroundings around);
  Node* collect(const Value& keyword, RuleCursor& cursor, Surroundings around);
  Node* search(NodeKind kind, const Value& keyword, RuleCursor& cursor, Surroundings around);
  Node* keep(const Value& keyword, RuleCursor& cursor, Surroundings around);
  Node* edit(const Value& keyword, RuleCursor& cursor, Surroundings around);
  void set_replacement(Node& node, const Value& replacement);

  Node* with_word(NodeKind kind, const Value& word, std::vector<Node*> children = {});
  Node* with_value(NodeKind kind, const Value& value, bool exact_case = false);
  bool is_variable(const Value& word);
  bool is_live(const Value& word) const { return options_.words_outlive || reach_.is_read(word); }
  bool is_unclaimed(const Value& word) { return runtime_.slot(word).is(Type::unset) && !is_variable(word); }
  bool assume(const Value& word, bool holds, Holding when_true, Holding when_false);
  bool is_count(const Value& value, bool last);
  bool takes_mark(const RuleCursor& cursor);
  bool case_switch(const Value& word);

  Runtime& runtime_;
  const Reach& reach_;
  const BuildOptions& options_;
  RuleTree& tree_;
  std::map<std::tuple<const Block*, std::size_t, bool, Collecting, bool>, Rule*> rules_;
  std::vector<Assumption> assumptions_;  // of the rule that is being read
  Value rule_name_;
  std::size_t depth_ = 0;
  std::size_t named_depth_ = 0;
  bool guarded_ = false;
};

}  // namespace parse
