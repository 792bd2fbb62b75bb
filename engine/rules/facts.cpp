// The facts of a node say, for each byte that could come next, what the node may do there: consume or have an effect
// (the first set), succeed and do neither, or surely not fail. The first two may be too large and the third too small,
// but never the reverse. A choice uses them to skip alternatives, and a loop to end without trying a pass.
//
// Facts of recursive rules start empty and only grow, so repeating the pass until nothing changes ends.
#include "engine/rules/facts.hpp"

#include <algorithm>
#include <unordered_set>

#include "engine/rules/terminals.hpp"
#include "engine/scan/run_scanner.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

const NextSet anywhere = ~NextSet();

Facts test_facts(const NextSet& passes, const NextSet& certain, unsigned effects = 0) {
  return {{}, passes, certain, {}, effects, passes.any()};
}

Facts action_facts(unsigned effects, bool can_fail = false) {
  return {anywhere, {}, can_fail ? NextSet() : anywhere, {}, effects, true};
}

Facts unknown_facts(unsigned effects) {
  Facts facts = action_facts(effects, true);
  facts.consumes.set();
  facts.crosses_lines = true;
  return facts;
}

// The facts of a node that matches alike, but has an effect whenever it succeeds.
Facts acting(Facts facts, unsigned effects) {
  facts.first_set = facts.viable();
  facts.passes.reset();
  facts.effects |= effects;
  return facts;
}

// Once an edit has taken a line end away, going back to before it leads on into the next line.
Facts backtracked(Facts facts) {
  facts.crosses_lines = facts.crosses_lines || (facts.has(moves_input) && facts.consumes['\n']);
  return facts;
}

Facts set_facts(const CharSet& set, bool binary) {
  const ByteSet first = first_bytes(set, binary);
  const bool wide = !binary && (first >> 128).any();
  return {next_set(first), {}, next_set(sure_bytes(set, binary)), wide ? first | ~ByteSet() << 128 : first, 0, false};
}

Facts followed(Facts facts, const Facts& next) {
  facts.first_set |= facts.passes & next.first_set;
  facts.passes &= next.passes;
  if (!next.certain.all()) facts.certain.reset();
  // What is inserted after a dropped line belongs to the next, and may be dropped with that.
  const bool looks = !next.certain.all() || next.consumes.any() || next.has(looks_behind) ||
                     (facts.has(drops_lines) && next.has(moves_input));
  facts.crosses_lines = facts.crosses_lines || next.crosses_lines || (facts.consumes['\n'] && looks);
  facts.consumes |= next.consumes;
  facts.effects |= next.effects;
  facts.nullable = (facts.nullable && next.nullable) || facts.has(moves_input);
  return facts;
}

Facts or_else(Facts facts, const Facts& next) {
  // An alternative that fails after an edit leaves another byte for the next.
  if (next.certain.all() || !facts.has(moves_input)) facts.certain |= next.certain;
  facts = backtracked(facts);
  facts.first_set |= next.first_set;
  facts.passes |= next.passes;
  facts.consumes |= next.consumes;
  facts.effects |= next.effects;
  facts.nullable = facts.nullable || next.nullable;
  facts.crosses_lines = facts.crosses_lines || next.crosses_lines;
  return facts;
}

Facts repeat_facts(Facts facts, Counts counts) {
  if (counts.least > 1 && (!facts.certain.all() || facts.has(breaks_loop))) facts.certain.reset();
  facts.effects &= ~breaks_loop;
  facts.crosses_lines = facts.crosses_lines || (counts.most > 1 && facts.consumes['\n']);
  facts = backtracked(facts);
  if (counts.least > 0) return facts;
  facts.passes |= ~facts.certain;
  facts.certain.set();
  facts.nullable = true;
  return facts;
}

Facts search_facts(Facts facts, bool through) {
  if (!through) facts.passes = facts.viable();
  facts.nullable = facts.nullable || !through;
  facts.first_set |= next_set(~ByteSet());
  const bool stays_in_line = facts.certain['\n'];
  facts.crosses_lines = facts.crosses_lines || !stays_in_line;
  const bool takes_line_end = !stays_in_line || (through && facts.consumes['\n']);
  facts.consumes.set().set('\n', takes_line_end);
  if (facts.certain[end_of_input] && !facts.has(moves_input)) facts.certain.set();
  return facts;
}

Facts look_facts(const Facts& inner, bool negated) {
  Facts facts =
      test_facts(negated ? ~inner.certain : inner.viable(), negated ? ~inner.viable() : inner.certain, inner.effects);
  if (!inner.pure()) facts.first_set = inner.first_set;
  facts.consumes = ByteSet(inner.consumes).set('\n', inner.crosses_lines);
  facts.crosses_lines = inner.crosses_lines;
  facts.nullable = true;
  return facts;
}

Facts behind_facts(const Value& terminal) {
  if (terminal.is(Type::word)) return unknown_facts(looks_behind | reads_words);
  Facts facts = test_facts(anywhere, {}, looks_behind);
  // A piece of the input knows that a line ended before it, but not what that line held.
  const std::span<const Value> parts = parts_behind(terminal);
  facts.crosses_lines = std::ranges::any_of(parts, [&](const Value& part) {
    if (part.is(Type::bitset)) return parts.size() > 1 && part.as_char_set().contains('\n');
    const std::string bytes = literal_bytes(part);
    return (parts.size() > 1 || bytes.size() > 1) && bytes.find('\n') != std::string::npos;
  });
  return facts;
}

Facts pattern_facts(const PatternUse& use, Facts facts) {
  const PatternTraits& traits = use.pattern->traits;
  if (!use.is_lowered) {
    facts.first_set = facts.viable();
    facts.passes = facts.nullable ? anywhere : NextSet();
    facts.certain.reset();
    facts.effects = traits.looks_behind ? looks_behind : 0U;
    // RE2 would take the start of each piece for that of the text.
    facts.crosses_lines = facts.consumes['\n'] || traits.tests_text_start;
  }
  return use.wants_groups ? acting(facts, sets_words) : facts;
}

// The rule sees nothing beyond the window, but may look back before it, or drop all of a line.
Facts within_facts(Facts window, const Facts& rule) {
  if (rule.has(drops_lines)) window = followed(window, unknown_facts(0));
  window.certain.reset();
  window.nullable = window.nullable || rule.has(moves_input);
  window.crosses_lines = window.crosses_lines || (rule.crosses_lines && rule.has(looks_behind));
  window.effects |= rule.effects;
  return rule.pure() && !rule.has(makes_nodes) ? window : acting(window, 0);
}

// Even an empty part is logged. Its two rules are alike, but for how far their facts have settled.
Facts part_facts(const Facts& inner, const Facts& plain) {
  Facts facts = or_else(inner, plain);
  facts.certain = inner.certain & plain.certain;
  return acting(facts, makes_nodes);
}

// Ends that are words may turn out to be wrong.
Facts lines_facts(const Value& ends) {
  const bool are_known = std::ranges::all_of(ends.items(), [](const Value& end) { return end.is(Type::integer); });
  return are_known ? test_facts(anywhere, {}, looks_behind) : action_facts(reads_words | raises_error, true);
}

Facts drop_facts() {
  Facts facts = action_facts(moves_input | looks_behind | drops_lines, true);
  facts.consumes.set();
  return facts;
}

class FactFinder {
 public:
  explicit FactFinder(const RuleTree& tree) : tree_(tree) {}

  const Facts& update(Node& node) {
    if (!visited_.insert(&node).second) return node.facts;
    for (Node* child : node.children) update(*child);
    // What a leaf of bytes matches never changes, and is the dearest to work out.
    const bool settled = (node.kind == NodeKind::literal || node.kind == NodeKind::set) && node.facts.first_set.any();
    if (!settled) node.facts = facts_of(node);
    return node.facts;
  }

 private:
  unsigned code_effects() const { return runs_code | (tree_.code_moves_input ? moves_input : 0U); }

  unsigned supply_effects(const Node& node) const {
    const auto& supply = node.as<Supply>();
    if (supply.constant) return 0;
    return supply.paren != nullptr ? code_effects() : reads_words;
  }

  // The interpreter may run any rules in place of the child, or after it.
  Facts interpreted_facts(const Facts& inner, bool moves, bool under_loop) const {
    return unknown_facts(inner.effects | runs_code | sets_words | reads_words | keeps_values | makes_nodes |
                         (tree_.binary ? matches_number : 0U) | (moves ? moves_input | drops_lines : 0U) |
                         (under_loop ? breaks_loop : 0U));
  }

  // Only a child that runs code can break the premises.
  Facts recheck_facts(const Facts& inner, const Handover& handover) const {
    Facts facts = interpreted_facts(inner, true, handover.under_loop);
    if (!handover.always) facts.first_set = inner.viable();
    return facts;
  }

  Facts literal_facts(const Node& node) const {
    const std::vector<CharSet> elements = literal_elements(node.as<Literal>(), tree_.binary);
    Facts facts = set_facts(elements.front(), tree_.binary);
    for (const CharSet& element : std::span(elements).subspan(1))
      facts = followed(facts, set_facts(element, tree_.binary));
    return facts;
  }

  static Facts fold(const Node& node, Facts (*join)(Facts, const Facts&)) {
    Facts facts = node.child().facts;
    for (const Node* child : std::span(node.children).subspan(1)) facts = join(facts, child->facts);
    return facts;
  }

  Facts facts_of(const Node& node) const {
    const NextSet at_end = NextSet().set(end_of_input);
    Facts inner = node.children.empty() ? Facts() : node.child().facts;
    switch (node.kind) {
      case NodeKind::empty: return test_facts(anywhere, anywhere);
      case NodeKind::fail: return {};
      case NodeKind::end: return test_facts(at_end, at_end);
      case NodeKind::literal: return literal_facts(node);
      case NodeKind::set: return set_facts(node.as<CharSet>(), tree_.binary);
      case NodeKind::terminal: return unknown_facts(reads_words);
      case NodeKind::sequence: return fold(node, followed);
      case NodeKind::choice: return fold(node, or_else);
      case NodeKind::repeat: return repeat_facts(inner, node.counts());
      case NodeKind::loop: return repeat_facts(inner.nullable ? acting(inner, raises_error | reads_words) : inner, {});
      case NodeKind::counted:
      case NodeKind::records: return followed(action_facts(reads_words, true), repeat_facts(inner, {}));
      case NodeKind::to:
      case NodeKind::thru: return search_facts(backtracked(inner), node.kind == NodeKind::thru);
      case NodeKind::ahead:
      case NodeKind::negate: return look_facts(backtracked(inner), node.kind == NodeKind::negate);
      case NodeKind::commit: inner.first_set = inner.certain = anywhere; return acting(inner, ends_attempt);
      case NodeKind::stop: return action_facts(breaks_loop);
      case NodeKind::named: inner.effects |= tree_.logged == Nodes::rules ? makes_nodes : 0U; return inner;
      case NodeKind::part: return part_facts(inner, node.children.back()->facts);
      case NodeKind::discard:
      case NodeKind::watched: return inner;
      case NodeKind::call: return node.rule().facts;
      case NodeKind::behind: return behind_facts(node.as<Terminal>().value);
      case NodeKind::line_start:
      case NodeKind::boundary: return test_facts(anywhere, {}, looks_behind);
      case NodeKind::line_end: return test_facts(NextSet(at_end).set('\n'), NextSet().set('\n'), looks_behind);
      case NodeKind::lines: return lines_facts(node.word());
      case NodeKind::pattern: return pattern_facts(node.as<PatternUse>(), inner);
      case NodeKind::group: return acting(inner, sets_words);
      case NodeKind::number: return acting(inner, matches_number);
      case NodeKind::within: return within_facts(inner, node.children.back()->facts);
      case NodeKind::drop: return drop_facts();
      case NodeKind::code: return action_facts(code_effects());
      case NodeKind::condition: return action_facts(code_effects(), true);
      case NodeKind::mark: return action_facts(sets_words);
      case NodeKind::jump: return unknown_facts(moves_input | reads_words);
      case NodeKind::copy:
      case NodeKind::set_word: return acting(inner, sets_words);
      case NodeKind::collect: {
        const bool fills_word = node.as<CollectHead>().mode != CollectMode::result;
        return followed(action_facts(keeps_values | (fills_word ? sets_words : 0U)), inner);
      }
      case NodeKind::keep:
      case NodeKind::keep_pick: return acting(inner, keeps_values);
      case NodeKind::keep_copy: return acting(inner, keeps_values | (node.word().is(Type::word) ? sets_words : 0U));
      case NodeKind::keep_value:
      case NodeKind::pick_value: return action_facts(keeps_values | supply_effects(node));
      case NodeKind::change:
        inner.nullable = true;
        return acting(inner, moves_input | supply_effects(node) | (inner.has(matches_number) ? raises_error : 0U));
      case NodeKind::change_at_mark:
      case NodeKind::insert_at_mark: return action_facts(moves_input | reads_words | supply_effects(node));
      case NodeKind::guard: return interpreted_facts(inner, tree_.guards_move_input, node.as<Guard>().under_loop);
      case NodeKind::recheck: return recheck_facts(inner, node.as<Handover>());
      case NodeKind::raise: return action_facts(raises_error);
    }
    return {};
  }

  const RuleTree& tree_;
  std::unordered_set<const Node*> visited_;
};

void settle(RuleTree& tree) {
  for (bool changed = true; changed;) {
    changed = false;
    FactFinder finder(tree);
    for (Rule* rule : tree.called) {
      Facts facts = finder.update(*rule->body);
      // Inside a cycle nothing is taken as certain, which keeps the other facts growing.
      if (rule->recursive) {
        facts = or_else(facts, rule->facts);
        facts.certain.reset();
      }
      if (rule->left_recursive) facts = followed(action_facts(raises_error, true), facts);
      changed = changed || facts != rule->facts;
      rule->facts = facts;
    }
    finder.update(*tree.top);
  }
}

// Whether `target` can be called before anything is consumed.
bool leads_to(const Node& node, const Rule& target, std::unordered_set<const Node*>& visited) {
  if (!visited.insert(&node).second) return false;
  if (node.kind == NodeKind::call) return &node.rule() == &target || leads_to(*node.rule().body, target, visited);
  for (const Node* child : node.children) {
    if (leads_to(*child, target, visited)) return true;
    if (node.kind == NodeKind::sequence && !child->facts.nullable) break;
  }
  return false;
}

}  // namespace

void find_facts(RuleTree& tree) {
  settle(tree);
  bool found = false;
  for (Rule* rule : tree.called) {
    std::unordered_set<const Node*> visited;
    if (rule->left_recursive || !leads_to(*rule->body, *rule, visited)) continue;
    found = rule->left_recursive = true;
  }
  if (found) settle(tree);
}

}  // namespace parse
