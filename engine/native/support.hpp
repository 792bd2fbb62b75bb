// The functions that generated code calls for whatever is more than a test of bytes. Those that capture find the
// start of the matched input in their slot.
#pragma once

#include "engine/native/bytecode.hpp"

namespace parse::native::support {

// support_matching.cpp: tests and scans
extern const SupportFor<SetSite> match_set;
extern const SupportFor<RunSite> skip_run, fill_stop_map;
extern const SupportFor<Site> skip_elements;        // as many as the counters of a loop allow
extern const SupportFor<MembersSite> pass_members;  // some of the passes of a loop over `thru` a set
extern const SupportFor<SearchSite> seek;           // to a candidate for the search that began at the slot
extern const SupportFor<TerminalSite> seek_terminal, terminal, behind;
extern const SupportFor<Site> line_start, line_end, boundary, uncover;
extern const SupportFor<PatternSite> match_pattern;
extern const SupportFor<ValueSite> test_lines;
// The steps of `within`, as in MatchState.
extern const SupportFor<Site> begin_within, narrow_to_window, end_within, abandon_within;

// Windows. `discard` is `skip_elements` for bytes that need not be in one.
extern const SupportFor<Site> starve, resume_records, reach_record, discard;

// support_control.cpp: loops. The slots of `load_counts` are the two counters. `note_limit` and `limit_shrank` keep
// the limit in theirs, and those of `note_pass` are the start of the pass and that limit.
extern const SupportFor<CountsSite> load_counts;
extern const SupportFor<Site> note_limit, limit_shrank, note_pass;
extern const SupportFor<WhileSite> note_stall;
// Their slots are the start of the pass, and of the loop.
extern const SupportFor<MemoSite> recall_loop, remember_loop;
// See Lookout.
extern const SupportFor<LoopSite> between_passes, is_chosen_loop;

// Calls. Their slots are the start of the call, and the count of effects at that time.
extern const SupportFor<CallSite> too_deep;
extern const SupportFor<MemoSite> is_remembered, recall, remember_match, remember_failure;

// The ways out to the interpreter. The slot of `finish_block` is the start of the block.
extern const SupportFor<GuardSite> check_assumptions, interpret;
extern const SupportFor<Site> check_premises;
extern const SupportFor<HandoverSite> finish_block;
extern const SupportFor<ErrorSite> raise;

// support_effects.cpp
extern const SupportFor<ParenSite> run_code, condition, keep_result, keep_result_if_wanted, pick_result;
extern const SupportFor<WordSite> set_mark, jump, copy, set_word, keep_copy;
extern const SupportFor<WordSite> capture;  // where nothing edits or jumps
extern const SupportFor<WordSite> capture_or_copy;
extern const SupportFor<CollectSite> open_collect;
extern const SupportFor<Site> close_collect, keep, keep_each, keep_series;
extern const SupportFor<CaptureParenSite> keep_capture;
extern const SupportFor<ValueSite> keep_constant, keep_name;
// For a rule that may be a binary number. The second slot has the count of effects at its start.
extern const SupportFor<NumberSite> note_number;
extern const SupportFor<Site> note_effects, forget_number, keep_number, pick_number;
extern const SupportFor<WordSite> set_number;
extern const SupportFor<EditSite> change_number;
extern const SupportFor<GroupSite> note_group;
extern const SupportFor<PatternSite> set_groups;
extern const SupportFor<Site> drop;
extern const SupportFor<EditSite> change, change_at_mark, insert_at_mark;
extern const SupportFor<LabelSite> open_node, add_node;
extern const SupportFor<ValueSite> open_part;
extern const SupportFor<Site> close_node, abandon_node, drop_nodes, count_nodes, drop_counted_nodes;
extern const SupportFor<Site> ask_guide;      // fails if the parts inside are skipped
extern const SupportFor<PassSite> pass_loop;  // its slot is the start of the loop

}  // namespace parse::native::support
