// Shares one large input among threads, for nested rules that are no loop over records.
//
// A loop whose passes have no effects does the same from a given position, whatever led there. So a scout can take a
// stretch of the input, try each such loop wherever it could begin, and note how far it gets. It needs no knowledge of
// the format: begun deep inside a value, it comes to the end of one loop after another, until it is in a long one.
// Each note is true even if the scout has misread its place. The real run uses one only when it stands in that loop at
// that position, and then goes on from the end.
//
// Scouts take stretches from the end of the input, and the real run never waits for one, so they meet where their
// speeds have it.
#pragma once

#include <atomic>

#include "engine/match/piece.hpp"
#include "engine/match/plan.hpp"
#include "engine/native/lookout.hpp"

namespace parse {

// A loop that is at `position` comes to `end`.
struct Shortcut {
  std::size_t position;
  std::size_t end;
  std::size_t loop;
};

// It is the lookout of the real run.
class Scouts final : public native::Lookout {
 public:
  // The piece is a whole input, and has helpers. They start only once a loop has run for a while.
  Scouts(std::shared_ptr<const SharedPlan> plan, const Piece& piece);
  ~Scouts();
  Scouts(const Scouts&) = delete;
  Scouts& operator=(const Scouts&) = delete;

  std::size_t between_passes(std::size_t loop, std::size_t position, std::size_t depth_left) override;
  std::size_t bytes_skipped() const { return bytes_skipped_; }

 private:
  class Scout;
  struct Stretch {
    std::vector<Shortcut> shortcuts;  // in the order of their positions
    std::atomic<bool> is_done = false;
  };

  void scout() noexcept;

  const std::shared_ptr<const SharedPlan> plan_;
  const Piece& piece_;
  const std::size_t stretch_size_;
  std::vector<Stretch> stretches_;
  std::atomic<std::ptrdiff_t> untaken_;
  std::atomic<std::size_t> reached_ = 0;  // the stretch of the real run, which is beyond all once that has ended
  std::size_t bytes_skipped_ = 0;
  std::optional<std::shared_ptr<void>> threads_;
};

}  // namespace parse
