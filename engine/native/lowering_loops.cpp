// Runs, loops and searches.
#include "engine/native/lowerer.hpp"
#include "engine/rules/shapes.hpp"

namespace parse::native {
namespace {

constexpr std::size_t most_unrolled = 4;
constexpr std::size_t small_set = 64;

}  // namespace

// A map pays where rules go through a whole input, and holds only while nothing edits or narrows that.
bool Lowering::give_stop_map(RunSite& site, const NextSet& members) {
  if (!tree_.whole || tree_.has_within || tree_.top->facts.has(moves_input)) return false;
  std::vector<NextSet>& mapped = bytecode_.mapped_runs;
  site.stop_map = static_cast<std::size_t>(std::find(mapped.begin(), mapped.end(), members) - mapped.begin());
  if (site.stop_map == most_stop_maps) return false;
  if (site.stop_map == mapped.size()) mapped.push_back(members);
  return true;
}

void Lowering::run(const CharSet& set, const NextSet& known) {
  const NextSet sure = next_set(sure_bytes(set, tree_.binary));
  const NextSet first = next_set(first_bytes(set, tree_.binary));
  if (sure.count() == ByteSet().size()) {
    add({.op = Op::to_limit});
    return starve_at_limit();
  }
  const Label long_or_wide = new_label();
  const Label done = new_label();
  // A run of a small set is often of one byte or none, and the processor can guess past a test of one byte.
  if (sure.count() < small_set && sure == first) {
    element(set, done, known);
    require(sure, done, unknown());
  } else if (sure.count() < small_set) {
    require(first, done, known);
  }
  auto& site = new_site<RunSite>();
  site.scanner.emplace(set, tree_.binary);
  const bool is_mapped = give_stop_map(site, sure);
  add({.op = Op::skip_run,
       .target = long_or_wide,
       .number = site.stop_map,
       .known = sure,
       .support = support::fill_stop_map,
       .site = is_mapped ? &site : nullptr});
  require(sure | ~first, long_or_wide, ~sure);
  place(done);
  starve_at_limit();
  rarely(long_or_wide, done, [&] { call_support(support::skip_run, site); });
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
  const Counts counts = node.counts();
  const bool fixed = node.kind != NodeKind::counted;
  const std::optional<CharSet> set = as_set(child, tree_.binary);
  if (fixed && set && repeat_element(*set, counts, fail, known)) return;
  if (fixed && counts.most == 1 && !child.facts.has(breaks_loop)) {
    return counts.least == 1 ? this->node(child, fail, known) : optional(child, known);
  }
  counted_loop(node, set && *set == ~CharSet() ? &support::skip_elements : nullptr, fail);
}

// One vector test makes several passes of `6 thru " "`.
void Lowering::pass_members(const Node& loop, std::size_t counters) {
  constexpr std::size_t fewest_passes = 3;
  if (loop.counts().least < fewest_passes || loop.child().kind != NodeKind::thru) return;
  const std::optional<CharSet> set = as_set(loop.child().child(), tree_.binary);
  if (!set || (!tree_.binary && set->beyond_ascii() != CharSet::Share::none)) return;
  auto& site = new_site<MembersSite>();
  site.members = set_tables(set->low());
  call_support(support::pass_members, site, Label::none, counters);
}

// `skips` makes all the passes of a loop over `skip`.
void Lowering::counted_loop(const Node& node, const SupportFor<Site>* skips, Label fail) {
  const Counts counts = node.counts();
  const bool fixed = node.kind != NodeKind::counted;
  const bool needs_both = skips != nullptr || !fixed;
  const Slots slots(*this, 4);
  const LoopPlan plan{slots.first, needs_both || counts.least > 0, needs_both || counts.most != unbounded};
  if (!fixed) {
    const auto& [least, most] = node.as<VariableCounts>();
    auto& site = new_site<CountsSite>(least.location());
    site.least = constants_.add(least);
    site.most = constants_.add(most);
    call_support(support::load_counts, site, Label::none, slots.first);
  }
  if (fixed && plan.has_least) add({.op = Op::set_counter, .slot = slots.first, .number = counts.least});
  if (fixed && plan.has_most) add({.op = Op::set_counter, .slot = slots.first + 1, .number = counts.most});
  if (node.kind == NodeKind::records) call_support(support::resume_records, Label::none, slots.first);
  if (node.kind == NodeKind::repeat && counts.least == counts.most) pass_members(node, slots.first);
  skips != nullptr ? call_support(*skips, fail, slots.first) : loop(node, plan, fail);
}

void Lowering::optional(const Node& child, const NextSet& known) {
  const Slots start(*this, 1);
  const Label done = new_label();
  const NextSet next = known & child.facts.viable();
  require(next, done, known);
  if (is_subset(next, child.facts.certain)) {
    node(child, done, next);
  } else {
    const Label failed = new_label();
    const Checkpoint checkpoint(*this, child, start.first);
    save(checkpoint);
    node(child, failed, next);
    rarely(failed, done, [&] { restore(checkpoint); });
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
  const bool remembers = !plan.has_most && node.counts().least <= 1 && node.kind == NodeKind::repeat &&
                         !child.facts.has(moves_input | breaks_loop | makes_nodes);
  auto& site = new_site<MemoSite>();
  site.repeatable = child.facts.repeatable();
  const bool is_guided =
      tree_.logged == Nodes::guided_parts && child.facts.has(makes_nodes) && !child.facts.has(moves_input);
  if (remembers || is_guided) on_slot(Op::save, start + 1);
  place(again);
  if (is_guided) {
    auto& pass = new_site<PassSite>();
    pass.is_uniform = !plan.has_most && node.counts().least <= 1 && !child.facts.has(looks_behind);
    call_support(support::pass_loop, pass, Label::none, start + 1);
  }
  if (node.kind == NodeKind::records) {
    const Label reported = new_label();
    add({.op = Op::branch_before_report, .target = reported});
    call_support(support::reach_record);
    place(reported);
  }
  if (plan.has_most) {
    on_slot(Op::branch_if_zero, plan.slots + 1, exit);
    on_slot(Op::count_down, plan.slots + 1);
  }
  require(next, exit, unknown());
  const Checkpoint checkpoint(*this, child, start);
  save(checkpoint);
  if (child.facts.has(moves_input)) call_support(support::note_limit, Label::none, start + 1);
  this->node(child, failed, next);
  if (plan.has_least) on_slot(Op::count_down, plan.slots);
  if (child.facts.has(breaks_loop)) add({.op = Op::branch_if_break, .target = exit});
  if (!plan.has_most && child.facts.has(moves_input)) call_support(support::note_pass, Label::none, start);
  if (remembers) when_spent(Op::spend_call, support::recall_loop, site, start);
  child.facts.nullable ? end_stalled_pass(node, plan, again, exit) : end_pass(node, again);
  place(failed);
  restore(checkpoint);
  place(exit);
  if (remembers) when_spent(Op::branch_if_spent, support::remember_loop, site, start);
  if (!plan.has_least) return;
  const Label done = new_label();
  on_slot(Op::branch_if_zero, plan.slots, done);
  jump(fail);
  place(done);
}

const LoopSite& Lowering::loop_site(std::size_t loop) {
  auto& site = new_site<LoopSite>();
  site.loop = loop;
  return site;
}

void Lowering::end_pass(const Node& node, Label again) {
  const std::span<const Node* const> scouted = choices_.scouted_loops;
  if (const auto loop = std::ranges::find(scouted, &node); loop != scouted.end()) {
    add({.op = Op::branch_before_report, .target = again});
    call_support(support::between_passes, loop_site(static_cast<std::size_t>(loop - scouted.begin())));
  }
  jump(again);
}

void Lowering::pass_of_chosen_loop(Label fail) {
  const Label done = new_label();
  for (std::size_t loop = 0; loop < choices_.scouted_loops.size(); ++loop) {
    const Label other = new_label();
    call_support(support::is_chosen_loop, loop_site(loop), other);
    node(choices_.scouted_loops[loop]->child(), fail, unknown());
    jump(done);
    place(other);
  }
  jump(fail);
  place(done);
}

void Lowering::end_stalled_pass(const Node& node, LoopPlan plan, Label again, Label exit) {
  const std::size_t start = plan.slots + 2;
  on_slot(Op::branch_if_moved, start, again);
  if (node.child().facts.has(moves_input)) {
    const Label stalled = new_label();
    call_support(support::limit_shrank, stalled, start + 1);
    jump(again);
    place(stalled);
  }
  if (node.kind == NodeKind::loop) {
    const auto& [keyword, rule] = node.as<WhileLoop>();
    auto& site = new_site<WhileSite>(keyword.location());
    site.keyword = constants_.add(keyword);
    site.rule = constants_.add(rule);
    call_support(support::note_stall, site);
  } else if (plan.has_least && !node.child().facts.repeatable()) {
    on_slot(Op::branch_if_zero, plan.slots, exit);
  } else {
    // Every further pass would do the same, so the least count is as good as reached.
    if (plan.has_least) add({.op = Op::set_counter, .slot = plan.slots});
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
  auto& site = new_site<SearchSite>();
  site.repeatable = child.facts.repeatable() && !(child.facts.has(looks_behind) && tree_.top->facts.has(moves_input));
  if (const std::vector<Shape> shapes = leading_shapes(child, tree_.binary); !shapes.empty()) {
    site.finder.emplace(shapes);
    site.longest_shape = std::ranges::max(shapes, {}, &Shape::size).size();
  }
  on_slot(Op::save, slots.first);
  place(again);
  if (child.kind == NodeKind::terminal) call_support(support::seek_terminal, terminal_site(child));
  if (site.finder || site.repeatable) call_support(support::seek, site, fail, slots.first);
  const Checkpoint checkpoint(*this, child, slots.first + 1);
  save(checkpoint);
  this->node(child, failed, unknown());
  if (node.kind == NodeKind::to) restore(checkpoint);
  const Label done = new_label();
  jump(done);
  place(failed);
  restore(checkpoint);
  element(~CharSet(), fail, unknown());
  jump(again);
  place(done);
}

}  // namespace parse::native
