// Effects, and the ways out to the interpreter.
#include "engine/native/lowerer.hpp"

namespace parse::native {

const TerminalSite& Lowering::terminal_site(const Node& node) {
  const auto& [value, exact_case] = node.as<Terminal>();
  auto& site = new_site<TerminalSite>(value.location());
  site.value = constants_.add(value);
  site.exact_case = exact_case;
  return site;
}

const ValueSite& Lowering::value_site(const Value& value) {
  auto& site = new_site<ValueSite>(value.location());
  site.value = constants_.add(value);
  return site;
}

const WordSite& Lowering::word_site(const Node& node) {
  auto& site = new_site<WordSite>();
  site.word = constants_.add(node.word());
  site.capture = position_among(node.word(), choices_.captures);
  return site;
}

code::CompiledParen Lowering::compile(const Supply& supply) {
  if (supply.paren != nullptr && choices_.compiles_parens)
    return code::compile(*supply.paren, choices_.captures, constants_);
  return {nullptr, constants_.add(supply.written), supply.written.location(), {}};
}

const ParenSite& Lowering::paren_site(const Supply& supply) {
  auto& site = new_site<ParenSite>(supply.written.location());
  site.paren = compile(supply);
  return site;
}

const EditSite& Lowering::edit_site(const Node& node) {
  const auto& supply = node.as<Supply>();
  auto& site = new_site<EditSite>(supply.written.location());
  if (!supply.constant || node.facts.has(matches_number))
    site.source = constants_.add(supply.constant.value_or(supply.written));
  if (supply.paren != nullptr) site.paren = compile(supply);
  site.bytes = supply.bytes;
  site.mark = constants_.add(supply.mark);
  return site;
}

void Lowering::copy(const Node& node, Label fail, const NextSet& known) {
  const WordSite& site = word_site(node);
  if (!is_among(node.word(), choices_.views)) return after_child(node, support::copy, site, fail, known);
  after_child(node, tree_.top->facts.has(moves_input) ? support::capture_or_copy : support::capture, site, fail, known);
}

void Lowering::or_else_call(const Node& child, const SupportFor<Site>& undo, Label fail, const NextSet& known) {
  const Label failed = new_label();
  node(child, failed, known);
  rarely(failed, fail, [&] { call_support(undo); });
}

void Lowering::collect(const Node& node, Label fail, const NextSet& known) {
  auto& site = new_site<CollectSite>();
  site.mode = node.as<CollectHead>().mode;
  site.word = constants_.add(node.as<CollectHead>().word);
  call_support(support::open_collect, site);
  or_else_call(node.child(), support::close_collect, fail, known);
  call_support(support::close_collect);
}

void Lowering::pattern(const Node& node, Label fail, const NextSet& known) {
  const auto& use = node.as<PatternUse>();
  auto& site = new_site<PatternSite>();
  site.pattern = use.pattern;
  for (const Value& word : use.wants_groups ? std::span(use.words) : std::span<const Value>()) {
    PatternSite::Group& group = site.groups.emplace_back();
    if (!word.is(Type::word)) continue;
    group.word = constants_.add(word);
    if (is_among(word, choices_.views)) group.view = position_among(word, choices_.captures);
  }
  if (use.is_lowered) {
    this->node(node.child(), fail, known);
  } else {
    require(node.facts.viable(), fail, known);
    call_support(support::match_pattern, site, fail);
  }
  if (use.wants_groups) call_support(support::set_groups, site);
}

void Lowering::within_window(const Node& node, Label fail, const NextSet& known) {
  const Slots start(*this, 1);
  const Label failed = new_label();
  require(node.facts.viable(), fail, known);
  const Checkpoint checkpoint(*this, node.child(), start.first);
  save(checkpoint);
  call_support(support::begin_within);
  this->node(node.child(), failed, known & node.facts.viable());
  call_support(support::narrow_to_window);
  restore(checkpoint);
  this->node(*node.children.back(), failed, unknown());
  call_support(support::end_within);
  rarely(failed, fail, [&] { call_support(support::abandon_within); });
}

void Lowering::keep_value(const Node& node) {
  const auto& supply = node.as<Supply>();
  if (supply.names_cell) return call_support(support::keep_name, value_site(supply.written));
  const bool is_view = supply.unused_word.is(Type::word) && is_among(supply.unused_word, choices_.views);
  if (is_view && node.kind == NodeKind::keep_value && choices_.writes_all_that_is_kept && !choices_.counts_parens) {
    auto& site = new_site<CaptureParenSite>(supply.written.location());
    site.paren = compile(supply);
    site.capture = position_among(supply.unused_word, choices_.captures);
    return call_support(support::keep_capture, site);
  }
  const std::optional<Value>& known = supply.constant || choices_.counts_parens ? supply.constant : supply.settled;
  if (!known && supply.only_gives_value && node.kind == NodeKind::keep_value && !choices_.counts_parens)
    return call_support(support::keep_result_if_wanted, paren_site(supply));
  if (!known)
    return call_support(node.kind == NodeKind::pick_value ? support::pick_result : support::keep_result,
                        paren_site(supply));
  auto& site = new_site<ValueSite>(supply.written.location());
  // A word that names a cell is only ever written, and is quicker to keep without its binding.
  const Value& value = *known;
  const bool is_name = value.is(Type::set_word) && choices_.writes_all_that_is_kept;
  site.value = constants_.add(is_name ? Value::word(value.symbol(), Type::set_word) : value);
  call_support(support::keep_constant, site);
}

void Lowering::guard(const Node& node, Label fail) {
  const auto& guard = node.as<Guard>();
  auto& site = new_site<GuardSite>();
  for (const auto& [word, role] : guard.assumptions) site.assumptions.emplace_back(constants_.add(word), role);
  site.rules = constants_.add(guard.rules);
  site.exact_case = guard.exact_case;
  site.under_loop = guard.under_loop;
  site.is_operand = guard.is_operand;
  const Label wrong = new_label();
  const Label done = new_label();
  // The interpreter knows no windows, and so waits for the last.
  call_support(support::check_assumptions, site, unless_starved(wrong));
  this->node(node.child(), fail, unknown());
  place(done);
  rarely(wrong, done, [&] { call_support(support::interpret, site, fail); });
}

void Lowering::watched(const Node& node, Label fail, const NextSet& known) {
  const Slots start(*this, 1);
  const Override block(watched_, {start.first, new_label(), fail});
  on_slot(Op::save, start.first);
  this->node(node.child(), fail, known);
  place(watched_.done);
}

void Lowering::hand_over(const Handover& handover, bool matched) {
  assert(watched_.done != Label::none);
  auto& site = new_site<HandoverSite>();
  site.rest = constants_.add(handover.rest);
  site.matched = matched;
  site.exact_case = handover.exact_case;
  site.exact_case_of_block = handover.exact_case_of_block;
  site.committed = handover.committed;
  site.under_loop = handover.under_loop;
  call_support(support::finish_block, site, watched_.fail, watched_.start);
  jump(watched_.done);
}

void Lowering::recheck(const Node& node, Label fail, const NextSet& known) {
  const auto& handover = node.as<Handover>();
  if (handover.always) return hand_over(handover, true);
  const Label failed = new_label();
  const Label broken = new_label();
  const Label broken_and_failed = new_label();
  this->node(node.child(), failed, known);
  call_support(support::check_premises, broken);
  rarely(failed, fail, [&] { call_support(support::check_premises, broken_and_failed); });
  rarely(broken, Label::none, [&] { hand_over(handover, true); });
  rarely(broken_and_failed, Label::none, [&] { hand_over(handover, false); });
}

}  // namespace parse::native
