// Reads rules as tracks, and follows their names.
#pragma once

#include <deque>
#include <string>

#include "cli/diagram/track.hpp"
#include "engine/eval/runtime.hpp"

namespace parse::cli::diagram {

struct Diagram {
  std::string name;
  std::string id;  // no other diagram has it, and it needs no escapes
  Value block;
  Track track = {};
};

// The top rule comes first, and the others as they are reached. Throws Error for a malformed rule, and warns of a word
// that nothing sets.
std::deque<Diagram> read_diagrams(Runtime& runtime, const Value& rules, bool binary);

}  // namespace parse::cli::diagram
