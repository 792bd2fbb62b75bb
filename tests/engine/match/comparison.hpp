// Runs a generated case on the reference and as compiled code, and compares all that can be observed: the result, the
// kept values, the edited input, the tree, the report, the words set and the order of side effects. The reference gets
// the input whole and without any prefilter; the compiled code gets it in pieces where its plan allows that, and
// deals those among copies of the runtime where it allows threads.
#pragma once

#include <deque>
#include <optional>
#include <string>

#include "engine/match/matcher.hpp"
#include "engine/state/node_log.hpp"
#include "tests/engine/match/generator.hpp"
#include "tests/engine/values.hpp"

namespace parse::testing {

class Transcript final : public Sink {
 public:
  void row(const Row& row) override {
    events += "row at " + std::to_string(has_offsets ? piece_offset + row.offset : 0) + (row.bare ? " bare:" : ":");
    add_cells(row.cells);
  }

  void record(const MatchRecord& record) override {
    events += "record " + std::to_string(piece_offset + record.extent.begin) + " to " +
              std::to_string(piece_offset + record.extent.end);
    for (const auto cells : {record.cells, record.fields, record.groups}) add_cells(cells);
    for (const TreeNode& node : record.nodes) {
      events += "part " + std::to_string(static_cast<int>(kind_of(node))) + " " + std::to_string(node.level) + " " +
                std::to_string(piece_offset + record.subject.begin + node.start) + " " +
                std::to_string(node.end - node.start) + "\n";
    }
  }

  void add_cells(std::span<const Cell> cells) {
    for (const Cell& cell : cells) events += " " + molded_flat(value_of(cell));
    events += "\n";
  }

  void rewritten(std::string_view original, std::string_view modified, std::span<const Edit> edits) override {
    output += modified;
    std::string rebuilt;
    std::size_t done = 0;
    for (const Edit& edit : edits) {
      rebuilt += original.substr(done, edit.begin - done);
      rebuilt += modified.substr(std::min(rebuilt.size(), modified.size()), edit.size);
      done = edit.end;
    }
    edits_explain_output = edits_explain_output && rebuilt.append(original.substr(done)) == modified;
  }

  void tree(std::span<const TreeNode> nodes) override {
    for (const TreeNode& node : nodes) {
      events += std::string(Symbol::from_spelling(node.label).name()) + " " + std::to_string(node.level) + " " +
                std::to_string(piece_offset + node.start) + " " + std::to_string(piece_offset + node.end) + "\n";
    }
  }

  void window(std::string_view /*text*/, std::size_t lead) override { piece_offset -= lead; }

  void mismatch(const Mismatch& mismatch) override {
    if (is_brief) events += "mismatch\n";
    std::string& into = is_brief ? report : events;
    into += "mismatch at " + std::to_string(piece_offset + mismatch.offset) + (mismatch.stopped_short ? " short" : "");
    for (const std::string& expected : mismatch.expected) into += ", " + expected;
    for (const std::string& rule : mismatch.rules) into += " in " + rule;
    into += "\n";
  }

  std::size_t piece_offset = 0;
  bool has_offsets = true;
  bool is_brief = false;  // the details of a mismatch go to `report`
  std::string report;
  std::string events;
  std::string output;
  bool edits_explain_output = true;
};

struct Observation {
  std::string text;
  bool conclusive = true;  // false if a limit was met, which the matchers meet at different points
  bool compiled = false;
  std::string report = {};
  bool was_shared = false;
  std::size_t right_guesses = 0;
  std::size_t scouted = 0;
};

// What a thread has of its own.
struct Copy {
  explicit Copy(const SharedPlan& shared) : plan(runtime, shared), matcher(plan) {}

  Runtime runtime;
  Plan plan;
  Matcher matcher;
};

// Its choices depend only on the part, so that both matchers get the same.
class ArbitraryGuide final : public NodeGuide {
 public:
  void begin_attempt(NodeLog& log, Extent /*subject*/) override { log_ = &log; }
  Inside enter() override {
    const TreeNode& node = log_->nodes().back();
    return static_cast<Inside>((static_cast<unsigned>(kind_of(node)) + node.level + 1) % 3);
  }
  void begin_pass(const Pass& /*pass*/) override {}

 private:
  NodeLog* log_ = nullptr;
};

class PieceRun {
 public:
  PieceRun(Plan& plan, const GeneratedCase& made, bool cuts, Transcript& transcript)
      : plan_(plan), made_(made), cuts_(cuts ? plan.cuts() : Cuts::nowhere), transcript_(transcript), matcher_(plan) {
    const bool shares = cuts_ != Cuts::nowhere && !made.settings.words_outlive && plan.is_independent(false).yes;
    for (std::size_t count = 1; shares && count < made.runtimes; ++count) copies_.emplace_back(*plan.share());
  }

  Outcome run() {
    Outcome total;
    ArbitraryGuide guide;
    Piece piece;
    if (made_.settings.product == Product::document) piece.guide = &guide;
    // Working at once, a helper has been everywhere before the real run goes on.
    const Helpers helpers{made_.piece_size / 8 + 3, [](const std::function<void()>& work) {
                            work();
                            return nullptr;
                          }};
    if (made_.runtimes > 1) piece.helpers = &helpers;
    if (cuts_ == Cuts::anywhere_in_records) piece.place = &place_;
    std::size_t offset = 0;
    for (std::size_t number = 0; number == 0 || !piece.last; ++number) {
      const std::string_view rest = std::string_view(made_.input).substr(offset);
      const std::size_t last = last_byte_of_piece(rest);
      piece.last = last >= rest.size();
      // A buffer of the exact size lets a sanitizer see a read beyond it.
      const std::vector<char> buffer(rest.begin(), piece.last ? rest.end() : rest.begin() + last + 1);
      piece.bytes = {buffer.data(), buffer.size()};
      transcript_.piece_offset = offset;
      const Outcome outcome = run_piece(piece, number);
      total.matches += outcome.matches;
      total.failures += outcome.failures;
      scouted += outcome.scouted;
      if (outcome.is_final) break;
      offset += buffer.size();
      piece.first_line += static_cast<std::size_t>(std::ranges::count(buffer, '\n'));
      piece.first = false;
    }
    return total;
  }

  bool was_shared() const { return !copies_.empty(); }
  std::size_t right_guesses = 0;
  std::size_t scouted = 0;

 private:
  std::size_t last_byte_of_piece(std::string_view rest) const {
    if (cuts_ == Cuts::nowhere) return rest.size();
    const bool anywhere = cuts_ == Cuts::anywhere_in_records && made_.settings.input == InputKind::binary;
    return anywhere ? made_.piece_size : rest.find('\n', made_.piece_size);
  }

  Matcher& matcher_for(std::size_t turn, Transcript& transcript) {
    turn %= copies_.size() + 1;
    Runtime& runtime = turn == 0 ? plan_.runtime() : copies_[turn - 1].runtime;
    runtime.print = [&transcript](std::string_view text) { transcript.events += text; };
    return turn == 0 ? matcher_ : copies_[turn - 1].matcher;
  }

  Outcome run_piece(Piece piece, std::size_t number) {
    Transcript ahead;
    ahead.piece_offset = transcript_.piece_offset;
    std::optional<RecordGuess> guess;
    try {
      if (piece.place != nullptr && was_shared() && number > 0)
        guess = matcher_for(number + 1, ahead).guess(piece, place_.inheritance, ahead);
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the true run meets it again, if it is real
    }
    piece.guess = guess ? &*guess : nullptr;
    const Outcome outcome = matcher_for(number, transcript_).run(piece, transcript_);
    if (outcome.met_guess) transcript_.events += ahead.events;
    right_guesses += outcome.met_guess ? 1 : 0;
    return outcome;
  }

  Plan& plan_;
  const GeneratedCase& made_;
  Cuts cuts_;
  Transcript& transcript_;
  Matcher matcher_;
  std::deque<Copy> copies_;
  RecordPlace place_;
};

inline Observation observe(const GeneratedCase& made, Engine engine, std::size_t room = std::size_t{256} << 10U) {
  Transcript transcript;
  Runtime runtime;
  // A record is diagnosed without what came long before it, and a replay without the code that changes the rules.
  transcript.is_brief =
      made.settings.streams_records || (made.definitions + made.rules).find("do load") != std::string::npos;
  transcript.has_offsets = !made.settings.streams_records || made.settings.input == InputKind::text;
  install_dialect(runtime);
  runtime.evaluate(read_all(made.definitions));
  Settings settings = made.settings;
  settings.engine = engine;
  if (settings.product == Product::record) settings.nodes_of_record = Nodes::parts;
  Plan plan(runtime, read_all(made.rules), settings);

  Observation seen{"", true, plan.is_compiled()};
  PieceRun run(plan, made, engine != Engine::reference, transcript);
  try {
    const ScopedLimits limits(room, 200);
    const Outcome outcome = run.run();
    seen.text = "output: " + transcript.output + "\nmatches: " + std::to_string(outcome.matches) +
                " failures: " + std::to_string(outcome.failures) + "\n";
  } catch (const Error& error) {
    seen.conclusive = error.kind() != ErrorKind::limit;
    seen.text = std::string("error: ") + error.what() + "\n";
  }
  seen.text += transcript.events;
  seen.report = transcript.report;
  seen.was_shared = run.was_shared();
  seen.right_guesses = run.right_guesses;
  seen.scouted = run.scouted;
  // A mark is into a piece, and a word that nothing reads need not be set.
  if (settings.words_outlive)
    seen.text += molded_flat(runtime.evaluate(read_all("reduce [x y n buffer attempt [z] u v k total table stack]")));
  // The portable code would stand in, and hide the emitter's fault.
  if (seen.compiled && plan.reason().find("could not be assembled") != std::string::npos) seen.text += plan.reason();
  if (!transcript.edits_explain_output)
    seen.text += engine == Engine::reference ? "wrong edits" : "wrong edits here too";
  return seen;
}

struct Comparison {
  bool compared = false;
  std::string disagreement;  // empty if there is none
  bool was_shared = false;
  std::size_t right_guesses = 0;
  std::size_t scouted = 0;
};

inline bool may_insert(const GeneratedCase& made) {
  const std::string source = made.definitions + made.rules;
  return source.find("insert") != std::string::npos || source.find("change") != std::string::npos;
}

inline Comparison compare_matchers(const GeneratedCase& made, Engine engine) {
  // Only memory stops a loop that inserts more than it passes, and each pass may search all of the input.
  const std::size_t little_room = (std::size_t{8} << 10U) + 8 * made.input.size();
  if (may_insert(made) && !observe(made, Engine::reference, little_room).conclusive) return {};
  const Observation reference = observe(made, Engine::reference);
  if (!reference.conclusive) return {};
  Observation compiled = observe(made, engine);
  if (made.settings.streams_records && !compiled.report.empty()) {
    GeneratedCase uncut = made;
    uncut.piece_size = made.input.size();
    // Offsets before a stretch that was discarded are not those of the input.
    const std::string report = made.settings.input == InputKind::text ? observe(uncut, engine).report : compiled.report;
    if (report != compiled.report) compiled.text += compiled.report + "but in one piece: " + report;
  }
  if (!compiled.conclusive || compiled.text == reference.text)
    return {compiled.conclusive && compiled.compiled, "", compiled.was_shared, compiled.right_guesses,
            compiled.scouted};
  const Settings& settings = made.settings;
  const auto number = [](auto value) { return " " + std::to_string(static_cast<int>(value)); };
  return {true, made.definitions + "\nrules: " + made.rules + "\ninput: " + molded_flat(Value::string(made.input)) +
                    "\ninput kind, mode, product, case, invert, part, piece size, runtimes, nth, empty:" +
                    number(settings.input) + number(settings.mode) + number(settings.product) +
                    number(settings.exact_case) + number(settings.invert) + number(settings.part.value_or(-1)) +
                    number(made.piece_size) + number(made.runtimes) + number(settings.nth) +
                    number(settings.counts_empty) + "\n-- reference\n" + reference.text + "\n-- compiled\n" +
                    compiled.text};
}

}  // namespace parse::testing
