// Runs a generated case on the reference and as compiled code, and compares all that can be observed: the result, the
// kept values, the edited input, the tree, the report, the words set and the order of side effects. The reference gets
// the input whole and without any prefilter; the compiled code gets it in pieces where its plan allows that.
#pragma once

#include <optional>
#include <string>

#include "engine/match/matcher.hpp"
#include "tests/engine/match/generator.hpp"
#include "tests/engine/values.hpp"

namespace parse::testing {

class Transcript final : public Sink {
 public:
  void row(const Row& row) override {
    events += "row at " + std::to_string(piece_offset + row.offset) + (row.bare ? " bare:" : ":");
    for (const Cell& cell : row.cells) {
      const Type type = cell.kind == Cell::Kind::text ? Type::string : Type::binary;
      events += " " + molded_flat(cell.kind == Cell::Kind::value ? cell.value : Value::string(cell.data, type));
    }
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
      events += std::string(Symbol::from_spelling(node.rule).name()) + " " + std::to_string(node.level) + " " +
                std::to_string(piece_offset + node.start) + " " + std::to_string(piece_offset + node.end) + "\n";
    }
  }

  void mismatch(const Mismatch& mismatch) override {
    events +=
        "mismatch at " + std::to_string(piece_offset + mismatch.offset) + (mismatch.stopped_short ? " short" : "");
    for (const std::string& expected : mismatch.expected) events += ", " + expected;
    for (const std::string& rule : mismatch.rules) events += " in " + rule;
    events += "\n";
  }

  std::size_t piece_offset = 0;
  std::string events;
  std::string output;
  bool edits_explain_output = true;
};

struct Observation {
  std::string text;
  bool conclusive = true;  // false if a limit was met, which the matchers meet at different points
  bool compiled = false;
};

inline Outcome run_in_pieces(Plan& plan, std::string_view input, bool cut, Transcript& transcript) {
  Matcher matcher(plan);
  Outcome total;
  Piece piece;
  do {
    const std::size_t line_end = input.find('\n', input.size() / 3);
    piece.last = !cut || line_end == std::string_view::npos;
    // A buffer of the exact size lets a sanitizer see a read beyond it.
    const std::string_view bytes = piece.last ? input : input.substr(0, line_end + 1);
    const std::vector<char> buffer(bytes.begin(), bytes.end());
    piece.bytes = {buffer.data(), buffer.size()};
    const Outcome outcome = matcher.run(piece, transcript);
    total.matches += outcome.matches;
    total.failures += outcome.failures;
    input.remove_prefix(bytes.size());
    transcript.piece_offset += bytes.size();
    piece.first_line += static_cast<std::size_t>(std::count(bytes.begin(), bytes.end(), '\n'));
    piece.first = false;
  } while (!piece.last);
  return total;
}

inline Observation observe(const GeneratedCase& made, Engine engine, std::size_t room = std::size_t{96} << 10U) {
  Transcript transcript;
  Runtime runtime;
  runtime.print = [&](std::string_view text) { transcript.events += text; };
  install_dialect(runtime);
  runtime.evaluate(read_all(made.definitions));
  Settings settings = made.settings;
  settings.engine = engine;
  Plan plan(runtime, read_all(made.rules), settings);

  Observation seen{"", true, plan.is_compiled()};
  try {
    const ScopedLimits limits(room, 200);
    const Outcome outcome =
        run_in_pieces(plan, made.input, engine != Engine::reference && plan.cuts() != Cuts::nowhere, transcript);
    seen.text = "output: " + transcript.output + "\nmatches: " + std::to_string(outcome.matches) +
                " failures: " + std::to_string(outcome.failures) + "\n";
  } catch (const Error& error) {
    seen.conclusive = error.kind() != ErrorKind::limit;
    seen.text = std::string("error: ") + error.what() + "\n";
  }
  seen.text += transcript.events;
  // A mark is into a piece, and a word that nothing reads need not be set.
  if (settings.words_outlive) seen.text += molded_flat(runtime.evaluate(read_all("reduce [x y n buffer attempt [z]]")));
  if (!transcript.edits_explain_output)
    seen.text += engine == Engine::reference ? "wrong edits" : "wrong edits here too";
  return seen;
}

struct Comparison {
  bool compared = false;
  std::string disagreement;  // empty if there is none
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
  const Observation compiled = observe(made, engine);
  if (!compiled.conclusive || compiled.text == reference.text) return {compiled.conclusive && compiled.compiled, ""};
  const Settings& settings = made.settings;
  const auto number = [](auto value) { return " " + std::to_string(static_cast<int>(value)); };
  return {true, made.definitions + "\nrules: " + made.rules + "\ninput: " + molded_flat(Value::string(made.input)) +
                    "\ninput kind, mode, product, case, invert, part:" + number(settings.input) +
                    number(settings.mode) + number(settings.product) + number(settings.exact_case) +
                    number(settings.invert) + number(settings.part.value_or(-1)) + "\n-- reference\n" + reference.text +
                    "\n-- compiled\n" + compiled.text};
}

}  // namespace parse::testing
