// Rules, input and settings made from a stream of choices.
// Whatever could loop for ever calls `tick`, which prints its argument and fails after a few hundred calls.
#pragma once

#include <string>
#include <utility>

#include "engine/interface/settings.hpp"
#include "tests/engine/match/regex_generator.hpp"

namespace parse::testing {

struct GeneratedCase {
  std::string definitions;
  std::string rules;
  std::string input;
  Settings settings;
  std::size_t piece_size = 0;  // the least, where the plan allows pieces
  std::size_t runtimes = 1;    // among which they are dealt, where it allows threads
};

class Generator : private RegexGenerator {
 public:
  using RegexGenerator::RegexGenerator;

  GeneratedCase next() {
    GeneratedCase made;
    made.settings = settings();
    is_binary_ = made.settings.input == InputKind::binary;
    logs_parts_ = made.settings.product == Product::record || made.settings.product == Product::document;
    const bool tree = made.settings.product == Product::tree;
    richness_ = static_cast<Richness>(below(tree ? 2 : 5));
    parens_ = tree ? Parens::plain
                   : pick({Parens::plain, Parens::plain, Parens::pure, Parens::pure, Parens::carrying, Parens::opaque});
    const bool has_records = made.settings.mode == Mode::whole && !tree && !logs_parts_ && one_in(2);
    if (has_records || parens_ == Parens::pure)
      richness_ = std::min(richness_, has_records ? Richness::captures : Richness::edits);
    made.definitions = code_definitions;
    made.definitions +=
        "fuel: 300 tick: func [x] [print mold x if 0 > fuel: fuel - 1 [do make error! {out of fuel}] x] "
        "x: {a} y: {} n: 1 flag: true buffer: copy []";
    made.definitions += sets;
    // Without effects, remembered results keep recursion quick. With them it is metered, and so carries state.
    const bool is_metered = richness_ != Richness::pure && !has_records && parens_ != Parens::pure && one_in(2);
    const Richness chosen = std::exchange(richness_, is_metered ? richness_ : Richness::pure);
    const Parens chosen_parens = std::exchange(parens_, is_metered ? parens_ : Parens::plain);
    made.definitions += "leaf: [" + alternatives(1) + "] ";
    calls_ = true;
    made.definitions += std::string("nest: [") + (is_metered ? "(tick 0) [" : "[") + terminal() + " " + sequence(1) +
                        " | " + alternatives(1) + "]] ";
    richness_ = chosen;
    parens_ = chosen_parens;
    made.rules = (richness_ >= Richness::marks ? "p: q: " : "") + ("[" + alternatives(2) + "]");
    if (richness_ == Richness::edits && one_in(3)) made.rules = long_edit() + (one_in(3) ? long_edit() : "");
    if (made.settings.mode == Mode::whole && !one_in(8)) made.rules = "collect [" + made.rules + "]";
    if (one_in(3)) made.rules += " to end";
    made.input = input();
    if (has_records) add_records(made);
    made.piece_size = pick<std::size_t>({0, 3, 20, 400, 700});
    made.runtimes = 1 + below(3);
    return made;
  }

  // Rules that are little more than one regular expression.
  GeneratedCase next_search() {
    GeneratedCase made;
    made.definitions = std::string(code_definitions) + "x: y: n: buffer: none";
    Settings& chosen = made.settings = settings();
    if (chosen.product == Product::tree || chosen.product == Product::document || one_in(3))
      chosen.product = Product::record;
    chosen.counts_empty = !one_in(3);
    const std::string search = "regex %%{" + regex(true) + "}%%";
    made.rules = pick({"", "", "", "", "not behind ab ", "keep ", "any ", "thru "}) + search;
    if (chosen.product == Product::input) made.rules = "change [" + made.rules + "] " + replacement();
    made.rules += pick({"", "", "", " skip", " | skip"});
    if (chosen.mode == Mode::whole && chosen.product != Product::record) made.rules = "collect [" + made.rules + "]";
    made.definitions += " ab: charset {ab}";
    made.input = input();
    made.input += input();
    made.piece_size = pick<std::size_t>({0, 3, 400});
    made.runtimes = 1 + below(2);
    return made;
  }

  // Loops over nested rules that have no effects, in a long input.
  GeneratedCase next_nested() {
    GeneratedCase made;
    made.settings = {.input = one_in(5) ? InputKind::binary : InputKind::text,
                     .product = Product::match,
                     .prefix = one_in(2),
                     .reports = true};
    made.definitions = std::string(code_definitions) + sets + "x: y: n: buffer: none leaf: [" + alternatives(1) + "] ";
    made.definitions += std::string(R"-(nest: ["(" )-") + pick({"", "", "commit ", "opt leaf "});
    made.definitions +=
        R"-(any [nest | not ")" skip] ")" | not behind ab )-" + pick({terminal(), std::string("ab")}) + "] ";
    made.rules =
        pick({"any [nest | skip]", "some [nest | not \"c\" skip] to end", "any [nest | \"a\" any [\" \" nest] | skip]",
              "any [ahead nest 2 skip | nest | skip] \"1\" | any [skip opt nest]"});
    for (std::size_t parts = 3 + below(12); parts > 0; --parts) made.input += input();
    made.piece_size = pick<std::size_t>({0, 40, 200, 700});
    made.runtimes = 2;
    return made;
  }

  // Edits that follow each other at the top of a line or a scan.
  GeneratedCase next_edits() {
    GeneratedCase made;
    made.settings = settings();
    made.settings.mode = pick({Mode::lines, Mode::scan, Mode::scan, Mode::scan_lines});
    made.settings.product = Product::input;
    made.settings.invert = made.settings.strict = made.settings.counts_matches = false;
    made.settings.prefix = made.settings.mode == Mode::lines;
    made.settings.nth = made.settings.scans() && one_in(6) ? 2 : 0;
    made.definitions = std::string(code_definitions) + sets + "x: y: n: buffer: none";
    for (std::size_t count = 1 + below(3); count > 0; --count) {
      made.rules += one_in(2) ? rule(0) + " " : "";
      made.rules += one_in(4)   ? "[" + edit(1) + " | " + edit(1) + "] "
                    : one_in(5) ? "opt [" + edit(1) + "] "
                                : edit(1) + " ";
    }
    if (one_in(3)) made.rules += "change copy u skip (rejoin [u {-} u]) ";
    if (one_in(2)) made.rules += rule(0);
    made.input = input();
    made.input += input();
    made.piece_size = pick<std::size_t>({0, 3, 400});
    return made;
  }

 private:
  static constexpr const char* sets =
      " ab: charset {ab} wide: charset {aéя€} other: complement charset {a^/} not-wide: complement wide ";

  // Each allows what those before it do. Poorer rules get more of the optimisations.
  enum class Richness { pure, captures, edits, code, marks };
  // Which generated parens stand among the rules.
  enum class Parens { plain, pure, carrying, opaque };

  // The input is long enough for the window to move, and for guesses.
  void add_records(GeneratedCase& made) {
    made.settings.input = one_in(4) ? InputKind::binary : InputKind::text;
    made.settings.product = one_in(3) ? Product::none : Product::collect;
    made.settings.streams_records = true;
    made.settings.part.reset();
    made.definitions += "far: [290 skip] ";
    made.rules = pick({"", "", "copy y opt skip ", "(k: 1) copy y opt ab "});
    made.rules += pick({"collect [any [", "collect [some [", "collect [opt [keep skip] any ["});
    made.rules += one_in(2) ? "collect [" + sequence(1) + "]" : sequence(1);
    made.rules += pick({" thru newline | thru newline]", " thru newline | skip]", " | keep y skip | skip]",
                        " | thru newline]", " | \"(\" commit thru \")\" | skip]", " | ahead skip commit 300 skip]",
                        " | ahead skip commit ahead far far]"});
    made.rules += pick({"]", " to end]", " to end] end"});
    for (std::size_t lines = pick<std::size_t>({3, 30, 120}); lines > 0; --lines) made.input += input() + "\n";
  }

  std::string paren_rule(int depth) {
    if (one_in(2)) return pick({"copy u ", "copy u ", "copy v "}) + operand(depth);
    if (one_in(4)) return "if (" + test(2) + ")";
    if (one_in(3)) return "keep (" + any_value(2) + ")";
    if (richness_ >= Richness::edits && one_in(4)) return "change copy u skip (copy/part form " + text(1) + " 1)";
    if (richness_ >= Richness::edits && one_in(4)) return "change copy u [ab opt skip] (rejoin [k {-} u])";
    if (parens_ == Parens::opaque && one_in(2)) return "(" + opaque_statement() + ")";
    return "(" + statement(parens_ != Parens::pure) + ")";
  }

  Settings settings() {
    Settings made;
    made.input = one_in(5) ? InputKind::binary : InputKind::text;
    made.mode = pick({Mode::whole, Mode::whole, Mode::lines, Mode::scan, Mode::scan, Mode::scan_lines});
    made.product = pick({Product::collect, Product::input, Product::match, Product::none, Product::fields,
                         Product::tree, Product::record, Product::document});
    made.exact_case = one_in(2);
    const bool by_lines = made.mode == Mode::lines || made.mode == Mode::scan_lines;
    made.invert = by_lines && one_in(6);
    made.strict = by_lines && one_in(6);
    made.reports = one_in(2);
    made.lists_edits = true;
    made.words_outlive = one_in(2);
    made.keeps_elements = one_in(2);
    made.prefix = !made.scans() && one_in(4);
    made.ends_words = one_in(10);
    made.nth = made.scans() && one_in(8) ? 1 + below(2) : 0;
    made.counts_matches = made.mode == Mode::scan_lines && !made.invert && one_in(4);
    if (one_in(16)) made.part = below(6);
    return made;
  }

  std::string input() {
    std::string text;
    for (std::size_t count = below(14); count > 0; --count) {
      const std::string element =
          one_in(3) ? pick({"A", "s", "S", "ſ", "é", "É", "я", "€", "😀", "\xC3", "\xA9", "\xFF", "_", "\t"})
                    : pick({"a", "a", "b", "ab", "c", "1", " ", "\n", "(", ")"});
      // Long runs reach the vector loops and the remembered stretches.
      for (std::size_t copies = one_in(24) ? 14 + below(70) : 1; copies > 0; --copies) text += element;
    }
    return text;
  }

  std::string alternatives(int depth) {
    std::string text = sequence(depth);
    for (std::size_t more = pick<std::size_t>({0, 0, 1, 1, 2, 6}); more > 0; --more)
      text += " | " + sequence(more > 2 ? -1 : depth);
    return text;
  }

  std::string sequence(int depth) {
    std::string text = rule(depth);
    for (std::size_t more = below(3); more > 0; --more) {
      if (one_in(12)) text += pick({" break", " reject", " commit", " case on", " case off"});
      text += " " + rule(depth);
    }
    return text;
  }

  // Long enough to be made into a tree.
  std::string word_list() {
    std::string text = "[\"ba\"";
    for (int count = 0; count < 30; ++count) {
      text += std::string(" | \"") + pick({"a", "A", "a", "s"}) + pick({"a", "b", "é", "a"}) +
              pick({"", "b", "c", "S"}) + "\"";
    }
    return text + "]";
  }

  std::string terminal() {
    if (one_in(3)) return pick({"ab", "wide", "other", "not-wide", "letter", "digit", "blank", "skip"});
    return pick({R"("a")", R"("b")", R"("ab")", R"(#"a")", R"("(")", "\")\"", R"(" ")", "newline", R"("s")", R"("é")",
                 R"("aAab")", R"("as")", R"("я€")", R"("a^/a")", R"("^/a")", R"("aaaaaaaaa")", "#{C3}", R"("1")",
                 R"("")"});
  }

  std::string rule(int depth) {
    if (parens_ != Parens::plain && depth >= 0 && one_in(3)) return paren_rule(depth);
    if (depth < 0 || one_in(3)) return one_in(4) ? leaf() : terminal();
    const std::size_t family = below(4 + static_cast<std::size_t>(richness_));
    if (family < 2 && one_in(5)) {
      const std::string window = operand(depth);
      return "within " + window + " " + operand(depth);
    }
    if (family < 2) return "[" + alternatives(depth - 1) + "]";
    if (family < 4 && one_in(logs_parts_ ? 2 : 12))
      return pick({"mark-as text ", "mark-as list ", "mark-as true "}) + operand(depth);
    if (family < 4) {
      return pick({"any ", "some ", "opt ", "not ", "ahead ", "to ", "thru ", "2 ", "1 3 ", "0 2 ", "0 ", "5 9 ",
                   "case on "}) +
             operand(depth);
    }
    if (family == 4) return capture(depth);
    if (family == 5) return edit(depth);
    return family == 6 ? code(depth) : mark();
  }

  // A rule of several values goes in a block, where `case` takes no operand and a count is not a range.
  std::string operand(int depth) {
    const std::string text = rule(depth - 1);
    const bool bare =
        !text.ends_with(':') && (text.find(' ') == std::string::npos || (one_in(2) && text.front() > '9'));
    const std::string marks = richness_ >= Richness::marks && one_in(4) ? pick({"p: ", "q: ", "q: p: "}) : "";
    return marks + (bare ? text : "[" + text + "]");
  }

  std::string leaf() {
    if (calls_ && one_in(2)) return pick({"leaf", "nest"});
    if (one_in(12)) return word_list();
    if (is_binary_ && one_in(3)) return pick({"u8", "i8", "u16be", "i32le", "u64be", "f32be", "varint"});
    if (one_in(6)) return "regex %%{" + regex(richness_ >= Richness::captures) + "}%%";
    if (one_in(4)) return "behind " + terminal();
    if (one_in(12)) {
      const std::string first = terminal();
      return "behind [" + first + " " + terminal() + "]";
    }
    return pick({"end", "none", "fail", "parse-name", "line-start", "line-end", "boundary", "to end", "break",
                 "one-of {a-cé-}", "none-of {a-cé}", "lines 2 3", "lines 2 -1", "while ab", "any [not \"ab\" skip]",
                 "[not ab skip]"});
  }

  std::string capture(int depth) {
    if (one_in(6)) return pick({"keep (\"k\")", "keep (quote key:)", "keep (1)", "keep-as key (1)"});
    return pick({"keep ", "keep ", "keep pick ", "keep-as key ", "keep copy x ", "copy x ", "copy y ", "set y ",
                 "collect ", "collect set z ", "collect into buffer ", "collect after buffer "}) +
           operand(depth);
  }

  std::string replacement() {
    if (richness_ >= Richness::code && one_in(3)) return pick({"(tick {é})", "x", "(n)"});
    if (is_binary_ && one_in(3)) return "97";
    return pick({R"("a")", R"("é")", R"("")", R"("b^/")", R"(#"S")", "#{A9}"});
  }

  std::string edit(int depth) {
    if (one_in(8)) return "drop";
    if (one_in(4)) return "insert " + replacement();
    if (one_in(3)) return "remove " + operand(depth);
    const std::string changed = operand(depth);
    return "change " + changed + " " + replacement();
  }

  // At the top of a scan, the tests that follow it are made before it.
  std::string long_edit() {
    std::string text = std::string("change ") + pick({"some ", "any ", "to ", "thru "});
    text += terminal() + " ";
    text += replacement() + " ";
    return text + sequence(-1) + " ";
  }

  std::string code(int depth) {
    if (one_in(4)) return "while [(tick 1) " + sequence(depth - 1) + "]";
    if (one_in(4)) return pick({"n ", "1 n ", "n 3 "}) + operand(depth);
    return pick({"(tick 2)", "(tick x)", "if (odd? tick fuel)", "keep (tick y)", "keep pick ([1 2])", "x", "y",
                 "thru x", "(n: n + 1 % 3)", "(x: either odd? tick fuel [{b}] [2])", "(append x {a} tick 3)",
                 "(flag: not flag)", "[case flag \"a\"]", "behind x", "(tick line-number)"});
  }

  std::string mark() {
    if (one_in(3)) return pick({"p:", "q:", "(tick index? p)", "(tick copy/part p 2)"});
    if (one_in(3)) return std::string("[(tick 4) ") + pick({"change p ", "insert q "}) + replacement() + "]";
    return std::string("[(tick 5) ") + pick({":p", ":q", "remove p", "(remove q)", "(insert p {é})", "(p: next p)"}) +
           "]";
  }

  Richness richness_ = Richness::pure;
  Parens parens_ = Parens::plain;
  bool calls_ = false;
  bool is_binary_ = false;
  bool logs_parts_ = false;
};

}  // namespace parse::testing
