// Tests of the input, choices and calls. Loops are in lowering_loops.cpp, and effects in lowering_actions.cpp.
#include "engine/native/lowering.hpp"

#include <algorithm>
#include <bit>

#include "engine/interface/sink.hpp"
#include "engine/native/lowerer.hpp"
#include "engine/value/utf8.hpp"

namespace parse::native {
namespace {

bool may_fail_after_moving(const Node& node) {
  if (!node.facts.has(moves_input)) return false;
  if (node.kind == NodeKind::change) return may_fail_after_moving(node.child());
  if (node.kind != NodeKind::sequence) return true;
  const auto moves =
      std::find_if(node.children.begin(), node.children.end(), [](Node* item) { return item->facts.has(moves_input); });
  return may_fail_after_moving(**moves) ||
         std::any_of(moves + 1, node.children.end(), [](Node* item) { return !item->facts.certain.all(); });
}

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

}  // namespace

Label Lowering::unless_starved(Label target) {
  return tree_.partial ? starving_.emplace_back(new_label(), target).first : target;
}

void Lowering::dispatch(Instruction instruction) {
  if (tree_.partial && instruction.known[end_of_input]) {
    Label at_end = instruction.target;
    for (Case& each : instruction.cases) {
      if (each.next[end_of_input]) at_end = each.label;
      each.next.reset(end_of_input);
    }
    instruction.cases.push_back({NextSet().set(end_of_input), unless_starved(at_end)});
  }
  add(std::move(instruction));
}

void Lowering::starve_at_limit() {
  if (!tree_.partial) return;
  const Label next = new_label();
  dispatch({.op = Op::dispatch, .target = next, .known = unknown()});
  place(next);
}

void Lowering::require(const NextSet& wanted, Label otherwise, const NextSet& known) {
  if (is_subset(known, wanted)) return;
  const Label next = new_label();
  dispatch({.op = Op::dispatch, .target = otherwise, .known = known, .cases = {{wanted, next}}});
  place(next);
}

bool Lowering::must_count_nodes(const RuleTree& tree) {
  if (tree.logged != Nodes::parts) return tree.logged == Nodes::guided_parts;
  return tree.top->facts.has(moves_input) || std::ranges::any_of(tree.nodes, [](const Node& node) {
           return node.kind == NodeKind::guard || (node.kind == NodeKind::part && node.facts.nullable);
         });
}

void Lowering::save(const Checkpoint& checkpoint) {
  on_slot(Op::save, checkpoint.position);
  if (checkpoint.has_nodes && counts_nodes_) call_support(support::count_nodes, Label::none, checkpoint.count.first);
}

void Lowering::restore(const Checkpoint& checkpoint) {
  on_slot(Op::restore, checkpoint.position);
  if (checkpoint.has_number) call_support(support::forget_number);
  if (checkpoint.has_nodes)
    call_support(counts_nodes_ ? support::drop_counted_nodes : support::drop_nodes, Label::none,
                 checkpoint.count.first);
}

Function Lowering::function(const Node& body, const Rule* rule) {
  most_slots_ = 0;
  const Slots start(*this, 2);
  const Label fail = new_label();
  // A rule that can have effects is remembered for the calls on which it had none.
  const bool remembers =
      rule != nullptr && !rule->facts.has(breaks_loop) && (rule->facts.repeatable() || rule->recursive);
  auto& site = new_site<MemoSite>();
  site.repeatable = rule != nullptr && rule->facts.repeatable();
  site.makes_nodes = rule != nullptr && rule->facts.has(makes_nodes);
  const auto leave = [&](Op op, const SupportFor<MemoSite>& remember) {
    if (remembers && (op == Op::fail || !site.makes_nodes || !counts_nodes_))
      when_spent(Op::branch_if_spent, remember, site, start.first);
    add({.op = op});
  };
  if (remembers) {
    const Label spent = new_label();
    const Label begin = new_label();
    on_slot(Op::save, start.first);
    if (!rule->facts.repeatable()) add({.op = Op::set_counter, .slot = start.first + 1});
    add({.op = Op::spend_call, .target = spent});
    place(begin);
    rarely(spent, Label::none, [&] {
      const Label failed = new_label();
      call_support(support::is_remembered, site, begin, start.first);
      call_support(support::recall, site, failed);
      add({.op = Op::succeed});
      place(failed);
      add({.op = Op::fail});
    });
  }
  if (rule == nullptr && choices_.is_for_scout) {
    pass_of_chosen_loop(fail);
  } else {
    node(body, fail, unknown());
  }
  leave(Op::succeed, support::remember_match);
  place(fail);
  leave(Op::fail, support::remember_failure);
  for (const auto& [way, target] : std::exchange(starving_, {}))
    rarely(way, target, [&] { call_support(support::starve); });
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
    case NodeKind::set: return element(node.as<CharSet>(), fail, known);
    case NodeKind::sequence:
      for (const Node* const& child : node.children)
        this->node(*child, fail, &child == node.children.data() ? known : unknown());
      return;
    case NodeKind::choice: return choice(node, fail, known);
    case NodeKind::repeat:
    case NodeKind::loop:
    case NodeKind::counted: return repeat(node, fail, known);
    case NodeKind::records: return counted_loop(node, nullptr, fail);
    case NodeKind::discard: return counted_loop(node.child(), &support::discard, fail);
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
    case NodeKind::part: return logged(node, fixed_part_label(node.word()), fail, known);
    case NodeKind::call: return call(node.rule(), fail);
    case NodeKind::collect: return collect(node, fail, known);
    case NodeKind::guard: return guard(node, fail);
    case NodeKind::watched: return watched(node, fail, known);
    case NodeKind::recheck: return recheck(node, fail, known);
    case NodeKind::terminal: return call_support(support::terminal, terminal_site(node), fail);
    case NodeKind::behind: return call_support(support::behind, terminal_site(node), fail);
    case NodeKind::line_start: starve_at_limit(); return call_support(support::line_start, fail);
    case NodeKind::line_end: starve_at_limit(); return call_support(support::line_end, fail);
    case NodeKind::boundary: starve_at_limit(); return call_support(support::boundary, fail);
    case NodeKind::lines: return call_support(support::test_lines, value_site(node.word()), fail);
    case NodeKind::pattern: return pattern(node, fail, known);
    case NodeKind::group: {
      auto& site = new_site<GroupSite>();
      site.group = static_cast<std::size_t>(node.as<GroupNumber>());
      return after_child(node, support::note_group, site, fail, known);
    }
    case NodeKind::number: {
      auto& site = new_site<NumberSite>();
      site.form = node.as<NumberForm>();
      return after_child(node, support::note_number, site, fail, known);
    }
    case NodeKind::within: return within_window(node, fail, known);
    case NodeKind::drop: return call_support(support::drop, fail);
    case NodeKind::code: return call_support(support::run_code, paren_site(node.as<Supply>()));
    case NodeKind::condition: return call_support(support::condition, paren_site(node.as<Supply>()), fail);
    case NodeKind::mark: return call_support(support::set_mark, word_site(node));
    case NodeKind::jump: return call_support(support::jump, word_site(node));
    case NodeKind::copy: return copy(node, fail, known);
    case NodeKind::set_word:
      return after_value(node, support::set_word, support::set_number, word_site(node), fail, known);
    case NodeKind::keep: return after_value(node, support::keep, support::keep_number, *bare_site_, fail, known);
    case NodeKind::keep_pick:
      return after_value(node, support::keep_each, support::pick_number, *bare_site_, fail, known);
    case NodeKind::keep_copy:
      if (!node.word().is(Type::word)) return after_child(node, support::keep_series, *bare_site_, fail, known);
      return after_child(node, support::keep_copy, word_site(node), fail, known);
    case NodeKind::keep_value:
    case NodeKind::pick_value: return keep_value(node);
    case NodeKind::change:
      return after_value(node, support::change, support::change_number, edit_site(node), fail, known);
    case NodeKind::change_at_mark: return call_support(support::change_at_mark, edit_site(node));
    case NodeKind::insert_at_mark: return call_support(support::insert_at_mark, edit_site(node));
    case NodeKind::raise: {
      auto& site = new_site<ErrorSite>();
      site.error = node.as<Error>();
      return call_support(support::raise, site);
    }
  }
}

void Lowering::literal(const Node& node, Label fail, NextSet known) {
  Instruction comparison{.op = Op::bytes, .target = fail};
  const auto compare = [&] {
    if (comparison.bytes.empty()) return;
    comparison.overflow = unless_starved(fail);
    add(std::exchange(comparison, {.op = Op::bytes, .target = fail}));
  };
  for (const CharSet& next : literal_elements(node.as<Literal>(), tree_.binary)) {
    const bool tested = is_subset(known, next_set(sure_bytes(next, tree_.binary)));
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
  auto& site = new_site<SetSite>();
  site.set = set;
  rarely(other, done, [&] {
    require(wide, fail, known & ~single);
    call_support(support::match_set, site, fail);
  });
}

void Lowering::choice(const Node& node, Label fail, const NextSet& known) {
  const std::vector<Node*>& alternatives = node.children;
  std::vector<Label> starts;
  std::generate_n(std::back_inserter(starts), alternatives.size(), [&] { return new_label(); });
  std::vector<NextSet> arriving(alternatives.size());
  // A jump to the first alternative from `from` that can begin with what comes next.
  const auto first_viable = [&](std::size_t from, const NextSet& next) {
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
  dispatch(first_viable(0, known));
  for (std::size_t index = 0; index < alternatives.size(); ++index) {
    const Node& alternative = *alternatives[index];
    const NextSet next = arriving[index];
    if (next.none()) continue;
    const NextSet failing = next & ~alternative.facts.certain;
    Instruction retry =
        first_viable(index + 1, failing.any() && may_fail_after_moving(alternative) ? unknown() : failing);
    const Label failed = retry.cases.empty() ? fail : new_label();
    place(starts[index]);
    const Checkpoint checkpoint(*this, alternative, start.first);
    if (failed != fail) save(checkpoint);
    this->node(alternative, failed, next);
    jump(done);
    if (failed == fail) continue;
    place(failed);
    restore(checkpoint);
    dispatch(std::move(retry));
  }
  place(done);
}

void Lowering::when_spent(Op test, const SupportFor<MemoSite>& support, const MemoSite& site, std::size_t slot) {
  const Label spent = new_label();
  const Label next = new_label();
  add({.op = test, .target = spent});
  place(next);
  rarely(spent, next, [&] { call_support(support, site, Label::none, slot); });
}

void Lowering::look(const Node& node, Label fail, const NextSet& known) {
  const Node& child = node.child();
  const bool negated = node.kind == NodeKind::negate;
  if (child.facts.pure() && is_subset(known & node.facts.viable(), node.facts.certain)) {
    return require(node.facts.certain, fail, known);
  }
  const Slots start(*this, 1);
  const Label failed = negated ? new_label() : fail;
  const Label done = new_label();
  require(child.facts.viable(), negated ? done : fail, known);
  const Checkpoint checkpoint(*this, child, start.first);
  save(checkpoint);
  this->node(child, failed, known & child.facts.viable());
  if (negated) {
    jump(fail);
    place(failed);
  }
  restore(checkpoint);
  place(done);
}

void Lowering::logged(const Node& node, std::optional<std::uint32_t> label, Label fail, const NextSet& known) {
  require(node.facts.viable(), fail, known);
  if (label) {
    auto& site = new_site<LabelSite>();
    site.label = *label;
    if (!counts_nodes_ && !node.facts.has(moves_input) && !holds_call(node))
      return after_child(node, support::add_node, site, fail, known & node.facts.viable());
    call_support(support::open_node, site);
  } else {
    call_support(support::open_part, value_site(node.word()));
  }
  const Label skipped = new_label();
  const bool is_guided = node.kind == NodeKind::part && node.children.size() > 1;
  if (is_guided) call_support(support::ask_guide, skipped);
  or_else_call(node.child(), support::abandon_node, fail, known & node.facts.viable());
  if (is_guided) {
    const Label done = new_label();
    jump(done);
    place(skipped);
    or_else_call(*node.children.back(), support::abandon_node, fail, known & node.facts.viable());
    place(done);
  }
  call_support(support::close_node);
}

void Lowering::named(const Node& node, Label fail, const NextSet& known) {
  names_.push_back(&node);
  if (makes_node(tree_.logged, node.word())) {
    logged(node, node.word().symbol().spelling, fail, known);
  } else {
    this->node(node.child(), fail, known);
  }
  names_.pop_back();
}

void Lowering::call(const Rule& rule, Label fail) {
  const Label overflow = new_label();
  // A block that holds itself recurses without a name.
  const std::size_t depth = std::max<std::size_t>(names_.size(), rule.recursive ? 1 : 0);
  add({.op = Op::call, .target = fail, .overflow = overflow, .number = functions_.at(&rule), .depth = depth});
  auto& site = new_site<CallSite>();
  site.name = constants_.add(names_.empty() ? rule.name : names_.back()->word());
  site.left_recursive = rule.left_recursive;
  rarely(overflow, fail, [&] { call_support(support::too_deep, site); });
}

Bytecode lower(const RuleTree& tree, const LoweringChoices& choices, Constants& constants) {
  Bytecode bytecode;
  if (tree.top->facts.has(moves_input)) bytecode.uncover = support::uncover;
  Lowering lowering(tree, choices, constants, bytecode);
  bytecode.functions.push_back(lowering.function(*tree.top, nullptr));
  for (const Rule* rule : tree.called) bytecode.functions.push_back(lowering.function(*rule->body, rule));
  return bytecode;
}

}  // namespace parse::native
