// Support for tests and scans of the input, and for windows.
#include "engine/native/support_adapters.hpp"
#include "engine/rules/terminals.hpp"

namespace parse::native::support {
namespace {

std::string_view readable(const Registers& registers) { return {registers.base, registers.limit}; }

// Gives `otherwise` if the limit is the end of the input.
std::size_t starved_or(Registers& registers, std::size_t otherwise) {
  Window* const window = registers.matcher->window;
  if (window == nullptr || !window->has_more || registers.state->is_narrowed()) return otherwise;
  window->pause = Window::Pause::starved;
  return support_abandoned;
}

std::size_t do_starve(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* /*slots*/) {
  return starved_or(registers, position);
}

std::size_t do_match_set(Registers& registers, const SetSite& site, std::size_t position, std::size_t* /*slots*/) {
  const Decoded next = decode(readable(registers).substr(position));
  return site.set.contains(next.code) ? position + next.size : support_failed;
}

std::size_t do_skip_run(Registers& registers, const RunSite& site, std::size_t position, std::size_t* /*slots*/) {
  StretchMemo& stretches = registers.state->memos.stretches;
  const std::size_t from = stretches.recall(site.number, position, registers.limit);
  const std::size_t end = site.scanner ? site.scanner->skip(readable(registers), from) : from;
  stretches.remember(site.number, position, end, registers.limit);
  return end;
}

std::size_t do_fill_stop_map(Registers& registers, const RunSite& site, std::size_t position, std::size_t* /*slots*/) {
  if (site.scanner) registers.stop_maps[site.stop_map].fill(site.scanner->stops(), readable(registers), position);
  return position;
}

std::size_t do_skip_elements(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  const std::size_t least = counter(slots[0]);
  const std::size_t most = counter(slots[1]);
  const std::string_view rest = readable(registers).substr(position);
  const bool binary = registers.state->input.subject.binary();
  const std::size_t size = binary ? std::min(most, rest.size()) : size_of_characters(rest, most);
  if (size < rest.size()) return position + size;
  const std::size_t count = binary ? size : count_characters(rest);
  const std::size_t result = count < least ? support_failed : position + size;
  return count < most ? starved_or(registers, result) : result;
}

// It looks only a little way ahead, since the loop itself remembers long stretches.
std::size_t do_pass_members(Registers& registers, const MembersSite& site, std::size_t position, std::size_t* slots) {
  constexpr std::size_t reach = 256;
  const std::size_t end = std::min(registers.limit + registers.matcher->slack(), position + reach);
  std::size_t count = counter(slots[0]);
  const std::size_t after = site.pass(site.members, {registers.base, end}, position, count);
  if (after > registers.limit) return position;
  slots[0] = slots[1] = counter(count);
  return after;
}

std::size_t do_discard(Registers& registers, const Site& site, std::size_t position, std::size_t* slots) {
  Window& window = *registers.matcher->window;
  for (std::size_t& slot : std::span(slots, 2))
    slot = counter(counter(slot) - std::min(counter(slot), window.discarded));
  const std::size_t result = do_skip_elements(registers, site, position, slots);
  if (result == support_abandoned) window.to_discard = counter(slots[1]) - (registers.limit - position);
  return result;
}

std::size_t do_resume_records(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  registers.next_report = 0;
  if (registers.matcher->window->has_record) slots[0] = counter(0);
  return position;
}

std::size_t do_reach_record(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* /*slots*/) {
  Window& window = *registers.matcher->window;
  if (window.reach_record(position)) {
    registers.next_report = window.next_report;
    return position;
  }
  window.pause = Window::Pause::stopped;
  return support_abandoned;
}

std::size_t do_seek(Registers& registers, const SearchSite& site, std::size_t position, std::size_t* slots) {
  MatchState& state = *registers.state;
  const std::size_t limit = registers.limit;
  std::size_t found = state.memos.stretches.recall(site.number, position, limit);
  if (site.finder) {
    // Reading a little past a short line lets the kernel use vectors up to its end.
    const std::string_view bytes(registers.base, limit + registers.matcher->slack());
    found = std::min(find_element(*site.finder, bytes, found, state.input.subject.binary()), limit);
  }
  state.memos.stretches.remember(site.number, site.repeatable ? slots[0] : position, found, limit);
  const std::size_t result = site.finder && found == limit ? support_failed : found;
  // A longer shape may begin earlier, and be cut off by the limit.
  return found + site.longest_shape > limit ? starved_or(registers, result) : result;
}

std::size_t do_seek_terminal(Registers& registers, const TerminalSite& site, std::size_t position,
                             std::size_t* /*slots*/) {
  NativeMatcher& matcher = *registers.matcher;
  MatchState& state = matcher.enter_support(position);
  const Value& source = state.constants[site.value];
  const Value& terminal = resolved(state, source);
  check_terminal(source, terminal, state.input.subject.binary());
  if (is_type_rule(terminal)) {
    if (starved_or(registers, position) != position) return support_abandoned;
  }
  matcher.interpreter().skipper().seek(terminal, site.exact_case);
  matcher.leave_support();
  return state.input.position;
}

// Whether more input after `rest` could change the outcome. A window of text ends with a line.
bool may_need_more(const Value& terminal, bool matched, std::string_view rest, bool binary) {
  if (is_type_rule(terminal)) return true;
  if (matched || rest.empty() || !has_text(terminal.type())) return !matched && rest.empty();
  const std::string_view bytes = terminal.bytes();
  return rest.size() < longest_character * (bytes.size() + 2) &&
         (binary || bytes.find_first_of("\r\n") != std::string_view::npos);
}

std::size_t do_terminal(Registers& registers, const TerminalSite& site, std::size_t position, std::size_t* /*slots*/) {
  MatchState& state = registers.matcher->enter_support(position);
  const Value& source = state.constants[site.value];
  const Value& terminal = resolved(state, source);
  const bool binary = state.input.subject.binary();
  check_terminal(source, terminal, binary);
  const bool matched = take_terminal(state.input, terminal, site.exact_case);
  registers.matcher->leave_support();
  const std::size_t result = matched ? state.input.position : support_failed;
  const bool is_unsure = registers.matcher->window != nullptr &&
                         may_need_more(terminal, matched, readable(registers).substr(position), binary);
  return is_unsure ? starved_or(registers, result) : result;
}

bool do_behind(MatchState& state, const TerminalSite& site, std::size_t* /*slots*/) {
  const Value& target = state.constants[site.value];
  if (!target.is(Type::word)) return follows(state.input, target, site.exact_case);
  return follows(state.input, behind_terminal(state.runtime, target), site.exact_case);
}

template <bool (*Test)(const Input&)>
bool do_test(MatchState& state, const Site& /*site*/, std::size_t* /*slots*/) {
  return Test(state.input);
}

// A window of text ends with a line, but for one that was cut after a CR. No pattern here goes on past a line end.
std::size_t do_match_pattern(Registers& registers, const PatternSite& site, std::size_t position,
                             std::size_t* /*slots*/) {
  const bool is_unsure = registers.matcher->window != nullptr && !readable(registers).substr(position).ends_with('\n');
  if (is_unsure && starved_or(registers, position) != position) return support_abandoned;
  MatchState& state = registers.matcher->enter_support(position);
  const bool matched = state.patterns.take(site.pattern, !site.groups.empty());
  registers.matcher->leave_support();
  return matched ? state.input.position : support_failed;
}

bool do_test_lines(MatchState& state, const ValueSite& site, std::size_t* /*slots*/) {
  return state.is_in(line_range(state.runtime, state.constants[site.value]));
}

void do_begin_within(MatchState& state, const Site& /*site*/, std::size_t* /*slots*/) { state.begin_within(); }

// After a failure the position may be anywhere.
template <auto Step>
std::size_t moving_limit(Registers& registers, const Site& /*site*/, std::size_t position, std::size_t* slots) {
  MatchState& state = registers.matcher->enter_support(std::min(position, registers.limit));
  Step(state, slots);
  registers.matcher->load_view();
  return state.input.position;
}

void do_narrow_to_window(MatchState& state, std::size_t* /*slots*/) { state.narrow_to_window(); }

template <bool Matched>
void do_leave_within(MatchState& state, std::size_t* /*slots*/) {
  state.leave_within(Matched);
}

// Entering and leaving a support is all that it takes to load the view at the position.
void do_uncover(MatchState& /*state*/, const Site& /*site*/, std::size_t* /*slots*/) {}

}  // namespace

const SupportFor<SetSite> match_set = plain<SetSite, do_match_set>;
const SupportFor<RunSite> skip_run = plain<RunSite, do_skip_run>;
const SupportFor<RunSite> fill_stop_map = plain<RunSite, do_fill_stop_map>;
const SupportFor<Site> skip_elements = plain<Site, do_skip_elements>;
const SupportFor<MembersSite> pass_members = plain<MembersSite, do_pass_members>;
const SupportFor<SearchSite> seek = plain<SearchSite, do_seek>;
const SupportFor<TerminalSite> seek_terminal = plain<TerminalSite, do_seek_terminal, true>;
const SupportFor<TerminalSite> terminal = plain<TerminalSite, do_terminal, true>;
const SupportFor<TerminalSite> behind = acting<TerminalSite, do_behind>;
const SupportFor<Site> line_start = acting<Site, do_test<at_line_start>>;
const SupportFor<Site> line_end = acting<Site, do_test<at_line_end>>;
const SupportFor<Site> boundary = acting<Site, do_test<at_boundary>>;
const SupportFor<Site> uncover = acting<Site, do_uncover>;
const SupportFor<PatternSite> match_pattern = plain<PatternSite, do_match_pattern, true>;
const SupportFor<ValueSite> test_lines = acting<ValueSite, do_test_lines>;
const SupportFor<Site> begin_within = acting<Site, do_begin_within>;
const SupportFor<Site> narrow_to_window = plain<Site, moving_limit<do_narrow_to_window>, true>;
const SupportFor<Site> end_within = plain<Site, moving_limit<do_leave_within<true>>, true>;
const SupportFor<Site> abandon_within = plain<Site, moving_limit<do_leave_within<false>>, true>;
const SupportFor<Site> starve = plain<Site, do_starve>;
const SupportFor<Site> resume_records = plain<Site, do_resume_records>;
const SupportFor<Site> reach_record = plain<Site, do_reach_record>;
const SupportFor<Site> discard = plain<Site, do_discard>;

}  // namespace parse::native::support
