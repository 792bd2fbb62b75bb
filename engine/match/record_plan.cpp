// A record that meets the end of its window is dropped and run again later, so all that it does must be repeatable: it
// may set words, keep and print, but not edit, set marks or change a series that outlives it.
#include "engine/match/record_plan.hpp"

#include <algorithm>

#include "engine/rules/printer.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/value/mold.hpp"

namespace parse {
namespace {

bool looks_far_back(Runtime& runtime, const RuleScan& scan, const Node& node) {
  if (node.kind != NodeKind::behind) return false;
  const Value& target = node.as<Terminal>().value;
  if (target.is(Type::word) && scan.sets(target)) return true;
  const Value terminal = target.is(Type::word) ? runtime.slot(target) : target;
  std::size_t elements = 0;
  for (const Value& part : parts_behind(terminal)) elements += most_elements_in(part);
  return elements * longest_character > record_context;
}

std::string obstacle_in(Runtime& runtime, Compilation& part) {
  if (!part.dependence().obstacle.empty()) return part.dependence().obstacle;
  const auto may_pass_window = [&](const Node& node) {
    return is_unlowered_pattern(node) && (node.facts.crosses_lines || part.tree()->binary);
  };
  if (std::ranges::any_of(part.tree()->nodes, may_pass_window)) return "a regular expression may go on past a line end";
  const auto looks_far = [&](const Node& node) { return looks_far_back(runtime, part.scan(), node); };
  return std::ranges::any_of(part.tree()->nodes, looks_far) ? "the rules may look far back" : "";
}

bool has_records(const RuleTree& tree) {
  return std::ranges::any_of(tree.nodes, [&](const Node& node) {
    if (node.kind != NodeKind::records || as_set(node.child(), tree.binary)) return false;
    return tree.binary || node.child().facts.consumes['\n'];
  });
}

}  // namespace

RecordAnalysis::RecordAnalysis(Runtime& runtime, const BoundProgram& whole, const std::shared_ptr<RuleScan>& scan)
    : rules_(whole.rules()), obstacle_(find_obstacle(runtime, whole, scan)) {}

std::string RecordAnalysis::find_obstacle(Runtime& runtime, const BoundProgram& whole,
                                          const std::shared_ptr<RuleScan>& scan) {
  const char* const no_records = "the rules are not a loop over records";
  Settings settings = whole->settings;
  if (settings.engine == Engine::reference) return "the reference was asked for";
  if (settings.input == InputKind::block) return "the input is a block of values";
  if (settings.ends_words) return "the match must end a word";
  if (settings.part) return "only a part of the input is matched";
  if (settings.product != Product::none && settings.product != Product::collect &&
      settings.product != Product::document)
    return "the result needs all of the input";
  std::optional<RecordShape> shape = find_record_shape(runtime, rules_, *scan);
  if (!shape) return no_records;
  if (whole->survey.edits || scan->sets_marks()) return "the rules edit or set marks";
  if (scan->code().is_opaque()) return "a paren may run code that it makes or that custom syntax hides";
  if (whole->reads_line_number) return "code reads line-number";
  if (whole->survey.tests_lines) return "the rules test line numbers";
  if (whole->survey.prints && settings.product == Product::collect) return "what code prints comes before the rows";

  settings.reports = false;  // a failed record is diagnosed by running it again
  halves_ = std::make_unique<Halves>(Halves{
      *shape, Compilation(runtime, {.rules = shape->prologue, .is_partial = true}, settings, scan),
      Compilation(runtime, {.rules = shape->body, .is_partial = true, .record_loop = shape->loop}, settings, scan)});
  if (halves_->body.tree() != nullptr && !has_records(*halves_->body.tree())) return no_records;
  const RuleTree* prologue = halves_->prologue.tree();
  if (prologue != nullptr && std::ranges::count(prologue->nodes, NodeKind::part, &Node::kind) > 0)
    return "the prologue marks parts";
  const std::string in_body = obstacle_in(runtime, halves_->body);
  return in_body.empty() ? obstacle_in(runtime, halves_->prologue) : in_body;
}

std::string RecordAnalysis::obstacle_to_threads(bool several_inputs) {
  const code::Dependence& prologue = halves_->prologue.dependence();
  const code::Dependence& body = halves_->body.dependence();
  if (const std::vector<Value> carried = body.taken_from(body); !carried.empty())
    return parse::describe(carried.front()) + " carries a value from one record to the next";
  if (!several_inputs && halves_->body.tree()->binary) return "nothing tells where a binary record begins";
  std::vector<Value> carried = prologue.taken_from(prologue);
  if (several_inputs) {
    std::ranges::copy(prologue.taken_from(body), std::back_inserter(carried));
    std::ranges::copy_if(body.taken_from(prologue), std::back_inserter(carried),
                         [&](const Value& word) { return !is_among(word, prologue.surely_sets); });
  }
  return carried.empty() ? "" : parse::describe(carried.front()) + " carries a value from one input to the next";
}

std::vector<Value> RecordAnalysis::words_set() {
  std::vector<Value> words = halves_->prologue.dependence().may_set;
  std::ranges::copy(halves_->body.dependence().may_set, std::back_inserter(words));
  return words;
}

std::vector<Value> RecordAnalysis::fixed_words() {
  const code::Dependence& body = halves_->body.dependence();
  std::vector<Value> fixed = body.taken_from(halves_->prologue.dependence());
  std::erase_if(fixed, [&](const Value& word) { return is_among(word, body.may_set); });
  const auto is_rule = [&](const Value& word) { return is_among(word, halves_->body.scan().rule_words()); };
  return std::ranges::any_of(fixed, is_rule) ? fixed : std::vector<Value>();
}

std::string RecordAnalysis::describe() {
  std::string text;
  for (const Value& word : fixed_words())
    text += (text.empty() ? "the records are compiled for the value of: " : ", ") + mold(word);
  if (!text.empty()) text += "\n";
  if (halves_->prologue.tree()->top->facts.first_set.any())
    text += "prologue:\n" + print_tree(*halves_->prologue.tree());
  return text + "rules:\n" + print_tree(*halves_->body.tree());
}

RecordPlan RecordAnalysis::compile() {
  const code::Dependence& prologue = halves_->prologue.dependence();
  const code::Dependence& body = halves_->body.dependence();
  const std::vector<Value> fixed = fixed_words();
  RecordPlan plan{
      halves_->prologue.compile(), fixed.empty() ? halves_->body.compile() : halves_->body.as_they_stand(), {}};
  Constants& constants = plan.body.constants;
  plan.layout = {.whole_rules = constants.add(rules_),
                 .loop = constants.add(halves_->shape.loop),
                 .names = constants.add_all(halves_->shape.names),
                 .carried_by_prologue = constants.add_all(prologue.taken_from(prologue)),
                 .carried = constants.add_all(body.taken_from(body)),
                 .read_by_prologue = constants.add_all(prologue.reads_first),
                 .inherited = constants.add_all(body.taken_from(prologue)),
                 .fixed = constants.add_all(fixed)};
  return plan;
}

BoundProgram specialise_body(Runtime& runtime, const RecordPlan& plan) {
  const Constants& constants = plan.body.constants;
  const Settings& settings = plan.body->settings;
  const RuleSource source{.rules = plan.body.rules(),
                          .is_partial = true,
                          .record_loop = constants[plan.layout.loop],
                          .later_words = constants.all_of(plan.layout.read_by_prologue)};
  // A word that holds a block would bring in rules that no analysis has seen.
  const auto is_rule = [&](Constant word) { return is_any_block(runtime.slot(constants[word]).type()); };
  if (std::ranges::none_of(plan.layout.fixed, is_rule)) {
    Compilation special(runtime, source, settings);
    if (special.tree() != nullptr) return special.compile();
  }
  const auto scan =
      std::make_shared<RuleScan>(runtime, constants[plan.layout.whole_rules], settings.input == InputKind::binary);
  return Compilation(runtime, source, settings, scan).compile();
}

}  // namespace parse
