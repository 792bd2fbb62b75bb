#include "engine/native/native_matcher.hpp"

#include "engine/value/depth.hpp"

namespace parse {

NativeMatcher::NativeMatcher(const NativeRules& rules, MatchState& state, Interpreter& interpreter)
    : rules_(rules), state_(state), interpreter_(interpreter), stop_maps_(rules.program.mapped_runs.size()) {
  registers_.stop_maps = stop_maps_.data();
  registers_.matcher = this;
  registers_.tables = rules.code.tables;
  state.saved_positions = this;
  state.stretches.reserved_sites = rules.program.sites.size();
}

NativeMatcher::~NativeMatcher() { state_.saved_positions = nullptr; }

void NativeMatcher::measure_stack() {
  // A support function, and the code that it runs up to its first depth check, must still fit.
  constexpr std::size_t reserve = std::size_t{16} << 10U;
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  registers_.stack_limit = here - stack_room() + reserve;
  deepest_ = static_cast<std::int64_t>(std::min(max_depth() - std::min(max_depth(), current_depth()), unbounded));
}

Verdict NativeMatcher::abandoned() {
  registers_.broke = 0;
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
  return Verdict::abandoned;
}

// A slot that is not in use may hold anything, and may be changed freely.
void NativeMatcher::visit_positions(const std::function<void(std::size_t&)>& visit) {
  std::for_each(registers_.stack_top, registers_.stack_bottom, visit);
}

}  // namespace parse
