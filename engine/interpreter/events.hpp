// The events of a match, for `parse/trace` and --trace.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/value/value.hpp"

namespace parse {

struct TraceEvent {
  std::string_view name;  // push, pop, fetch, match, iterate, paren or end
  bool matched;
  Value rule;
  Value input;
  std::size_t depth;
  std::function<Value()> stack;  // a block with an entry for each level
};

// Gives false to stop the match.
using Tracer = std::function<bool(const TraceEvent&)>;

// The lines that `parse-trace` prints for an event, if any.
std::string describe_event(const TraceEvent& event);

}  // namespace parse
