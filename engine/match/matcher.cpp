// The modes of a run: a whole input, lines, and scans.
#include "engine/match/matcher.hpp"

#include <cstring>

#include "engine/match/attempts.hpp"
#include "engine/match/record_stream.hpp"
#include "engine/scan/bytes.hpp"

namespace parse {

class Matcher::State {
 public:
  State(const Plan& plan, const BoundProgram& bound)
      : program_(*bound.program),
        settings_(bound->settings),
        attempts_(plan.runtime(), bound, plan.trace()),
        stops_at_first_(settings_.first_match_only && !bound->survey.runs_code),
        one_match_settles_line_(
            !bound->survey.runs_code && !bound->survey.edits && !settings_.words_outlive && !settings_.lists_matches &&
            (settings_.invert || settings_.product == Product::none || settings_.product == Product::match)) {}

  Outcome run(const Piece& piece, Sink& sink) {
    const Attempts::PieceScope scope = begin_piece(piece, sink);
    if (settings_.by_lines()) {
      run_lines(piece.bytes);
      attempts_.pass_last_line();
      return outcome_;
    }
    attempts_.set_subject(piece.bytes);
    try {
      run_subject(piece.last);
    } catch (...) {
      // What came before an error or `quit` is finished, wherever the input was cut into pieces.
      attempts_.state().collector.finish();
      if (settings_.mode == Mode::scan && settings_.product == Product::input) attempts_.deliver_finished_part();
      throw;
    }
    attempts_.pass_last_line();
    if (settings_.product == Product::input) attempts_.deliver_rewritten();
    return outcome_;
  }

  Outcome run(const Value& block, Sink& sink) {
    const Attempts::PieceScope scope = begin_piece(Piece(), sink);
    attempts_.set_block(block);
    run_subject(true);
    if (settings_.product == Product::input) sink.rewritten_block(block);
    return outcome_;
  }

  bool runs(const BoundProgram& bound) const { return bound.program.get() == &program_; }
  std::size_t attempt_offset() const { return attempts_.offset(); }

  std::optional<std::size_t> find_short_match(const Piece& piece) {
    constexpr std::size_t most_bytes = std::size_t{64} << 10U;
    if (settings_.mode != Mode::lines || !program_.steering || program_.steering->by_code) return std::nullopt;
    Sink nowhere;
    const Attempts::PieceScope scope = begin_piece(piece, nowhere);
    const std::string_view bytes = piece.bytes;
    constexpr int most_lines = 200;
    int tried = 0;
    for (std::size_t begin = next_candidate_line(bytes, 0); begin < bytes.size() && tried < most_lines; ++tried) {
      const std::size_t end = line_end(bytes, begin);
      attempts_.set_line(line_in(bytes, begin, end));
      if (end - begin < most_bytes && attempts_.stops_short()) return begin;
      begin = next_candidate_line(bytes, std::min(end + 1, bytes.size()));
    }
    return std::nullopt;
  }

 private:
  Attempts::PieceScope begin_piece(const Piece& piece, Sink& sink) {
    outcome_ = {};
    sink_ = &sink;
    crlf_ = piece.crlf;
    return {attempts_, piece, sink};
  }

  void run_subject(bool last) {
    if (settings_.mode == Mode::scan) {
      outcome_.matches = scan(last, stops_at_first_, true);
      return;
    }
    const bool matched = attempts_.match_subject();
    MatchState& state = attempts_.state();
    state.collector.finish();
    outcome_.collected = state.collector.collected();
    outcome_.matches = matched ? 1 : 0;
    if (!matched) return attempts_.deliver_mismatch();
    attempts_.deliver();
    if (settings_.product == Product::match) attempts_.deliver_text(0, state.input.position, 0);
  }

  // Gives the number of matches. The end of a piece is the start of the next, unless it is the last.
  [[gnu::noinline, gnu::flatten]] std::size_t scan(bool tries_end, bool stops_at_first, bool delivers) {
    MatchState& state = attempts_.state();
    const Subject& subject = state.input.subject;
    std::size_t matches = 0;
    std::size_t clear = no_match;
    for (std::size_t start = 0;;) {
      if (attempts_.may_prefilter())
        start = program_.prefilter.next_candidate(subject.readable_from(start), start, clear);
      if (start == no_match || (start == subject.limit() && !tries_end)) break;
      const std::size_t remaining = subject.limit() - start;
      const bool succeeded = attempts_.run(start);
      if (!succeeded && state.editor.attempt_edited()) state.editor.undo_attempt();
      const bool consumed = succeeded && subject.limit() - state.input.position < remaining;
      if (consumed || (succeeded && (state.editor.attempt_edited() || state.collector.kept_something()))) {
        ++matches;
        if (delivers) deliver_match(start);
        if (stops_at_first) break;
      }

      if (!consumed && remaining == 0) break;
      start = consumed ? state.input.position : after_one_element(remaining);
    }
    return matches;
  }

  // Edits have not changed how many bytes remain after the element at which an attempt began, unless they ran ahead.
  std::size_t after_one_element(std::size_t remaining) {
    const Subject& subject = attempts_.state().input.subject;
    const std::size_t start = subject.limit() - std::min(remaining, subject.limit());
    return start == subject.limit() ? start : subject.next(start);
  }

  void deliver_match(std::size_t start) {
    if (settings_.product != Product::match) return attempts_.deliver();
    const std::size_t end = attempts_.state().input.position;
    if (settings_.mode == Mode::scan) attempts_.deliver_text(start, end, attempts_.offset());
    if (settings_.lists_matches) matches_in_line_.push_back({start, end});
  }

  std::size_t line_end(std::string_view bytes, std::size_t from) const {
    const void* found = std::memchr(bytes.data() + from, settings_.separator, bytes.size() - from);
    return found != nullptr ? static_cast<std::size_t>(static_cast<const char*>(found) - bytes.data()) : bytes.size();
  }

  std::string_view line_in(std::string_view bytes, std::size_t begin, std::size_t end) const {
    const bool drops_return = crlf_ && end > begin && bytes[end - 1] == '\r' && end < bytes.size();
    return bytes.substr(begin, end - begin - (drops_return ? 1 : 0));
  }

  // The start of the first line from `from` that may match, or the size.
  std::size_t next_candidate_line(std::string_view bytes, std::size_t from) const {
    const std::size_t found = program_.prefilter.find_required(bytes, from);
    if (found == bytes.size() || found == from) return found;
    const void* before = memrchr(bytes.data() + from, settings_.separator, found - from);
    return before != nullptr ? static_cast<std::size_t>(static_cast<const char*>(before) - bytes.data()) + 1 : from;
  }

  [[gnu::flatten]] void run_lines(std::string_view bytes) {
    // Skipping pays only while it skips, so it is given up where most lines are candidates.
    constexpr int patience = 64;
    int credit = program_.prefilter.selects_lines() && !settings_.strict ? patience : 0;
    passed_through_ = 0;
    for (std::size_t begin = 0; begin < bytes.size() && !(stops_at_first_ && outcome_.matches > 0);) {
      if (credit > 0 && attempts_.may_prefilter()) {
        const std::size_t candidate = next_candidate_line(bytes, begin);
        credit = candidate == begin ? credit - 1 : patience;
        if (settings_.invert) select_all(bytes, begin, candidate);
        if ((begin = candidate) == bytes.size()) break;
      }
      const std::size_t end = line_end(bytes, begin);
      run_line(bytes, begin, end);
      begin = end + 1;
    }
    pass_through(bytes, bytes.size());
  }

  void run_line(std::string_view bytes, std::size_t begin, std::size_t end) {
    // What code prints comes between the lines.
    if (program_.survey.runs_code) pass_through(bytes, begin);
    attempts_.set_line(line_in(bytes, begin, end));
    matches_in_line_.clear();
    const bool matched = settings_.mode == Mode::lines ? attempts_.match_subject()
                                                       : scan(true, one_match_settles_line_, !settings_.invert) > 0;
    if (matched == settings_.invert) {
      if (!settings_.strict) return;
      ++outcome_.failures;
      if (!matched) attempts_.deliver_mismatch();
      return;
    }
    if (settings_.invert) return select(bytes, begin, end);
    ++outcome_.matches;
    const MatchState& state = attempts_.state();
    if (settings_.product == Product::match)
      return attempts_.deliver_text(0, state.input.subject.size(), begin, matches_in_line_);
    if (settings_.mode == Mode::lines) attempts_.deliver();
    if (settings_.product != Product::input || !state.input.edit_log.edited()) return;
    pass_through(bytes, begin);
    attempts_.deliver_rewritten();
    passed_through_ = end;
  }

  // A line that does not match, under `invert`.
  void select(std::string_view bytes, std::size_t begin, std::size_t end) {
    ++outcome_.matches;
    if (settings_.product == Product::none || settings_.product == Product::input) return;
    const Cell cell{
        settings_.input == InputKind::binary ? Cell::Kind::bytes : Cell::Kind::text, line_in(bytes, begin, end), {}};
    sink_->row({{&cell, 1}, true, begin});
  }

  void select_all(std::string_view bytes, std::size_t begin, std::size_t stop) {
    if (settings_.product == Product::none && begin < stop) {
      outcome_.matches += 1 + count_byte(bytes.substr(begin, stop - begin - 1), settings_.separator);
      return;
    }
    for (std::size_t end = 0; begin < stop; begin = end + 1) {
      end = line_end(bytes, begin);
      select(bytes, begin, end);
    }
  }

  void pass_through(std::string_view bytes, std::size_t end) {
    if (settings_.product != Product::input || end == passed_through_) return;
    const std::string_view unchanged = bytes.substr(passed_through_, end - passed_through_);
    passed_through_ = end;
    sink_->rewritten(unchanged, unchanged, {});
  }

  const Program& program_;
  const Settings settings_;
  Attempts attempts_;
  const bool stops_at_first_;
  const bool one_match_settles_line_;
  Sink* sink_ = nullptr;
  bool crlf_ = false;
  Outcome outcome_;
  std::size_t passed_through_ = 0;
  BudgetVector<Extent> matches_in_line_;
};

Matcher::Matcher(Plan& plan) : plan_(plan) {}
Matcher::~Matcher() = default;

Matcher::State& Matcher::state_for(const BoundProgram& program) {
  if (!state_ || !state_->runs(program)) state_ = std::make_unique<State>(plan_, program);
  return *state_;
}

RecordStream* Matcher::record_stream() {
  if (!records_ && plan_.records() != nullptr)
    records_ = std::make_unique<RecordStream>(plan_.runtime(), *plan_.records(), plan_.settings().reports);
  return records_.get();
}

Outcome Matcher::run(const Piece& piece, Sink& sink) {
  const bool is_part_of_records = piece.place != nullptr && !(piece.first && piece.last);
  const BoundProgram* plain = plan_.warm_up_program(piece.bytes.size());
  if (plain != nullptr && !is_part_of_records) return state_for(*plain).run(piece, sink);
  if (RecordStream* records = record_stream()) return records->run(piece, sink);
  return state_for(plan_.program()).run(piece, sink);
}

std::optional<RecordGuess> Matcher::guess(const Piece& piece, const Inheritance& inheritance, Sink& sink) {
  return record_stream()->guess(piece, inheritance, sink);
}

Outcome Matcher::run(const Value& block, Sink& sink) { return state_for(plan_.program()).run(block, sink); }
std::size_t Matcher::attempt_offset() const { return state_ ? state_->attempt_offset() : 0; }
std::optional<std::size_t> Matcher::find_short_match(const Piece& piece) {
  return state_for(plan_.program()).find_short_match(piece);
}

}  // namespace parse
