// The functions that generated code calls for whatever is more than a test of bytes. Those that capture find the
// start of the matched input in their slot.
#pragma once

#include "engine/native/program.hpp"

namespace parse::support {

// Scanning
extern const Support match_set;
extern const Support skip_run;
extern const Support fill_stop_map;
extern const Support skip_elements;  // as many as the counters of a loop allow
extern const Support seek;           // to a candidate for the search that began at the slot
extern const Support seek_terminal;
extern const Support uncover;

// Loops. The slots of `load_counts` are the two counters; the others keep the limit in theirs.
extern const Support load_counts;
extern const Support note_limit;
extern const Support limit_shrank;
extern const Support note_stall;
// Their slots are the start of the pass, and of the loop.
extern const Support recall_loop;
extern const Support remember_loop;

// Calls. Their slots are the start of the call, and the count of effects at that time.
extern const Support too_deep;
extern const Support is_remembered;
extern const Support recall;
extern const Support remember_match;
extern const Support remember_failure;

// Parse trees
extern const Support open_node;
extern const Support close_node;
extern const Support abandon_node;
extern const Support drop_nodes;

// Guards
extern const Support check_assumptions;
extern const Support interpret;

extern const Support close_collect;

// What a node of this kind does: by itself, after its child has matched, or for `collect` before.
Support action_of(NodeKind kind);

}  // namespace parse::support
