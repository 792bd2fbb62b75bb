// The first pass inlines rules and merges literals and sets. The second needs facts: it turns loops into scans, and
// keeps a scan from making long edits that it would undo.
#include "engine/rules/optimiser.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "engine/rules/discards.hpp"
#include "engine/rules/facts.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

// A rule is inlined if the copies add no more nodes than this. Start-up pays for each of them.
constexpr std::size_t inlining_allowance = 48;
constexpr std::size_t always_inlined = 4;
constexpr std::size_t longest_joined_literal = 256;
// Longer lists of literals become a tree of their first elements.
constexpr std::size_t longest_plain_list = 12;
constexpr int deepest_factoring = 16;

std::size_t size_of(const Node& node) {
  std::size_t size = 1;
  for (const Node* child : node.children) size += size_of(*child);
  return size;
}

class Simplifier {
 public:
  explicit Simplifier(RuleTree& tree) : tree_(tree) {}

  // Changes `node` itself but none of its new children, which inlining may have shared.
  Node* simplify(Node& node) {
    if (node.kind == NodeKind::call) return call(node);
    // Its child is read as a regular expression, for which the rewritings here do not hold.
    if (is_unlowered_pattern(node)) return &node;
    for (Node*& child : node.children) child = simplify(*child);
    switch (node.kind) {
      case NodeKind::sequence: return flatten(node, NodeKind::empty, NodeKind::fail, &Simplifier::join_in_sequence);
      case NodeKind::choice:
        return factor(*flatten(node, NodeKind::fail, NodeKind::empty, &Simplifier::join_in_choice), 0);
      case NodeKind::to:
      case NodeKind::thru:
        return node.child().kind == NodeKind::end ? tree_.add_repeat({}, tree_.add_set(~CharSet())) : &node;
      case NodeKind::named:
        // Around a call, the name counts towards the depth limit.
        return makes_node(tree_.logged, node.word()) || holds_call(node.child()) ? &node : &node.child();
      default: return &node;
    }
  }

 private:
  Node* call(Node& node) {
    Rule& rule = node.rule();
    if (const auto [entry, first] = inlined_.emplace(&rule, false); first) {
      bool& inlined = entry->second;
      rule.body = simplify(*rule.body);
      const std::size_t size = size_of(*rule.body);
      inlined = !rule.recursive && (size <= always_inlined || size * (rule.uses - 1) <= inlining_allowance);
      if (!inlined) tree_.called.push_back(&rule);
    }
    return inlined_[&rule] ? rule.body : &node;
  }

  // `neutral` children are dropped, and nothing after a `final` one is reached.
  Node* flatten(Node& node, NodeKind neutral, NodeKind final, Node* (Simplifier::*join)(const Node&, const Node&)) {
    std::vector<Node*> flat;
    const auto add = [&](Node* child) {
      if (child->kind == neutral || (!flat.empty() && flat.back()->kind == final)) return;
      while (Node* joined = flat.empty() ? nullptr : (this->*join)(*flat.back(), *child)) {
        flat.pop_back();
        child = joined;
      }
      flat.push_back(child);
    };
    for (Node* child : node.children) {
      if (child->kind == node.kind) {
        std::for_each(child->children.begin(), child->children.end(), add);
      } else {
        add(child);
      }
    }
    if (flat.size() <= 1) return flat.empty() ? tree_.add(neutral) : flat.front();
    node.children = std::move(flat);
    return &node;
  }

  Node* part_of(const Literal& literal, std::size_t begin, std::size_t end) {
    if (begin == end) return tree_.add(NodeKind::empty);
    return tree_.add_leaf(NodeKind::literal, Literal{literal.bytes.substr(begin, end - begin), literal.exact_case});
  }

  // Literals that begin differently cannot match at one place, so a run of them may be put in groups.
  Node* factor(Node& choice, int depth) {
    if (choice.kind != NodeKind::choice || choice.children.size() <= longest_plain_list || depth == deepest_factoring)
      return &choice;
    Node* factored = tree_.add(NodeKind::choice);
    std::unordered_map<char32_t, Node*> groups;
    std::vector<Node*> sequences;
    bool exact_case = false;
    for (Node* alternative : choice.children) {
      const Literal* literal = std::get_if<Literal>(&alternative->detail);
      if (literal == nullptr || std::exchange(exact_case, literal->exact_case) != literal->exact_case) groups.clear();
      if (literal == nullptr) {
        factored->children.push_back(alternative);
        continue;
      }
      const std::string& bytes = literal->bytes;
      const Decoded first = decode_element(bytes, tree_.binary);
      Node*& rests = groups[exact_case ? first.code : to_upper(first.code)];
      if (rests == nullptr) {
        rests = tree_.add(NodeKind::choice);
        sequences.push_back(tree_.add(NodeKind::sequence, {part_of(*literal, 0, first.size), rests}));
        factored->children.push_back(sequences.back());
      }
      rests->children.push_back(part_of(*literal, first.size, bytes.size()));
    }
    for (Node* sequence : sequences) sequence->children.back() = factor(*sequence->children.back(), depth + 1);
    return factored;
  }

  Node* join_in_sequence(const Node& first, const Node& second) {
    if (first.kind == NodeKind::literal && second.kind == NodeKind::literal)
      return join_literals(first.as<Literal>(), second.as<Literal>());
    if (first.kind != NodeKind::negate && first.kind != NodeKind::ahead) return nullptr;
    const std::optional<CharSet> tested = as_set(first.child(), tree_.binary);
    const std::optional<CharSet> taken = tested ? as_set(second, tree_.binary) : std::nullopt;
    if (!tested || !taken) return nullptr;
    return tree_.add_set(*taken & (first.kind == NodeKind::negate ? ~*tested : *tested));
  }

  Node* join_literals(const Literal& first, const Literal& second) {
    if (first.bytes.size() > longest_joined_literal) return nullptr;
    if (first.exact_case != second.exact_case && !has_no_case(first.bytes) && !has_no_case(second.bytes))
      return nullptr;
    return tree_.add_leaf(NodeKind::literal, Literal{first.bytes + second.bytes,
                                                     has_no_case(first.bytes) ? second.exact_case : first.exact_case});
  }

  Node* join_in_choice(const Node& first, const Node& second) {
    const std::optional<CharSet> one = as_set(first, tree_.binary);
    const std::optional<CharSet> other = one ? as_set(second, tree_.binary) : std::nullopt;
    return one && other ? tree_.add_set(*one | *other) : nullptr;
  }

  RuleTree& tree_;
  std::unordered_map<const Rule*, bool> inlined_;
};

// In `any [A | set]`, a whole run of the set can be taken in one pass if A cannot begin with any of it.
bool take_runs(RuleTree& tree, Node& loop) {
  if (loop.child().kind != NodeKind::choice || loop.child().facts.has(moves_input)) return false;
  std::vector<Node*> alternatives = loop.child().children;
  NextSet earlier;
  bool changed = false;
  for (Node*& alternative : alternatives) {
    const NextSet viable = alternative->facts.viable();
    if ((viable & earlier).none() && as_set(*alternative, tree.binary)) {
      alternative = tree.add_repeat({1, unbounded}, alternative);
      changed = true;
    }
    earlier |= viable;
  }
  if (changed) loop.children = {tree.add(NodeKind::choice, std::move(alternatives))};
  return changed;
}

// `any [not X skip]` is `[to X | to end]`.
bool make_search(RuleTree& tree, Node& loop) {
  const Node& body = loop.child();
  if (loop.counts().least != 0 || body.kind != NodeKind::sequence || body.children.size() != 2) return false;
  if (body.child().kind != NodeKind::negate || !is_skip(*body.children.back()) || !body.facts.pure()) return false;
  loop.kind = NodeKind::choice;
  loop.detail = {};
  loop.children = {tree.add(NodeKind::to, body.child().children), tree.add_repeat({}, body.children.back())};
  return true;
}

bool improve_loops(RuleTree& tree, Node& node, std::unordered_set<const Node*>& visited) {
  if (is_unlowered_pattern(node) || !visited.insert(&node).second) return false;
  bool changed = false;
  for (Node* child : node.children) changed = improve_loops(tree, *child, visited) || changed;
  if (node.kind == NodeKind::records) return take_runs(tree, node) || changed;
  if (node.kind == NodeKind::loop && !node.child().facts.nullable) {
    node.kind = NodeKind::repeat;
    node.detail = Counts();
  }
  if (node.kind != NodeKind::repeat || node.counts().most != unbounded || node.counts().least > 1) return changed;
  return take_runs(tree, node) || make_search(tree, node) || changed;
}

bool may_be_long(const Node& node) {
  constexpr std::size_t few_passes = 64;
  if (node.kind == NodeKind::to || node.kind == NodeKind::thru || node.kind == NodeKind::call) return true;
  return (node.kind == NodeKind::repeat && node.counts().most > few_passes) ||
         std::any_of(node.children.begin(), node.children.end(), [](Node* child) { return may_be_long(*child); });
}

bool is_plain_edit(const Node& node) {
  return node.kind == NodeKind::change && node.as<Supply>().constant && node.child().facts.pure();
}

// In `remove some blank line-end`, each attempt within a long run would remove the rest of it and put that back. So
// the tests after the edit are made before it too. They see the same input, as long as no edit can run ahead.
bool test_before_editing(RuleTree& tree) {
  if (!tree.scans || tree.top->kind != NodeKind::sequence) return false;
  std::vector<Node*> items = tree.top->children;
  const auto runs_ahead = [](Node* item) { return item->facts.has(moves_input) && !is_plain_edit(*item); };
  if (std::any_of(items.begin(), items.end(), runs_ahead)) return false;
  bool changed = false;
  for (auto item = items.begin(); item != items.end(); ++item) {
    if (!is_plain_edit(**item) || !may_be_long(**item)) continue;
    const std::vector<Node*> tests(item + 1,
                                   std::find_if(item + 1, items.end(), [](Node* next) { return !next->facts.pure(); }));
    if (std::all_of(tests.begin(), tests.end(), [](Node* test) { return test->facts.certain.all(); })) continue;
    Node* ahead = tree.add(NodeKind::ahead, {tree.add(NodeKind::sequence, tests)});
    *item = &tree.nodes.emplace_back(**item);
    (*item)->children = {tree.add(NodeKind::sequence, {&(*item)->child(), ahead})};
    changed = true;
  }
  if (changed) tree.top = tree.add(NodeKind::sequence, std::move(items));
  return changed;
}

}  // namespace

void optimise(RuleTree& tree) {
  tree.top = Simplifier(tree).simplify(*tree.top);
  find_facts(tree);
  std::unordered_set<const Node*> visited;
  bool changed = improve_loops(tree, *tree.top, visited);
  for (const Rule* rule : tree.called) changed = improve_loops(tree, *rule->body, visited) || changed;
  if (changed) find_facts(tree);
  if (test_before_editing(tree) || mark_discards(tree)) find_facts(tree);
}

}  // namespace parse
