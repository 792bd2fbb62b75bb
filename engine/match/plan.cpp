#include "engine/match/plan.hpp"

#include <algorithm>

#include "engine/eval/snapshot.hpp"
#include "engine/match/record_plan.hpp"
#include "engine/rules/printer.hpp"
#include "engine/scan/bytes.hpp"
#include "engine/value/context.hpp"
#include "engine/value/mold.hpp"

namespace parse {

// The snapshot's values are the constants of the programs, one list after another.
struct SharedPlan {
  struct Part {
    std::shared_ptr<const Program> program;
    std::size_t constants;
  };

  std::vector<Part> parts;
  std::optional<RecordLayout> layout;
  std::optional<Snapshot> snapshot;
};

struct Plan::Stages {
  // Walking the rules over this many bytes takes about as long as compiling a small grammar.
  static constexpr std::ptrdiff_t warm_up_bytes = 4096;

  // The rules are scanned afresh, since the warm-up may have given their words other values.
  Compilation& compilation() {
    if (!analysed) {
      analysed.emplace(runtime, RuleSource{.rules = plain.rules(), .is_partial = plain->settings.streams_lists},
                       plain->settings, std::exchange(first_scan, nullptr));
      if (trace) analysed->refuse("only the interpreter has events to trace");
    }
    return *analysed;
  }

  RecordAnalysis* record_analysis() {
    const Settings& settings = plain->settings;
    if (!settings.streams_records || settings.mode != Mode::whole || trace) return nullptr;
    if (!by_records) by_records.emplace(runtime, plain, first_scan ? first_scan : compilation().shared_scan());
    return by_records->obstacle().empty() ? &*by_records : nullptr;
  }

  Answer lets_lists_stream() {
    if (plain->settings.engine == Engine::reference) return {false, "the reference was asked for"};
    const RuleTree* tree = compilation().tree();
    if (tree == nullptr) return {false, compilation().refusal()};
    const auto is_unlowered = [](const Node& node) {
      return node.kind == NodeKind::pattern && !node.as<PatternUse>().is_lowered;
    };
    if (!tree->top->facts.repeatable() || plain->survey.tests_lines || std::ranges::any_of(tree->nodes, is_unlowered))
      return {false, "the rules use code, words, line numbers or a regular expression"};
    return {true, "the rules need not see again the items that they have passed"};
  }

  Runtime& runtime;
  TraceOutput trace = {};
  BoundProgram plain = {};
  std::shared_ptr<RuleScan> first_scan = {};  // until any rule has run
  std::ptrdiff_t bytes_left = 0;

  std::optional<Compilation> analysed = {};
  std::optional<RecordAnalysis> by_records = {};
  std::optional<BoundProgram> compiled = {};
  std::optional<RecordPlan> records = {};
};

Plan::Plan(Runtime& runtime, const Value& rules, const Settings& settings, TraceOutput trace)
    : stages_(std::make_unique<Stages>(Stages{runtime, std::move(trace)})) {
  const Compilation first(runtime, {rules}, settings);
  stages_->plain = first.as_they_stand();
  stages_->first_scan = first.shared_scan();
  if (settings.warms_up && settings.engine == Engine::automatic) stages_->bytes_left = Stages::warm_up_bytes;
  if (!settings.warms_up && records() == nullptr) program();
  if (settings.engine == Engine::native && engine() != Engine::native) {
    throw Error(ErrorKind::script, "parse-unsupported", "the native matcher cannot serve: " + reason());
  }
}

Plan::Plan(Runtime& runtime, const SharedPlan& shared) : stages_(std::make_unique<Stages>(Stages{runtime})) {
  const std::vector<Value> values = shared.snapshot.value().restore(runtime);
  auto part = shared.parts.begin();
  auto next = values.begin();
  const auto take = [&] {
    const auto end = next + static_cast<std::ptrdiff_t>(part->constants);
    return BoundProgram{part++->program, {{std::exchange(next, end), end}}};
  };
  stages_->plain = take();
  if (shared.layout) {
    stages_->records = RecordPlan{take(), take(), *shared.layout};
  } else {
    stages_->compiled = stages_->plain;
  }
}

Plan::~Plan() = default;

std::shared_ptr<const SharedPlan> Plan::share() {
  stages_->bytes_left = 0;
  const auto shared = std::make_shared<SharedPlan>();
  std::vector<Value> values;
  const auto add = [&](const BoundProgram& bound) {
    shared->parts.push_back({bound.program, bound.constants.values.size()});
    values.insert(values.end(), bound.constants.values.begin(), bound.constants.values.end());
  };
  if (const RecordPlan* plan = records()) {
    for (const BoundProgram* bound : {&std::as_const(stages_->plain), &plan->prologue, &plan->body}) add(*bound);
    shared->layout = plan->layout;
  } else {
    add(program());
  }
  shared->snapshot.emplace(stages_->runtime, values);
  return shared;
}

bool Plan::can_be_scouted() { return records() == nullptr && !program()->scouted_loops.empty() && !settings().part; }

std::shared_ptr<const SharedPlan> Plan::share_with_scouts() {
  const BoundProgram scout = stages_->compilation().compile(true);
  const auto shared = std::make_shared<SharedPlan>();
  shared->parts.push_back({scout.program, scout.constants.values.size()});
  shared->snapshot.emplace(stages_->runtime, scout.constants.values);
  return shared;
}

Runtime& Plan::runtime() const { return stages_->runtime; }
const Settings& Plan::settings() const { return stages_->plain->settings; }
const Plan::TraceOutput& Plan::trace() const { return stages_->trace; }
bool Plan::needs_line_numbers() const {
  return stages_->plain->reads_line_number || stages_->plain->survey.tests_lines;
}

const BoundProgram* Plan::warm_up_program(std::size_t more_bytes) {
  if (stages_->bytes_left <= 0 || (stages_->bytes_left -= static_cast<std::ptrdiff_t>(more_bytes + 1)) <= 0)
    return nullptr;
  stages_->first_scan = nullptr;
  return &stages_->plain;
}

const BoundProgram& Plan::program() {
  if (!stages_->compiled) stages_->compiled = stages_->compilation().compile();
  return *stages_->compiled;
}

const RecordPlan* Plan::records() {
  if (!stages_->records && !stages_->compiled) {
    if (RecordAnalysis* analysis = stages_->record_analysis()) stages_->records = analysis->compile();
  }
  return stages_->records ? &*stages_->records : nullptr;
}

Engine Plan::engine() {
  const RecordPlan* plan = records();
  return (plan != nullptr ? plan->prologue : program())->has_machine_code() ? Engine::native : Engine::interpreter;
}

bool Plan::is_compiled() { return records() != nullptr || program()->native != nullptr; }

const std::string& Plan::reason() {
  static const std::string compiles = "all of the rules compile";
  if (engine() == Engine::native) return compiles;
  return (records() != nullptr ? records()->prologue : program())->reason;
}

Answer Plan::streams() {
  const Settings& settings = stages_->plain->settings;
  if (stages_->plain->survey.lines_ahead == unbounded) return {false, "the ends of a range of lines may change"};
  if (settings.by_lines()) return {true, "each line is matched on its own"};
  if (settings.mode == Mode::whole) {
    if (settings.streams_lists) return stages_->lets_lists_stream();
    // A loop over documents still gains from being compiled for what its prologue has set.
    if (settings.product == Product::document) return {false, "a path is followed through all of it"};
    if (stages_->record_analysis() != nullptr) return {true, "the rules are a loop over records"};
    return {false, stages_->by_records ? stages_->by_records->obstacle() : "the rules match the input as a whole"};
  }
  const RuleTree* tree = stages_->compilation().tree();
  if (tree == nullptr) return {false, stages_->compilation().refusal()};
  if (settings.part) return {false, "only a part of the input is matched"};
  const Facts& facts = tree->top->facts;
  // Whether a match of nothing counts depends on where the last one ended.
  const bool minds_line_end =
      settings.needs_whole_lines || settings.ends_words || (settings.counts_empty && facts.nullable);
  if (facts.crosses_lines || (minds_line_end && facts.consumes['\n']))
    return {false, "a match may go on past the end of a line"};
  if (std::ranges::any_of(tree->nodes, [](const Node& node) { return node.kind == NodeKind::mark; }))
    return {false, "a mark lets code see all of the input"};
  return {true, "no match goes on past the end of a line"};
}

Cuts Plan::cuts() {
  if (!streams().yes) return Cuts::nowhere;
  if (settings().streams_lists) return Cuts::anywhere;
  return settings().mode == Mode::whole ? Cuts::anywhere_in_records : Cuts::after_lines;
}

std::vector<Symbol> Plan::sums() {
  std::vector<Symbol> words;
  // The interpreter, to which other rules may fall back, leaves parens to the evaluator.
  if (settings().tries_once() || program()->input_use == InputUse::anything) return words;
  for (const Value& word : stages_->compilation().dependence().sums) {
    if (word.context() == nullptr && runtime().slot(word).is(Type::integer)) words.push_back(word.symbol());
  }
  return words;
}

Answer Plan::is_independent(bool several_inputs, const CodeScan* later, std::span<const Symbol> summed) {
  const Settings& settings = stages_->plain->settings;
  if (settings.engine == Engine::reference) return {false, "the reference was asked for"};
  if (settings.counts_lines) return {false, "code reads line-number at the end"};
  const std::string unit = settings.by_lines() ? "line" : settings.scans() ? "match" : "input";
  std::vector<Value> set;
  if (RecordAnalysis* analysis = stages_->record_analysis()) {
    if (std::string obstacle = analysis->obstacle_to_threads(several_inputs); !obstacle.empty())
      return {false, obstacle};
    set = analysis->words_set();
  } else {
    const code::Dependence& dependence = stages_->compilation().dependence();
    if (!dependence.obstacle.empty()) return {false, dependence.obstacle};
    const auto is_summed = [&](const Value& word) {
      return word.context() == nullptr && std::ranges::count(summed, word.symbol()) > 0;
    };
    std::vector<Value> carried = dependence.taken_from(dependence);
    std::erase_if(carried, is_summed);
    if (!carried.empty())
      return {false, describe(carried.front()) + " carries a value from one " + unit + " to the next"};
    std::ranges::remove_copy_if(dependence.may_set, std::back_inserter(set), is_summed);
  }
  const auto read_later = std::ranges::find_if(
      set, [&](const Value& word) { return later != nullptr && (later->may_read(word) || later->is_in_object(word)); });
  if (read_later != set.end()) return {false, "code reads " + describe(*read_later) + " at the end"};
  if (!summed.empty())
    return {true, "a " + unit + " only adds to " + std::string(summed.front().name()) + ", an integer"};
  return {true, "no " + (stages_->record_analysis() != nullptr ? "record" : unit) + " depends on another"};
}

std::size_t Plan::most_cells() {
  const RuleTree* tree = stages_->compilation().tree();
  return tree != nullptr ? most_kept(*tree->top) : unbounded;
}

std::string Plan::explain(const Answer& threads) {
  const Answer streaming = streams();
  std::string text = engine() == Engine::native ? "engine: native\n" : "engine: interpreter\n";
  text += "reason: " + reason() + "\n";
  text += "kernels: " + std::string(kernel_name()) + "\n";
  text += streaming.yes ? "streams: yes\n" : "streams: no\n";
  text += threads.yes ? "threads: yes\n" : "threads: no\n";
  text +=
      (streaming.yes ? "  input is read in pieces, since " : "  each input is read whole, since ") + streaming.since;
  text += (threads.yes ? "\n  threads share the work, since " : "\n  one thread does the work, since ") +
          threads.since + "\n";
  if (RecordAnalysis* analysis = stages_->record_analysis()) return text + analysis->describe();
  const RuleTree* tree = stages_->compilation().tree();
  return text + program()->prefilter.description() + "rules:\n" +
         (tree != nullptr ? print_tree(*tree) : "  " + mold(program().rules(), {.flat = true}) + "\n");
}

}  // namespace parse
