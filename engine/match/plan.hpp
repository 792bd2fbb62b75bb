// Rules with their settings, analysed and compiled when that is first needed.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"
#include "engine/interface/settings.hpp"

namespace parse {

struct BoundProgram;
class CodeScan;
struct RecordPlan;
// A plan with its runtime, in a form that any thread can take up.
struct SharedPlan;

// Where an input may be cut into pieces. With the last, the caller gives the rules ever longer starts of it.
enum class Cuts : std::uint8_t { nowhere, after_lines, anywhere_in_records, anywhere };

// A decision, with a clause that gives the reason.
struct Answer {
  bool yes;
  std::string since;
};

// It belongs to the thread of its runtime.
class Plan {
 public:
  using TraceOutput = std::function<void(std::string_view)>;

  // `rules` is a block. Throws Error if the native matcher is demanded and cannot serve.
  Plan(Runtime& runtime, const Value& rules, const Settings& settings, TraceOutput trace = {});
  // The same program for a new runtime, which gets copies of all the words. It serves for matching only.
  Plan(Runtime& runtime, const SharedPlan& shared);
  ~Plan();

  Runtime& runtime() const;
  const Settings& settings() const;
  const TraceOutput& trace() const;
  // Whether `Piece::first_line` must be right.
  bool needs_line_numbers() const;

  Engine engine();
  bool is_compiled();  // be it to portable code
  const std::string& reason();
  Cuts cuts();
  Answer streams();
  // Whether pieces give the same results in any order and on any copy of the runtime. `later` is code that runs after
  // the last. The caller takes care of the words in `summed`.
  Answer is_independent(bool several_inputs, const CodeScan* later = nullptr, std::span<const Symbol> summed = {});
  // The global words that compiled rules for lines or a scan only add to, and that now hold integers.
  std::vector<Symbol> sums();
  // At least as many as one match can keep.
  std::size_t most_cells();
  std::shared_ptr<const SharedPlan> share();
  // Whether other threads can look ahead in one input, and the program with which they do.
  bool can_be_scouted();
  std::shared_ptr<const SharedPlan> share_with_scouts();
  // What --explain prints.
  std::string explain(const Answer& threads);

  // For matchers. The first walks the rules as they are, and is given while the input so far is so small that compiling
  // would take longer. The last is null unless the input is cut in records.
  const BoundProgram* warm_up_program(std::size_t more_bytes);
  const BoundProgram& program();
  const RecordPlan* records();

 private:
  struct Stages;

  std::unique_ptr<Stages> stages_;
};

}  // namespace parse
