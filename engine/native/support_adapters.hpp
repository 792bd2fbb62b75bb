// Makes support functions of plain C++ ones.
#pragma once

#include "engine/native/native_matcher.hpp"
#include "engine/native/support.hpp"

namespace parse::native::support {

// A slot holds a count like this, so that only positions are small numbers.
inline std::size_t counter(std::size_t count) { return ~count; }

inline const Value& resolved(MatchState& state, const Value& value) {
  return value.is(Type::word) ? state.runtime.slot(value) : value;
}

// `Work(registers, site, position, slots)` gives what a support function does, and leaves the input as it is. No
// exception may pass through generated code, which has no unwinding tables.
template <typename SiteType, auto Work, bool Acts = false>
constexpr SupportFor<SiteType> plain{
    {[](Registers& registers, const Site& site, std::size_t position, std::size_t* slots) -> std::size_t {
       try {
         return Work(registers, static_cast<const SiteType&>(site), position, slots);
       } catch (...) {
         registers.matcher->hold_error(site.location);
         return support_abandoned;
       }
     },
     Acts}};

// `Act(state, site, slots)` works from the state's position. It gives whether it matched, unless it cannot fail.
template <typename SiteType, auto Act>
[[gnu::always_inline]] inline std::size_t perform(Registers& registers, const SiteType& site, std::size_t position,
                                                  std::size_t* slots) {
  MatchState& state = registers.matcher->enter_support(position);
  bool matched = true;
  if constexpr (std::is_void_v<decltype(Act(state, site, slots))>) {
    Act(state, site, slots);
  } else {
    matched = Act(state, site, slots);
  }
  registers.matcher->leave_support();
  return matched ? state.input.position : support_failed;
}

// For the rare case of a support, whose common one then needs no registers saved.
template <typename SiteType, auto Act>
[[gnu::noinline]] std::size_t perform_apart(Registers& registers, const SiteType& site, std::size_t position,
                                            std::size_t* slots) {
  return perform<SiteType, Act>(registers, site, position, slots);
}

template <typename SiteType, auto Act>
constexpr SupportFor<SiteType> acting = plain<SiteType, perform<SiteType, Act>, true>;

}  // namespace parse::native::support
