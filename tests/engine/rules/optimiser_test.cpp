// Pins what the optimiser and the analyses make of rules, through the text of --explain.
#include "engine/match/matcher.hpp"
#include "tests/catch.hpp"
#include "tests/engine/values.hpp"

namespace parse {
namespace {

struct Explained {
  const char* definitions;
  const char* rules;
  const char* expected;
};

std::string explain(const Explained& row, Mode mode) {
  Runtime runtime;
  install_dialect(runtime);
  runtime.evaluate(read_all(row.definitions));
  Settings settings;
  settings.mode = mode;
  settings.exact_case = true;
  return Plan(runtime, read_all(row.rules), settings).explain({false, ""});
}

void check_rows(Mode mode, std::initializer_list<Explained> rows) {
  for (const Explained& row : rows) {
    const std::string text = explain(row, mode);
    INFO(row.rules << "\n" << text);
    CHECK(text.find(std::string(row.expected) + "\n") != std::string::npos);
  }
}

}  // namespace

TEST_CASE("the optimiser inlines, merges and drops") {
  check_rows(Mode::whole, {
                              {"r: [{b} {c}]", "{a} r", R"(  "abc")"},
                              {"", "{a} | {b} | digit", "  <0-9ab>"},
                              {"", "any [not {,} skip]", "  any <not ,>"},
                              {"", "any [digit | {ab}]", R"(  any [some <0-9> | "ab"])"},
                              {"", "any [not {ab} skip]", R"(  [to "ab" | any skip])"},
                              {"", "while digit", "  any <0-9>"},
                              {"", "copy unread digit p: collect keep {a}", R"(  [<0-9> "a"])"},
                              {"", "copy used digit (print used)", "  [copy used <0-9> (print used)]"},
                              {"", "{a} reject | {b}", "  <b>"},
                              {"r: [{(} opt r {)}]", "r", R"text(  r: ["(" opt r ")"])text"},
                              {"", "copy n digit (n: to integer! n) n skip", "guard n skip]"},
                              {"", "{a} | missing", R"(  ["a" | error "missing has no value"])"},
                          });
}

TEST_CASE("scans skip to what every match needs") {
  check_rows(Mode::scan, {
                             {"", "{cat} | {dog}", "a match begins with: cat | dog"},
                             {"", "2 digit {:}", "a match begins with: <0-9><0-9>:"},
                             {"", "boundary case off {no}", "a match begins with: <Nn><Oo>"},
                             {"", "some letter {@home}", "a match holds: @home"},
                         });
  check_rows(Mode::lines, {{"", "keep to { } thru {ERROR} to end", "a match holds: ERROR"}});
  CHECK(explain({"", "(print 1) thru {ERROR}", ""}, Mode::lines).find("a match holds") == std::string::npos);
}

TEST_CASE("a scan tests what follows a long edit before it makes it") {
  check_rows(Mode::scan, {
                             {"", "remove some {a} {b}", R"(  [change [some "a" ahead ["b"]] "" "b"])"},
                             {"", "remove {a} {b}", R"(  [change "a" "" "b"])"},
                         });
}

TEST_CASE("a scan streams unless its rules can look past a line end") {
  check_rows(Mode::scan, {
                             {"", "some digit", "streams: yes"},
                             {"", "{a} to newline", "streams: yes"},
                             {"", "{a} thru newline", "streams: yes"},
                             {"", "{a} any [not newline skip]", "streams: yes"},
                             {"", "{a} newline {b}", "streams: no"},
                             {"", "{a} thru {b}", "streams: no"},
                             {"", "p: digit (print index? p)", "streams: no"},
                         });
}

TEST_CASE("rules that code may change go to the interpreter, with the reason") {
  check_rows(Mode::whole, {
                              {"r: [{a}]", "r (append r {b}) r", "reason: the rule r may change while the rules run"},
                              {"r: [{a}]", "r (r: [{b}]) r", "reason: the rule r may change while the rules run"},
                          });
}

TEST_CASE("code that is made while the rules run is followed by a check, and the rest is compiled as ever") {
  check_rows(Mode::whole,
             {
                 {"", "copy s some digit (do load s) any {a}", "  [copy s some <0-9> recheck (do load s) any \"a\"]"},
                 {"", "copy s to end (do load s)", "reason: all of the rules compile"},
             });
}

}  // namespace parse
