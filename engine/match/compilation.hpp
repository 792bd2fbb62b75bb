// The stages from rules to a program: scan, tree, bytecode, machine code. Each is made when it is first needed.
#pragma once

#include "engine/code/usage.hpp"
#include "engine/match/program.hpp"
#include "engine/rules/builder.hpp"

namespace parse {

class Compilation {
 public:
  // The scan may be of larger rules, of which these are a part.
  Compilation(Runtime& runtime, RuleSource source, const Settings& settings, std::shared_ptr<RuleScan> scan = {});

  const RuleScan& scan() const { return *scan_; }
  const std::shared_ptr<RuleScan>& shared_scan() const { return scan_; }
  // Leaves the rules to the interpreter.
  void refuse(std::string reason);
  // Null if only the interpreter can run the rules.
  const RuleTree* tree();
  const std::string& refusal() const { return refusal_; }
  const code::Dependence& dependence();

  // A program that the interpreter runs.
  BoundProgram as_they_stand() const;
  // For a scout, it makes one pass of a loop and has no product.
  BoundProgram compile(bool for_scout = false);

 private:
  Program outline(Constants& constants, std::vector<Value> views) const;
  std::vector<Value> find_views(const RuleTree& tree) const;
  Steering find_steering(const RuleTree& tree, Constants& constants) const;
  void generate(const RuleTree& tree, std::span<const Value> views, bool for_scout, Program& program,
                Constants& constants) const;

  Runtime& runtime_;
  RuleSource source_;
  Settings settings_;
  std::shared_ptr<RuleScan> scan_;
  std::unique_ptr<RuleTree> tree_;
  std::string refusal_;
  std::optional<code::Dependence> dependence_;
};

}  // namespace parse
