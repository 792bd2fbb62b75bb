// Runs a prologue and then records over an input that comes in pieces.
//
// The rules see a window: the carry, which is the end of the window before, and then the piece. Where they meet its
// limit they pause, and the record that was under way is run again from its start in the next window. It then does
// just what it did before, so the rows and messages that it has sent already are counted and left out. Short
// records are noted only now and then, and several are run again as one.
//
// A thread that has a piece ahead of its turn guesses where a record begins. It matches from the start of a line
// without sending anything, since rules that began in the wrong place tend to fail or to fall into step, and goes on in
// earnest from the record that it has then reached. When the piece's turn comes, the true run goes up to that place. If
// a record begins exactly there, the guess was right. If not, its results are dropped and the run goes on.
#pragma once

#include "engine/match/attempts.hpp"
#include "engine/match/record_plan.hpp"

namespace parse {

class RecordStream final : private native::Window, private Sink {
 public:
  RecordStream(Runtime& runtime, const RecordPlan& plan, bool reports);

  Outcome run(const Piece& piece, Sink& sink);
  // Gives nothing, or throws, if the piece is better left to `run`. The sink may have had rows by then.
  std::optional<RecordGuess> guess(const Piece& piece, const Inheritance& inheritance, Sink& sink);

 private:
  enum class Ending : std::uint8_t { matched, failed, starved, stopped };

  // The body for some values of the fixed words.
  struct Body {
    Body(Runtime& runtime, BoundProgram compiled, std::vector<Value> values)
        : key(std::move(values)), program(std::move(compiled)), attempts(runtime, program) {}

    std::vector<Value> key;
    BoundProgram program;
    Attempts attempts;
  };
  // Counts what a record sends, to leave out what an earlier try of it sent.
  struct SendCount {
    std::size_t made = 0;
    bool is_new(std::size_t& sent) {
      if (++made <= sent) return false;
      sent = made;
      return true;
    }
  };

  bool open_window(const Piece& piece);
  Outcome match_window(const Piece& piece);
  Ending attempt(Attempts& attempts, std::span<const Value> carried, bool must_end);
  void choose_body();
  void inherit(const Inheritance& inheritance);
  void keep_carry();
  void rewind(std::span<const Value> carried);
  void report(const BoundProgram& program, std::span<const Value> carried);
  void save_words(std::span<const Value> words, std::vector<Value>& into);
  void restore_words(std::span<const Value> words, std::span<const Value> values);
  Runtime::Printer counting(Runtime::Printer& printer);

  bool reach_record(std::size_t position) override;
  void row(const Row& row) override {
    if (!is_muted_ && rows_.is_new(place_->rows_sent)) sink_->row(row);
  }
  void record(const MatchRecord& document) override { sink_->record(document); }
  bool wants_cell_after(std::span<const Cell> cells) override { return sink_->wants_cell_after(cells); }

  Runtime& runtime_;
  const RecordPlan& plan_;
  const Settings& settings_;
  const bool reports_;
  const std::vector<Value> carried_;
  Attempts prologue_;
  std::unique_ptr<Body> body_;
  Inheritance inherited_;  // whose words the runtime has

  // While a piece is matched
  Piece window_;
  std::size_t lead_ = 0;
  RecordPlace* place_ = nullptr;
  Sink* sink_ = nullptr;
  std::size_t stop_ = no_match;  // a run pauses at the first record from here
  std::size_t stride_ = 0;       // so many bytes of records may pass unnoted
  bool is_muted_ = false;
  bool has_collected_ = false;
  SendCount rows_;
  SendCount messages_;

  // The values of the carried words when the last two records began
  std::vector<Value> previous_words_;
  std::vector<Value> next_words_;
};

}  // namespace parse
