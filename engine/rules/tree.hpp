// Rules over text or bytes as a tree, with words resolved. It is what the analyses, the optimiser and the native
// matcher work on. The optimiser may make nodes share children.
#pragma once

#include <bitset>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "engine/rules/code_scan.hpp"
#include "engine/rules/cursor.hpp"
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

struct Facts {
  NextSet active;   // where it may consume input or have an effect
  NextSet passes;   // where it may succeed and do neither
  NextSet certain;  // where it cannot fail
  ByteSet consumes;
  unsigned effects = 0;
  bool may_stall = false;      // may succeed without advancing
  bool crosses_lines = false;  // may look at what follows a line end

  bool operator==(const Facts&) const = default;
  // Anywhere else it fails, and need not be tried.
  NextSet viable() const { return active | passes; }
  bool has(unsigned some_effects) const { return (effects & some_effects) != 0; }
  // Its outcome depends on the position alone, and trying it again changes nothing.
  bool repeatable() const {
    return !has(runs_code | sets_words | reads_words | keeps_values | moves_input | breaks_loop);
  }
  bool pure() const { return repeatable() && !has(ends_attempt | raises_error); }
};

// Each comment names the fields of Node that the kind uses.
enum class NodeKind : std::uint8_t {
  empty,
  fail,
  end,
  literal,   // bytes, exact_case
  set,       // set
  terminal,  // value (a word, or the terminal itself), exact_case: what is not compiled to tests of bytes
  sequence,  // children, takes_name (it is `parse-name`)
  choice,    // children
  repeat,    // child, counts
  loop,      // child, value (the keyword), word (the rule it is in): `while`
  counted,   // child, value and word (the least and the most, each an integer or a word)
  to,        // child
  thru,      // child
  ahead,     // child
  negate,    // child
  commit,    // child: the rest of the sequence
  stop,      // `break` in a block directly under a loop
  named,     // child, word
  call,      // rule
  behind,    // value, exact_case
  line_start,
  line_end,
  boundary,
  code,            // value
  condition,       // value
  mark,            // word
  jump,            // word
  copy,            // child, word
  set_word,        // child, word
  collect,         // child, collect_mode, word
  keep,            // child
  keep_pick,       // child
  keep_copy,       // child, word (unset if nothing reads it)
  keep_value,      // value, pick, constant
  change,          // child, value (the replacement), constant, bytes
  change_at_mark,  // word, and the replacement
  insert_at_mark,  // word, and the replacement
  guard,  // child (the rest of the sequence), assumptions, value (those rules as a block), exact_case, under_loop
  raise,  // error
};

struct Rule;

struct Assumption {
  Value word;
  Holding holding;
};

struct Node {
  NodeKind kind = NodeKind::empty;
  bool exact_case = false;
  bool pick = false;
  bool constant = false;
  bool takes_name = false;
  bool under_loop = false;
  CollectMode collect_mode = CollectMode::result;
  Counts counts;
  std::vector<Node*> children;
  Rule* rule = nullptr;
  std::string bytes;
  CharSet set;
  Value value;
  Value word;
  std::vector<Assumption> assumptions;
  std::optional<Error> error;
  Facts facts;

  Node& child() const { return *children.front(); }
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
  bool makes_nodes = false;
  bool code_moves_input = false;
  Node* top = nullptr;
  std::vector<Rule*> called;  // the rules that are left after inlining

  Node* add(NodeKind kind, std::vector<Node*> children = {});
  Node* add_set(CharSet set);
  Node* add_repeat(Counts counts, Node* child);

  std::deque<Node> nodes;
  std::deque<Rule> rules;
};

struct LiteralElement {
  CharSet set;       // the elements that match it
  std::size_t size;  // in the literal's bytes
};
LiteralElement literal_element(const Node& literal, std::size_t offset, bool binary);
std::vector<CharSet> literal_elements(const Node& literal, bool binary);
// The set of a node that matches exactly one element.
std::optional<CharSet> as_set(const Node& node, bool binary);
// The bytes with which a member of the set can begin.
ByteSet first_bytes(const CharSet& set, bool binary);

}  // namespace parse
