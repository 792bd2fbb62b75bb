#include <algorithm>
#include <atomic>

#include "engine/match/plan_parts.hpp"
#include "engine/rules/printer.hpp"
#include "engine/scan/bytes.hpp"
#include "engine/value/mold.hpp"

namespace parse {
namespace {

// Whether the rules are one `collect` and nothing else, be it through words and blocks.
bool is_one_collect(Runtime& runtime, Value rules) {
  constexpr int most_wrappers = 64;
  for (int wrapper = 0; wrapper < most_wrappers && rules.items().size() == 1; ++wrapper) {
    const Value& only = rules.items().front();
    Value inner = only.is(Type::word) && !is_reserved(keyword_of(only)) ? runtime.slot(only) : only;
    if (!inner.is(Type::block)) return false;
    rules = std::move(inner);
  }
  RuleCursor cursor{&rules.as_block(), rules.index()};
  if (cursor.next_keyword() != Keyword::collect) return false;
  try {
    if (RuleCursor{cursor.block, cursor.index + 1}.take_collect_head(cursor.peek()).mode != CollectMode::result)
      return false;
    skip_rule(runtime, cursor, Value());
  } catch (const Error&) {
    return false;
  }
  return cursor.at_end();
}

const Node& inside_row(const Node& top) {
  const Node* node = &top;
  while (node->kind == NodeKind::named) node = &node->child();
  return node->kind == NodeKind::collect ? node->child() : top;
}

}  // namespace

Plan::Parts::Parts(Runtime& owner, const Value& rules, const Settings& chosen, TraceOutput output)
    : runtime(owner),
      settings(chosen),
      trace(std::move(output)),
      reach(owner, rules, chosen.input == InputKind::binary) {
  compiled.rules = rules;
  compiled.exact_case = settings.exact_case;
  outer_collect_is_row = settings.mode != Mode::whole && is_one_collect(runtime, rules);
  reads_line_number = settings.counts_lines || reach.names(Value::word(Symbol::intern(line_number_word)));
}

void Plan::Parts::analyse() {
  if (settings.input == InputKind::block || trace) {
    compiled.reason = trace ? "only the interpreter has events to trace" : "the input is a block of values";
    return;
  }
  BuildOptions options{.binary = settings.input == InputKind::binary,
                       .exact_case = settings.exact_case,
                       .in_row = settings.mode != Mode::whole,
                       .scans = scans(),
                       .makes_nodes = settings.product == Product::tree,
                       .discards_result = settings.product != Product::collect,
                       .words_outlive = settings.words_outlive || settings.product == Product::fields,
                       .input = {}};
  if (!compiled.analyse(runtime, reach, options)) return;
  // In a scan, whether a match of nothing counts depends on what it keeps.
  if (scans() && options.discards_result && reach.survey().keeps && compiled.tree->top->facts.may_stall) {
    options.discards_result = false;
    if (!compiled.analyse(runtime, reach, options)) return;
  }
  if (settings.reports || by_lines()) find_steering_words();
}

void Plan::Parts::generate_code() {
  if (!compiled.tree) return;
  if (settings.engine == Engine::reference) {
    compiled.reason = "the reference was asked for";
    return;
  }
  compiled.generate_code(settings.engine != Engine::interpreter);
  if (settings.mode == Mode::whole) return;
  const Node& top = *compiled.tree->top;
  prefilter = Prefilter(outer_collect_is_row ? inside_row(top) : top, compiled.tree->binary, settings.mode);
}

void Plan::Parts::find_steering_words() {
  WordSet known;
  const auto steers = [&](const Value& word) {
    if (is_any_word(word.type()) && known.emplace(word).second) steering_words.push_back(word);
  };
  for (const Node& node : compiled.tree->nodes) {
    for (const Assumption& assumption : node.assumptions) {
      if (assumption.holding != Holding::no_mark) steers(assumption.word);
    }
    if (node.kind == NodeKind::jump) steers(node.word);
    if (node.kind == NodeKind::behind) steers(node.value);
    const bool edits = node.kind >= NodeKind::change && node.kind <= NodeKind::insert_at_mark;
    code_steers = code_steers || node.kind == NodeKind::condition || (edits && !node.constant);
  }
  const auto others = std::stable_partition(steering_words.begin(), steering_words.end(),
                                            [&](const Value& word) { return reach.changed_by_code(word); });
  steered_by_code = static_cast<std::size_t>(others - steering_words.begin());
  code_steers = code_steers || steered_by_code > 0 || compiled.tree->code_moves_input;
  needs_recording = settings.reports && !scans() && (code_steers || !steering_words.empty());
}

StateOptions Plan::Parts::state_options() const {
  using Result = CollectorOptions::Result;
  const bool whole = settings.mode == Mode::whole;
  return {.collector = {.result = whole ? Result::stream : Result::row,
                        .discards = settings.product != Product::collect,
                        .notes_keeps = scans(),
                        .holds_rows = reach.code().prints(),
                        .outer_collect_is_row = outer_collect_is_row,
                        .keeps_elements = settings.keeps_elements},
          .makes_nodes = settings.product == Product::tree,
          .lists_edits = settings.lists_edits,
          .undoes_edits = scans(),
          .looks_at_original = !whole,
          .lists_set_words = settings.product == Product::fields};
}

struct Plan::Stages {
  // Walking the rules over this many bytes takes about as long as compiling a small grammar.
  static constexpr std::ptrdiff_t warm_up_bytes = 4096;

  Stages(Runtime& runtime, const Value& rules, const Settings& settings, TraceOutput trace)
      : plain(runtime, rules, settings, std::move(trace)),
        bytes_left(settings.warms_up && settings.engine == Engine::automatic ? warm_up_bytes : 0) {}

  Parts plain;
  std::atomic<std::ptrdiff_t> bytes_left;
  std::optional<Parts> compiled;
  std::once_flag analysing;
  std::once_flag generating;
};

Plan::Plan(Runtime& runtime, const Value& rules, const Settings& settings, TraceOutput trace)
    : stages_(std::make_unique<Stages>(runtime, rules, settings, std::move(trace))) {
  if (!settings.warms_up) compiled_parts();
  if (settings.engine == Engine::native && engine() != Engine::native) {
    throw Error(ErrorKind::script, "parse-unsupported", "the native matcher cannot serve: " + reason());
  }
}

Plan::~Plan() = default;

Plan::Parts& Plan::analysed_parts() const {
  const Parts& plain = stages_->plain;
  std::call_once(stages_->analysing, [&] {
    stages_->compiled.emplace(plain.runtime, plain.compiled.rules, plain.settings, plain.trace).analyse();
  });
  return stages_->compiled.value();
}

const Plan::Parts& Plan::compiled_parts() const {
  Parts& parts = analysed_parts();
  std::call_once(stages_->generating, [&] { parts.generate_code(); });
  return parts;
}

const Plan::Parts* Plan::warm_up_parts(std::size_t more_bytes) const {
  const auto cost = static_cast<std::ptrdiff_t>(more_bytes + 1);
  return stages_->bytes_left > 0 && (stages_->bytes_left -= cost) > 0 ? &stages_->plain : nullptr;
}

Engine Plan::engine() const {
  return compiled_parts().compiled.has_machine_code() ? Engine::native : Engine::interpreter;
}

const std::string& Plan::reason() const {
  static const std::string compiles = "all of the rules compile";
  return engine() == Engine::native ? compiles : compiled_parts().compiled.reason;
}

bool Plan::splits_at_lines() const {
  const Settings& settings = stages_->plain.settings;
  if (settings.mode != Mode::scan) return stages_->plain.by_lines();
  const RuleTree* tree = analysed_parts().compiled.tree.get();
  if (tree == nullptr || tree->top->facts.crosses_lines || settings.part) return false;
  if (settings.needs_whole_lines && tree->top->facts.consumes['\n']) return false;
  // Through a mark, code can see the whole input.
  return std::none_of(tree->nodes.begin(), tree->nodes.end(),
                      [](const Node& node) { return node.kind == NodeKind::mark; });
}

bool Plan::parallel() const {
  stages_->bytes_left = 0;
  const Parts& parts = compiled_parts();
  return parts.compiled.native && parts.settings.product != Product::fields && !parts.reads_line_number &&
         !parts.needs_recording && parts.steering_words.empty() &&
         !parts.compiled.tree->top->facts.has(runs_code | sets_words | reads_words);
}

bool Plan::reads_line_number() const { return stages_->plain.reads_line_number; }

std::string Plan::explain() const {
  const auto answer = [](bool yes) { return yes ? "yes\n" : "no\n"; };
  std::string text = engine() == Engine::native ? "engine: native\n" : "engine: interpreter\n";
  text += "reason: " + reason() + "\n";
  text += "kernels: " + std::string(kernel_name()) + "\n";
  text += std::string("streams: ") + answer(splits_at_lines()) + "threads: " + answer(parallel());
  text += compiled_parts().prefilter.description() + "rules:\n";
  const RuleTree* tree = compiled_parts().compiled.tree.get();
  return text +
         (tree != nullptr ? print_tree(*tree) : "  " + mold(compiled_parts().compiled.rules, {.flat = true}) + "\n");
}

}  // namespace parse
