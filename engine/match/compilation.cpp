#include "engine/match/compilation.hpp"

#include "engine/native/lowering.hpp"
#include "engine/native/portable.hpp"
#include "engine/rules/dependence.hpp"
#include "engine/rules/optimiser.hpp"
#include "engine/rules/scouted_loops.hpp"

namespace parse {
namespace {

const Node& inside_row(const Node& top) {
  const Node* node = &top;
  while (node->kind == NodeKind::named) node = &node->child();
  return node->kind == NodeKind::collect ? node->child() : top;
}

bool is_edit(const Node& node) {
  return node.kind == NodeKind::change || node.kind == NodeKind::change_at_mark ||
         node.kind == NodeKind::insert_at_mark;
}

}  // namespace

Compilation::Compilation(Runtime& runtime, RuleSource source, const Settings& settings, std::shared_ptr<RuleScan> scan)
    : runtime_(runtime),
      source_(std::move(source)),
      settings_(settings),
      scan_(scan ? std::move(scan)
                 : std::make_shared<RuleScan>(runtime, source_.rules, settings.input == InputKind::binary)) {
  if (settings.input == InputKind::block) refuse("the input is a block of values");
  // Premises are checked after parens, but such a host can break them at any time.
  if (settings.shares_words && scan_->code().is_opaque())
    refuse("a paren may run code that it makes or that custom syntax hides");
}

void Compilation::refuse(std::string reason) {
  tree_.reset();
  refusal_ = std::move(reason);
}

const RuleTree* Compilation::tree() {
  if (tree_ || !refusal_.empty()) return tree_.get();
  const auto build = [&](bool keeps_result) {
    tree_ = build_tree(runtime_, source_, settings_, *scan_, keeps_result);
    optimise(*tree_);
  };
  try {
    build(false);
    // In a scan, whether a match of nothing counts depends on what it keeps.
    const bool discards = !settings_.wants_cells();
    if (settings_.scans() && discards && scan_->survey().keeps && tree_->top->facts.nullable) build(true);
  } catch (const NeedsInterpreter& refusal) {
    refuse(refusal.reason);
  }
  return tree_.get();
}

const code::Dependence& Compilation::dependence() {
  if (!dependence_)
    dependence_ =
        tree() != nullptr ? find_dependence(runtime_, *tree_, *scan_) : code::Dependence{refusal_, {}, {}, {}};
  return *dependence_;
}

Program Compilation::outline(Constants& constants, std::vector<Value> views) const {
  Program program;
  program.settings = settings_;
  program.survey = scan_->survey();
  program.rules = constants.add(source_.rules);
  if (settings_.wants_fields()) {
    program.captures = constants.add_all(scan_->fields());
    std::erase_if(views, [&](const Value& word) { return is_among(word, scan_->fields()); });
  }
  program.field_count = program.captures.size();
  for (const Value& word : views) program.captures.push_back(constants.add(word));
  program.reads_line_number = settings_.mode != Mode::call &&
                              (settings_.counts_lines || scan_->names(Value::word(Symbol::intern(line_number_word))));
  program.reason = settings_.product == Product::annotation ? "only the interpreter annotates" : refusal_;
  return program;
}

BoundProgram Compilation::as_they_stand() const {
  BoundProgram bound;
  bound.program = std::make_shared<Program>(outline(bound.constants, {}));
  return bound;
}

// The input of the `parse` function is a series like any other, which code may change or drop.
std::vector<Value> Compilation::find_views(const RuleTree& tree) const {
  std::vector<Value> views;
  if (settings_.mode == Mode::call || settings_.shares_words) return views;
  const auto consider = [&](const Value& word) {
    if (word.is(Type::word) && scan_->may_stay_view(word) && !is_among(word, views)) views.push_back(word);
  };
  for (const Node& node : tree.nodes) {
    if (node.kind == NodeKind::copy) consider(node.word());
    if (node.kind == NodeKind::pattern) std::ranges::for_each(node.as<PatternUse>().words, consider);
  }
  return views;
}

Steering Compilation::find_steering(const RuleTree& tree, Constants& constants) const {
  Steering steering;
  WordSet known;
  std::vector<Value> words;
  const auto steers = [&](const Value& word) {
    if (is_any_word(word.type()) && known.emplace(word).second) words.push_back(word);
  };
  for (const Node& node : tree.nodes) {
    if (node.kind == NodeKind::guard) {
      for (const Assumption& assumption : node.as<Guard>().assumptions) {
        if (assumption.role != WordRole::no_mark) steers(assumption.word);
      }
    }
    if (node.kind == NodeKind::jump) steers(node.word());
    if (node.kind == NodeKind::lines) std::ranges::for_each(node.word().items(), steers);
    if (node.kind == NodeKind::behind) steers(node.as<Terminal>().value);
    steering.by_code |= node.kind == NodeKind::condition || (is_edit(node) && !node.as<Supply>().constant);
  }
  const bool is_opaque = scan_->code().is_opaque();
  const auto others = std::stable_partition(
      words.begin(), words.end(), [&](const Value& word) { return is_opaque || scan_->changed_by_code(word); });
  steering.words = constants.add_all(words);
  steering.words_of_code = static_cast<std::size_t>(others - words.begin());
  steering.by_code |= steering.words_of_code > 0 || tree.code_moves_input || is_opaque;
  const bool is_diagnosed =
      settings_.reports && (settings_.mode == Mode::whole || (settings_.mode == Mode::lines && settings_.strict));
  steering.needs_recording = is_diagnosed && (steering.by_code || !words.empty());
  return steering;
}

void Compilation::generate(const RuleTree& tree, std::span<const Value> views, bool for_scout, Program& program,
                           Constants& constants) const {
  const std::vector<Value> captures = constants.all_of(program.captures);
  program.native = std::make_unique<native::NativeRules>();
  native::NativeRules& made = *program.native;
  const std::vector<const Node*> scouted =
      settings_.mode == Mode::whole ? find_scouted_loops(tree) : std::vector<const Node*>();
  for (const Node* loop : scouted) program.scouted_loops.push_back(byte_set(loop->child().facts.viable()));
  made.bytecode =
      native::lower(tree,
                    {captures, views, !settings_.shares_words, program.steering && program.steering->needs_recording,
                     settings_.mode != Mode::call && !settings_.shares_words && !program.survey.collects_into_words,
                     scouted, for_scout},
                    constants);
  if (scan_->code().is_opaque()) made.premises.emplace(runtime_, *scan_, constants);
  try {
    if (settings_.engine == Engine::interpreter) throw NeedsInterpreter{"it was asked for"};
    made.code = native::emit(made.bytecode);
  } catch (const NeedsInterpreter& refusal) {
    program.reason = refusal.reason + "; the rules run as portable code";
    made.code = native::make_portable(made.bytecode);
    made.portable = true;
  }
  if (settings_.tries_once()) return;
  if (!made.premises && !settings_.shares_words && !settings_.part) program.input_use = find_input_use(tree);
  program.prefilter =
      Prefilter(program.survey.is_one_collect ? inside_row(*tree.top) : *tree.top, tree.binary, settings_.mode);
}

BoundProgram Compilation::compile(bool for_scout) {
  if (tree() == nullptr || settings_.product == Product::annotation) return as_they_stand();
  BoundProgram bound;
  const std::vector<Value> views = find_views(*tree_);
  Program program = outline(bound.constants, views);
  program.steering = find_steering(*tree_, bound.constants);
  if (settings_.engine == Engine::reference) {
    program.reason = "the reference was asked for";
  } else {
    generate(*tree_, views, for_scout, program, bound.constants);
  }
  if (for_scout) {
    program.settings = {.input = settings_.input, .separator = settings_.separator};
    program.steering.reset();
    program.reads_line_number = false;
  }
  bound.program = std::make_shared<Program>(std::move(program));
  return bound;
}

}  // namespace parse
