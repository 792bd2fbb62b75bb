// Makes records of whatever the rules give, finds the header, and passes the rest to one thread's query.
#pragma once

#include "cli/run/job.hpp"
#include "cli/run/query_run.hpp"
#include "engine/scan/line_counter.hpp"

namespace parse::cli {

// The worker, as a query needs it. Its `row` takes the query's rows.
class QueryHost : public Sink {
 public:
  virtual void take_turn() = 0;
  // In which offsets count.
  virtual const io::InputPiece& text() const = 0;
  virtual void warn(std::string_view message) = 0;
  // An error after which the run goes on.
  virtual void refuse_record(const std::string& message, std::size_t line) = 0;
  virtual void begin_output() = 0;
  virtual bool wants_more_records() const = 0;
};

class QuerySink final : public Sink {
 public:
  QuerySink(Runtime& runtime, QueryRun& run, const Recipe& recipe, QueryHost& host)
      : runtime_(runtime), run_(run), recipe_(recipe), host_(host) {}

  void begin_piece(Job& job);
  void end_piece();
  // Of the record in which an error arose.
  std::optional<std::size_t> failed_offset() const { return current_offset_; }

  // Where the query only chooses the matches that are edited.
  bool accepts(const MatchRecord& match);

  void record(const MatchRecord& match) override;
  void row(const Row& row) override;
  bool wants_cell_after(std::span<const Cell> cells) override {
    return !is_prepared_ || bound_->query.reads_cell_after(cells) || (header_ && cells.empty());
  }
  void window(std::string_view text, std::size_t lead) override;
  void mismatch(const Mismatch& mismatch) override { host_.mismatch(mismatch); }

 private:
  void take(const MatchRecord& match);
  void take_first_line();
  void pass_on(const MatchRecord& match);
  void end_named_row();
  bool prepare(const MatchRecord& match);
  void read_header(query::Record& record);
  void check_later_header();
  bool fits_header(query::Record& record);
  std::size_t line_at(std::size_t offset);

  Runtime& runtime_;
  QueryRun& run_;
  const Recipe& recipe_;
  QueryHost& host_;
  std::unique_ptr<BoundQuery> bound_;
  // The totals of a piece that has the turn. Many groups are found more quickly together than one by one.
  std::unique_ptr<query::Gathering> batch_;

  Job* job_ = nullptr;
  std::string_view text_;
  std::uint64_t piece_identity_ = 0;
  std::optional<LineCounter> lines_;
  bool is_prepared_ = false;  // for this piece
  std::shared_ptr<const io::Header> header_;
  std::uint64_t refused_line_ = 0;
  bool has_passed_ = false;
  std::size_t header_offset_ = no_match;
  std::size_t last_line_ = no_match;
  std::optional<std::size_t> current_offset_;
  // Values that a whole input keeps one by one, each after its name.
  BudgetVector<Cell> named_row_;
  std::size_t named_row_offset_ = 0;
};

}  // namespace parse::cli
