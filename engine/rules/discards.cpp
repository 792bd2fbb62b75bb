#include "engine/rules/discards.hpp"

#include <algorithm>

namespace parse {
namespace {

// Whether the node succeeds without a look at the input.
bool is_blind(const Node& node) {
  if (node.kind == NodeKind::call) return !node.rule().recursive && is_blind(*node.rule().body);
  if (node.kind == NodeKind::sequence || node.kind == NodeKind::named || node.kind == NodeKind::collect)
    return std::ranges::all_of(node.children, [](const Node* child) { return is_blind(*child); });
  return node.kind == NodeKind::empty || node.kind == NodeKind::code || node.kind == NodeKind::keep_value;
}

bool is_skipping(const Node& node) {
  if (node.kind == NodeKind::guard) return is_skipping(node.child());
  return (node.kind == NodeKind::repeat || node.kind == NodeKind::counted) && is_skip(node.child());
}

// `ahead R R` is written so that a report names R, and matches just what R does.
bool only_announces(const Node& look, const Node& next) {
  return look.kind == NodeKind::ahead && &look.child() == &next && is_skipping(next);
}

// Nodes may be shared with places where they are not last, so those on the way to a discard are copied.
class Discarder {
 public:
  explicit Discarder(RuleTree& tree) : tree_(tree) {}

  // The node ends a record. With `committed`, its failure ends the attempt.
  Node* mark(Node* node, bool committed) {
    const bool is_loop = node->kind == NodeKind::repeat || node->kind == NodeKind::counted;
    if (is_loop && is_skip(node->child())) {
      return committed || node->facts.certain.all() ? tree_.add(NodeKind::discard, {node}) : node;
    }
    if (node->kind == NodeKind::call && !node->rule().recursive) {
      Node* body = mark(node->rule().body, committed);
      return body != node->rule().body ? body : node;
    }
    std::vector<Node*> children = node->children;
    if (node->kind == NodeKind::sequence) {
      auto last = std::find_if(children.rbegin(), children.rend(), [](const Node* item) { return !is_blind(*item); });
      if (last == children.rend()) return node;
      const bool is_announced = last + 1 != children.rend() && only_announces(*last[1], **last);
      *last = mark(*last, committed);
      if (is_announced) children.erase((last + 2).base());
    } else if (node->kind == NodeKind::choice) {
      for (Node*& child : children) child = mark(child, committed && &child == &children.back());
    } else if (node->kind == NodeKind::commit) {
      children = {mark(children.front(), true)};
    } else if (node->kind == NodeKind::named || node->kind == NodeKind::guard || node->kind == NodeKind::collect) {
      children = {mark(children.front(), committed)};
    } else if (node->kind == NodeKind::records || (node->kind == NodeKind::repeat && node->counts().most == 1)) {
      children = {mark(children.front(), false)};
    }
    return children == node->children ? node : tree_.add(node->kind, std::move(children), node->detail);
  }

 private:
  RuleTree& tree_;
};

}  // namespace

bool mark_discards(RuleTree& tree) {
  Node** records = &tree.top;
  while ((*records)->kind == NodeKind::sequence || (*records)->kind == NodeKind::collect)
    records = (*records)->children.data();
  if (!tree.binary || (*records)->kind != NodeKind::records) return false;
  const std::size_t size = tree.nodes.size();
  Discarder discarder(tree);
  *records = discarder.mark(*records, false);
  tree.top = discarder.mark(tree.top, true);
  return tree.nodes.size() > size;
}

}  // namespace parse
