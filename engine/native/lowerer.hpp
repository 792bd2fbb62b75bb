// The inside of `lower`. Each node is lowered with the label to go to when it fails, and with what is already known of
// the next byte. That knowledge removes repeated tests, and saved positions that could never be restored.
#pragma once

#include <algorithm>
#include <unordered_map>

#include "engine/native/lowering.hpp"
#include "engine/native/support.hpp"

namespace parse::native {

class Lowering {
 public:
  Lowering(const RuleTree& tree, const LoweringChoices& choices, Constants& constants, Bytecode& bytecode)
      : tree_(tree),
        choices_(choices),
        constants_(constants),
        bytecode_(bytecode),
        counts_nodes_(must_count_nodes(tree)) {
    bare_site_ = &new_site<Site>();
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

  // A place to go back to, if `undone` fails or only looks.
  struct Checkpoint {
    Checkpoint(Lowering& lowering, const Node& undone, std::size_t position_slot)
        : position(position_slot),
          has_nodes(lowering.tree_.logged != Nodes::none && undone.facts.has(makes_nodes)),
          has_number(undone.facts.has(matches_number)),
          count(lowering, has_nodes && lowering.counts_nodes_ ? 1 : 0) {}

    const std::size_t position;
    const bool has_nodes;
    const bool has_number;
    const Slots count;  // of the log
  };

  // How a loop counts. Its slots are the least, the most, the start of the pass, and either the limit at that time
  // or the start of the loop.
  struct LoopPlan {
    std::size_t slots;
    bool has_least;
    bool has_most;
  };

  static bool must_count_nodes(const RuleTree& tree);
  static NextSet unknown() { return ~NextSet(); }
  static bool is_subset(const NextSet& part, const NextSet& whole) { return (part & ~whole).none(); }

  Label new_label() { return static_cast<Label>(bytecode_.labels++); }
  void add(Instruction instruction) { (in_cold_ ? cold_ : hot_).push_back(std::move(instruction)); }
  void place(Label label) { add({.op = Op::label, .target = label}); }
  void jump(Label label) { add({.op = Op::jump, .target = label}); }
  void on_slot(Op op, std::size_t slot, Label target = Label::none) { add({.op = op, .target = target, .slot = slot}); }
  template <typename SiteType>
  void call_support(const SupportFor<SiteType>& support, const std::type_identity_t<SiteType>& site,
                    Label fail = Label::none, std::size_t slot = 0) {
    add({.op = Op::support, .target = fail, .slot = slot, .support = support, .site = &site});
  }
  void call_support(const SupportFor<Site>& support, Label fail = Label::none, std::size_t slot = 0) {
    call_support(support, *bare_site_, fail, slot);
  }
  template <typename SiteType>
  SiteType& new_site(SourceLocation location = {}) {
    auto site = std::make_unique<SiteType>();
    site->number = bytecode_.sites.size();
    site->location = location;
    return static_cast<SiteType&>(*bytecode_.sites.emplace_back(std::move(site)));
  }
  // Code that rarely runs goes after the function. It starts at `label`, and then goes on at `next`.
  template <typename Lower>
  void rarely(Label label, Label next, const Lower& lower);
  void dispatch(Instruction instruction);
  // In rules for a window: a way to `target` that first pauses the run if more input may follow.
  Label unless_starved(Label target);
  void starve_at_limit();
  void require(const NextSet& wanted, Label otherwise, const NextSet& known);
  void save(const Checkpoint& checkpoint);
  void restore(const Checkpoint& checkpoint);

  void node(const Node& node, Label fail, const NextSet& known);
  void literal(const Node& node, Label fail, NextSet known);
  void element(const CharSet& set, Label fail, const NextSet& known);
  bool give_stop_map(RunSite& site, const NextSet& members);
  void run(const CharSet& set, const NextSet& known);
  void choice(const Node& node, Label fail, const NextSet& known);
  void repeat(const Node& node, Label fail, NextSet known);
  bool repeat_element(const CharSet& set, Counts counts, Label fail, NextSet known);
  void pass_members(const Node& loop, std::size_t counters);
  void counted_loop(const Node& node, const SupportFor<Site>* skips, Label fail);
  void optional(const Node& child, const NextSet& known);
  void loop(const Node& node, LoopPlan plan, Label fail);
  void end_pass(const Node& node, Label again);
  void pass_of_chosen_loop(Label fail);
  const LoopSite& loop_site(std::size_t loop);
  void end_stalled_pass(const Node& node, LoopPlan plan, Label again, Label exit);
  void when_spent(Op test, const SupportFor<MemoSite>& support, const MemoSite& site, std::size_t slot);
  void search(const Node& node, Label fail, const NextSet& known);
  void look(const Node& node, Label fail, const NextSet& known);
  // Without a label, the node is a part whose word gives one.
  void logged(const Node& node, std::optional<std::uint32_t> label, Label fail, const NextSet& known);
  void named(const Node& node, Label fail, const NextSet& known);
  void call(const Rule& rule, Label fail);

  // lowering_actions.cpp
  template <typename SiteType>
  void after_child(const Node& node, const SupportFor<SiteType>& support, const std::type_identity_t<SiteType>& site,
                   Label fail, const NextSet& known);
  template <typename SiteType>
  void after_value(const Node& node, const SupportFor<SiteType>& support, const SupportFor<SiteType>& for_numbers,
                   const std::type_identity_t<SiteType>& site, Label fail, const NextSet& known);
  void or_else_call(const Node& child, const SupportFor<Site>& undo, Label fail, const NextSet& known);
  void copy(const Node& node, Label fail, const NextSet& known);
  void collect(const Node& node, Label fail, const NextSet& known);
  void keep_value(const Node& node);
  void pattern(const Node& node, Label fail, const NextSet& known);
  void within_window(const Node& node, Label fail, const NextSet& known);
  void guard(const Node& node, Label fail);
  void watched(const Node& node, Label fail, const NextSet& known);
  void recheck(const Node& node, Label fail, const NextSet& known);
  void hand_over(const Handover& handover, bool matched);
  const TerminalSite& terminal_site(const Node& node);
  const ValueSite& value_site(const Value& value);
  const WordSite& word_site(const Node& node);
  const ParenSite& paren_site(const Supply& supply);
  const EditSite& edit_site(const Node& node);
  code::CompiledParen compile(const Supply& supply);

  // Where the interpreter's finish of a watched block leads.
  struct WatchedBlock {
    std::size_t start = 0;
    Label done = Label::none;
    Label fail = Label::none;
  };

  const RuleTree& tree_;
  const LoweringChoices& choices_;
  Constants& constants_;
  Bytecode& bytecode_;
  const bool counts_nodes_;  // where a position does not tell which nodes to drop
  const Site* bare_site_ = nullptr;
  WatchedBlock watched_;
  std::vector<std::pair<Label, Label>> starving_;  // the ways of `unless_starved`, with their targets
  std::unordered_map<const Rule*, std::size_t> functions_;
  std::vector<Instruction> hot_;
  std::vector<Instruction> cold_;
  bool in_cold_ = false;
  std::size_t next_slot_ = 0;
  std::size_t most_slots_ = 0;
  std::vector<const Node*> names_;  // the named rules that were inlined around the node
};

// The support finds the start of the matched input in its slot.
template <typename SiteType>
void Lowering::after_child(const Node& node, const SupportFor<SiteType>& support,
                           const std::type_identity_t<SiteType>& site, Label fail, const NextSet& known) {
  const Slots start(*this, 1);
  on_slot(Op::save, start.first);
  this->node(node.child(), fail, known);
  call_support(support, site, Label::none, start.first);
}

// The same, with other support where the child may be a binary number.
template <typename SiteType>
void Lowering::after_value(const Node& node, const SupportFor<SiteType>& support,
                           const SupportFor<SiteType>& for_numbers, const std::type_identity_t<SiteType>& site,
                           Label fail, const NextSet& known) {
  if (!node.child().facts.has(matches_number)) return after_child(node, support, site, fail, known);
  const Slots start(*this, 2);
  on_slot(Op::save, start.first);
  call_support(support::note_effects, Label::none, start.first);
  this->node(node.child(), fail, known);
  call_support(for_numbers, site, Label::none, start.first);
}

template <typename Lower>
void Lowering::rarely(Label label, Label next, const Lower& lower) {
  in_cold_ = true;
  place(label);
  lower();
  if (next != Label::none) jump(next);
  in_cold_ = false;
}

}  // namespace parse::native
