// A word that nothing changes is replaced by its value. For any other word the builder guesses what kind of value it
// will hold, since the form of the rule depends on that, and puts a guard before the rule: where the guess turns out
// wrong, the interpreter finishes that sequence.
//
// Code that is made while the rules run could change anything, even the rules. The builder takes it that nothing of
// the kind happens, and puts a `recheck` of those premises after each rule that may run such code.
#include "engine/rules/builder.hpp"

#include <algorithm>

#include "engine/eval/syntax.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/rules/tree_builder.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/setting_names.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

// The passes over the tree recurse, and compiling must stay quick.
constexpr std::size_t deepest_tree = 1000;
constexpr std::size_t most_nodes = 500'000;
constexpr std::size_t longest_compiled_literal = 1024;

bool holds_break(const Value& block) {
  const std::span<const Value> items = block.items();
  return std::any_of(items.begin(), items.end(), [](const Value& item) { return keyword_of(item) == Keyword::stop; });
}

}  // namespace

Builder::Nesting::Nesting(Builder& builder) : builder_(builder) {
  if (builder.depth_ >= deepest_tree || stack_room() < (64U << 10U))
    throw NeedsInterpreter{"the rules nest too deeply"};
  if (builder.tree_.nodes.size() > most_nodes) throw NeedsInterpreter{"the rules are too large"};
  ++builder.depth_;
}

bool Builder::is_variable(const Value& word) {
  return scan_.is_variable(word) || is_mark_in(runtime_.slot(word), source_.input);
}

bool Builder::is_live(const Value& word) const {
  return settings_.words_outlive || settings_.wants_fields() || scan_.is_read(word) ||
         is_among(word, source_.later_words);
}

bool Builder::assume(const Value& word, bool holds, WordRole when_true, WordRole when_false) {
  assumptions_.push_back({word, holds ? when_true : when_false});
  return holds;
}

// `last` tells that no rule follows which a count could repeat.
bool Builder::is_count(const Value& value, bool last) {
  if (!value.is(Type::word) || is_reserved(keyword_of(value))) return value.is(Type::integer);
  if (!is_variable(value)) return runtime_.slot(value).is(Type::integer);
  const WordRole guess = scan_.guess(value).value_or(WordRole::count);
  if (guess == WordRole::rule)
    throw NeedsInterpreter{"the rule " + describe(value) + " may change while the rules run"};
  return assume(value, guess == WordRole::count && !last, WordRole::count, WordRole::terminal);
}

bool Builder::is_mark(const Value& word) {
  if (!is_variable(word)) return false;
  const bool mark = scan_.guess(word) == WordRole::mark || is_mark_in(runtime_.slot(word), source_.input);
  return assume(word, mark, WordRole::mark, WordRole::no_mark);
}

bool Builder::case_switch(const Value& word) {
  const Value held = runtime_.slot(word);
  if (is_variable(word)) return assume(word, held.truthy(), WordRole::truth, WordRole::falsehood);
  if (held.is(Type::unset)) throw_unset_word(runtime_, word);
  return held.truthy();
}

Node* Builder::call(const Value& block, const Value& name, Surroundings around) {
  if (scan_.code().may_change(block)) {
    throw NeedsInterpreter{"code may change the rule " + describe(name) + " while the rules run"};
  }
  const RuleCursor cursor{&block.as_block(), block.index()};
  around.under_loop = around.under_loop && holds_break(block);
  Rule*& known =
      rules_[{cursor.block, cursor.index, around.exact_case, around.collecting, around.under_loop, skips_parts_}];
  if (known == nullptr) {
    known = &tree_.rules.emplace_back();
    known->block = block;
    known->name = name;
    const Override assumptions(assumptions_, {});
    const Override rule_name(rule_name_, name.is(Type::word) ? name : rule_name_);
    const Override open(block_, {around.exact_case});
    Node* body = alternatives(cursor, around);
    known->body = block_.is_watched ? tree_.add(NodeKind::watched, {body}) : body;
    if (block_.is_watched) lessons_.unsettling_blocks.insert(cursor.block);
  } else if (known->body == nullptr) {
    known->recursive = true;
  }
  ++known->uses;
  if (lessons_.unsettling_blocks.contains(cursor.block)) ++unsettlings_;
  return tree_.add_leaf(NodeKind::call, known);
}

Node* Builder::alternatives(RuleCursor cursor, Surroundings around) {
  const Nesting nesting(*this);
  Node* choice = tree_.add(NodeKind::choice);
  for (bool more = true; more;) {
    bool rejects = false;
    Node* next = sequence(cursor, around, rejects);
    more = cursor.seek_alternative();
    if (!rejects) {
      choice->children.push_back(next);
      continue;
    }
    // The later alternatives are tried only if `reject` is not reached.
    Node* others = more ? alternatives(cursor, around) : tree_.add(NodeKind::fail);
    choice->children.push_back(tree_.add(NodeKind::sequence, {tree_.add(NodeKind::negate, {next}), others}));
    break;
  }
  return choice;
}

Node* Builder::sequence(RuleCursor& cursor, Surroundings around, bool& rejects) {
  const Nesting nesting(*this);
  Node* node = tree_.add(NodeKind::sequence);
  while (!cursor.at_sequence_end()) {
    const Value rest = cursor.rest();
    const Surroundings before = around;
    const Keyword keyword = cursor.next_keyword();
    if (keyword == Keyword::stop || keyword == Keyword::reject) {
      rejects = keyword == Keyword::reject;
      if (!rejects && around.under_loop) node->children.push_back(tree_.add(NodeKind::stop));
      break;
    }
    if (keyword == Keyword::commit && is_unclaimed(cursor.peek())) {
      node->children.push_back(committed(cursor, around));
      break;
    }
    Node* item = tree_.add(NodeKind::empty);
    const std::size_t unsettlings = unsettlings_;
    bool malformed = false;
    try {
      if (keyword == Keyword::match_case) {
        around.exact_case = case_switch(cursor.take_use(cursor.take()).argument);
      } else {
        item = rule(cursor, around.with_loop(false));
      }
      if (unsettlings_ != unsettlings) item = recheck(item, cursor.rest(), around);
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::limit) throw NeedsInterpreter{error.what()};
      item = tree_.add_leaf(NodeKind::raise, error);
      malformed = true;
    } catch (const LateForm&) {
      assumptions_.clear();
      node->children.push_back(recheck(item, rest, before, true));
      break;
    }
    if (!assumptions_.empty()) {
      if (malformed) cursor.index = rest.index();
      node->children.push_back(
          guard(item, {std::exchange(assumptions_, {}), rest, before.exact_case, around.under_loop}, cursor, around));
      break;
    }
    node->children.push_back(item);
    if (malformed) break;
  }
  return node;
}

Node* Builder::committed(RuleCursor& cursor, Surroundings around) {
  cursor.take();
  const Override committed(block_.committed, true);
  bool rejects = false;
  Node* rest = sequence(cursor, around, rejects);
  if (rejects) rest->children.push_back(tree_.add(NodeKind::fail));
  return tree_.add(NodeKind::commit, {rest});
}

Node* Builder::guard(Node* first, Guard guard, RuleCursor& cursor, Surroundings around) {
  guarded_ = true;
  Node* guarded = tree_.add(NodeKind::sequence, {first});
  bool rejects = false;
  const bool malformed = cursor.index == guard.rules.index();
  if (!malformed) guarded->children.push_back(sequence(cursor, around, rejects));
  if (rejects) {
    throw NeedsInterpreter{"reject follows " + describe(guard.assumptions.front().word) +
                           ", which changes while the rules run"};
  }
  Node* node = tree_.add(NodeKind::guard, {guarded}, std::move(guard));
  if (!scan_.code().is_opaque()) return node;
  RuleCursor end = cursor;
  end.index = end.seek_alternative() ? end.index - 1 : end.block->items.size();
  return recheck(node, end.rest(), around);
}

Node* Builder::recheck(Node* item, const Value& rest, Surroundings around, bool always) {
  guarded_ = block_.is_watched = true;
  return tree_.add(NodeKind::recheck, {item},
                   Handover{rest, around.exact_case, block_.exact_case, block_.committed, around.under_loop, always});
}

Node* Builder::rule(RuleCursor& cursor, Surroundings around) {
  const Nesting nesting(*this);
  const Value first = cursor.take();
  if (is_count(first, cursor.at_sequence_end())) return counted(first, cursor, around);
  if (!first.is(Type::word)) return value_rule(first, first, around);
  const Keyword keyword = keyword_of(first);
  const bool is_keyword = is_reserved(keyword) || (is_added(keyword) && is_unclaimed(first));
  return is_keyword ? keyword_rule(first, cursor, around) : word_rule(first, cursor, around);
}

Node* Builder::operand(const Value& keyword, RuleCursor& cursor, Surroundings around) {
  cursor.expect_rule(keyword);
  std::vector<Node*> marks;
  while (cursor.at_leading_mark()) marks.push_back(rule(cursor, around));
  Node* node = rule(cursor, around);
  if (marks.empty()) return node;
  if (!name_takers_.contains(node)) node = tree_.add(NodeKind::sequence, {node});
  node->children.insert(node->children.begin(), marks.begin(), marks.end());
  return node;
}

// One pass may break the premises for the next.
Node* Builder::repeated_operand(const Value& keyword, RuleCursor& cursor, Surroundings around) {
  const std::size_t unsettlings = unsettlings_;
  const Value* const first = cursor.block->items.data() + cursor.index;
  Node* node = operand(keyword, cursor, around);
  if (unsettlings_ == unsettlings) return node;
  const Value* const end = cursor.block->items.data() + cursor.index;
  return tree_.add(NodeKind::guard, {node},
                   Guard{{}, Value::block({first, end}), around.exact_case, around.under_loop, true});
}

Node* Builder::word_rule(const Value& word, RuleCursor& cursor, Surroundings around) {
  if (is_variable(word)) return tree_.add_leaf(NodeKind::terminal, Terminal{word, around.exact_case});
  const Value held = runtime_.slot(word);
  if (held.is(Type::unset)) throw_unset_word(runtime_, word);
  if (!held.is(Type::block) && !held.is(Type::syntax)) return value_rule(word, held, around);

  Value block = held;
  Value name = word;
  if (held.is(Type::syntax)) {
    try {
      const Expansion expansion = expand_rule_form(runtime_, cursor.rest(), cursor.index - 1);
      cursor.index = expansion.end;
      block = expansion.rule;
    } catch (const Error&) {
      if (!scan_.code().is_opaque()) throw NeedsInterpreter{"the form " + describe(word) + " cannot be expanded"};
      throw LateForm();
    }
    name.set(Value::hidden);
  }
  const Override depth(named_depth_, named_depth_ + 1);
  if (named_depth_ > max_depth())
    throw NeedsInterpreter{"the rules nest deeper than " + std::string(setting_names.depth_limit)};
  return tree_.add(NodeKind::named, {call(block, word, around)}, name);
}

Node* Builder::value_rule(const Value& source, const Value& value, Surroundings around) {
  switch (value.type()) {
    case Type::block: return call(value, value, around);
    case Type::paren:
      return constant_result(runtime_, value) ? tree_.add(NodeKind::empty)
                                              : tree_.add_leaf(NodeKind::code, paren_supply(value));
    case Type::set_word: return is_live(value) ? tree_.add_leaf(NodeKind::mark, value) : tree_.add(NodeKind::empty);
    case Type::get_word: return tree_.add_leaf(NodeKind::jump, value);
    default:
      if (!is_terminal(value.type())) throw_not_a_rule(source, value);
      check_terminal(source, value, tree_.binary);
      return terminal(value, around);
  }
}

Node* Builder::terminal(const Value& value, Surroundings around) {
  const bool binary = tree_.binary;
  const auto as_it_is = [&] { return tree_.add_leaf(NodeKind::terminal, Terminal{value, around.exact_case}); };
  if (scan_.code().may_change(value) || is_type_rule(value)) return as_it_is();
  if (value.is(Type::bitset)) return tree_.add_set(value.as_char_set());
  if (binary && (value.is(Type::character) || value.is(Type::integer))) {
    const std::int64_t code = value.is(Type::integer) ? value.as_integer() : value.as_character();
    return tree_.add_set(code >= 0 && code < 256 ? CharSet::of(static_cast<char32_t>(code)) : CharSet());
  }
  if (!has_text(value.type()) && !value.is(Type::character)) return tree_.add(NodeKind::fail);
  std::string bytes = literal_bytes(value);
  if (bytes.size() > longest_compiled_literal || (!binary && valid_prefix(bytes) < bytes.size())) return as_it_is();
  if (bytes.empty()) return tree_.add(NodeKind::empty);
  return tree_.add_leaf(NodeKind::literal,
                        Literal{std::move(bytes), around.exact_case || binary || value.is(Type::binary)});
}

std::unique_ptr<RuleTree> build_tree(Runtime& runtime, const RuleSource& source, const Settings& settings,
                                     RuleScan& scan, bool keeps_result) {
  const CodeScan& code = scan.code();
  BuildLessons lessons{keeps_result || settings.wants_cells()};
  while (true) {
    auto tree = std::make_unique<RuleTree>();
    tree->binary = settings.input == InputKind::binary;
    tree->whole = settings.tries_once();
    tree->scans = settings.scans();
    tree->partial = source.is_partial;
    tree->logged = settings.logged();
    const bool reachable = scan.sets_marks() || !source.input.is(Type::unset);
    tree->code_moves_input = reachable && (code.findings().changes_series || code.is_opaque());
    tree->guards_move_input = reachable || scan.survey().edits || code.findings().may_spell_edits ||
                              code.findings().makes_words || code.is_opaque();
    const std::size_t known_blocks = lessons.unsettling_blocks.size();
    Builder builder(runtime, source, settings, scan, lessons, *tree);
    tree->top = builder.call(source.rules, source.rules,
                             {settings.exact_case, settings.gives_rows() ? Collecting::result : Collecting::nothing});
    // Where the interpreter takes over, its `keep` needs the `collect` to be there.
    const bool lacks_result = builder.guarded() && !std::exchange(lessons.keeps_result, true);
    // A recursive call was built before it was known what its rule holds.
    if (!lacks_result && lessons.unsettling_blocks.size() == known_blocks) return tree;
  }
}

}  // namespace parse
