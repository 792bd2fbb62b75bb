#include "engine/rules/scouted_loops.hpp"

#include <unordered_set>

namespace parse {
namespace {

bool can_be_scouted(const Node& node) {
  if (node.kind != NodeKind::repeat || node.counts().least > 1 || node.counts().most != unbounded) return false;
  const Facts& pass = node.child().facts;
  return pass.repeatable() && !pass.nullable && !pass.has(makes_nodes) && holds_call(node);
}

void add_scouted_loops(const Node& node, std::unordered_set<const Node*>& visited, std::vector<const Node*>& loops) {
  if (!visited.insert(&node).second) return;
  if (can_be_scouted(node)) loops.push_back(&node);
  for (const Node* child : node.children) add_scouted_loops(*child, visited, loops);
}

}  // namespace

std::vector<const Node*> find_scouted_loops(const RuleTree& tree) {
  std::vector<const Node*> loops;
  if (!tree.whole || tree.partial || tree.has_within || tree.top->facts.has(moves_input)) return loops;
  std::unordered_set<const Node*> visited;
  add_scouted_loops(*tree.top, visited, loops);
  for (const Rule* rule : tree.called) add_scouted_loops(*rule->body, visited, loops);
  return loops;
}

}  // namespace parse
