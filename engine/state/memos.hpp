// What a match remembers so that retries stay cheap, and the clocks that tell how long each memory holds.
#pragma once

#include "engine/state/loop_memo.hpp"
#include "engine/state/packrat_memo.hpp"
#include "engine/state/stretch_memo.hpp"

namespace parse {

struct Memos {
  void start(std::size_t input_size) {
    stretches.clear();
    rules.start(input_size);
    loops.clear();
  }
  // A word or a text may have changed.
  void note_change() {
    ++epoch;
    ++effects;
  }

  std::uint64_t epoch = 0;    // results that depend on words or texts hold while it stands still
  std::uint64_t effects = 0;  // also counts what is kept
  std::uint64_t edits = 0;

  PackratMemo rules;
  LoopMemo loops;
  StretchMemo stretches;
};

}  // namespace parse
