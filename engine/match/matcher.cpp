// The modes of a run: a whole input, lines, and scans.
#include "engine/match/matcher.hpp"

#include "engine/match/attempts.hpp"
#include "engine/match/line_finder.hpp"
#include "engine/match/record_stream.hpp"
#include "engine/match/scouts.hpp"
#include "engine/scan/byte_places.hpp"
#include "engine/scan/bytes.hpp"

namespace parse {

class Matcher::State final : private native::Window {
 public:
  State(const Plan& plan, const BoundProgram& bound)
      : program_(*bound.program),
        settings_(bound->settings),
        attempts_(plan.runtime(), bound, plan.trace()),
        line_finder_(program_.prefilter, settings_),
        is_traced_(plan.trace() != nullptr),
        stops_at_first_(settings_.first_match_only && !bound->survey.runs_code),
        scans_plainly_(attempts_.is_in_place() && settings_.nth == 0 && !settings_.ends_words &&
                       !settings_.counts_empty && !settings_.asks_to_accept &&
                       !program_.prefilter.pattern_for_matches() && !program_.prefilter.is_anchored()),
        matches_lines_plainly_(attempts_.is_in_place() && settings_.mode == Mode::lines && !settings_.invert &&
                               !settings_.strict && !settings_.ends_words && !settings_.asks_to_accept &&
                               !settings_.counts_matches && settings_.product != Product::input),
        one_match_settles_line_(
            !bound->survey.runs_code && !bound->survey.edits && !settings_.words_outlive && !settings_.lists_matches &&
            !settings_.counts_matches && !settings_.asks_to_accept &&
            (settings_.invert || settings_.product == Product::none || settings_.product == Product::match)) {
    const SharedPattern& only = program_.prefilter.only_pattern();
    if (only && one_match_settles_line_ && settings_.counts_empty && settings_.nth == 0 && !settings_.ends_words &&
        !settings_.part)
      only_searcher_ = searcher_for(only);
    if (settings_.streams_lists && program_.native) attempts_.use_window(*this);
  }

  Outcome run(const Piece& piece, Sink& sink, native::Lookout* lookout = nullptr) {
    if (!program_.scouted_loops.empty()) attempts_.use_lookout(lookout);
    const Attempts::PieceScope scope = begin_piece(piece, sink);
    if (settings_.by_lines()) {
      piece.long_lines ? run_long_lines(piece.bytes, *piece.long_lines) : run_lines(piece.bytes);
      line_finder_.learn(piece.bytes.size(), failed_lines_);
      outcome_.tried_some = failed_lines_ > 0;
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

  Outcome run(const Value& block, Sink& sink, std::size_t most_results) {
    const Attempts::PieceScope scope = begin_piece({.bytes = {}, .owner = {}, .most_results = most_results}, sink);
    attempts_.set_block(block);
    run_subject(true);
    if (settings_.product == Product::input) sink.rewritten_block(block);
    return outcome_;
  }

  bool runs(const BoundProgram& bound) const { return bound.program.get() == &program_; }
  std::size_t attempt_offset() const { return attempts_.offset(); }

  std::optional<NearMiss> find_near_miss(const Piece& piece) {
    constexpr std::size_t most_bytes = std::size_t{64} << 10U;
    constexpr int most_lines = 200;
    if (settings_.mode != Mode::lines || !program_.steering || program_.steering->by_code) return std::nullopt;
    Sink nowhere;
    const Attempts::PieceScope scope = begin_piece(piece, nowhere);
    const std::string_view bytes = piece.bytes;
    std::optional<NearMiss> inner;
    int tried = 0;
    for (std::size_t from = 0; from < bytes.size() && tried < most_lines; ++tried) {
      const auto [begin, end] = line_finder_.next_line(bytes, from);
      if (begin == bytes.size()) break;
      attempts_.set_line(line_in(bytes, begin, end));
      if (end - begin < most_bytes && attempts_.stops_short()) return NearMiss{begin, true};
      if (end - begin < most_bytes && !inner && matches_further_on(line_in(bytes, begin, end))) inner = {begin, false};
      from = end + 1;
    }
    return inner;
  }

 private:
  bool reach_record(std::size_t /*position*/) override { return true; }

  Attempts::PieceScope begin_piece(const Piece& piece, Sink& sink) {
    has_more = settings_.streams_lists && !piece.last;
    pause = Pause::none;
    outcome_ = {};
    sink_ = &sink;
    crlf_ = piece.crlf;
    most_results_ = stops_at_first_ ? std::min<std::size_t>(piece.most_results, 1) : piece.most_results;
    failed_lines_ = 0;
    if (settings_.by_lines()) line_finder_.begin_piece(piece);
    program_.prefilter.begin_piece(search_, piece.bytes);
    return {attempts_, piece, sink};
  }

  bool matches_further_on(std::string_view line) {
    constexpr std::size_t longest = 2048;  // each try starts afresh
    if (program_.survey.runs_code || settings_.words_outlive || settings_.part || is_traced_ || line.size() > longest)
      return false;
    const Input& input = attempts_.state().input;
    try {
      for (std::size_t start = 0; start < line.size(); start += decode(line.substr(start)).size) {
        attempts_.set_line(line);
        if (attempts_.run(start) && input.subject.limit() - input.position < line.size() - start) return true;
      }
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the run itself never came to that rule
    }
    return false;
  }

  void run_subject(bool last) {
    if (settings_.mode == Mode::scan) {
      outcome_.matches = scan(last, most_results_, true);
      return;
    }
    const bool matched = attempts_.match_subject();
    outcome_.starved = has_more && (matched || pause == Pause::starved);
    if (outcome_.starved) return;
    MatchState& state = attempts_.state();
    state.collector.finish();
    outcome_.collected = state.collector.collected();
    outcome_.matches = matched ? 1 : 0;
    if (!matched) return attempts_.deliver_mismatch();
    attempts_.deliver();
    if (settings_.product == Product::match) attempts_.deliver_text(0, state.input.position, 0);
  }

  // Gives the number of matches. The end of a piece is the start of the next, unless it is the last.
  std::size_t scan(bool tries_end, std::size_t most, bool delivers) {
    return scans_plainly_ ? scan_for<true>(tries_end, most, delivers) : scan_for<false>(tries_end, most, delivers);
  }

  template <bool Plainly>
  [[gnu::noinline, gnu::flatten]] std::size_t scan_for(bool tries_end, std::size_t most, bool delivers) {
    MatchState& state = attempts_.state();
    const Subject& subject = state.input.subject;
    const std::string_view unchanging = state.input.original();
    const auto limit = [&] { return Plainly ? unchanging.size() : subject.limit(); };
    std::size_t matches = 0;
    search_.clear = no_match;
    std::size_t after_last_match = no_match;  // as a distance from the limit
    if (!Plainly) place_in_line_ = {};
    for (std::size_t start = 0; matches < most;) {
      if (Plainly || attempts_.may_prefilter()) {
        start = program_.prefilter.next_candidate(search_, Plainly ? unchanging : subject.readable_from(start), start);
        if (!Plainly && start != no_match) start = next_by_pattern(start);
      }
      if (start == no_match || (start == limit() && !tries_end)) break;
      const std::size_t remaining = limit() - start;
      const bool succeeded = Plainly ? attempts_.run_in_place(start) : attempts_.run(start) && attempts_.may_end_here();
      const std::size_t left = limit() - state.input.position;
      const bool consumed = succeeded && left < remaining;
      bool counts =
          consumed || (succeeded && (!Plainly && settings_.counts_empty
                                         ? remaining != after_last_match
                                         : state.editor.attempt_edited() || state.collector.kept_something()));
      if (!Plainly && consumed) after_last_match = left;
      if (!Plainly && counts) counts = attempts_.is_accepted();
      if (!Plainly && counts && settings_.nth > 0) counts = is_nth();
      if (counts) {
        ++matches;
        if (delivers) deliver_match(start);
        if (!Plainly && state.editor.drops_record()) break;
      } else if (state.editor.attempt_edited()) {
        state.editor.undo_attempt();
      }

      if (!consumed && remaining == 0) break;
      start = consumed ? limit() - std::min(left, limit()) : after_one_element(remaining);
    }
    return matches;
  }

  std::size_t next_by_pattern(std::size_t start) {
    if (program_.prefilter.is_anchored()) return start == 0 ? start : no_match;
    const SharedPattern& pattern = program_.prefilter.pattern_for_matches();
    return pattern ? attempts_.state().patterns.next_start(pattern, start) : start;
  }

  bool is_nth() {
    const std::size_t line = settings_.mode == Mode::scan ? attempts_.state().lines.line_at(attempts_.offset()) : 0;
    if (std::exchange(place_in_line_.line, line) != line) place_in_line_.matches = 0;
    return ++place_in_line_.matches == settings_.nth;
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
    if (settings_.mode == Mode::scan || settings_.counts_matches)
      attempts_.deliver_text(start, end, attempts_.offset());
    if (settings_.lists_matches) matches_in_line_.push_back({start, end});
  }

  std::string_view line_in(std::string_view bytes, std::size_t begin, std::size_t end) const {
    const bool drops_return = crlf_ && end > begin && bytes[end - 1] == '\r' && end < bytes.size();
    return {bytes.data() + begin, end - begin - (drops_return ? 1 : 0)};
  }

  void run_lines(std::string_view bytes) {
    passed_through_ = 0;
    if (matches_lines_plainly_) {
      for_each_line(bytes, [&](Extent line) { run_plain_line(bytes, line); });
    } else {
      for_each_line(bytes, [&](Extent line) { run_line(bytes, line, line.end + 1); });
    }
    pass_through(bytes, bytes.size());
  }

  // Lines that cannot match may be skipped.
  template <typename Run>
  [[gnu::noinline, gnu::flatten]] void for_each_line(std::string_view bytes, const Run& run) {
    const auto goes_on_at = [&](std::size_t begin) { return begin < bytes.size() && outcome_.matches < most_results_; };
    // Skipping pays only while it skips, so it is given up where most lines are candidates.
    constexpr int patience = 64;
    std::size_t begin = 0;
    for (int credit = line_finder_.can_skip() && !settings_.strict ? patience : 0;
         credit > 0 && goes_on_at(begin) && attempts_.may_prefilter();) {
      const Extent candidate = line_finder_.next_line(bytes, begin);
      credit = candidate.begin == begin ? credit - 1 : patience;
      if (settings_.invert) select_all(bytes, begin, candidate.begin);
      if (!goes_on_at(candidate.begin)) return;
      run(candidate);
      begin = candidate.end + 1;
    }
    for (BytePlaces ends(bytes, settings_.separator, begin); goes_on_at(begin);) {
      const std::size_t end = ends.next();
      run({std::exchange(begin, end + 1), end});
    }
  }

  // What is left of `run_line` in the commonest case.
  void run_plain_line(std::string_view bytes, Extent extent) {
    const std::string_view line = line_in(bytes, extent.begin, extent.end);
    attempts_.set_line_in_place(line);
    if (!attempts_.match_line_in_place()) {
      ++failed_lines_;
      return;
    }
    ++outcome_.matches;
    settings_.product == Product::match ? attempts_.deliver_text(0, line.size(), extent.begin) : attempts_.deliver();
  }

  void run_long_lines(std::string_view bytes, std::span<const Extent> lines) {
    const bool skips = line_finder_.can_skip() && !settings_.strict;
    passed_through_ = 0;
    std::size_t candidate = 0;
    for (auto line = lines.begin(); line != lines.end() && outcome_.matches < most_results_; ++line) {
      if (skips && candidate <= line->begin) candidate = line_finder_.find(bytes, line->begin);
      if (candidate <= line->end || !attempts_.may_prefilter()) {
        run_line(bytes, *line, line + 1 != lines.end() ? line[1].begin : bytes.size());
      } else if (settings_.invert) {
        select(bytes, line->begin, line->end);
      }
    }
    pass_through(bytes, bytes.size());
  }

  std::size_t count_in_line(std::string_view line) {
    if (settings_.mode == Mode::lines) return attempts_.match_subject() && attempts_.is_accepted() ? 1 : 0;
    if (only_searcher_ && attempts_.may_prefilter()) return only_searcher_->occurs_in(line) ? 1 : 0;
    const std::size_t most = settings_.counts_matches ? most_results_ - outcome_.matches : no_match;
    return scan(true, one_match_settles_line_ || settings_.nth > 0 ? 1 : most, !settings_.invert);
  }

  // `next` is where the following line begins.
  void run_line(std::string_view bytes, Extent extent, std::size_t next) {
    const auto [begin, end] = extent;
    // What code prints comes between the lines.
    if (program_.survey.runs_code) pass_through(bytes, begin);
    const std::string_view line = line_in(bytes, begin, end);
    attempts_.set_line(line);
    matches_in_line_.clear();
    const std::size_t matches = count_in_line(line);
    if (matches == 0) ++failed_lines_;
    if ((matches > 0) == settings_.invert) {
      if (!settings_.strict) return;
      ++outcome_.failures;
      if (matches == 0) attempts_.deliver_mismatch();
      return;
    }
    if (settings_.invert) return select(bytes, begin, end);
    outcome_.matches += settings_.counts_matches ? matches : 1;
    const MatchState& state = attempts_.state();
    if (settings_.product == Product::match) {
      if (!settings_.counts_matches) attempts_.deliver_text(0, state.input.subject.size(), begin, matches_in_line_);
      return;
    }
    if (settings_.mode == Mode::lines) attempts_.deliver();
    if (settings_.product != Product::input) return;
    if (state.editor.drops_record()) return leave_out(bytes, begin, std::min(next, bytes.size()));
    if (!state.editor.has_edited()) return;
    pass_through(bytes, begin);
    attempts_.deliver_rewritten();
    passed_through_ = end;
  }

  void leave_out(std::string_view bytes, std::size_t begin, std::size_t end) {
    pass_through(bytes, begin);
    const Edit all{0, end - begin, 0};
    sink_->rewritten(bytes.substr(begin, end - begin), "", {&all, 1});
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
      const std::size_t lines = 1 + count_byte(bytes.substr(begin, stop - begin - 1), settings_.separator);
      outcome_.matches = std::min(outcome_.matches + lines, most_results_);
      return;
    }
    for (std::size_t end = 0; begin < stop && outcome_.matches < most_results_; begin = end + 1) {
      end = line_finder_.line_end(bytes, begin);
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
  LineFinder line_finder_;
  Prefilter::Search search_;
  const bool is_traced_;
  const bool stops_at_first_;
  const bool scans_plainly_;
  const bool matches_lines_plainly_;
  const bool one_match_settles_line_;
  std::shared_ptr<Searcher> only_searcher_;
  std::size_t failed_lines_ = 0;
  std::size_t most_results_ = no_match;
  struct {
    std::size_t line = 0;
    std::size_t matches = 0;
  } place_in_line_;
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
  const bool is_part_of_whole =
      (piece.place != nullptr || plan_.settings().streams_lists) && !(piece.first && piece.last);
  const BoundProgram* plain = plan_.warm_up_program(piece.bytes.size());
  if (plain != nullptr && !is_part_of_whole) return state_for(*plain).run(piece, sink);
  if (RecordStream* records = record_stream()) return records->run(piece, sink);
  State& state = state_for(plan_.program());
  const bool has_stretches = piece.helpers != nullptr && piece.bytes.size() > piece.helpers->stretch_size;
  if (!has_stretches || !plan_.can_be_scouted()) return state.run(piece, sink);
  Scouts scouts(plan_.share_with_scouts(), piece);
  Outcome outcome = state.run(piece, sink, &scouts);
  outcome.scouted = scouts.bytes_skipped();
  return outcome;
}

std::optional<RecordGuess> Matcher::guess(const Piece& piece, const Inheritance& inheritance, Sink& sink) {
  return record_stream()->guess(piece, inheritance, sink);
}

Outcome Matcher::run(const Value& block, Sink& sink, std::size_t most_results) {
  return state_for(plan_.program()).run(block, sink, most_results);
}

std::size_t Matcher::attempt_offset() const { return state_ ? state_->attempt_offset() : 0; }
std::optional<NearMiss> Matcher::find_near_miss(const Piece& piece) {
  return state_for(plan_.program()).find_near_miss(piece);
}

}  // namespace parse
