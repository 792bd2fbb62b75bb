#include "engine/rules/dependence.hpp"

#include <algorithm>
#include <unordered_map>

#include "engine/value/mold.hpp"

namespace parse {
namespace {

using code::Usage;

class NodeUsage {
 public:
  NodeUsage(const RuleTree& tree, const RuleScan& scan, code::UsageFinder& finder)
      : scan_(scan), finder_(finder), collects_into_words_(std::ranges::any_of(tree.nodes, [](const Node& node) {
          return node.kind == NodeKind::collect && node.as<CollectHead>().mode != CollectMode::result;
        })) {}

  // A recursive call starts as reading nothing. What it reads only grows, so the passes end.
  Usage settle(const Node& top) {
    // The first pass also learns which words code sets.
    for (bool first = true;; first = false) {
      const auto before = rules_;
      visited_.clear();
      const Usage usage = of(top);
      if (!first && rules_ == before) return usage;
    }
  }

 private:
  static Usage never_succeeds() { return {{}, ~Usage::Words()}; }

  Usage reading(const Value& value) {
    return value.is(Type::word) || value.is(Type::get_word) ? finder_.reading(value) : Usage();
  }

  Usage of_rule(const Rule& rule) {
    if (visited_.insert(&rule).second) {
      const Usage found = of(*rule.body);
      Usage& known = rules_[&rule];
      known = {known.reads_first | found.reads_first, rule.recursive ? Usage::Words() : found.surely_sets};
    }
    return rules_[&rule];
  }

  Usage of_supply(const Node& node) {
    const auto& supply = node.as<Supply>();
    if (supply.constant && collects_into_words_) finder_.note_data(*supply.constant);
    const Usage value = supply.paren != nullptr ? finder_.of(*supply.paren) : reading(supply.written);
    return reading(supply.mark).then(value);
  }

  Usage of_collect(const Node& node) {
    const auto& [mode, word] = node.as<CollectHead>();
    if (mode == CollectMode::result) return of(node.child());
    return mode == CollectMode::set ? of(node.child()).then(finder_.setting(word, true))
                                    : finder_.changing(word).then(of(node.child()));
  }

  // Where a guess is wrong, the interpreter reads the same rules with another value in the word.
  Usage of_guard(const Node& node) {
    Usage usage;
    bool may_regroup = false;
    for (const auto& [word, role] : node.as<Guard>().assumptions) {
      usage = usage.then(reading(word));
      if (scan_.is_plain_capture(word)) continue;
      finder_.note_running_of_data(describe(word) + " may hold rules");
      // A count of 0 where a terminal was expected leaves out the next rule.
      may_regroup = may_regroup || (role == WordRole::terminal && finder_.is_set_by_code(word));
    }
    if (!may_regroup) return usage.then(of(node.child()));
    for (const Node* item : node.child().kind == NodeKind::sequence ? node.child().children : node.children)
      usage = usage.then(of(*item).perhaps());
    return usage;
  }

  Usage of(const Node& node) {
    const auto inner = [&] { return of(node.child()); };
    switch (node.kind) {
      case NodeKind::empty:
      case NodeKind::end:
      case NodeKind::literal:
      case NodeKind::set:
      case NodeKind::stop:
      case NodeKind::line_start:
      case NodeKind::line_end:
      case NodeKind::drop:
      case NodeKind::group:
      case NodeKind::number:
      case NodeKind::boundary: return {};
      case NodeKind::lines: return reading(node.word().items()[0]).then(reading(node.word().items()[1]));
      case NodeKind::pattern: {
        Usage usage;
        for (const Value& word : node.as<PatternUse>().words) {
          if (word.is(Type::word)) usage = usage.then(finder_.setting(word, true));
        }
        return usage;
      }
      case NodeKind::fail:
      case NodeKind::raise: return never_succeeds();
      case NodeKind::terminal:
      case NodeKind::behind: return reading(node.as<Terminal>().value);
      case NodeKind::within:
      case NodeKind::sequence: {
        Usage usage;
        for (const Node* child : node.children) usage = usage.then(of(*child));
        return usage;
      }
      case NodeKind::choice: {
        Usage usage = never_succeeds();
        for (const Node* child : node.children) usage = usage.or_else(of(*child));
        return usage;
      }
      case NodeKind::repeat: return node.counts().least > 0 ? inner() : inner().perhaps();
      case NodeKind::counted: {
        const auto& [least, most] = node.as<VariableCounts>();
        const Usage counts = reading(least).then(reading(most));
        return counts.then(inner().perhaps());
      }
      case NodeKind::loop:
      case NodeKind::records:
      case NodeKind::negate: return inner().perhaps();
      case NodeKind::discard:
      case NodeKind::to:
      case NodeKind::thru:
      case NodeKind::ahead:
      case NodeKind::commit:
      case NodeKind::named:
      case NodeKind::part:
      case NodeKind::keep:
      case NodeKind::keep_pick:
      case NodeKind::watched: return inner();
      case NodeKind::call: return of_rule(node.rule());
      case NodeKind::mark: return finder_.setting(node.word(), false);
      case NodeKind::jump: return reading(node.word());
      case NodeKind::copy:
      case NodeKind::keep_copy:
      case NodeKind::set_word:
        return node.word().is(Type::word) ? inner().then(finder_.setting(node.word(), true)) : inner();
      case NodeKind::collect: return of_collect(node);
      case NodeKind::change: return inner().then(of_supply(node));
      case NodeKind::code:
      case NodeKind::condition:
      case NodeKind::keep_value:
      case NodeKind::pick_value:
      case NodeKind::change_at_mark:
      case NodeKind::insert_at_mark: return of_supply(node);
      case NodeKind::guard: return of_guard(node);
      case NodeKind::recheck: finder_.note_obstacle("a paren or a form may change the rules"); return {};
    }
    return {};
  }

  const RuleScan& scan_;
  code::UsageFinder& finder_;
  const bool collects_into_words_;
  std::unordered_map<const Rule*, Usage> rules_;
  std::unordered_set<const Rule*> visited_;
};

}  // namespace

code::Dependence find_dependence(Runtime& runtime, const RuleTree& tree, RuleScan& scan) {
  code::UsageFinder finder(runtime, scan.code(), scan.resolver(), [&](const Value& word) { return scan.sets(word); });
  std::unordered_map<const code::Paren*, bool> gives_value;
  for (const Node& node : tree.nodes) {
    if (const auto* supply = std::get_if<Supply>(&node.detail); supply != nullptr && supply->paren != nullptr)
      gives_value[supply->paren] |= node.kind != NodeKind::code;
  }
  for (const auto& [paren, is_used] : gives_value) {
    if (!is_used) finder.note_statements(paren->code.items);
  }
  return finder.conclude(NodeUsage(tree, scan, finder).settle(*tree.top));
}

}  // namespace parse
