// Applies rules to input: as a whole, line by line, or at every position.
#pragma once

#include <optional>

#include "engine/interface/sink.hpp"
#include "engine/match/piece.hpp"
#include "engine/match/plan.hpp"
#include "engine/rules/survey.hpp"

namespace parse {

// Adds the dialect to a runtime: `parse`, `parse-trace`, `on-parse-event`, and keywords for custom syntax. `engine`
// is the one that the `parse` function prefers.
void install_dialect(Runtime& runtime, Engine engine = Engine::automatic);

class RecordStream;

// The working state of one thread. Errors of the rules are thrown; the matcher can be used again afterwards.
class Matcher {
 public:
  explicit Matcher(Plan& plan);
  ~Matcher();

  Outcome run(const Piece& piece, Sink& sink);
  // Block input, as a whole or in a scan.
  Outcome run(const Value& block, Sink& sink, std::size_t most_results = no_match);
  // Matches a piece of records ahead of its turn. If it gives nothing or throws, what the sink got is to be dropped.
  std::optional<RecordGuess> guess(const Piece& piece, const Inheritance& inheritance, Sink& sink);

  // Where in the piece the last attempt began, for a message about an error in it.
  std::size_t attempt_offset() const;
  // For a hint after a run over lines that matched none: one of the piece's first lines of which the rules match a
  // part. It runs no code, and words that are read later keep their values.
  std::optional<NearMiss> find_near_miss(const Piece& piece);

 private:
  class State;
  State& state_for(const BoundProgram& program);
  RecordStream* record_stream();

  Plan& plan_;
  std::unique_ptr<State> state_;
  std::unique_ptr<RecordStream> records_;
};

}  // namespace parse
