// The unit of work: one piece of one input, and what came of it.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>

#include "cli/report/report.hpp"
#include "engine/match/matcher.hpp"
#include "io/rewrite.hpp"
#include "io/writer.hpp"

namespace parse {

struct Job;

// What the jobs of one input share.
struct InputRun {
  std::size_t number = 0;  // among the files, from 1
  std::string path;
  std::string name;
  std::unique_ptr<InputFile> file;
  const Job* reader = nullptr;  // the job whose piece is being read
  // The input has failed or its answer is known, so its remaining pieces are of no interest.
  std::atomic<bool> ended = false;
  std::atomic<bool> warned_of_stray_bytes = false;
};

// Thrown to unwind a job whose results will not be used.
struct JobCancelled {};

// What is kept of a piece until its turn. The memory serves one job after another.
struct JobBuffers {
  std::unique_ptr<ResultWriter> writer;
  RecordedRewrite rewrite;
};

struct Job {
  std::shared_ptr<InputRun> input;
  std::optional<InputPiece> piece;
  std::size_t first_byte = 0;  // of the piece in its input

  bool has_turn = false;  // results go straight out
  bool buffered = false;  // `buffers` hold some
  JobBuffers buffers;

  Outcome outcome;
  std::string mismatch;  // rendered, as is the failure
  std::string failure;
  std::optional<std::size_t> stray_line;
  std::optional<std::size_t> short_line;
  bool done = false;
};

}  // namespace parse
