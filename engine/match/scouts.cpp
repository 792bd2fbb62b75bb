#include "engine/match/scouts.hpp"

#include "engine/match/attempts.hpp"
#include "engine/value/depth.hpp"

namespace parse {
namespace {

// A scout goes no deeper, so its notes hold wherever the real run has as much left.
constexpr std::size_t scouted_depth = 100;
// A stretch has about so many notes, and the threads look at each other as often.
constexpr std::size_t steps_in_stretch = 256;
// Effort is counted in bytes. Rules that get nowhere in a stretch may cost only so many readings of it.
constexpr std::size_t most_readings = 4;
constexpr std::size_t effort_of_try = 16;

std::size_t step_of(std::size_t stretch_size) { return stretch_size / steps_in_stretch + 1; }

}  // namespace

class Scouts::Scout final : private native::Lookout {
 public:
  explicit Scout(const Scouts& all)
      : all_(all),
        step_(step_of(all.stretch_size_)),
        plan_(runtime_, *all.plan_),
        attempts_(runtime_, plan_.program()),
        depth_(current_depth(), max_depth() - std::min(max_depth(), scouted_depth)),
        piece_{.bytes = all.piece_.bytes, .owner = nullptr},
        scope_(attempts_, piece_, nowhere_) {
    attempts_.set_subject(piece_.bytes);
  }

  std::vector<Shortcut> explore(std::size_t stretch) {
    stretch_ = stretch;
    end_ = std::min((stretch + 1) * all_.stretch_size_, piece_.bytes.size());
    effort_ = 0;
    const std::span<const ByteSet> first_bytes = plan_.program()->scouted_loops;
    std::vector<Shortcut> found;
    for (std::size_t position = stretch * all_.stretch_size_; position < end_ && goes_on();) {
      const auto byte = static_cast<unsigned char>(piece_.bytes[position]);
      std::size_t farthest = position + 1;
      for (std::size_t loop = 0; loop < first_bytes.size(); ++loop) {
        if (first_bytes[loop][byte]) farthest = std::max(farthest, follow(loop, position, found));
      }
      position = farthest;
    }
    std::ranges::stable_sort(found, {}, &Shortcut::position);
    return found;
  }

 private:
  bool goes_on() const { return effort_ < most_readings * all_.stretch_size_ && all_.reached_ <= stretch_; }

  // Gives where the loop ends, or leaves the stretch. It notes several places, since it may have begun out of step.
  std::size_t follow(std::size_t loop, std::size_t start, std::vector<Shortcut>& found) {
    chosen_loop = loop;
    const std::size_t first_note = found.size();
    std::size_t position = start;
    for (std::size_t next_note = start; position < end_ && goes_on();) {
      if (position >= next_note) {
        found.push_back({position, position, loop});
        next_note = position + (position == start ? 1 : step_);
      }
      if (!pass(position)) break;
    }
    if (position - start < step_ / 4) found.resize(first_note);
    for (Shortcut& note : std::span(found).subspan(first_note)) note.end = position;
    return position;
  }

  bool pass(std::size_t& position) {
    next_report = (counted_to_ = position) + step_;
    attempts_.use_lookout(this);
    effort_ += effort_of_try;
    try {
      if (!attempts_.run(position)) return false;
    } catch (const Error&) {
      effort_ += step_;  // the real run meets it again, if it is real
      return false;
    }
    position = attempts_.state().input.position;
    effort_ += position - std::min(position, counted_to_);
    return true;
  }

  // A pass that goes far beyond the stretch is given up, and the loops inside it are tried next.
  std::size_t between_passes(std::size_t /*loop*/, std::size_t position, std::size_t /*depth_left*/) override {
    effort_ += position - std::exchange(counted_to_, position);
    next_report = position + step_;
    return goes_on() && position < end_ + all_.stretch_size_ / 4 ? position : no_match;
  }

  const Scouts& all_;
  const std::size_t step_;
  Runtime runtime_;
  Plan plan_;
  Attempts attempts_;
  Sink nowhere_;
  const Override<std::size_t> depth_;
  const Piece piece_;
  const Attempts::PieceScope scope_;

  std::size_t stretch_ = 0;
  std::size_t end_ = 0;
  std::size_t effort_ = 0;
  std::size_t counted_to_ = 0;
};

Scouts::Scouts(std::shared_ptr<const SharedPlan> plan, const Piece& piece)
    : plan_(std::move(plan)),
      piece_(piece),
      stretch_size_(piece.helpers->stretch_size),
      stretches_(piece.bytes.size() / stretch_size_ + 1),
      untaken_(std::ssize(stretches_)) {
  next_report = step_of(stretch_size_);
}

Scouts::~Scouts() { reached_ = no_match; }

void Scouts::scout() noexcept {
  try {
    Scout scout(*this);
    for (std::ptrdiff_t next = 0; (next = --untaken_) > 0 && static_cast<std::size_t>(next) > reached_;) {
      Stretch& stretch = stretches_[static_cast<std::size_t>(next)];
      stretch.shortcuts = scout.explore(static_cast<std::size_t>(next));
      stretch.is_done = true;
    }
  } catch (...) {  // NOLINT(bugprone-empty-catch): the real run needs no scout
  }
}

std::size_t Scouts::between_passes(std::size_t loop, std::size_t position, std::size_t depth_left) {
  if (!threads_) threads_ = piece_.helpers->start([this] { scout(); });
  while (true) {
    const std::size_t number = position / stretch_size_;
    reached_ = std::max(reached_.load(), number);
    next_report = std::min(position + step_of(stretch_size_), (number + 1) * stretch_size_);
    if (!stretches_[number].is_done || depth_left < scouted_depth) return position;
    const std::vector<Shortcut>& known = stretches_[number].shortcuts;
    const auto first = std::ranges::lower_bound(known, position, {}, &Shortcut::position);
    const auto last = std::ranges::upper_bound(first, known.end(), position, {}, &Shortcut::position);
    const auto here =
        std::find_if(first, last, [&](const Shortcut& each) { return each.loop == loop && each.end > position; });
    if (here == last) {
      next_report = last != known.end() ? last->position : (number + 1) * stretch_size_;
      return position;
    }
    bytes_skipped_ += here->end - position;
    position = here->end;
  }
}

}  // namespace parse
