// The one interface through which the engine hands over results. It never prints.
// Offsets count bytes of the piece as it was read (values, in block input). Views last until the call returns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/interface/settings.hpp"
#include "engine/value/extent.hpp"
#include "engine/value/value.hpp"

namespace parse {

// One value of a row. Matched input comes as a view, so that no value is built for it.
struct Cell {
  // A numeral is a number that keeps the digits with which it was written.
  enum class Kind : std::uint8_t { text, bytes, value, numeral };

  Kind kind = Kind::text;
  std::string_view data;  // of any kind but `value`
  Value value;            // of that kind
};

inline Cell text_cell(std::string_view text) { return {Cell::Kind::text, text, {}}; }
inline Cell value_cell(Value value) { return {Cell::Kind::value, {}, std::move(value)}; }
inline bool is_view(const Cell& cell) { return cell.kind != Cell::Kind::value; }
inline bool is_set_word(const Cell& cell) { return cell.value.is(Type::set_word) && cell.kind == Cell::Kind::value; }

struct Row {
  std::span<const Cell> cells;
  bool bare = false;                             // one value on its own, not a block of them
  std::size_t offset = 0;                        // where its match began
  std::span<const Extent> matches = {};          // within a selected line, under `Settings::lists_matches`
  std::size_t end = 0;                           // of the `collect` that made a row of a whole input
  std::span<const std::string_view> names = {};  // of the cells, in place of set-words among them
  std::string_view text = {};                    // that may be read, around those cells which view the input
};

// Nodes come in document order, each before its children.
struct TreeNode {
  std::uint32_t label;  // a rule's name, for Symbol::from_spelling, or else a PartKind
  std::uint32_t level;
  std::uint64_t start;
  std::uint64_t end;
};

inline bool makes_node(Nodes logged, const Value& rule_name) {
  return logged == Nodes::rules && !rule_name.has(Value::hidden);
}

// What `mark-as` calls a part of the input. Any other word has a label from `word` on.
enum class PartKind : std::uint8_t {
  map,
  list,
  text,
  quoted,
  number,
  flag,
  member,
  section,
  item,
  element,
  count,
  word
};
std::optional<std::uint32_t> fixed_part_label(const Value& word);

inline PartKind kind_of(const TreeNode& node) {
  return static_cast<PartKind>(std::min(node.label, static_cast<std::uint32_t>(PartKind::word)));
}
// Such parts are rearranged by `document/`, before a query sees them.
constexpr bool is_layout(PartKind kind) { return kind >= PartKind::member && kind <= PartKind::element; }

// A part of the input that something with a name has taken.
struct NamedPart {
  enum class Kind : std::uint8_t {
    rule,
    word,      // that `copy`, `set`, `keep` or a group fills
    elements,  // one or a run of them, from a named set or character
    number,    // named by its NumberForm
  };

  Kind kind;
  Symbol name;
  Extent extent;
  bool is_look_ahead = false;
};

// A match, with all that its rules took from it.
struct MatchRecord {
  Extent extent;
  std::span<const Cell> cells = {};      // what they kept
  std::span<const Cell> fields = {};     // the name of each word that they can set, and then its value
  std::span<const Cell> groups = {};     // of the last regular expression that has any; none for one that took no part
  Extent subject = {};                   // the line that holds the match, or all of the input
  std::span<const TreeNode> nodes = {};  // their offsets count from the start of the subject
  std::span<const Value> part_words = {};
};

// Strings and binaries become views of the value's bytes, so that they are met in one shape.
Cell cell_of(const Value& value);
// Copies what is only a view.
Value value_of(const Cell& cell);
Value value_of(const Row& row);
// The other way: the values of a block, or any other value on its own, which makes a bare row.
BudgetVector<Cell> cells_of(const Value& value);

// Bytes `begin` to `end` of the original became `size` other bytes, which may be the same ones.
struct Edit {
  std::size_t begin;
  std::size_t end;
  std::size_t size;
};

struct Mismatch {
  std::size_t offset = 0;
  std::vector<std::string> expected;       // ready to print, as in `digit` or `":"`
  std::vector<std::string> rules;          // the innermost first
  bool stopped_short = false;              // the rules succeeded, but before the end
  Value found;                             // in block input: the value there, or unset at a tail
  std::vector<std::string> literals = {};  // the text of those among `expected`
  std::ptrdiff_t column_shift = 0;         // where a window leaves out part of the line
};

class Sink {
 public:
  virtual ~Sink() = default;

  // Products collect, fields and match. In a whole input, each value of the collected block is a row: a block gives
  // its values as cells, and anything else is bare. A matching line or a matched text is a bare row.
  virtual void row(const Row& /*row*/) {}

  // Whether the cell that comes after these in a row will be looked at. If not, it may be none.
  virtual bool wants_cell_after(std::span<const Cell> /*cells*/) { return true; }

  // Product record. For Product document it has only its place and its nodes.
  virtual void record(const MatchRecord& /*record*/) {}

  // Product input: consecutive calls cover the piece, whether or not it matched. `edits` are in order, do not overlap,
  // count from the start of `original`, and are given only under `Settings::lists_edits`. When nothing was edited,
  // `modified` is the very view that `original` is.
  virtual void rewritten(std::string_view /*original*/, std::string_view /*modified*/,
                         std::span<const Edit> /*edits*/) {}
  // Product input, for block input.
  virtual void rewritten_block(const Value& /*block*/) {}

  // Product tree: once for each match. Offsets count from the start of the piece.
  virtual void tree(std::span<const TreeNode> /*nodes*/) {}

  // Product annotation: once for each match. Before `mismatch` too, for what was taken up to the farthest failure. Each
  // part comes after those inside it; after a jump or a look-ahead, parts may overlap.
  virtual void annotation(Extent /*extent*/, std::span<const NamedPart> /*parts*/, bool /*matched*/) {}

  // Records are matched in a window: `lead` bytes from earlier pieces, and then the piece. Until the run returns,
  // offsets count from the start of `text`. Binary records may leave a long skip out of it, which shifts those before.
  virtual void window(std::string_view /*text*/, std::size_t /*lead*/) {}

  // Under `Settings::reports`: a whole input that did not match, or with `strict` each such line.
  virtual void mismatch(const Mismatch& /*mismatch*/) {}
};

}  // namespace parse
