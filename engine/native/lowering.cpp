// Each node is lowered with the label to go to when it fails, and with what is already known of the next byte. That
// knowledge removes repeated tests, and saved positions that could never be restored.
#include "engine/native/lowering.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "engine/native/support.hpp"
#include "engine/rules/shapes.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

constexpr std::size_t most_unrolled = 4;
constexpr std::size_t small_set = 64;

NextSet unknown() { return ~NextSet(); }
bool within(const NextSet& part, const NextSet& whole) { return (part & ~whole).none(); }

// The bytes and mask of an element that one comparison can test: one character, or two that differ in one bit.
bool append_comparable(const CharSet& element, bool binary, Instruction& comparison) {
  if (!binary && element.beyond_ascii() != CharSet::Share::none) {
    const auto members = element.few_beyond_ascii(1);
    if (!members || (element.low() << 128).any()) return false;
    const std::string bytes = encode(members->front());
    comparison.bytes += bytes;
    comparison.mask.append(bytes.size(), '\0');
    return true;
  }
  const std::vector<CharSet::Range> ranges = element.ranges();
  const char32_t difference = ranges.front().first ^ ranges.back().last;
  if (element.low().count() > 2 || std::popcount(static_cast<std::uint32_t>(difference)) > 1) return false;
  comparison.bytes += static_cast<char>(ranges.back().last);
  comparison.mask += static_cast<char>(difference);
  return true;
}

class Lowering {
 public:
  Lowering(const RuleTree& tree, Program& program) : tree_(tree), program_(program) {
    for (const Rule* rule : tree.called) functions_.emplace(rule, functions_.size() + 1);
  }

  Function function(const Node& body, const Rule* rule);

 private:
  // Slots are given back when the node that took them has been lowered.
  class Slots {
   public:
    Slots(Lowering& lowering, std::size_t count) : first(lowering.next_slot_), lowering_(lowering) {
      lowering.next_slot_ += count;
      lowering.most_slots_ = std::max(lowering.most_slots_, lowering.next_slot_);
    }
    ~Slots() { lowering_.next_slot_ = first; }
    Slots(const Slots&) = delete;
    Slots& operator=(const Slots&) = delete;

    const std::size_t first;

   private:
    Lowering& lowering_;
  };

  // How a loop counts. Its slots are the least, the most, the start of the pass and the limit at that time.
  struct LoopPlan {
    std::size_t slots;
    bool has_least;
    bool has_most;
  };

  Label new_label() { return static_cast<Label>(program_.labels++); }
  void add(Instruction instruction) { (in_cold_ ? cold_ : hot_).push_back(std::move(instruction)); }
  void place(Label label) { add({.op = Op::label, .target = label}); }
  void jump(Label label) { add({.op = Op::jump, .target = label}); }
  void on_slot(Op op, std::size_t slot, Label target = Label::none) { add({.op = op, .target = target, .slot = slot}); }
  void call_support(Support support, const Site& site, Label fail = Label::none, std::size_t slot = 0) {
    add({.op = Op::support, .target = fail, .slot = slot, .support = support, .site = &site});
  }
  Site& new_site(const Node* node);
  // Code that rarely runs goes after the function. It starts at `label`, and then goes on at `next`.
  template <typename Lower>
  void rarely(Label label, Label next, const Lower& lower);
  void require(const NextSet& wanted, Label otherwise, const NextSet& known);
  void restore(std::size_t slot, const Node& undone);

  void node(const Node& node, Label fail, const NextSet& known);
  void literal(const Node& node, Label fail, NextSet known);
  void element(const CharSet& set, Label fail, const NextSet& known);
  void run(const CharSet& set, const NextSet& known);
  void choice(const Node& node, Label fail, const NextSet& known);
  void repeat(const Node& node, Label fail, NextSet known);
  bool repeat_element(const CharSet& set, Counts counts, Label fail, NextSet known);
  void optional(const Node& child, const NextSet& known);
  void loop(const Node& node, LoopPlan plan, Label fail);
  void end_stalled_pass(const Node& node, LoopPlan plan, Label again, Label exit);
  void search(const Node& node, Label fail, const NextSet& known);
  void look(const Node& node, Label fail, const NextSet& known);
  void named(const Node& node, Label fail, const NextSet& known);
  void call(const Rule& rule, Label fail);
  void bracketed(const Node& node, Support open, Support close, Support abandon, Label fail, const NextSet& known);
  void guard(const Node& node, Label fail);
  void action(const Node& node, Label fail, const NextSet& known);

  const RuleTree& tree_;
  Program& program_;
  std::unordered_map<const Rule*, std::size_t> functions_;
  std::vector<Instruction> hot_;
  std::vector<Instruction> cold_;
  bool in_cold_ = false;
  std::size_t next_slot_ = 0;
  std::size_t most_slots_ = 0;
  std::size_t depth_ = 0;  // named rules that were inlined around the node
};

Site& Lowering::new_site(const Node* node) {
  Site& site = program_.sites.emplace_back();
  site.node = node;
  site.number = program_.sites.size() - 1;
  return site;
}

template <typename Lower>
void Lowering::rarely(Label label, Label next, const Lower& lower) {
  in_cold_ = true;
  place(label);
  lower();
  if (next != Label::none) jump(next);
  in_cold_ = false;
}

void Lowering::require(const NextSet& wanted, Label otherwise, const NextSet& known) {
  if (within(known, wanted)) return;
  const Label next = new_label();
  add({.op = Op::dispatch, .target = otherwise, .known = known, .cases = {{wanted, next}}});
  place(next);
}

void Lowering::restore(std::size_t slot, const Node& undone) {
  on_slot(Op::restore, slot);
  if (tree_.makes_nodes && undone.facts.has(makes_nodes)) call_support(support::drop_nodes, new_site(&undone));
}

Function Lowering::function(const Node& body, const Rule* rule) {
  most_slots_ = 0;
  const Slots start(*this, 1);
  const Label fail = new_label();
  const bool remembers = rule != nullptr && rule->facts.repeatable();
  Site& site = new_site(&body);
  site.rule = rule;
  const auto leave = [&](Op op, Support remember) {
    if (remembers) {
      const Label spent = new_label();
      add({.op = Op::branch_if_spent, .target = spent});
      rarely(spent, Label::none, [&] {
        call_support(remember, site, Label::none, start.first);
        add({.op = op});
      });
    }
    add({.op = op});
  };
  if (remembers) {
    const Label spent = new_label();
    const Label begin = new_label();
    on_slot(Op::save, start.first);
    add({.op = Op::spend_call, .target = spent});
    place(begin);
    rarely(spent, Label::none, [&] {
      const Label failed = new_label();
      call_support(support::is_remembered, site, begin);
      call_support(support::recall, site, failed);
      add({.op = Op::succeed});
      place(failed);
      add({.op = Op::fail});
    });
  }
  node(body, fail, unknown());
  leave(Op::succeed, support::remember_match);
  place(fail);
  leave(Op::fail, support::remember_failure);
  hot_.insert(hot_.end(), std::make_move_iterator(cold_.begin()), std::make_move_iterator(cold_.end()));
  cold_.clear();
  return {std::exchange(hot_, {}), most_slots_};
}

void Lowering::node(const Node& node, Label fail, const NextSet& known) {
  switch (node.kind) {
    case NodeKind::empty: return;
    case NodeKind::fail: return jump(fail);
    case NodeKind::end: return require(node.facts.passes, fail, known);
    case NodeKind::literal: return literal(node, fail, known);
    case NodeKind::set: return element(node.set, fail, known);
    case NodeKind::sequence:
      for (const Node* const& child : node.children)
        this->node(*child, fail, &child == node.children.data() ? known : unknown());
      return;
    case NodeKind::choice: return choice(node, fail, known);
    case NodeKind::repeat:
    case NodeKind::loop:
    case NodeKind::counted: return repeat(node, fail, known);
    case NodeKind::to:
    case NodeKind::thru: return search(node, fail, known);
    case NodeKind::ahead:
    case NodeKind::negate: return look(node, fail, known);
    case NodeKind::commit: {
      const Label abandon = new_label();
      rarely(abandon, Label::none, [&] { add({.op = Op::abandon}); });
      return this->node(node.child(), abandon, known);
    }
    case NodeKind::stop: return add({.op = Op::set_break});
    case NodeKind::named: return named(node, fail, known);
    case NodeKind::call: return call(*node.rule, fail);
    case NodeKind::collect:
      return bracketed(node, support::action_of(node.kind), support::close_collect, support::close_collect, fail,
                       known);
    case NodeKind::guard: return guard(node, fail);
    default: return action(node, fail, known);
  }
}

void Lowering::literal(const Node& node, Label fail, NextSet known) {
  Instruction comparison{.op = Op::bytes, .target = fail};
  const auto compare = [&] {
    if (!comparison.bytes.empty()) add(std::exchange(comparison, {.op = Op::bytes, .target = fail}));
  };
  for (const CharSet& next : literal_elements(node, tree_.binary)) {
    const bool tested = within(known, next_set(sure_bytes(next, tree_.binary)));
    if (tested || !append_comparable(next, tree_.binary, comparison)) {
      compare();
      element(next, fail, known);
    }
    known = unknown();
  }
  compare();
}

void Lowering::element(const CharSet& set, Label fail, const NextSet& known) {
  const ByteSet first = first_bytes(set, tree_.binary);
  const NextSet single = next_set(tree_.binary ? first : first << 128 >> 128);
  const NextSet wide = next_set(first) & ~single & known;
  if (wide.none()) {
    require(single, fail, known);
    return add({.op = Op::advance, .number = 1});
  }
  const Label other = new_label();
  const Label done = new_label();
  require(single, other, known);
  add({.op = Op::advance, .number = 1});
  place(done);
  Site& site = new_site(nullptr);
  site.set = set;
  rarely(other, done, [&] {
    require(wide, fail, known & ~single);
    call_support(support::match_set, site, fail);
  });
}

void Lowering::run(const CharSet& set, const NextSet& known) {
  const NextSet sure = next_set(sure_bytes(set, tree_.binary));
  const NextSet first = next_set(first_bytes(set, tree_.binary));
  if (sure.count() == ByteSet().size()) return add({.op = Op::to_limit});
  const Label long_or_wide = new_label();
  const Label done = new_label();
  // A run of a small set is often empty, and a test of one byte is quicker than a vector.
  if (sure.count() < small_set) require(first, done, known);
  add({.op = Op::skip_run, .target = long_or_wide, .known = sure});
  require(sure | ~first, long_or_wide, ~sure);
  place(done);
  Site& site = new_site(nullptr);
  site.scanner.emplace(set, tree_.binary);
  rarely(long_or_wide, done, [&] { call_support(support::skip_run, site); });
}

void Lowering::choice(const Node& node, Label fail, const NextSet& known) {
  const std::vector<Node*>& alternatives = node.children;
  std::vector<Label> starts;
  std::generate_n(std::back_inserter(starts), alternatives.size(), [&] { return new_label(); });
  std::vector<NextSet> arriving(alternatives.size());
  // A jump to the first alternative from `from` that can begin with what comes next.
  const auto dispatch = [&](std::size_t from, const NextSet& next) {
    Instruction instruction{.op = Op::dispatch, .target = fail, .known = next};
    NextSet left = next;
    for (std::size_t index = from; index < alternatives.size() && left.any(); ++index) {
      const NextSet taken = left & alternatives[index]->facts.viable();
      if (taken.any()) instruction.cases.push_back({taken, starts[index]});
      arriving[index] |= taken;
      left &= ~taken;
    }
    return instruction;
  };

  const Slots start(*this, 1);
  const Label done = new_label();
  add(dispatch(0, known));
  for (std::size_t index = 0; index < alternatives.size(); ++index) {
    const Node& alternative = *alternatives[index];
    const NextSet next = arriving[index];
    if (next.none()) continue;
    const NextSet failing = next & ~alternative.facts.certain;
    Instruction retry = dispatch(index + 1, failing.any() && alternative.facts.has(moves_input) ? unknown() : failing);
    const Label failed = retry.cases.empty() ? fail : new_label();
    place(starts[index]);
    if (failed != fail) on_slot(Op::save, start.first);
    this->node(alternative, failed, next);
    jump(done);
    if (failed == fail) continue;
    place(failed);
    restore(start.first, alternative);
    add(std::move(retry));
  }
  place(done);
}

bool Lowering::repeat_element(const CharSet& set, Counts counts, Label fail, NextSet known) {
  if (counts.least > most_unrolled || (counts.most != unbounded && counts.most - counts.least > most_unrolled))
    return false;
  for (std::size_t pass = 0; pass < counts.least; ++pass) element(set, fail, std::exchange(known, unknown()));
  if (counts.most == unbounded) {
    run(set, known);
    return true;
  }
  const Label done = new_label();
  for (std::size_t pass = counts.least; pass < counts.most; ++pass) element(set, done, std::exchange(known, unknown()));
  place(done);
  return true;
}

void Lowering::repeat(const Node& node, Label fail, NextSet known) {
  const Node& child = node.child();
  const Counts counts = node.counts;
  const bool fixed = node.kind != NodeKind::counted;
  const std::optional<CharSet> set = as_set(child, tree_.binary);
  if (fixed && set && repeat_element(*set, counts, fail, known)) return;
  if (fixed && counts.most == 1 && !child.facts.has(breaks_loop)) {
    return counts.least == 1 ? this->node(child, fail, known) : optional(child, known);
  }
  const Slots slots(*this, 4);
  const bool skips = set && *set == ~CharSet();
  const LoopPlan plan{slots.first, skips || !fixed || counts.least > 0, skips || !fixed || counts.most != unbounded};
  if (!fixed) call_support(support::load_counts, new_site(&node), Label::none, slots.first);
  if (fixed && plan.has_least) add({.op = Op::set_counter, .slot = slots.first, .number = counts.least});
  if (fixed && plan.has_most) add({.op = Op::set_counter, .slot = slots.first + 1, .number = counts.most});
  skips ? call_support(support::skip_elements, new_site(&node), fail, slots.first) : loop(node, plan, fail);
}

void Lowering::optional(const Node& child, const NextSet& known) {
  const Slots start(*this, 1);
  const Label done = new_label();
  const NextSet next = known & child.facts.viable();
  require(next, done, known);
  if (within(next, child.facts.certain)) {
    node(child, done, next);
  } else {
    const Label failed = new_label();
    on_slot(Op::save, start.first);
    node(child, failed, next);
    rarely(failed, done, [&] { restore(start.first, child); });
  }
  place(done);
}

void Lowering::loop(const Node& node, LoopPlan plan, Label fail) {
  const Node& child = node.child();
  const std::size_t start = plan.slots + 2;
  const Label again = new_label();
  const Label failed = new_label();
  const Label exit = new_label();
  // A choice makes this test itself.
  const NextSet next = child.kind == NodeKind::choice ? unknown() : child.facts.viable();
  place(again);
  if (plan.has_most) {
    on_slot(Op::branch_if_zero, plan.slots + 1, exit);
    on_slot(Op::count_down, plan.slots + 1);
  }
  require(next, exit, unknown());
  on_slot(Op::save, start);
  if (child.facts.has(moves_input)) call_support(support::note_limit, new_site(&node), Label::none, start + 1);
  this->node(child, failed, next);
  if (plan.has_least) on_slot(Op::count_down, plan.slots);
  if (child.facts.has(breaks_loop)) add({.op = Op::branch_if_break, .target = exit});
  child.facts.may_stall ? end_stalled_pass(node, plan, again, exit) : jump(again);
  place(failed);
  restore(start, child);
  place(exit);
  if (!plan.has_least) return;
  const Label done = new_label();
  on_slot(Op::branch_if_zero, plan.slots, done);
  jump(fail);
  place(done);
}

void Lowering::end_stalled_pass(const Node& node, LoopPlan plan, Label again, Label exit) {
  const std::size_t start = plan.slots + 2;
  on_slot(Op::branch_if_moved, start, again);
  if (node.child().facts.has(moves_input)) {
    const Label stalled = new_label();
    call_support(support::limit_shrank, new_site(&node), stalled, start + 1);
    jump(again);
    place(stalled);
  }
  if (node.kind == NodeKind::loop) {
    call_support(support::note_stall, new_site(&node));
  } else if (plan.has_least) {
    on_slot(Op::branch_if_zero, plan.slots, exit);
  } else {
    jump(exit);
  }
  jump(again);
}

void Lowering::search(const Node& node, Label fail, const NextSet& known) {
  const Node& child = node.child();
  if (const std::optional<CharSet> set = as_set(child, tree_.binary)) {
    run(~*set, known);
    const NextSet found = next_set(first_bytes(*set, tree_.binary));
    if (node.kind == NodeKind::to) return require(found, fail, NextSet(found).set(end_of_input));
    return element(*set, fail, NextSet(found).set(end_of_input));
  }
  const Slots slots(*this, 2);
  const Label again = new_label();
  const Label failed = new_label();
  Site& site = new_site(&node);
  site.repeatable = child.facts.repeatable() && !(child.facts.has(looks_behind) && tree_.top->facts.has(moves_input));
  if (const std::vector<Shape> shapes = leading_shapes(child, tree_.binary); !shapes.empty())
    site.finder.emplace(shapes);
  on_slot(Op::save, slots.first);
  place(again);
  if (site.finder || site.repeatable) call_support(support::seek, site, fail, slots.first);
  on_slot(Op::save, slots.first + 1);
  this->node(child, failed, unknown());
  if (node.kind == NodeKind::to) restore(slots.first + 1, child);
  const Label done = new_label();
  jump(done);
  place(failed);
  restore(slots.first + 1, child);
  element(~CharSet(), fail, unknown());
  jump(again);
  place(done);
}

void Lowering::look(const Node& node, Label fail, const NextSet& known) {
  const Node& child = node.child();
  const bool negated = node.kind == NodeKind::negate;
  if (child.facts.pure() && within(known & node.facts.viable(), node.facts.certain)) {
    return require(node.facts.certain, fail, known);
  }
  const Slots start(*this, 1);
  const Label failed = negated ? new_label() : fail;
  const Label done = new_label();
  require(child.facts.viable(), negated ? done : fail, known);
  on_slot(Op::save, start.first);
  this->node(child, failed, known & child.facts.viable());
  if (negated) {
    jump(fail);
    place(failed);
  }
  restore(start.first, child);
  place(done);
}

void Lowering::named(const Node& node, Label fail, const NextSet& known) {
  ++depth_;
  if (tree_.makes_nodes && !node.word.has(Value::hidden)) {
    require(node.facts.viable(), fail, known);
    bracketed(node, support::open_node, support::close_node, support::abandon_node, fail, known & node.facts.viable());
  } else {
    this->node(node.child(), fail, known);
  }
  --depth_;
}

void Lowering::call(const Rule& rule, Label fail) {
  const Label overflow = new_label();
  // A block that holds itself recurses without a name.
  const std::size_t depth = std::max<std::size_t>(depth_, rule.recursive && !rule.name.is(Type::word) ? 1 : 0);
  add({.op = Op::call, .target = fail, .overflow = overflow, .number = functions_.at(&rule), .depth = depth});
  Site& site = new_site(nullptr);
  site.rule = &rule;
  rarely(overflow, fail, [&] { call_support(support::too_deep, site); });
}

void Lowering::bracketed(const Node& node, Support open, Support close, Support abandon, Label fail,
                         const NextSet& known) {
  const Site& site = new_site(&node);
  const Label failed = new_label();
  call_support(open, site);
  this->node(node.child(), failed, known);
  call_support(close, site);
  rarely(failed, fail, [&] { call_support(abandon, site); });
}

void Lowering::guard(const Node& node, Label fail) {
  const Site& site = new_site(&node);
  const Label wrong = new_label();
  const Label done = new_label();
  call_support(support::check_assumptions, site, wrong);
  this->node(node.child(), fail, unknown());
  place(done);
  rarely(wrong, done, [&] { call_support(support::interpret, site, fail); });
}

void Lowering::action(const Node& node, Label fail, const NextSet& known) {
  const Slots start(*this, node.children.size());
  if (!node.children.empty()) {
    on_slot(Op::save, start.first);
    this->node(node.child(), fail, known);
  }
  call_support(support::action_of(node.kind), new_site(&node), fail, node.children.empty() ? 0 : start.first);
}

}  // namespace

Program lower(const RuleTree& tree) {
  Program program;
  if (tree.top->facts.has(moves_input)) program.uncover = support::uncover;
  Lowering lowering(tree, program);
  program.functions.push_back(lowering.function(*tree.top, nullptr));
  for (const Rule* rule : tree.called) program.functions.push_back(lowering.function(*rule->body, rule));
  return program;
}

}  // namespace parse
