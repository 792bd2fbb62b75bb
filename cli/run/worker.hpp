// One thread's matcher, and the sink that takes its results: straight out if the job has the turn, else to buffers.
#pragma once

#include "cli/run/document_work.hpp"
#include "cli/run/job_queue.hpp"
#include "cli/run/query_sink.hpp"
#include "cli/run/results.hpp"

namespace parse::cli {

class Worker final : private QueryHost {
 public:
  // It takes over `print` and `warn` of the plan's runtime.
  Worker(Plan& plan, const Recipe& recipe, JobQueue& queue, Results& results, Console& console);

  // Faults of the input or the rules become the job's failure. Quit and OutputError are thrown.
  void work(Job& job);
  // The same for what is left of a deferred job, whose turn has come. Any worker may have begun it.
  void complete(Job& job);
  // Null unless lines are long.
  LongLineFinder* finder() { return finder_.get(); }

 private:
  template <typename Step>
  void attempt(Job& job, const Step& step);
  void name_input(const InputRun& input);
  void take_turn() override;
  void bind_writer();
  io::ResultWriter& writer() {
    if (writer_ == nullptr) bind_writer();
    return *writer_;
  }
  void pass_on_rows();
  void abandon_own_input();
  Piece piece();
  void match();
  void match_with_sums();
  void guess();
  void drop_guess();
  Outcome match_bytes(const Piece& piece);
  Outcome match_for_output(const Piece& piece);
  Outcome match_into(const Piece& piece, Sink& sink);
  std::size_t most_results() const;
  void match_block();
  void fail(const std::exception& error);
  void print(std::string_view text);
  void warn(std::string_view message) override;
  // Calls `match(sink)` with the sink that the rules' results go to.
  template <typename Match>
  auto through_query(const Match& match);
  const io::InputPiece& text() const override { return *text_; }
  void refuse_record(const std::string& message, std::size_t line) override;
  void begin_output() override { results_.begin_output_of_query(); }
  bool wants_more_records() const override { return results_.results_left() > 0; }

  void window(std::string_view text, std::size_t lead) override;
  void row(const Row& row) override;
  void tree(std::span<const TreeNode> nodes) override { writer().tree(nodes); }
  void rewritten(std::string_view original, std::string_view modified, std::span<const Edit> edits) override;
  void rewritten_block(const Value& block) override;
  void mismatch(const Mismatch& mismatch) override;
  std::string found_at(const Mismatch& mismatch, const Spot& spot) const;
  Spot spot_at(std::size_t offset);

  Plan& plan_;
  const Recipe& recipe_;
  JobQueue& queue_;
  Results& results_;
  Console& console_;
  Matcher matcher_;
  std::unique_ptr<LongLineFinder> finder_;
  std::optional<QuerySink> query_;
  std::optional<DocumentWork> documents_;

  Override<Runtime::Printer> print_;
  Override<Runtime::Printer> warn_;
  std::size_t named_input_ = 0;

  Job* job_ = nullptr;
  const Helpers* helpers_ = nullptr;
  bool is_matching_ = false;
  bool is_guessing_ = false;
  bool writes_own_input_ = false;         // `writer_` is the job's, and was given all of its input
  std::size_t most_held_ = 0;             // of rows, and of prints, before the job waits for its turn
  const io::InputPiece* text_ = nullptr;  // in which offsets count: the job's piece, or the window around it
  std::optional<io::InputPiece> window_;
  std::size_t lead_ = 0;
  io::ResultWriter* writer_ = nullptr;
  // The start of the line of the last report, so that many reports count each line once.
  std::size_t counted_bytes_ = 0;
  std::size_t counted_lines_ = 0;
};

}  // namespace parse::cli
