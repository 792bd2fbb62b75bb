// Support for loops, calls and the ways out to the interpreter.
#include "engine/native/support_adapters.hpp"
#include "engine/rules/terminals.hpp"

namespace parse::native::support {
namespace {

void do_load_counts(MatchState& state, const CountsSite& site, std::size_t* slots) {
  const auto number = [&](Constant source) {
    const Value& count = resolved(state, state.constants[source]);
    if (!count.is(Type::integer)) throw_bad_count(state.constants[source], "is no longer an integer");
    return count.as_integer();
  };
  const std::int64_t least = number(site.least);
  const Counts counts = checked_counts(state.constants[site.least], least, number(site.most));
  slots[0] = counter(counts.least);
  slots[1] = counter(counts.most);
}

std::size_t do_note_limit(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  slots[0] = counter(registers.limit);
  return position;
}

std::size_t do_limit_shrank(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  return registers.limit < counter(slots[0]) ? position : support_failed;
}

std::size_t do_note_pass(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  registers.matcher->enter_support(position).note_pass(slots[0], counter(slots[1]));
  return position;
}

void do_note_stall(MatchState& state, const WhileSite& site, std::size_t* /*slots*/) {
  state.note_stall(state.constants[site.keyword], state.constants[site.rule]);
}

std::uint64_t epoch_of(const Memos& memos, const MemoSite& site) { return site.repeatable ? memos.edits : memos.epoch; }

PackratMemo::Key key_of(const Registers& registers, const MemoSite& site, std::size_t position) {
  return {&site, 0, position, registers.state->input.subject.beyond_limit()};
}

std::size_t do_recall_loop(Registers& registers, const MemoSite& site, std::size_t position, std::size_t* slots) {
  Memos& memos = registers.state->memos;
  return memos.loops.after_pass(key_of(registers, site, slots[1]), slots[0], position, epoch_of(memos, site),
                                memos.effects);
}

std::size_t do_remember_loop(Registers& registers, const MemoSite& site, std::size_t position, std::size_t* slots) {
  Memos& memos = registers.state->memos;
  memos.loops.finish(key_of(registers, site, slots[1]), position, memos.effects);
  return position;
}

std::size_t do_between_passes(Registers& registers, const LoopSite& site, std::size_t position,
                              std::size_t* /*slots*/) {
  // Rules that the interpreter runs may have changed the input.
  const Subject& subject = registers.state->input.subject;
  if (!subject.text()->borrowed() || subject.beyond_limit() > 0) return position;
  Lookout& lookout = registers.matcher->lookout();
  position = lookout.between_passes(site.loop, position, static_cast<std::size_t>(registers.depth_left));
  registers.next_report = lookout.next_report;
  return position != no_match ? position : support_abandoned;
}

std::size_t do_is_chosen_loop(Registers& registers, const LoopSite& site, std::size_t position,
                              std::size_t* /*slots*/) {
  return registers.matcher->lookout().chosen_loop == site.loop ? position : support_failed;
}

std::size_t do_too_deep(Registers& registers, const CallSite& site, std::size_t /*position*/, std::size_t* /*slots*/) {
  throw_rule_too_deep(registers.state->constants[site.name], site.left_recursive);
}

const PackratMemo::Result* remembered(const Registers& registers, const MemoSite& site, std::size_t position) {
  const Memos& memos = registers.state->memos;
  return memos.rules.find(key_of(registers, site, position), epoch_of(memos, site));
}

std::size_t do_is_remembered(Registers& registers, const MemoSite& site, std::size_t position, std::size_t* slots) {
  slots[1] = counter(registers.state->memos.effects + 1);
  return remembered(registers, site, position) != nullptr ? position : support_failed;
}

std::size_t do_recall(Registers& registers, const MemoSite& site, std::size_t position, std::size_t* /*slots*/) {
  const PackratMemo::Result& result = *remembered(registers, site, position);
  registers.state->nodes.add_copy(result.nodes);
  return result.end == no_match ? support_failed : result.end;
}

template <bool Matched>
std::size_t do_remember(Registers& registers, const MemoSite& site, std::size_t position, std::size_t* slots) {
  Memos& memos = registers.state->memos;
  if (!site.repeatable && slots[1] != counter(memos.effects + 1)) return position;
  PackratMemo::Result result{Matched ? position : no_match, epoch_of(memos, site), {}};
  const NodeLog& nodes = registers.state->nodes;
  if (Matched && site.makes_nodes) result.nodes = nodes.copy_since(nodes.count_before(slots[0]));
  memos.rules.remember(key_of(registers, site, slots[0]), std::move(result));
  return position;
}

bool has_role(const Value& held, WordRole role, const Value& input) {
  switch (role) {
    case WordRole::count: return held.is(Type::integer);
    case WordRole::searchable: return is_searchable(held);
    case WordRole::mark: return is_mark_in(held, input);
    case WordRole::no_mark: return !is_mark_in(held, input);
    case WordRole::truth: return held.truthy() && !held.is(Type::unset);
    case WordRole::falsehood: return !held.truthy();
    case WordRole::terminal: return is_terminal(held.type());
    case WordRole::rule: break;
  }
  return false;
}

std::size_t do_check_assumptions(Registers& registers, const GuardSite& site, std::size_t position,
                                 std::size_t* /*slots*/) {
  MatchState& state = *registers.state;
  for (const auto& [word, role] : site.assumptions) {
    if (!has_role(state.runtime.slot(state.constants[word]), role, state.input.subject.series())) return support_failed;
  }
  return registers.matcher->is_stale() ? support_failed : position;
}

std::size_t do_check_premises(Registers& registers, const Site& /*site*/, std::size_t position,
                              std::size_t* /*slots*/) {
  registers.matcher->check_premises();
  return registers.matcher->is_stale() ? support_failed : position;
}

std::size_t resume_after(Registers& registers, Verdict verdict, bool under_loop) {
  registers.matcher->leave_support();
  registers.matcher->check_premises();
  if (verdict == Verdict::broke && under_loop) registers.broke = 1;
  if (verdict == Verdict::abandoned) return support_abandoned;
  return verdict == Verdict::failed ? support_failed : registers.state->input.position;
}

std::size_t do_interpret(Registers& registers, const GuardSite& site, std::size_t position, std::size_t* /*slots*/) {
  const Value& rules = registers.matcher->enter_support(position).constants[site.rules];
  return resume_after(registers, registers.matcher->interpreter().run_sequence(rules, site.exact_case, site.is_operand),
                      site.under_loop);
}

std::size_t do_finish_block(Registers& registers, const HandoverSite& site, std::size_t position, std::size_t* slots) {
  // After a failure the position may be anywhere.
  const Value& rest = registers.matcher->enter_support(std::min(position, registers.limit)).constants[site.rest];
  const Verdict verdict = registers.matcher->interpreter().finish_block(
      rest, site.exact_case, {slots[0], site.exact_case_of_block, site.committed}, site.matched);
  return resume_after(registers, verdict, site.under_loop);
}

void do_raise(MatchState& /*state*/, const ErrorSite& site, std::size_t* /*slots*/) {
  if (site.error) throw Error(*site.error);
}

}  // namespace

const SupportFor<CountsSite> load_counts = acting<CountsSite, do_load_counts>;
const SupportFor<Site> note_limit = plain<Site, do_note_limit>;
const SupportFor<Site> limit_shrank = plain<Site, do_limit_shrank>;
const SupportFor<Site> note_pass = plain<Site, do_note_pass>;
const SupportFor<WhileSite> note_stall = acting<WhileSite, do_note_stall>;
const SupportFor<MemoSite> recall_loop = plain<MemoSite, do_recall_loop>;
const SupportFor<MemoSite> remember_loop = plain<MemoSite, do_remember_loop>;
const SupportFor<LoopSite> between_passes = plain<LoopSite, do_between_passes, true>;
const SupportFor<LoopSite> is_chosen_loop = plain<LoopSite, do_is_chosen_loop>;
const SupportFor<CallSite> too_deep = plain<CallSite, do_too_deep>;
const SupportFor<MemoSite> is_remembered = plain<MemoSite, do_is_remembered>;
const SupportFor<MemoSite> recall = plain<MemoSite, do_recall>;
const SupportFor<MemoSite> remember_match = plain<MemoSite, do_remember<true>>;
const SupportFor<MemoSite> remember_failure = plain<MemoSite, do_remember<false>>;
const SupportFor<GuardSite> check_assumptions = plain<GuardSite, do_check_assumptions>;
const SupportFor<GuardSite> interpret = plain<GuardSite, do_interpret, true>;
const SupportFor<Site> check_premises = plain<Site, do_check_premises>;
const SupportFor<HandoverSite> finish_block = plain<HandoverSite, do_finish_block, true>;
const SupportFor<ErrorSite> raise = acting<ErrorSite, do_raise>;

}  // namespace parse::native::support
