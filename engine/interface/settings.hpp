// How rules are applied to input, and what is wanted of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace parse {

enum class InputKind : std::uint8_t { text, binary, block };
enum class Mode : std::uint8_t {
  whole,
  lines,
  scan,
  scan_lines,
  call,  // of the `parse` function: a whole series, for which `collect` makes a value
};
enum class Engine : std::uint8_t {
  automatic,
  native,
  interpreter,  // no machine code: rules that compile run as portable code, and the rest as they are
  reference,    // the rules are always walked as they stand, with no prefilter
};

// What the sink receives. What is not asked for is not built.
enum class Product : std::uint8_t { none, match, collect, input, fields, tree, record, document, annotation };

// What makes the nodes of a tree.
enum class Nodes : std::uint8_t {
  none,
  rules,
  parts,
  guided_parts,  // those that `Piece::guide` asks for
};

constexpr bool are_parts(Nodes logged) { return logged == Nodes::parts || logged == Nodes::guided_parts; }

struct Settings {
  InputKind input = InputKind::text;
  Mode mode = Mode::whole;
  Engine engine = Engine::automatic;
  Product product = Product::none;
  Nodes nodes_of_record = Nodes::none;
  bool exact_case = false;

  char separator = '\n';    // ends a line
  bool invert = false;      // select the lines that do not match
  bool strict = false;      // every line must match
  bool prefix = false;      // the rules need not reach the end
  bool ends_words = false;  // a match fails if a `word-char` follows it, or follows where it reached `drop`
  // In a scan: which match of each line counts, or 0 for all. Whether one of nothing does, unless it touches the last.
  std::size_t nth = 0;
  bool counts_empty = false;
  bool counts_matches = false;  // within lines, the results are the matches and not the lines
  // Each whole input, or each line, is limited to so many elements. The rest passes through edits unchanged.
  std::optional<std::size_t> part = {};

  bool warms_up = false;           // under `automatic`, compile only once there is enough input to pay for it
  bool reports = false;            // call Sink::mismatch
  bool lists_edits = false;        // give Sink::rewritten the edits
  bool needs_whole_lines = false;  // each piece of modified text must end where one of its lines does
  bool lists_matches = false;      // give each line that a scan selects the places of its matches
  bool words_outlive = false;      // code that runs later may read the words that the rules set
  bool counts_lines = false;       // it may read `line-number`
  bool keeps_elements = false;     // in a whole input, `keep` of one element gives a char or an integer, as in Red
  bool first_match_only = false;   // only whether anything matches is of interest, so a piece may be left early
  bool streams_records = false;    // a whole input may come in pieces, if the rules are a loop over records
  bool streams_lists = false;      // the same for a document, if what its lists have passed may be left out
  bool asks_to_accept = false;     // in lines and scans, a match counts only if `Piece::accepts` it
  bool leaves_out_cells = false;   // ask Sink::wants_cell_after before code makes one
  bool shares_words = false;       // the host may read or set any word whenever it is called

  Nodes logged() const {
    return product == Product::tree       ? Nodes::rules
           : product == Product::document ? Nodes::guided_parts
                                          : nodes_of_record;
  }
  bool scans() const { return mode == Mode::scan || mode == Mode::scan_lines; }
  bool by_lines() const { return mode == Mode::lines || mode == Mode::scan_lines; }
  bool tries_once() const { return mode == Mode::whole || mode == Mode::call; }
  bool makes_records() const { return product == Product::record || asks_to_accept; }
  bool gives_rows() const { return !tries_once() || product == Product::record; }  // one for each match
  bool wants_cells() const { return product == Product::collect || makes_records(); }
  bool wants_fields() const { return product == Product::fields || makes_records(); }
};

}  // namespace parse
