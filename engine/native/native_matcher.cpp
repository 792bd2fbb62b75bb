#include "engine/native/native_matcher.hpp"

#include "engine/value/depth.hpp"

namespace parse::native {

NativeMatcher::NativeMatcher(const NativeRules& rules, MatchState& state, Interpreter& interpreter)
    : rules_(rules), state_(state), interpreter_(interpreter), stop_maps_(rules.bytecode.mapped_runs.size()) {
  registers_.stop_maps = stop_maps_.data();
  registers_.matcher = this;
  registers_.state = &state;
  registers_.tables = rules.code.tables;
  state.editor.saved_positions = this;
  state.memos.stretches.reserved_sites = rules.bytecode.sites.size();
}

NativeMatcher::~NativeMatcher() { state_.editor.saved_positions = nullptr; }

void NativeMatcher::measure_stack() {
  // A support function, and the code that it runs up to its first depth check, must still fit.
  constexpr std::size_t reserve = std::size_t{16} << 10U;
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  registers_.stack_limit = here - stack_room() + reserve;
  deepest_ = static_cast<std::int64_t>(std::min(max_depth() - std::min(max_depth(), current_depth()), unbounded));
}

void NativeMatcher::hold_error(SourceLocation location) noexcept {
  error_ = std::current_exception();
  try {
    throw;
  } catch (Error& error) {
    error.locate(location);
  } catch (...) {  // NOLINT(bugprone-empty-catch): only an Error has a location
  }
}

Verdict NativeMatcher::abandoned() {
  registers_.broke = 0;
  while (state_.open_withins() > 0) state_.leave_within(false);
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
  return Verdict::abandoned;
}

// The frames hold positions, counters and return addresses, and a slot that is not in use may hold anything. The editor
// takes every number within the text for a position. That is right as long as counters are stored negated and code
// lies at an address beyond the size of the text.
void NativeMatcher::visit_positions(const std::function<void(std::size_t&)>& visit) {
  assert(registers_.stack_top <= registers_.stack_bottom);
  assert(rules_.portable || reinterpret_cast<std::uintptr_t>(rules_.code.entry) > state_.input.subject.size());
  std::for_each(registers_.stack_top, registers_.stack_bottom, visit);
}

}  // namespace parse::native
