// The unit of work: one piece of one input, and what came of it.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "cli/report/report.hpp"
#include "cli/run/context.hpp"
#include "cli/run/long_lines.hpp"
#include "cli/run/shared_sums.hpp"
#include "engine/match/matcher.hpp"
#include "engine/query/gathering.hpp"
#include "io/formats/header.hpp"
#include "io/formats/writer.hpp"
#include "io/rewriting/rewrite.hpp"

namespace parse::cli {

struct Job;

// What the jobs of one input share.
struct InputRun {
  std::size_t number = 0;  // among the files, from 1
  std::string path;
  std::string name;
  bool is_operand = true;
  io::OpenFolder folder;  // until it is opened
  std::string fault;      // of a folder that the walk could not read
  std::unique_ptr<io::InputFile> file;
  const Job* reader = nullptr;  // the job whose piece is being read
  // The input has failed or its answer is known, so its remaining pieces are of no interest.
  std::atomic<bool> ended = false;
  std::atomic<bool> warned_of_stray_bytes = false;

  RecordPlace records;  // only for the first job, and then for the one that has the turn

  // For a query, once a job has read it.
  std::shared_ptr<const io::Header> header() const {
    const std::scoped_lock lock(header_mutex_);
    return header_;
  }
  void set_header(std::shared_ptr<const io::Header> header) {
    const std::scoped_lock lock(header_mutex_);
    header_ = std::move(header);
  }

 private:
  mutable std::mutex header_mutex_;
  std::shared_ptr<const io::Header> header_;
};

// Thrown to unwind a job whose results will not be used.
struct JobCancelled {};

// What code printed, with its places among the rows.
struct HeldPrints {
  struct Mark {
    std::size_t rows_end;  // as ResultWriter::written gave it
    std::size_t text_end;
  };

  void add(std::string_view printed, std::size_t rows_end) {
    text.append(printed);
    if (marks.empty() || marks.back().rows_end != rows_end) marks.push_back({rows_end, 0});
    marks.back().text_end = text.size();
  }
  void clear() {
    text.clear();
    marks.clear();
  }

  io::ByteBuffer text;
  BudgetVector<Mark> marks;
};

// What is kept of a piece until its turn. The memory serves one job after another.
struct JobBuffers {
  std::unique_ptr<io::ResultWriter> writer;
  io::RecordedRewrite rewrite;
  Selection selection;
  HeldPrints prints;
  std::unique_ptr<query::Gathering> gathering;
};

struct Job {
  std::optional<std::span<const Extent>> lines() const {
    return finder != nullptr ? std::optional(std::span<const Extent>(long_lines)) : std::nullopt;
  }

  std::shared_ptr<InputRun> input;
  std::optional<io::InputPiece> piece;
  std::size_t first_byte = 0;        // of the piece in its input
  bool is_taken = true;              // by a thread
  LongLineFinder* finder = nullptr;  // that thread's, if lines are long
  BudgetVector<Extent> long_lines;

  bool has_turn = false;  // results go straight out
  bool buffered = false;  // `buffers` hold some
  JobBuffers buffers;
  // A piece whose results depend on those before it, and that came ahead of its turn, is finished when that comes. The
  // buffers are those of a guess: at where a record begins, that -m leaves room for all of its results, or that its
  // sums can be added.
  bool is_deferred = false;
  bool has_guessed_outcome = false;
  std::optional<RecordGuess> guess;
  SharedSums::Part sums;

  Outcome outcome;
  std::vector<bool> found_by_edit;  // for each --set, --put and --delete
  std::string mismatch;             // rendered, as is the failure
  std::string failure;
  std::optional<std::size_t> stray_line;
  SourceLocation fault_in_rules;
  std::optional<Report> near_miss;
  bool done = false;
  bool is_light = false;  // done, and holding little memory
};

}  // namespace parse::cli
