// What a matcher is given, and what it answers.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "engine/value/extent.hpp"
#include "engine/value/memory.hpp"
#include "engine/value/utf8.hpp"

namespace parse {

class FrozenValues;
class NodeGuide;
struct MatchRecord;

// What the prologue of an input left for its records.
using Inheritance = std::shared_ptr<const FrozenValues>;

// Where an input of records stands between two pieces. It may pass from thread to thread. See record_stream.hpp.
struct RecordPlace {
  bool in_prologue = true;
  Inheritance inheritance;  // null unless other threads could go on from here
  BudgetString carry;       // the end of the last window

  // Offsets in the carry: of the last record that matched, and of the one that is under way.
  std::size_t previous = no_match;
  std::size_t next = 0;
  bool has_record = false;

  // Of the record that is under way.
  std::size_t rows_sent = 0;
  std::size_t messages_sent = 0;
  std::size_t discarded = 0;
  std::size_t to_discard = 0;
  std::size_t awaited = 0;  // the size that the window must reach before the next try
};

// A piece that was matched ahead of its turn, from what seemed to be the start of a record.
struct RecordGuess {
  std::size_t start = 0;
  RecordPlace place;  // after the piece
};

// Threads that may look ahead in one large input.
struct Helpers {
  std::size_t stretch_size;  // that one takes at a time
  // Runs the work on each of them. Releasing the result waits for that to end.
  std::function<std::shared_ptr<void>(const std::function<void()>& work)> start;
};

struct Piece {
  std::string_view bytes;             // ends with a separator unless it is the last, or holds binary records
  std::shared_ptr<const void> owner;  // if set, long copies may share the bytes
  std::size_t first_line = 1;
  bool first = true;  // of its input
  bool last = true;   // of its input. A last piece may be empty.
  bool crlf = false;  // a CR just before the separator is no part of its line
  // If given, these take the place of its lines. Each has its ending between itself and the next.
  std::optional<std::span<const Extent>> long_lines = {};
  std::size_t most_results = no_match;  // as `Outcome::matches` counts them; the rest passes through
  std::function<bool(const MatchRecord&)> accepts = {};

  NodeGuide* guide = nullptr;  // for Product::document

  const Helpers* helpers = nullptr;

  // For records. Without a place, the piece is a whole input.
  RecordPlace* place = nullptr;
  RecordGuess* guess = nullptr;
  // Given the bytes just before the piece, it may give a view from those to the end of the input.
  std::function<std::string_view(std::string_view)> rest = {};
};

// A line that did not match, though the rules match a part of it.
struct NearMiss {
  std::size_t offset;
  bool is_prefix;
};

struct Outcome {
  std::size_t matches = 0;   // selected lines, matches of a scan, or 1 for a whole input that matched
  std::size_t failures = 0;  // lines that were not selected (counted only under `strict`)
  bool tried_some = false;   // the rules failed on a line that the prefilter let through
  bool collected = false;    // whole input: a `collect` was reached, so there is a block, even if it has no rows
  bool is_final = false;     // records: the verdict is known, and no further piece is wanted
  bool starved = false;      // `Cuts::anywhere`: the rules need more than the piece
  bool met_guess = false;    // records: the guess was right, so its results follow those of this run
  std::size_t scouted = 0;   // bytes that helpers matched in place of this thread
};

}  // namespace parse
