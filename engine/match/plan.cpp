#include <algorithm>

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
  reads_line_number = reach.is_read(Value::word(Symbol::intern("line-number")));
  compile();
  if (settings.engine == Engine::native && !compiled.native) {
    throw Error(ErrorKind::script, "parse-unsupported", "the native matcher cannot serve: " + compiled.reason);
  }
}

void Plan::Parts::compile() {
  if (settings.input == InputKind::block || trace) {
    compiled.reason = trace ? "only the interpreter has events to trace" : "the input is a block of values";
    return;
  }
  BuildOptions options{.binary = settings.input == InputKind::binary,
                       .exact_case = settings.exact_case,
                       .in_row = settings.mode != Mode::whole,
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
  // As the reference, the interpreter gets no help from the analyses.
  if (settings.engine == Engine::interpreter) {
    compiled.reason = "it was asked for";
    return;
  }
  compiled.generate_code();
  const Node& top = *compiled.tree->top;
  if (settings.mode != Mode::whole)
    prefilter = Prefilter(outer_collect_is_row ? inside_row(top) : top, options.binary, settings.mode);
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
    needs_recording = needs_recording || node.kind == NodeKind::condition || (edits && !node.constant);
  }
  const auto others = std::stable_partition(steering_words.begin(), steering_words.end(),
                                            [&](const Value& word) { return reach.changed_by_code(word); });
  steered_by_code = static_cast<std::size_t>(others - steering_words.begin());
  needs_recording =
      settings.reports && !scans() && (needs_recording || !steering_words.empty() || compiled.tree->code_moves_input);
}

StateOptions Plan::Parts::state_options() const {
  using Result = CollectorOptions::Result;
  const bool whole = settings.mode == Mode::whole;
  return {.collector = {.result = whole ? Result::stream : Result::row,
                        .discards = settings.product != Product::collect,
                        .notes_keeps = scans(),
                        .outer_collect_is_row = outer_collect_is_row,
                        .keeps_elements = settings.keeps_elements},
          .makes_nodes = settings.product == Product::tree,
          .lists_edits = settings.lists_edits,
          .undoes_edits = scans(),
          .looks_at_original = !whole,
          .lists_set_words = settings.product == Product::fields};
}

Plan::Plan(Runtime& runtime, const Value& rules, const Settings& settings, TraceOutput trace)
    : parts_(std::make_unique<Parts>(runtime, rules, settings, std::move(trace))) {}

Plan::~Plan() = default;

Engine Plan::engine() const { return parts_->compiled.native ? Engine::native : Engine::interpreter; }

const std::string& Plan::reason() const {
  static const std::string compiles = "all of the rules compile";
  return parts_->compiled.native ? compiles : parts_->compiled.reason;
}

bool Plan::splits_at_lines() const {
  if (parts_->settings.mode != Mode::scan) return parts_->by_lines();
  const RuleTree* tree = parts_->compiled.tree.get();
  if (tree == nullptr || tree->top->facts.crosses_lines || parts_->settings.part) return false;
  // Through a mark, code can see the whole input.
  return std::none_of(tree->nodes.begin(), tree->nodes.end(),
                      [](const Node& node) { return node.kind == NodeKind::mark; });
}

bool Plan::parallel() const {
  return parts_->compiled.native && parts_->settings.product != Product::fields &&
         !parts_->compiled.tree->top->facts.has(runs_code | sets_words | reads_words) && !parts_->reads_line_number;
}

bool Plan::reads_line_number() const { return parts_->reads_line_number; }

std::string Plan::explain() const {
  const auto answer = [](bool yes) { return yes ? "yes\n" : "no\n"; };
  std::string text = engine() == Engine::native ? "engine: native\n" : "engine: interpreter\n";
  text += "reason: " + reason() + "\n";
  text += "kernels: " + std::string(kernel_name()) + "\n";
  text += std::string("streams: ") + answer(splits_at_lines()) + "threads: " + answer(parallel());
  text += parts_->prefilter.description() + "rules:\n";
  const RuleTree* tree = parts_->compiled.tree.get();
  return text + (tree != nullptr ? print_tree(*tree) : "  " + mold(parts_->compiled.rules, {.flat = true}) + "\n");
}

}  // namespace parse
