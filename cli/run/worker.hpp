// One thread's matcher, and the sink that takes its results: straight out if the job has the turn, else to buffers.
#pragma once

#include "cli/run/job_queue.hpp"
#include "cli/run/results.hpp"

namespace parse {

class Worker final : private Sink {
 public:
  Worker(const Plan& plan, const Recipe& recipe, JobQueue& queue, Results& results, Console& console);

  // Faults of the input or the rules become the job's failure. Quit and OutputError are thrown.
  void work(Job& job);

 private:
  void choose_destination();
  void take_turn();
  bool buffers_whole_input() const { return job_->buffered && recipe_.whole() && recipe_.writes_rows(); }
  void match();
  Outcome match_bytes(const Piece& piece);
  void match_block();
  void fail(const std::exception& error, bool while_matching);

  void row(const Row& row) override { writer_->row(row); }
  void tree(std::span<const TreeNode> nodes) override { writer_->tree(nodes); }
  void rewritten(std::string_view original, std::string_view modified, std::span<const Edit> edits) override;
  void rewritten_block(const Value& block) override;
  void mismatch(const Mismatch& mismatch) override;
  std::string found_at(const Mismatch& mismatch, const Spot& spot) const;
  Spot spot_at(std::size_t offset);

  const Plan& plan_;
  const Recipe& recipe_;
  JobQueue& queue_;
  Results& results_;
  Console& console_;
  Matcher matcher_;

  Job* job_ = nullptr;
  ResultWriter* writer_ = nullptr;
  // The start of the line of the last report, so that many reports count each line once.
  std::size_t counted_bytes_ = 0;
  std::size_t counted_lines_ = 0;
};

}  // namespace parse
