// Notes the farthest failure of a match, what was expected there, and the rules that were open.
#pragma once

#include <vector>

#include "engine/interface/sink.hpp"
#include "engine/interpreter/annotator.hpp"

namespace parse {

class Diagnosis {
 public:
  enum class Kind : std::uint8_t {
    terminal,
    more_of_run,  // one more element of a run that was already long enough, which is rarely what went wrong
    keyword,
    absence,    // of the rule after `not`
    later,      // the rule after `to` or `thru`
    earlier,    // the terminal after `behind`
    pattern,    // a string that describes it
    condition,  // of `if`
  };

  explicit Diagnosis(MatchState& state, Annotator* annotator = nullptr) : state_(state), annotator_(annotator) {}

  void enter_rule(const Value& name) { open_.push_back(name.symbol()); }
  void leave_rule();
  // Failures inside a negation, a search or a named look-ahead are not the fault of the input.
  void mute() { ++muted_; }
  void unmute() { --muted_; }
  bool muted() const { return muted_ > 0; }
  // After `commit` the next failure is the one to report, wherever it stands. Gives what `end_commit` needs.
  int commit() {
    any_ = false;
    return std::exchange(muted_, 0);
  }
  void end_commit(int muting) { muted_ += muting; }

  // `source` is the rule as it was written, or unset to note just the position.
  void expect(Kind kind, const Value& source);
  Mismatch conclude(bool stopped_short);

 private:
  struct Expectation {
    Kind kind;
    Value source;
  };

  std::strong_ordering compare_with_farthest() const;
  void move_farthest_here();
  std::string wording_of(const Expectation& expectation) const;
  std::string describe_rule(const Value& source) const;

  MatchState& state_;
  Annotator* annotator_;
  int muted_ = 0;
  bool any_ = false;
  std::vector<std::size_t> farthest_;  // the positions in nested blocks, the outermost first
  Value found_;
  std::vector<Expectation> expected_;

  // The rules at the farthest failure are the first `still_open_` of `open_`, and then `left_` backwards.
  std::vector<Symbol> open_;
  std::size_t still_open_ = 0;
  std::vector<Symbol> left_;
};

}  // namespace parse
