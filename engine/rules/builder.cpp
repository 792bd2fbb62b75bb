// A word that nothing changes is replaced by its value. For any other word the builder guesses what kind of value it
// will hold, since the form of the rule depends on that, and puts a guard before the rule: where the guess turns out
// wrong, the interpreter finishes that sequence.
#include "engine/rules/builder.hpp"

#include <algorithm>

#include "engine/eval/syntax.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/rules/tree_builder.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/mold.hpp"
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

// Where a form ends, and what it gives, may depend on words that get their values only as the rules run.
Expansion expand_early(Runtime& runtime, const Value& leader, const RuleCursor& cursor) {
  try {
    return expand_rule_form(runtime, cursor.rest(), cursor.index - 1);
  } catch (const Error&) {
    throw NeedsInterpreter{"the form " + describe(leader) + " cannot be expanded before the rules run"};
  }
}

}  // namespace

Builder::Nesting::Nesting(Builder& builder) : builder_(builder) {
  if (builder.depth_ >= deepest_tree || stack_room() < (64U << 10U))
    throw NeedsInterpreter{"the rules nest too deeply"};
  if (builder.tree_.nodes.size() > most_nodes) throw NeedsInterpreter{"the rules are too large"};
  ++builder.depth_;
}

Node* Builder::with_word(NodeKind kind, const Value& word, std::vector<Node*> children) {
  Node* node = tree_.add(kind, std::move(children));
  node->word = word;
  return node;
}

Node* Builder::with_value(NodeKind kind, const Value& value, bool exact_case) {
  Node* node = tree_.add(kind);
  node->value = value;
  node->exact_case = exact_case;
  return node;
}

bool Builder::is_variable(const Value& word) {
  return reach_.is_variable(word) || is_mark_in(runtime_.slot(word), options_.input);
}

bool Builder::assume(const Value& word, bool holds, Holding when_true, Holding when_false) {
  assumptions_.push_back({word, holds ? when_true : when_false});
  return holds;
}

// `last` tells that nothing follows for it to repeat.
bool Builder::is_count(const Value& value, bool last) {
  if (!value.is(Type::word) || is_reserved(keyword_of(value))) return value.is(Type::integer);
  if (!is_variable(value)) return runtime_.slot(value).is(Type::integer);
  const Holding guess = reach_.guess(value).value_or(Holding::count);
  if (guess == Holding::rule) throw NeedsInterpreter{"the rule " + describe(value) + " may change while the rules run"};
  return assume(value, guess == Holding::count && !last, Holding::count, Holding::terminal);
}

bool Builder::takes_mark(const RuleCursor& cursor) {
  if (!cursor.at_possible_mark() || !is_variable(cursor.peek())) return false;
  const Value& word = cursor.peek();
  const bool mark = reach_.guess(word) == Holding::mark || is_mark_in(runtime_.slot(word), options_.input);
  return assume(word, mark, Holding::mark, Holding::no_mark);
}

bool Builder::case_switch(const Value& word) {
  const Value held = runtime_.slot(word);
  if (is_variable(word)) return assume(word, held.truthy(), Holding::truth, Holding::falsehood);
  if (held.is(Type::unset)) throw_unset_word(runtime_, word);
  return held.truthy();
}

Node* Builder::call(const Value& block, const Value& name, Surroundings around) {
  if (reach_.code().may_change(block)) {
    throw NeedsInterpreter{"code may change the rule " + describe(name) + " while the rules run"};
  }
  const RuleCursor cursor{&block.as_block(), block.index()};
  around.under_loop = around.under_loop && holds_break(block);
  Rule*& known = rules_[{cursor.block, cursor.index, around.exact_case, around.collecting, around.under_loop}];
  if (known == nullptr) {
    known = &tree_.rules.emplace_back();
    known->block = block;
    known->name = name;
    std::vector<Assumption> outer_assumptions = std::exchange(assumptions_, {});
    Value outer_name = std::exchange(rule_name_, name.is(Type::word) ? name : rule_name_);
    known->body = alternatives(cursor, around);
    rule_name_ = std::move(outer_name);
    assumptions_ = std::move(outer_assumptions);
  } else if (known->body == nullptr) {
    known->recursive = true;
  }
  ++known->uses;
  Node* node = tree_.add(NodeKind::call);
  node->rule = known;
  return node;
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
      cursor.take();
      bool rest_rejects = false;
      Node* committed = sequence(cursor, around, rest_rejects);
      if (rest_rejects) committed->children.push_back(tree_.add(NodeKind::fail));
      node->children.push_back(tree_.add(NodeKind::commit, {committed}));
      break;
    }
    std::vector<Node*> item;
    bool malformed = false;
    try {
      if (keyword == Keyword::match_case) {
        const Value& word = cursor.take();
        around.exact_case = case_switch(cursor.take_word(word));
      } else {
        item.push_back(rule(cursor, around.with_loop(false)));
      }
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::limit) throw NeedsInterpreter{error.what()};
      item.push_back(tree_.add(NodeKind::raise));
      item.back()->error = error;
      malformed = true;
    }
    if (!assumptions_.empty()) {
      if (malformed) cursor.index = rest.index();
      node->children.push_back(guard(std::move(item), std::exchange(assumptions_, {}), rest, cursor, around));
      node->children.back()->exact_case = before.exact_case;
      break;
    }
    node->children.insert(node->children.end(), item.begin(), item.end());
    if (malformed) break;
  }
  return node;
}

Node* Builder::guard(std::vector<Node*> first, std::vector<Assumption> assumptions, const Value& rules,
                     RuleCursor& cursor, Surroundings around) {
  guarded_ = true;
  bool rejects = false;
  const bool malformed = cursor.index == rules.index();
  if (!malformed) first.push_back(sequence(cursor, around, rejects));
  if (rejects)
    throw NeedsInterpreter{"reject follows " + describe(assumptions.front().word) +
                           ", which changes while the rules run"};
  Node* node = tree_.add(NodeKind::guard, {tree_.add(NodeKind::sequence, std::move(first))});
  node->assumptions = std::move(assumptions);
  node->value = rules;
  node->under_loop = around.under_loop;
  return node;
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
  if (!node->takes_name) node = tree_.add(NodeKind::sequence, {node});
  node->children.insert(node->children.begin(), marks.begin(), marks.end());
  return node;
}

Node* Builder::word_rule(const Value& word, RuleCursor& cursor, Surroundings around) {
  if (is_variable(word)) return with_value(NodeKind::terminal, word, around.exact_case);
  const Value held = runtime_.slot(word);
  if (held.is(Type::unset)) throw_unset_word(runtime_, word);
  if (!held.is(Type::block) && !held.is(Type::syntax)) return value_rule(word, held, around);

  Value block = held;
  Value name = word;
  if (held.is(Type::syntax)) {
    const Expansion expansion = expand_early(runtime_, word, cursor);
    cursor.index = expansion.end;
    block = expansion.rule;
    name.set(Value::hidden);
  }
  if (++named_depth_ > max_depth()) throw NeedsInterpreter{"the rules nest deeper than --max-depth"};
  Node* node = with_word(NodeKind::named, name, {call(block, word, around)});
  --named_depth_;
  return node;
}

Node* Builder::value_rule(const Value& source, const Value& value, Surroundings around) {
  switch (value.type()) {
    case Type::block: return call(value, value, around);
    case Type::paren:
      return constant_result(runtime_, value) ? tree_.add(NodeKind::empty) : with_value(NodeKind::code, value);
    case Type::set_word: return is_live(value) ? with_word(NodeKind::mark, value) : tree_.add(NodeKind::empty);
    case Type::get_word: return with_word(NodeKind::jump, value);
    default:
      if (!is_terminal(value.type())) throw_not_a_rule(source, value);
      check_terminal(source, value, options_.binary);
      return terminal(value, around);
  }
}

Node* Builder::terminal(const Value& value, Surroundings around) {
  const bool binary = options_.binary;
  const auto as_it_is = [&] { return with_value(NodeKind::terminal, value, around.exact_case); };
  if (reach_.code().may_change(value) || value.is(Type::datatype) || value.is(Type::typeset)) return as_it_is();
  if (value.is(Type::bitset)) return tree_.add_set(value.as_char_set());
  if (binary && (value.is(Type::character) || value.is(Type::integer))) {
    const std::int64_t code = value.is(Type::integer) ? value.as_integer() : value.as_character();
    return tree_.add_set(code >= 0 && code < 256 ? CharSet::of(static_cast<char32_t>(code)) : CharSet());
  }
  if (!has_text(value.type()) && !value.is(Type::character)) return tree_.add(NodeKind::fail);
  std::string bytes = literal_bytes(value);
  if (bytes.size() > longest_compiled_literal || (!binary && valid_prefix(bytes) < bytes.size())) return as_it_is();
  Node* node = tree_.add(bytes.empty() ? NodeKind::empty : NodeKind::literal);
  node->exact_case = around.exact_case || binary || value.is(Type::binary);
  node->bytes = std::move(bytes);
  return node;
}

namespace {

std::unique_ptr<RuleTree> build_once(Runtime& runtime, const Value& rules, const Reach& reach,
                                     const BuildOptions& options, bool& guarded) {
  auto tree = std::make_unique<RuleTree>();
  tree->binary = options.binary;
  tree->whole = !options.in_row;
  tree->scans = options.scans;
  tree->makes_nodes = options.makes_nodes;
  const bool reachable = reach.sets_marks() || !options.input.is(Type::unset);
  tree->code_moves_input = reachable && reach.code().changes_series();
  Builder builder(runtime, reach, options, *tree);
  tree->top =
      builder.call(rules, rules, {options.exact_case, options.in_row ? Collecting::result : Collecting::nothing});
  guarded = builder.guarded();
  return tree;
}

}  // namespace

std::unique_ptr<RuleTree> build_tree(Runtime& runtime, const Value& rules, const Reach& reach,
                                     const BuildOptions& options) {
  if (reach.code().opaque()) throw NeedsInterpreter{"a paren may run code that it makes or that custom syntax hides"};
  bool guarded = false;
  auto tree = build_once(runtime, rules, reach, options, guarded);
  if (!guarded || !options.discards_result) return tree;
  // Where the interpreter takes over, its `keep` needs the `collect` to be there.
  BuildOptions keeping = options;
  keeping.discards_result = false;
  return build_once(runtime, rules, reach, keeping, guarded);
}

}  // namespace parse
