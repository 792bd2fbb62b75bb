#include "engine/native/support.hpp"

#include "engine/native/native_matcher.hpp"
#include "engine/rules/terminals.hpp"

namespace parse::support {
namespace {

using Action = bool (*)(MatchState& state, const Node& node, std::size_t* slots);

// No exception may pass through generated code, which has no unwinding tables.
template <typename Work>
std::size_t caught(Registers& registers, const Work& work) {
  try {
    return work();
  } catch (...) {
    registers.matcher->hold_error(std::current_exception());
    return support_abandoned;
  }
}

template <Action Act>
std::size_t perform(Registers& registers, const Site& site, std::size_t position, std::size_t* slots) {
  return caught(registers, [&] {
    NativeMatcher& matcher = *registers.matcher;
    MatchState& state = matcher.enter_support(position);
    try {
      const bool matched = Act(state, *site.node, slots);
      matcher.load_window();
      return matched ? state.position : support_failed;
    } catch (Error& error) {
      if (site.node != nullptr) error.locate(site.node->value.location());
      throw;
    }
  });
}

template <Action Act>
constexpr Support acting{perform<Act>, true};

template <void (*Act)(NodeLog&, const Node&, std::size_t)>
constexpr Support logging{[](Registers& registers, const Site& site, std::size_t position, std::size_t* /*slots*/) {
  return caught(registers, [&] {
    Act(registers.matcher->state().nodes, *site.node, position);
    return position;
  });
}};

std::string_view readable(const Registers& registers) { return {registers.base, registers.limit}; }
std::size_t counter(std::size_t count) { return ~count; }
const Value& resolved(MatchState& state, const Value& value) {
  return value.is(Type::word) ? state.runtime.slot(value) : value;
}

std::size_t do_match_set(Registers& registers, const Site& site, std::size_t position, std::size_t* /*slots*/) {
  const Decoded next = decode(readable(registers).substr(position));
  return site.set.contains(next.code) ? position + next.size : support_failed;
}

std::size_t do_skip_run(Registers& registers, const Site& site, std::size_t position, std::size_t* /*slots*/) {
  return caught(registers, [&] {
    StretchMemo& stretches = registers.matcher->state().stretches;
    const std::size_t from = stretches.recall(site.number, position, registers.limit);
    const std::size_t end = site.scanner ? site.scanner->skip(readable(registers), from) : from;
    stretches.remember(site.number, position, end, registers.limit);
    return end;
  });
}

std::size_t do_fill_stop_map(Registers& registers, const Site& site, std::size_t position, std::size_t* /*slots*/) {
  if (site.scanner) registers.stop_maps[site.stop_map].fill(site.scanner->stops(), readable(registers), position);
  return position;
}

std::size_t do_skip_elements(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  const std::size_t least = counter(slots[0]);
  const std::size_t most = counter(slots[1]);
  const std::string_view rest = readable(registers).substr(position);
  if (registers.matcher->state().subject.binary())
    return least > rest.size() ? support_failed : position + std::min(most, rest.size());
  const std::size_t size = size_of_characters(rest, most);
  return size == rest.size() && count_characters(rest) < least ? support_failed : position + size;
}

std::size_t do_seek(Registers& registers, const Site& site, std::size_t position, std::size_t* slots) {
  return caught(registers, [&] {
    MatchState& state = registers.matcher->state();
    const std::size_t limit = registers.limit;
    std::size_t found = state.stretches.recall(site.number, position, limit);
    if (site.finder) {
      // Reading a little past a short line lets the kernel use vectors up to its end.
      const std::string_view bytes(registers.base, limit + registers.matcher->slack());
      found = std::min(find_element(*site.finder, bytes, found, state.subject.binary()), limit);
    }
    state.stretches.remember(site.number, site.repeatable ? slots[0] : position, found, limit);
    return site.finder && found == limit ? support_failed : found;
  });
}

RuleMemo::Key memo_key(const Site& site, std::size_t position) { return {site.rule, 0, position}; }

std::uint64_t epoch_of(const MatchState& state, const Site& site) {
  return site.rule->facts.repeatable() ? state.edits : state.epoch;
}

const RuleMemo::Result* remembered(Registers& registers, const Site& site, std::size_t position) {
  const MatchState& state = registers.matcher->state();
  return state.memo.find(memo_key(site, position), epoch_of(state, site));
}

std::size_t do_is_remembered(Registers& registers, const Site& site, std::size_t position, std::size_t* slots) {
  slots[1] = counter(registers.matcher->state().effects + 1);
  return remembered(registers, site, position) != nullptr ? position : support_failed;
}

std::size_t do_recall(Registers& registers, const Site& site, std::size_t position, std::size_t* /*slots*/) {
  return caught(registers, [&] {
    const RuleMemo::Result& result = *remembered(registers, site, position);
    registers.matcher->state().nodes.add_copy(result.nodes);
    return result.end == no_match ? support_failed : result.end;
  });
}

template <bool Matched>
std::size_t do_remember(Registers& registers, const Site& site, std::size_t position, std::size_t* slots) {
  return caught(registers, [&] {
    MatchState& state = registers.matcher->state();
    if (!site.rule->facts.repeatable() && slots[1] != counter(state.effects + 1)) return position;
    RuleMemo::Result result{Matched ? position : no_match, epoch_of(state, site), {}};
    if (Matched) result.nodes = state.nodes.copy_from(slots[0]);
    state.memo.remember(memo_key(site, slots[0]), std::move(result));
    return position;
  });
}

std::size_t do_recall_loop(Registers& registers, const Site& site, std::size_t position, std::size_t* slots) {
  return caught(registers, [&] {
    MatchState& state = registers.matcher->state();
    return state.loop_memo.after_pass({site.node, 0, slots[1]}, slots[0], position,
                                      site.repeatable ? state.edits : state.epoch, state.effects);
  });
}

std::size_t do_remember_loop(Registers& registers, const Site& site, std::size_t position, std::size_t* slots) {
  return caught(registers, [&] {
    MatchState& state = registers.matcher->state();
    state.loop_memo.finish({site.node, 0, slots[1]}, position, state.effects);
    return position;
  });
}

std::size_t do_too_deep(Registers& registers, const Site& site, std::size_t /*position*/, std::size_t* /*slots*/) {
  return caught(registers, [&]() -> std::size_t {
    throw_rule_too_deep(site.node != nullptr ? site.node->word : site.rule->name, site.rule->left_recursive);
  });
}

std::size_t do_interpret(Registers& registers, const Site& site, std::size_t position, std::size_t* /*slots*/) {
  return caught(registers, [&] {
    NativeMatcher& matcher = *registers.matcher;
    const MatchState& state = matcher.enter_support(position);
    const Verdict verdict = matcher.interpreter().run_sequence(site.node->value, site.node->exact_case);
    matcher.load_window();
    if (verdict == Verdict::broke && site.node->under_loop) registers.broke = 1;
    if (verdict == Verdict::abandoned) return support_abandoned;
    return verdict == Verdict::failed ? support_failed : state.position;
  });
}

std::size_t do_seek_terminal(Registers& registers, const Site& site, std::size_t position, std::size_t* /*slots*/) {
  return caught(registers, [&] {
    NativeMatcher& matcher = *registers.matcher;
    MatchState& state = matcher.enter_support(position);
    const Node& node = site.node->child();
    check_terminal(node.value, resolved(state, node.value), state.subject.binary());
    matcher.interpreter().skipper().seek(resolved(state, node.value), node.exact_case);
    matcher.load_window();
    return state.position;
  });
}

bool holds(MatchState& state, const Assumption& assumption) {
  const Value& held = state.runtime.slot(assumption.word);
  switch (assumption.holding) {
    case Holding::count: return held.is(Type::integer);
    case Holding::searchable: return is_searchable(held);
    case Holding::mark: return is_mark_in(held, state.subject.series());
    case Holding::no_mark: return !is_mark_in(held, state.subject.series());
    case Holding::truth: return held.truthy() && !held.is(Type::unset);
    case Holding::falsehood: return !held.truthy();
    default: return is_terminal(held.type());
  }
}

bool do_check_assumptions(MatchState& state, const Node& node, std::size_t* /*slots*/) {
  return std::all_of(node.assumptions.begin(), node.assumptions.end(),
                     [&](const Assumption& each) { return holds(state, each); });
}

bool do_load_counts(MatchState& state, const Node& node, std::size_t* slots) {
  const auto number = [&](const Value& source) {
    const Value& count = resolved(state, source);
    if (!count.is(Type::integer)) throw_bad_count(source, "is no longer an integer");
    return count.as_integer();
  };
  const Counts counts = checked_counts(node.value, number(node.value), number(node.word));
  slots[0] = counter(counts.least);
  slots[1] = counter(counts.most);
  return true;
}

bool do_terminal(MatchState& state, const Node& node, std::size_t* /*slots*/) {
  const Value& terminal = resolved(state, node.value);
  check_terminal(node.value, terminal, state.subject.binary());
  return state.match_terminal(terminal, node.exact_case);
}

bool do_behind(MatchState& state, const Node& node, std::size_t* /*slots*/) {
  if (!node.value.is(Type::word)) return state.behind(node.value, node.exact_case);
  return state.behind(behind_terminal(state.runtime, node.value), node.exact_case);
}

MatchState::Replacement replacement_of(const Node& node) { return {node.constant ? nullptr : &node.value, node.bytes}; }

// For an action that cannot fail. `start` is valid if the node has a child.
template <void (*Act)(MatchState&, const Node&, std::size_t start)>
constexpr Support effect = acting<[](MatchState& state, const Node& node, std::size_t* slots) {
  Act(state, node, node.children.empty() ? 0 : slots[0]);
  return true;
}>;

template <bool (MatchState::*Test)()>
constexpr Support test =
    acting<[](MatchState& state, const Node& /*node*/, std::size_t* /*slots*/) { return (state.*Test)(); }>;

void do_nothing(MatchState& /*state*/, const Node& /*node*/, std::size_t /*start*/) {}
void do_code(MatchState& state, const Node& node, std::size_t /*start*/) { state.evaluate(node.value); }
void do_mark(MatchState& state, const Node& node, std::size_t /*start*/) { state.set_mark(node.word); }
void do_jump(MatchState& state, const Node& node, std::size_t /*start*/) { state.jump(node.word); }
void do_copy(MatchState& state, const Node& node, std::size_t start) { state.copy(node.word, start); }
void do_set(MatchState& state, const Node& node, std::size_t start) { state.set(node.word, start); }
void do_keep(MatchState& state, const Node& /*node*/, std::size_t start) { state.keep(start, KeepForm::natural); }
void do_keep_pick(MatchState& state, const Node& /*node*/, std::size_t start) { state.keep(start, KeepForm::each); }
void do_close_collect(MatchState& state, const Node& /*node*/, std::size_t /*start*/) { state.close_collect(); }
void do_note_stall(MatchState& state, const Node& node, std::size_t /*start*/) {
  state.note_stall(node.value, node.word);
}
void do_change(MatchState& state, const Node& node, std::size_t start) { state.change(start, replacement_of(node)); }

void do_open_collect(MatchState& state, const Node& node, std::size_t /*start*/) {
  state.open_collect({node.collect_mode, node.word});
}

void do_keep_copy(MatchState& state, const Node& node, std::size_t start) {
  node.word.is(Type::word) ? state.keep_copy(node.word, start) : state.keep(start, KeepForm::series);
}

void do_keep_value(MatchState& state, const Node& node, std::size_t /*start*/) {
  node.constant ? state.keep_constant(node.value) : state.keep_result(node.value, node.pick);
}

void do_change_at_mark(MatchState& state, const Node& node, std::size_t /*start*/) {
  state.change_at_mark(node.word, replacement_of(node));
}

void do_insert_at_mark(MatchState& state, const Node& node, std::size_t /*start*/) {
  state.insert_at_mark(node.word, replacement_of(node));
}

void do_raise(MatchState& /*state*/, const Node& node, std::size_t /*start*/) {
  if (node.error) throw Error(*node.error);
}

bool do_condition(MatchState& state, const Node& node, std::size_t* /*slots*/) { return state.condition(node.value); }

std::size_t do_note_limit(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  slots[0] = counter(registers.limit);
  return position;
}

std::size_t do_limit_shrank(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  return registers.limit < counter(slots[0]) ? position : support_failed;
}

void do_open_node(NodeLog& nodes, const Node& node, std::size_t position) { nodes.open(node.word.symbol(), position); }
void do_close_node(NodeLog& nodes, const Node& /*node*/, std::size_t position) { nodes.close(position); }
void do_abandon_node(NodeLog& nodes, const Node& /*node*/, std::size_t /*position*/) { nodes.abandon(); }
void do_drop_nodes(NodeLog& nodes, const Node& /*node*/, std::size_t position) { nodes.backtrack(position); }

}  // namespace

const Support match_set{do_match_set};
const Support skip_run{do_skip_run};
const Support fill_stop_map{do_fill_stop_map};
const Support skip_elements{do_skip_elements};
const Support seek{do_seek};
const Support seek_terminal{do_seek_terminal, true};
const Support uncover = effect<do_nothing>;
const Support load_counts = acting<do_load_counts>;
const Support note_limit{do_note_limit};
const Support limit_shrank{do_limit_shrank};
const Support note_stall = effect<do_note_stall>;
const Support recall_loop{do_recall_loop};
const Support remember_loop{do_remember_loop};
const Support too_deep{do_too_deep};
const Support is_remembered{do_is_remembered};
const Support recall{do_recall};
const Support remember_match{do_remember<true>};
const Support remember_failure{do_remember<false>};
const Support open_node = logging<do_open_node>;
const Support close_node = logging<do_close_node>;
const Support abandon_node = logging<do_abandon_node>;
const Support drop_nodes = logging<do_drop_nodes>;
const Support check_assumptions = acting<do_check_assumptions>;
const Support interpret{do_interpret, true};
const Support close_collect = effect<do_close_collect>;

Support action_of(NodeKind kind) {
  switch (kind) {
    case NodeKind::terminal: return acting<do_terminal>;
    case NodeKind::behind: return acting<do_behind>;
    case NodeKind::line_start: return test<&MatchState::at_line_start>;
    case NodeKind::line_end: return test<&MatchState::at_line_end>;
    case NodeKind::boundary: return test<&MatchState::at_boundary>;
    case NodeKind::condition: return acting<do_condition>;
    case NodeKind::code: return effect<do_code>;
    case NodeKind::mark: return effect<do_mark>;
    case NodeKind::jump: return effect<do_jump>;
    case NodeKind::copy: return effect<do_copy>;
    case NodeKind::set_word: return effect<do_set>;
    case NodeKind::collect: return effect<do_open_collect>;
    case NodeKind::keep: return effect<do_keep>;
    case NodeKind::keep_pick: return effect<do_keep_pick>;
    case NodeKind::keep_copy: return effect<do_keep_copy>;
    case NodeKind::keep_value: return effect<do_keep_value>;
    case NodeKind::change: return effect<do_change>;
    case NodeKind::change_at_mark: return effect<do_change_at_mark>;
    case NodeKind::insert_at_mark: return effect<do_insert_at_mark>;
    default: return effect<do_raise>;
  }
}

}  // namespace parse::support
