// Rules over text or bytes as a tree, with words resolved. It is what the analyses, the optimiser and the native
// matcher work on. The optimiser may make nodes share children.
#pragma once

#include <bitset>
#include <deque>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/code/resolver.hpp"
#include "engine/interface/sink.hpp"
#include "engine/patterns/pattern.hpp"
#include "engine/rules/cursor.hpp"
#include "engine/value/binary_number.hpp"
#include "engine/value/char_set.hpp"

namespace parse {

// What can come next: a byte, or the end of the input.
using NextSet = std::bitset<257>;
inline constexpr std::size_t end_of_input = 256;

NextSet next_set(const ByteSet& bytes);
ByteSet byte_set(const NextSet& next);

// Effects, as bits.
inline constexpr unsigned runs_code = 1U << 0U;
inline constexpr unsigned sets_words = 1U << 1U;
inline constexpr unsigned reads_words = 1U << 2U;
inline constexpr unsigned keeps_values = 1U << 3U;
inline constexpr unsigned moves_input = 1U << 4U;  // edits it, or jumps to a mark
inline constexpr unsigned ends_attempt = 1U << 5U;
inline constexpr unsigned raises_error = 1U << 6U;
inline constexpr unsigned breaks_loop = 1U << 7U;
inline constexpr unsigned makes_nodes = 1U << 8U;
inline constexpr unsigned looks_behind = 1U << 9U;
inline constexpr unsigned drops_lines = 1U << 10U;
inline constexpr unsigned matches_number = 1U << 11U;

struct Facts {
  NextSet first_set;  // where it may consume input or have an effect
  NextSet passes;     // where it may succeed and do neither
  NextSet certain;    // where it cannot fail
  ByteSet consumes;
  unsigned effects = 0;
  bool nullable = false;       // may succeed without advancing
  bool crosses_lines = false;  // may look at what follows a line end

  bool operator==(const Facts&) const = default;
  // Anywhere else it fails, and need not be tried.
  NextSet viable() const { return first_set | passes; }
  bool has(unsigned some_effects) const { return (effects & some_effects) != 0; }
  // Its outcome depends on the position alone, and trying it again changes nothing.
  bool repeatable() const {
    return !has(runs_code | sets_words | reads_words | keeps_values | moves_input | breaks_loop | matches_number);
  }
  bool pure() const { return repeatable() && !has(ends_attempt | raises_error); }
};

// Each comment names the kind's detail, and says whether it has children.
enum class NodeKind : std::uint8_t {
  empty,
  fail,
  end,
  literal,   // Literal
  set,       // CharSet
  terminal,  // Terminal: what is not compiled to tests of bytes
  sequence,  // children
  choice,    // children
  repeat,    // Counts, child
  loop,      // WhileLoop, child
  counted,   // VariableCounts, child
  records,   // Counts, child: the loop over the records of an input
  discard,   // child: a loop over `skip` whose bytes nothing will read
  to,        // child
  thru,      // child
  ahead,     // child
  negate,    // child
  commit,    // child: the rest of the sequence
  stop,      // `break` in a block directly under a loop
  named,     // a word, child
  part,      // a word, child: `mark-as`. Under a guide, a second child is the same rule with no parts.
  call,      // Rule*
  behind,    // Terminal
  line_start,
  line_end,
  boundary,
  lines,    // a block of the two ends
  pattern,  // PatternUse, child: its outline
  group,    // GroupNumber, child
  number,   // NumberForm, child: its bytes
  within,   // two children
  drop,
  code,            // Supply
  condition,       // Supply
  mark,            // a word
  jump,            // a word
  copy,            // a word, child
  set_word,        // a word, child
  collect,         // CollectHead, child
  keep,            // child
  keep_pick,       // child
  keep_copy,       // a word (unset if nothing reads it), child
  keep_value,      // Supply
  pick_value,      // Supply: `keep pick` of a paren
  change,          // Supply, child
  change_at_mark,  // Supply
  insert_at_mark,  // Supply
  guard,           // Guard, child
  watched,         // child: a block with a `recheck` in it
  recheck,         // Handover, child
  raise,           // Error
};

struct Rule;

struct Literal {
  std::string bytes;
  bool exact_case;
};

struct Terminal {
  Value value;  // a word, or the terminal itself
  bool exact_case;
};

struct PatternUse {
  SharedPattern pattern;
  std::vector<Value> words;  // of the groups; unset where nothing reads one
  bool wants_groups;
  bool is_lowered;  // the child is matched in its place. Otherwise that only tells what a match may look like.

  bool sets_words() const {
    return std::ranges::any_of(words, [](const Value& word) { return word.is(Type::word); });
  }
};

enum class GroupNumber : std::size_t {};

struct WhileLoop {
  Value keyword;
  Value rule;  // the name of the one that it is in
};

// Each is an integer or a word.
struct VariableCounts {
  Value least;
  Value most;
};

// A paren, word or literal that gives a value.
struct Supply {
  Value written;
  std::optional<Value> constant = {};
  const code::Paren* paren = nullptr;  // if it is one, and no constant
  std::string bytes = {};              // that an edit with a constant puts in
  std::optional<Value> settled = {};   // what a paren gives that is just a word which holds a constant scalar
  Value unused_word = {};              // if a paren is just a word that no other code uses
  Value mark = {};                     // of an edit that has one
  bool only_gives_value = false;       // so that the paren need not run where nothing reads that
  bool names_cell = false;             // the constant is the name that `keep-as` gives
};

struct Assumption {
  Value word;
  WordRole role;
};

// Where an assumption is wrong or the premises are broken, the interpreter runs `rules` in place of the child.
struct Guard {
  std::vector<Assumption> assumptions;
  Value rules;  // up to the end of their first sequence
  bool exact_case;
  bool under_loop;
  bool is_operand = false;  // of a loop or a search
};

// Where the premises are broken after the child, the interpreter finishes the watched block.
struct Handover {
  Value rest;  // of that block
  bool exact_case;
  bool exact_case_of_block;
  bool committed;
  bool under_loop;
  bool always;  // since the rest could not be compiled
};

struct Node {
  using Detail = std::variant<std::monostate, Literal, CharSet, Terminal, Counts, WhileLoop, VariableCounts, Value,
                              Rule*, Supply, CollectHead, Guard, Handover, Error, PatternUse, GroupNumber, NumberForm>;

  NodeKind kind = NodeKind::empty;
  Detail detail;
  std::vector<Node*> children;
  Facts facts;

  Node& child() const { return *children.front(); }
  template <typename Kind>
  const Kind& as() const {
    return std::get<Kind>(detail);
  }
  const Value& word() const { return as<Value>(); }
  Rule& rule() const { return *as<Rule*>(); }
  // The counts of a loop if they are known, and else from 0 without a limit.
  Counts counts() const { return std::holds_alternative<Counts>(detail) ? as<Counts>() : Counts(); }
};

// A block, in one case mode and one kind of `collect`.
struct Rule {
  Value block;
  Value name;  // the first word that led to it, or the block
  Node* body = nullptr;
  std::size_t uses = 0;
  bool recursive = false;  // every cycle of calls holds such a rule
  bool left_recursive = false;
  Facts facts;
};

struct RuleTree {
  bool binary = false;
  bool whole = false;  // the rules are tried once on each input
  bool scans = false;
  bool partial = false;  // more input may follow the limit
  Nodes logged = Nodes::none;
  bool has_within = false;
  bool code_moves_input = false;
  bool guards_move_input = false;  // where they leave rules to the interpreter
  Node* top = nullptr;
  std::vector<Rule*> called;  // the rules that are left after inlining

  Node* add(NodeKind kind, std::vector<Node*> children = {}, Node::Detail detail = {});
  Node* add_leaf(NodeKind kind, Node::Detail detail) { return add(kind, {}, std::move(detail)); }
  Node* add_set(CharSet set) { return add_leaf(NodeKind::set, std::move(set)); }
  Node* add_repeat(Counts counts, Node* child) { return add(NodeKind::repeat, {child}, counts); }

  std::deque<Node> nodes;
  std::deque<Rule> rules;
};

struct LiteralElement {
  CharSet set;       // the elements that match it
  std::size_t size;  // in the literal's bytes
};
LiteralElement literal_element(const Literal& literal, std::size_t offset, bool binary);
std::vector<CharSet> literal_elements(const Literal& literal, bool binary);

// The set of a node that matches exactly one element.
std::optional<CharSet> as_set(const Node& node, bool binary);
inline bool is_skip(const Node& node) { return node.kind == NodeKind::set && node.as<CharSet>() == ~CharSet(); }
inline bool is_unlowered_pattern(const Node& node) {
  return node.kind == NodeKind::pattern && !node.as<PatternUse>().is_lowered;
}
// Whether some rule in it has not been inlined.
bool holds_call(const Node& node);
// At least as many values as the node can keep. It must have its facts.
std::size_t most_kept(const Node& node);
// The bytes with which a member of the set can begin.
ByteSet first_bytes(const CharSet& set, bool binary);

}  // namespace parse
