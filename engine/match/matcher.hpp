// Applies rules to input: as a whole, line by line, or at every position.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"
#include "engine/match/settings.hpp"
#include "engine/match/sink.hpp"
#include "engine/rules/survey.hpp"

namespace parse {

// Adds the dialect to a runtime: `parse`, `parse-trace`, `on-parse-event`, and keywords for custom syntax. `engine`
// is the one that the `parse` function prefers.
void install_dialect(Runtime& runtime, Engine engine = Engine::automatic);

// Rules, analysed and compiled when that is first needed. Threads may share it.
class Plan {
 public:
  using TraceOutput = std::function<void(std::string_view)>;

  // `rules` is a block. Throws Error if the native matcher is demanded and cannot serve.
  Plan(Runtime& runtime, const Value& rules, const Settings& settings, TraceOutput trace = {});
  ~Plan();

  Engine engine() const;
  const std::string& reason() const;
  // What --explain prints.
  std::string explain() const;

  // Whether input may be cut into pieces after any separator. Otherwise each input is one piece.
  bool splits_at_lines() const;
  // Whether matchers may run on several threads at once. Such rules use nothing of the runtime.
  // Asking ends the warm-up, which needs the runtime.
  bool parallel() const;
  // Whether code reads `line-number`, so that `Piece::first_line` must be right.
  bool reads_line_number() const;

  struct Parts;
  const Parts& compiled_parts() const;
  // Parts that walk the rules as they are, if the input so far is so small that compiling would take longer.
  const Parts* warm_up_parts(std::size_t more_bytes) const;

 private:
  struct Stages;

  Parts& analysed_parts() const;

  std::unique_ptr<Stages> stages_;
};

struct Piece {
  std::string_view bytes;             // ends with a separator unless it is the last
  std::shared_ptr<const void> owner;  // if set, long copies may share the bytes
  std::size_t first_line = 1;
  bool first = true;  // of its input
  bool last = true;   // of its input. A last piece may be empty.
  bool crlf = false;  // a CR just before the separator is no part of its line
};

struct Outcome {
  std::size_t matches = 0;   // selected lines, matches of a scan, or 1 for a whole input that matched
  std::size_t failures = 0;  // lines that were not selected (counted only under `strict`)
  bool collected = false;    // whole input: a `collect` was reached, so there is a block, even if it has no rows
};

// The working state of one thread. Errors of the rules are thrown; the matcher can be used again afterwards.
class Matcher {
 public:
  explicit Matcher(const Plan& plan);
  ~Matcher();

  Outcome run(const Piece& piece, Sink& sink);
  // Block input, as a whole or in a scan.
  Outcome run(const Value& block, Sink& sink);

  // Where in the piece the last attempt began, for a message about an error in it.
  std::size_t attempt_offset() const;
  // For a hint after a run over lines that matched none: the offset of one of the piece's first lines on which the
  // rules succeed short of its end. It runs no code, and words keep their values.
  std::optional<std::size_t> find_short_match(const Piece& piece);

 private:
  class State;
  State& compiled_state();

  const Plan& plan_;
  std::unique_ptr<State> state_;
  bool warming_up_ = false;
};

}  // namespace parse
