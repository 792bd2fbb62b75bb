// One attempt of a plan's rules, with what it hands to the sink. The modes of a run are loops over this.
#pragma once

#include <optional>

#include "engine/match/plan_parts.hpp"

namespace parse {

class Attempts {
 public:
  explicit Attempts(const Plan::Parts& plan);

  MatchState& state() { return runner_.state; }

  void begin_piece(const Piece& piece, Sink& sink);
  // Code that runs after the input sees the number of its last line.
  void pass_last_line();
  // Gives up every view of the piece.
  void end_piece();
  // `bytes` are a part of the piece: all of it, or a line.
  void set_subject(std::string_view bytes) {
    if (text_->references() > own_references) replace_text();
    subject_bytes_ = bytes;
    subject_offset_ = static_cast<std::size_t>(bytes.data() - piece_.bytes.data());
    plan_.by_lines() ? text_->borrow(bytes) : text_->borrow(bytes, piece_.owner);
    if (plan_.settings.part) limit_to_part(state());
    runner_.start_subject(bytes, piece_.bytes.size() - subject_offset_ - bytes.size(),
                          !plan_.by_lines() && !piece_.first);
  }
  void set_block(const Value& block);

  // Whether the rules succeed from `start`.
  bool run(std::size_t start) {
    state().begin_attempt(start);

    offset_ = subject_offset_ + state().original_offset(start);
    if (is_watched_) watch();
    return runner_.succeeds();
  }
  // Whether they succeed from the start of the subject and reach its end.
  bool match_subject();
  std::size_t offset() const { return offset_; }

  // The row or tree of the attempt that has just matched, if the product is one of those.
  void deliver();
  void deliver_text(std::size_t begin, std::size_t end, std::size_t offset, std::span<const Extent> matches = {});
  void deliver_rewritten();
  // The same for the input before the attempt that has just thrown.
  void deliver_finished_part();
  // For the subject on which the last attempt failed.
  void deliver_mismatch();
  // Whether the rules succeed short of the subject's end, going by a run without code.
  bool stops_short();

 private:
  static constexpr std::uint32_t own_references = 2;  // this and the subject

  void replace_text();
  void limit_to_part(MatchState& limited) const;
  void watch();
  void set_line_number(std::size_t offset);
  void deliver_fields();
  bool reaches_end(const MatchState& state) const;
  Mismatch diagnose_by_replay();

  const Plan::Parts& plan_;
  Runner runner_;
  Ref<Text> text_;
  Piece piece_;
  Sink* sink_ = nullptr;
  std::string_view subject_bytes_;
  std::size_t subject_offset_ = 0;

  std::size_t offset_ = 0;
  bool succeeded_ = false;

  bool is_watched_;
  Replay replay_;
  std::optional<Diagnosis> diagnosis_;  // for rules without a tree, which cannot be replayed
  std::size_t counted_offset_ = 0;
  std::size_t counted_lines_ = 0;
  std::vector<Cell> fields_;
};

}  // namespace parse
