// Custom syntax in code, its expansion as a rule, and its C++ interface.
#include "engine/eval/syntax.hpp"

#include "engine/value/block.hpp"
#include "tests/engine/eval/script.hpp"

namespace parse {
namespace {

constexpr std::string_view perform_form = R"(
  refuse: func [words] [do make error! form reduce words]
  syntax 'perform
    func [symbols look-ahead state /local command] [
      command: symbols/2
      switch length? symbols [
        1 ["$ident$"]
        2 [
          any [
            select/skip ["action" "$expr$" "hello" "world" "cleanup" "$$cleanup"] command 2
            if find ["update" "check" "add" "remove"] command ["$ident$"]
            refuse ["Improper command:" command]
          ]
        ]
        3 [
          if all [command = "update" not find ["system" "client"] symbols/3] [refuse ["Cannot update" symbols/3]]
          either find ["hello" "update"] command [rejoin ["$$" command "-" symbols/3]] [rejoin ["$$" command]]
        ]
      ]
    ]
    func [scope inputs state] [either "$$action" = last inputs [do inputs/2] [inputs]]
)";

// `takes WORD MARKERS` defines a form that reads these symbols, and gives its inputs and the symbols.
constexpr std::string_view fixed_forms = R"(
  takes: func [word markers] [
    syntax word
      func [symbols look-ahead state] [state/seen: copy symbols pick markers length? symbols]
      func [scope inputs state] [reduce [inputs state/seen]]
  ]
)";

}  // namespace

TEST_CASE("a form with commands") {
  check_scripts(
      {
          {"perform hello world", R"([hello "$$hello-world"])"},
          {"reduce [perform action 40 + 2 1]", "[42 1]"},
          {"perform update system", R"([update system "$$update-system"])"},
          {"perform update client", R"([update client "$$update-client"])"},
          {"perform check all", R"([check all "$$check"])"},
          {"perform cleanup", R"([cleanup "$$cleanup"])"},
          {"perform add something", R"([add something "$$add"])"},
          {"perform remove something", R"([remove something "$$remove"])"},
          {"perform dance", "** invalid: in the form perform: Improper command: dance"},
          {"perform update printer", "** invalid: in the form perform: Cannot update printer"},
          {"perform hello moon", "** invalid: in the form perform: expected world, found moon"},
          {"perform 1", "** invalid: in the form perform: expected a name, found 1"},
          {"perform action", "** invalid: in the form perform: expected an expression, found the end"},
          {"e: try [perform dance] e/type", "syntax"},
      },
      perform_form);
}

TEST_CASE("a list of any length") {
  check_scripts(
      {
          {R"(x: 1 y: 2 tags < "foo" "bar" 123 x + y true >)", R"(["foo" "bar" 123 3 true])"},
          {"tags < >", "[]"},
          {"tags < (tags < 1 >) copy/part {abc} 2 n: 4 >", R"([[1] "ab" 4])"},
          {"tags < 1", "** invalid: in the form tags: expected an expression, found the end"},
          {"tags < negate", "** invalid: in the form tags: the expression is not complete"},
      },
      R"(syntax 'tags
           func [symbols look-ahead state] [
             case [single? symbols ["<"] ">" = last symbols [none] look-ahead = ">" [">"] true ["$expr$"]]
           ]
           func [scope inputs state] [collect [foreach input inputs [keep/only do input]]])");
}

TEST_CASE("each marker takes its own kind of value") {
  check_scripts(
      {
          {R"(takes 'f ["$ident$" "$symbol$" "$bool$"] f _a => false)", R"([[_a => false] ["f" "_a" "=>" "false"]])"},
          {R"(takes 'f ["$int$" "$float$" "$string$"] f -1 2.5 "s")", R"([[-1 2.5 "s"] ["f" "-1" "2.5" "s"]])"},
          {R"(takes 'f ["$block$" "by" "$expr$"] f [a] BY 1 + 2)", R"([[[a] [1 + 2]] ["f" "$block$" "by" "$expr$"]])"},
          {R"(takes 'f ["$func$"] r: f [x] [x * 2] g: :r/1/1 reduce [g 4 r/2])", R"([8 ["f" "$func$"]])"},
          {R"(takes '=> ["$expr$"] o: object [m: func [a /b c] []] first => o/m/b 1 2)", "[[o/m/b 1 2]]"},
          {R"(takes 'f ["$expr$"] takes 'g ["$int$" "$int$"] first f g 1 2)", "[[g 1 2]]"},
          {R"(takes 'f ["$ident$"] f =>)", "** invalid: in the form f: expected a name"},
          {R"(takes 'f ["$symbol$"] f a)", "** invalid: in the form f: expected a symbol"},
          {R"(takes 'f ["$bool$"] f yes)", "** invalid: in the form f: expected true or false"},
          {R"(takes 'f ["$float$"] f 1)", "** invalid: in the form f: expected a float"},
          {R"(adder: func [n] [first first f [x] [x + n]] takes 'f ["$func$"] a: adder 1 b: adder 9 reduce [a 1 b 1])",
           "[2 10]"},
          {R"(takes 'f ["$func$"] f [x] 1)", "** invalid: in the form f: expected two blocks"},
          {"takes 'f [1] f", "** invalid: in the form f: its parser must give a string or none"},
          {"takes quote + []", "** invalid-arg: + is a built-in keyword or operator"},
      },
      fixed_forms);
}

TEST_CASE("look-ahead, state and scope") {
  check_scripts({
      {R"(seen: [] syntax 'f func [s ahead state] [append seen ahead unless empty? ahead [ahead]]
          func [s i state] [seen] f a "b" [c] 1)",
       R"(["a" {"b"} "[" "1" ""])"},
      {R"(reads: 0 syntax 'f func [s a state] [reads: reads + 1 state/n: 1 none] func [s i state] [state/n: state/n + 1]
          reduce [loop 3 [f] reads])",
       "[2 1]"},
      {R"(syntax 'peek func [s a state] [pick ["$ident$"] length? s] func [scope inputs state] [get in scope inputs/1]
          x: 1 y: 2 f: func [x] [reduce [peek x peek y]] o: object [x: 4 z: peek x] reduce [peek x f 3 o/z])",
       "[1 [3 2] 4]"},
  });
}

TEST_CASE("a form without end stops at the depth limit, and is named") {
  check_scripts({
      {R"(syntax 'stuck func [s a state] [""] func [s i state] [] stuck)", "** stack-overflow: in the form stuck:"},
      {"deep: does [deep] syntax 'dive func [s a state] [deep] func [s i state] [] dive",
       "** stack-overflow: in the form dive:"},
      {"syntax 'again func [s a state] [none] func [s i state] [again] again", "** stack-overflow: in the form again:"},
      {"syntax 'spin func [s a state] [forever []] func [s i state] [] spin", "** invalid: in the form spin:"},
  });
}

TEST_CASE("C++ defines a form, which is expanded once for each place") {
  Runtime runtime;
  int runs = 0;
  define_syntax(runtime, Value::word(Symbol::intern("double")),
                {[](Runtime&, std::span<const std::string> symbols, std::string_view, const Value&) {
                   return symbols.size() == 1 ? std::optional<std::string>("$int$") : std::nullopt;
                 },
                 [&](Runtime&, const Value&, const Value& inputs, const Value&) {
                   ++runs;
                   return Value::integer(2 * inputs.items().front().as_integer());
                 }});
  const Value rules = read_all("skip double 4 skip");
  const Expansion first = expand_rule_form(runtime, rules, 1);
  CHECK(mold(first.rule) == "[8]");
  CHECK(first.end == 3);
  CHECK(identical(expand_rule_form(runtime, rules, 1).rule, first.rule));
  CHECK(runs == 1);

  rules.as_block().items[2] = Value::integer(5);
  CHECK(mold(expand_rule_form(runtime, rules, 1).rule) == "[10]");
  CHECK(outcome_of(runtime, "1 + double 3") == "7");
}

}  // namespace parse
