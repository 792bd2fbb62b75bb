// What the threads of a run share of its query: the names of the fields, and all that has been gathered so far.
#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "cli/report/console.hpp"
#include "cli/run/query_setup.hpp"
#include "engine/query/query.hpp"

namespace parse::cli {

// A thread's query, with the record that it reads.
struct BoundQuery {
  BoundQuery(Runtime& runtime, const query::Request& request, const query::Layout& layout,
             const std::function<bool(const Value&)>& is_set_by_rules)
      : record(runtime, layout), query(runtime, record, request, layout, is_set_by_rules) {}

  query::Record record;
  query::Query query;
};

class QueryRun {
 public:
  // Throws Error for any mistake in the query that shows before input is read.
  QueryRun(Runtime& runtime, const Options& options, const Recipe& recipe, const RuleScan& scan,
           const UserProgram& program);

  // These belong to the first thread.
  // Why threads cannot share the records, if they cannot. `later` is code that runs after the last.
  std::string obstacle_to_threads(const CodeScan& later);
  bool reads_words_of_rules() const { return !word_of_rules_.empty(); }
  void finish(io::ResultWriter* writer, Console& console);

  // Any thread may ask these.
  const query::Request& request() const { return request_; }
  const query::Layout& foreseen() const { return foreseen_; }
  // Null until the names are settled.
  const query::Layout* layout() const { return is_settled_ ? &settled_ : nullptr; }
  std::unique_ptr<BoundQuery> bind(Runtime& runtime, const query::Layout& layout) const;
  std::unique_ptr<query::Gathering> make_gathering() const;
  std::uint64_t next_piece_identity() { return ++pieces_ << 40U; }
  void note_findings(query::Scope& scope);
  // Whether an input with this header line may be printed as it was read under the first input's.
  bool is_like_first_header(std::string_view line) const;

  // These are for the job that has the turn.
  // `names` are those of the first header or record. Throws Error if the query does not fit them.
  void settle(Runtime& runtime, std::vector<std::string> names, std::optional<std::string_view> header_line);
  query::Gathering& gathering() { return *gathering_; }
  std::size_t records() const { return gathering_ ? gathering_->records() : 0; }
  void absorb(query::Gathering& later, io::ResultWriter* writer);
  // Writes the header, as soon as that is known and rows may follow it.
  void begin_output(io::ResultWriter* writer);
  // A grammar has refused the rest of this input.
  void note_cut_short(const std::string& input);
  // Part of an input is missing, so totals would be wrong.
  void give_up() { is_incomplete_ = true; }

 private:
  void examine(query::Query& query);
  void settle_without_input();
  void write_header(io::ResultWriter& writer);
  void adopt(Runtime& runtime, query::Query& settled);
  void note_doubts(Runtime& runtime, const query::Scope& scope);
  void warn(Console& console) const;

  Runtime& runtime_;
  const RuleScan& scan_;
  const query::Request request_;
  const query::Layout foreseen_;
  std::string word_of_rules_;

  query::Layout settled_;
  std::optional<std::string> header_line_;
  std::unique_ptr<query::Gathering> gathering_;
  std::atomic<bool> is_settled_ = false;
  std::vector<Report> doubts_;
  bool has_begun_output_ = false;
  bool is_incomplete_ = false;

  std::atomic<std::uint64_t> pieces_ = 0;
  std::mutex noting_;
  query::Oddities oddities_;
  std::map<std::string, bool> was_found_;  // for each named field that was read
};

}  // namespace parse::cli
