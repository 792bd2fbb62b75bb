// The ordered end of a run: it takes each job in its turn, and writes results, files and reports.
#pragma once

#include <mutex>

#include "cli/report/console.hpp"
#include "cli/report/status.hpp"
#include "cli/run/job.hpp"
#include "cli/run/query_run.hpp"
#include "cli/run/recipe.hpp"

namespace parse::cli {

class Results {
 public:
  // `query` is null unless there is one.
  Results(const Options& options, const Recipe& recipe, QueryRun* query, Console& console, Tally& tally);

  // Lets a job that has the turn write directly, after what it has buffered.
  void admit(Job& job);
  void take_buffers(Job& job);
  // Both serve the admitted job.
  io::ResultWriter& writer() { return *writer_; }
  io::Rewrite& rewrite() { return *rewrite_; }

  // Of the admitted job's input, under -m.
  std::size_t results_left() const { return recipe_.max_count ? *recipe_.max_count - results() : no_match; }

  void begin_output_of_query() { query_->begin_output(writer_.get()); }
  void note_error() { tally_.some_error = true; }

  void commit(Job& job);
  // Closes the output, also of a run that was cut short.
  void finish();
  const std::string& last_input_name() const { return last_input_name_; }

  // Any thread may ask these.
  // Null if the job's rows depend on some that have not been written yet.
  io::ResultWriter* buffer_writer(Job& job) const;
  Inheritance inheritance_of(const InputRun& input) const;
  // Whether to look for one in a piece in which nothing matched. Only the first few that ask are to.
  bool wants_near_miss() { return near_miss_searches_ > 0 && near_miss_searches_-- > 0; }
  QueryRun* query() const { return query_; }
  const Options& options() const { return options_; }
  // An input's name as results show it.
  std::string label_of(const std::string& name) const;

  SharedSums sums;

 private:
  void begin_input(const std::shared_ptr<InputRun>& input);
  std::string name_in_diff(const InputRun& input) const;
  std::unique_ptr<io::Rewrite> make_rewrite(InputRun& input);
  // Of the current input.
  std::size_t results() const {
    return recipe_.gives_rows_of_query() ? query_->records() - records_before_ : outcome_.matches;
  }
  void add_outcome(const Job& job);
  void warn(const Job& job);
  void publish();
  bool is_answered(const Job& job) const;
  bool has_every_edit_found();
  void end_input(const Job& job);
  void write_summary(std::string_view separator, const Value& summary);
  void write_name();
  void fail_input(Job& job);
  void leave_input();

  const Options& options_;
  const Recipe& recipe_;
  QueryRun* const query_;
  Console& console_;
  Tally& tally_;
  io::Output nowhere_{[](std::string_view /*bytes*/) {}};
  std::unique_ptr<io::ResultWriter> writer_;
  std::unique_ptr<io::ResultWriter> summary_writer_;
  const bool to_terminal_;
  io::PrintedInputs printed_inputs_;
  bool hides_carriage_returns_ = false;
  bool warned_of_replaced_bytes_ = false;
  std::optional<Report> near_miss_;
  std::atomic<int> near_miss_searches_;
  std::optional<ContextWriter> context_;
  std::size_t changed_files_ = 0;
  std::string last_input_name_;

  // Of the input whose results are being written.
  std::shared_ptr<InputRun> input_;
  std::optional<io::Output::Guard> guard_;
  std::unique_ptr<io::Rewrite> rewrite_;
  bool writer_has_input_ = false;
  Outcome outcome_;
  std::vector<bool> found_by_edit_;
  std::size_t records_before_ = 0;  // that have passed the query

  // What jobs that are ahead of their turn may go by.
  struct Published {
    std::size_t input = 0;  // its number
    std::shared_ptr<const io::ResultWriter::Precedent> precedent;
    Inheritance inheritance;
  };
  Published published() const;
  mutable std::mutex publishing_;
  Published published_;
};

}  // namespace parse::cli
