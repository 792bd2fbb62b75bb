// Support for code, words, keeping, edits and parse trees.
#include "engine/native/support_adapters.hpp"

namespace parse::native::support {
namespace {

void do_run_code(MatchState& state, const ParenSite& site, std::size_t* /*slots*/) { state.code.run(site.paren); }
bool do_condition(MatchState& state, const ParenSite& site, std::size_t* /*slots*/) {
  return state.code.holds(site.paren);
}

template <bool Pick>
void do_keep_result(MatchState& state, const ParenSite& site, std::size_t* /*slots*/) {
  const auto keep = [&](const Value& result) { state.collector.keep_value(result, Pick, state.input.position); };
  std::int64_t number = 0;
  state.code.integer(site.paren, number) ? keep(Value::integer(number)) : keep(state.code.evaluate(site.paren));
}

void do_keep_result_if_wanted(MatchState& state, const ParenSite& site, std::size_t* slots) {
  if (state.collector.wants_value()) return do_keep_result<false>(state, site, slots);
  state.collector.keep_constant(Value::none());
}

void do_keep_capture(MatchState& state, const CaptureParenSite& site, std::size_t* slots) {
  const std::string_view* view = state.words.captures.view(site.capture);
  if (view == nullptr || !state.collector.keep_bytes(*view)) do_keep_result<false>(state, site, slots);
}

void do_set_mark(MatchState& state, const WordSite& site, std::size_t* /*slots*/) {
  state.words.set_mark(state.constants[site.word]);
}
void do_jump(MatchState& state, const WordSite& site, std::size_t* /*slots*/) {
  state.jump(state.constants[site.word]);
}
void do_copy(MatchState& state, const WordSite& site, std::size_t* slots) {
  state.words.copy(state.constants[site.word], slots[0]);
}
void do_set_word(MatchState& state, const WordSite& site, std::size_t* slots) {
  state.words.set(state.constants[site.word], slots[0]);
}
void do_keep_copy(MatchState& state, const WordSite& site, std::size_t* slots) {
  state.keep_copy(state.constants[site.word], slots[0]);
}

std::size_t do_capture(Registers& registers, const WordSite& site, std::size_t position, std::size_t* slots) {
  MatchState& state = *registers.state;
  state.words.captures.note(site.capture, {registers.base + slots[0], position - slots[0]});
  state.memos.note_change();
  return position;
}

std::size_t do_capture_or_copy(Registers& registers, const WordSite& site, std::size_t position, std::size_t* slots) {
  Words& words = registers.state->words;
  if (words.capture(site.capture, slots[0], position)) return position;
  words.captures.drop_view(site.capture);
  return perform_apart<WordSite, do_copy>(registers, site, position, slots);
}

std::size_t do_note_group(Registers& registers, const GroupSite& site, std::size_t position, std::size_t* slots) {
  std::vector<Extent>& groups = registers.state->patterns.unsettled_groups;
  if (groups.size() <= site.group) groups.resize(site.group + 1);
  groups[site.group] = {slots[0], position};
  return position;
}

void do_set_groups(MatchState& state, const PatternSite& site, std::size_t* /*slots*/) {
  state.take_groups(site.groups.size(), [&](std::size_t number, Extent part) {
    const auto& [word, view] = site.groups[number];
    if (view && part.begin != no_match && state.words.capture(*view, part.begin, part.end)) return;
    if (view) state.words.captures.drop_view(*view);
    if (word != Constant::none) state.words.copy_part(state.constants[word], part);
  });
}

void do_keep_name(MatchState& state, const ValueSite& site, std::size_t* /*slots*/) {
  state.collector.keep_name(state.constants[site.value]);
}

bool do_drop(MatchState& state, const Site& /*site*/, std::size_t* /*slots*/) { return state.drop_line(); }

void do_open_collect(MatchState& state, const CollectSite& site, std::size_t* /*slots*/) {
  state.collector.open({site.mode, state.constants[site.word]});
}

void do_close_collect(MatchState& state, const Site& /*site*/, std::size_t* /*slots*/) { state.collector.close(); }

template <KeepForm Form>
void do_keep(MatchState& state, const Site& /*site*/, std::size_t* slots) {
  state.collector.keep(slots[0], Form);
}

// `Quick` serves the common case without entering the state, and `Act` the rest.
template <typename SiteType, auto Quick, auto Act>
std::size_t quickly_or(Registers& registers, const SiteType& site, std::size_t position, std::size_t* slots) {
  if (Quick(registers.state->collector, site, position, slots)) [[likely]]
    return position;
  return perform_apart<SiteType, Act>(registers, site, position, slots);
}

template <KeepForm Form>
bool keep_view(Collector& collector, const Site& /*site*/, std::size_t position, const std::size_t* slots) {
  return collector.keep_view({slots[0], position}, Form);
}
bool open_row(Collector& collector, const CollectSite& site, std::size_t position, const std::size_t* /*slots*/) {
  return site.mode == CollectMode::result && collector.open_row(position);
}
bool close_row(Collector& collector, const Site& /*site*/, std::size_t position, const std::size_t* /*slots*/) {
  return collector.close_row(position);
}

template <typename SiteType, auto Quick, auto Act>
constexpr SupportFor<SiteType> collecting = plain<SiteType, quickly_or<SiteType, Quick, Act>, true>;

std::size_t do_keep_constant(Registers& registers, const ValueSite& site, std::size_t position,
                             std::size_t* /*slots*/) {
  MatchState& state = *registers.state;
  state.input.position = position;
  state.collector.keep_constant(state.constants[site.value]);
  return position;
}

Replacement replacement_of(const MatchState& state, const EditSite& site) {
  return {site.source != Constant::none ? &state.constants[site.source] : nullptr, site.paren ? &*site.paren : nullptr,
          site.bytes};
}

void do_change(MatchState& state, const EditSite& site, std::size_t* slots) {
  state.editor.change(slots[0], replacement_of(state, site));
}

std::size_t do_note_number(Registers& registers, const NumberSite& site, std::size_t position, std::size_t* slots) {
  registers.state->input.position = position;
  registers.state->note_number(site.form, slots[0]);
  return position;
}

std::size_t do_note_effects(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  slots[1] = counter(registers.state->memos.effects);
  return position;
}

std::size_t do_forget_number(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* /*slots*/) {
  registers.state->forget_number_from(position);
  return position;
}

void do_set_number(MatchState& state, const WordSite& site, std::size_t* slots) {
  state.set(state.constants[site.word], slots[0], counter(slots[1]));
}

template <KeepForm Form>
void do_keep_number(MatchState& state, const Site& /*site*/, std::size_t* slots) {
  state.keep(slots[0], Form, counter(slots[1]));
}

void do_change_number(MatchState& state, const EditSite& site, std::size_t* slots) {
  Replacement replacement = replacement_of(state, site);
  replacement.number = state.number_since(slots[0], counter(slots[1]));
  state.editor.change(slots[0], replacement);
}

void do_change_at_mark(MatchState& state, const EditSite& site, std::size_t* /*slots*/) {
  const Value mark = state.words.mark_in(state.constants[site.mark]);
  state.backtrack(state.editor.change_at_mark(mark, replacement_of(state, site)));
}

void do_insert_at_mark(MatchState& state, const EditSite& site, std::size_t* /*slots*/) {
  state.editor.insert_at_mark(state.words.mark_in(state.constants[site.mark]), replacement_of(state, site));
}

std::size_t do_open_node(Registers& registers, const LabelSite& site, std::size_t position, std::size_t* /*slots*/) {
  registers.state->nodes.open(site.label, position);
  return position;
}

std::size_t do_add_node(Registers& registers, const LabelSite& site, std::size_t position, std::size_t* slots) {
  registers.state->nodes.add_finished(site.label, slots[0], position);
  return position;
}

std::size_t do_open_part(Registers& registers, const ValueSite& site, std::size_t position, std::size_t* /*slots*/) {
  registers.state->nodes.open_part(registers.state->constants[site.value], position);
  return position;
}

std::size_t do_close_node(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* /*slots*/) {
  registers.state->nodes.close(position);
  return position;
}

std::size_t do_abandon_node(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* /*slots*/) {
  registers.state->nodes.abandon();
  return position;
}

std::size_t do_drop_nodes(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* /*slots*/) {
  registers.state->nodes.backtrack(position);
  return position;
}

std::size_t do_count_nodes(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  slots[0] = counter(registers.state->nodes.count());
  return position;
}

std::size_t do_drop_counted_nodes(Registers& registers, const Site& /*site*/, std::size_t position,
                                  std::size_t* slots) {
  registers.state->nodes.backtrack(position, counter(slots[0]));
  return position;
}

std::size_t do_ask_guide(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* /*slots*/) {
  return registers.state->nodes.ask_guide() ? position : support_failed;
}

std::size_t do_pass_loop(Registers& registers, const PassSite& site, std::size_t position, std::size_t* slots) {
  registers.state->nodes.pass_loop({&site, slots[0], position, site.is_uniform});
  return position;
}

}  // namespace

const SupportFor<ParenSite> run_code = acting<ParenSite, do_run_code>;
const SupportFor<ParenSite> condition = acting<ParenSite, do_condition>;
const SupportFor<ParenSite> keep_result = acting<ParenSite, do_keep_result<false>>;
const SupportFor<ParenSite> keep_result_if_wanted = acting<ParenSite, do_keep_result_if_wanted>;
const SupportFor<ParenSite> pick_result = acting<ParenSite, do_keep_result<true>>;
const SupportFor<CaptureParenSite> keep_capture = acting<CaptureParenSite, do_keep_capture>;
const SupportFor<WordSite> set_mark = acting<WordSite, do_set_mark>;
const SupportFor<WordSite> jump = acting<WordSite, do_jump>;
const SupportFor<WordSite> copy = acting<WordSite, do_copy>;
const SupportFor<WordSite> set_word = acting<WordSite, do_set_word>;
const SupportFor<WordSite> keep_copy = acting<WordSite, do_keep_copy>;
const SupportFor<WordSite> capture = plain<WordSite, do_capture>;
const SupportFor<WordSite> capture_or_copy = plain<WordSite, do_capture_or_copy, true>;
const SupportFor<CollectSite> open_collect = collecting<CollectSite, open_row, do_open_collect>;
const SupportFor<Site> close_collect = collecting<Site, close_row, do_close_collect>;
const SupportFor<Site> keep = collecting<Site, keep_view<KeepForm::natural>, do_keep<KeepForm::natural>>;
const SupportFor<Site> keep_each = acting<Site, do_keep<KeepForm::each>>;
const SupportFor<Site> keep_series = collecting<Site, keep_view<KeepForm::series>, do_keep<KeepForm::series>>;
const SupportFor<ValueSite> keep_constant = plain<ValueSite, do_keep_constant>;
const SupportFor<ValueSite> keep_name = acting<ValueSite, do_keep_name>;
const SupportFor<NumberSite> note_number = plain<NumberSite, do_note_number>;
const SupportFor<Site> note_effects = plain<Site, do_note_effects>;
const SupportFor<Site> forget_number = plain<Site, do_forget_number>;
const SupportFor<WordSite> set_number = acting<WordSite, do_set_number>;
const SupportFor<Site> keep_number = acting<Site, do_keep_number<KeepForm::natural>>;
const SupportFor<Site> pick_number = acting<Site, do_keep_number<KeepForm::each>>;
const SupportFor<EditSite> change_number = acting<EditSite, do_change_number>;
const SupportFor<GroupSite> note_group = plain<GroupSite, do_note_group>;
const SupportFor<PatternSite> set_groups = acting<PatternSite, do_set_groups>;
const SupportFor<Site> drop = acting<Site, do_drop>;
const SupportFor<EditSite> change = acting<EditSite, do_change>;
const SupportFor<EditSite> change_at_mark = acting<EditSite, do_change_at_mark>;
const SupportFor<EditSite> insert_at_mark = acting<EditSite, do_insert_at_mark>;
const SupportFor<LabelSite> open_node = plain<LabelSite, do_open_node>;
const SupportFor<LabelSite> add_node = plain<LabelSite, do_add_node>;
const SupportFor<ValueSite> open_part = plain<ValueSite, do_open_part>;
const SupportFor<Site> close_node = plain<Site, do_close_node>;
const SupportFor<Site> abandon_node = plain<Site, do_abandon_node>;
const SupportFor<Site> drop_nodes = plain<Site, do_drop_nodes>;
const SupportFor<Site> count_nodes = plain<Site, do_count_nodes>;
const SupportFor<Site> drop_counted_nodes = plain<Site, do_drop_counted_nodes>;
const SupportFor<Site> ask_guide = plain<Site, do_ask_guide>;
const SupportFor<PassSite> pass_loop = plain<PassSite, do_pass_loop>;

}  // namespace parse::native::support
