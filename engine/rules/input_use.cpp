#include "engine/rules/input_use.hpp"

#include <algorithm>

namespace parse {
namespace {

// `failure_is_final` says that the attempt ends if the node fails. Otherwise something goes back to before it.
bool never_returns_to_edits(const Node& node, bool failure_is_final) {
  if (!node.facts.has(moves_input)) return true;
  if (node.kind == NodeKind::change) return !node.child().facts.has(moves_input | matches_number);
  if (node.kind == NodeKind::named) return never_returns_to_edits(node.child(), failure_is_final);
  if (node.kind == NodeKind::repeat) return node.counts().most == 1 && never_returns_to_edits(node.child(), false);
  if (node.kind != NodeKind::choice && node.kind != NodeKind::sequence) return false;
  bool follows_edit = false;
  for (const Node* const& child : node.children) {
    const bool is_retried = node.kind == NodeKind::choice && &child != &node.children.back();
    if (!never_returns_to_edits(*child, failure_is_final && !is_retried)) return false;
    if (follows_edit && !failure_is_final && !child->facts.certain.all()) return false;
    follows_edit = node.kind == NodeKind::sequence && (follows_edit || child->facts.has(moves_input));
  }
  return true;
}

}  // namespace

InputUse find_input_use(const RuleTree& tree) {
  constexpr std::array demanding{NodeKind::mark,  NodeKind::jump,    NodeKind::within,
                                 NodeKind::guard, NodeKind::recheck, NodeKind::loop};
  const auto demands = [&](const Node& node) { return std::ranges::count(demanding, node.kind) > 0; };
  if (tree.code_moves_input || std::ranges::any_of(tree.nodes, demands)) return InputUse::anything;
  if (!tree.top->facts.has(moves_input)) return InputUse::reads;
  return never_returns_to_edits(*tree.top, true) ? InputUse::edits_in_order : InputUse::anything;
}

}  // namespace parse
