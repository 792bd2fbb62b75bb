// Evaluation, functions, objects, paths, early exits and errors.
#include "engine/eval/function.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/text.hpp"
#include "tests/engine/eval/script.hpp"

namespace parse {

TEST_CASE("expressions run from left to right") {
  check_scripts({
      {"1 + 2 * 3", "9"},
      {"1 + (2 * 3)", "7"},
      {"negate 1 + 2", "-3"},
      {"1 + negate 2 + 3", "-4"},
      {"a: b: 2 a + b", "4"},
      {"Total: 1 TOTAL", "1"},
      {"reduce ['a 'a/b quote (1 + 1) :nothing-here]", "[a a/b (1 + 1) unset]"},
      {"plus: make op! func [a b] [a + b] 1 plus 2 plus 3", "6"},
      {"code: [append code [+ 1] 1] do code", "2"},
      {"code: [clear code 1] do code code", "[]"},
      {"1 +", "** no-op-arg"},
      {"+ 1 2", "** no-op-arg"},
      {"a:", "** need-value: a: needs a value"},
      {"a: ()", "** need-value"},
      {"negate", "** no-arg: negate is missing its"},
      {"first 1", "** expect-arg: first does not allow integer! for its series argument"},
      {"copy/nothing []", "** no-refine: copy has no refinement /nothing"},
      {"apend [] 1", "** no-value: apend has no value; did you mean append?"},
      {"total: 1 totla", "** no-value: totla has no value; did you mean total?"},
      {"f: func [count] [cuont] f 1", "** no-value: cuont has no value; did you mean count?"},
  });
}

TEST_CASE("functions take arguments, refinements and locals") {
  check_scripts({
      {"f: func [a /b c /d e] [reduce [a b c d e]] f/d/b 1 2 3", "[1 true 3 true 2]"},
      {"f: func [a /b c] [reduce [a b c]] f 1", "[1 false none]"},
      {"f: func [/b c] [reduce [b c]] b: no reduce [f/:b 1 2]", "[[false none] 2]"},
      {"f: func ['a :b] [reduce [a b]] f x (1 + 1)", "[x (1 + 1)]"},
      {"f: func ['a] [a] f (1 + 1)", "2"},
      {R"(f: func ["doc" a [number!] "doc" return: [string!]] [a] f 1.5)", "1.5"},
      {"f: func [a [integer!]] [a] f none", "** expect-arg"},
      {"func [a a] []", "** bad-func-def"},
      {"func [a [colour!]] []", "** bad-func-def"},
      {"x: 1 f: function [] [x: 2 foreach [y] [3] []] f reduce [x value? 'y]", "[1 false]"},
      {"x: 1 f: function [/extern x] [x: 2] f x", "2"},
      {"x: 1 f: has [x] [x: 2] f x", "1"},
      {"f: func [n] [either n < 2 [n] [(f n - 1) + (f n - 2)]] f 15", "610"},
      {"f: func [n] [if n > 0 [attempt [f n - 1]] if n = 0 [1 / 0] n] f 2", "2"},
      {"f: func [x] [[x]] do f 7", "7"},
      {"f: func [a b c d e g h i j k l m n o p q r] [r] f 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17", "17"},
      {"f: does [f: 1 2] reduce [f f]", "[2 1]"},
  });
}

TEST_CASE("functions and objects close over the call that made them") {
  check_scripts({
      {"adder: func [n] [func [x] [x + n]] a: adder 1 b: adder 10 reduce [a 1 b 1]", "[2 11]"},
      {"counter: function [] [n: 0 does [n: n + 1]] a: counter b: counter a a reduce [a b]", "[3 1]"},
      {"new: func [n] [object [get-n: does [n]]] a: new 1 b: new 2 reduce [a/get-n b/get-n]", "[1 2]"},
      {"f: func [x] [seen: [] does [x] append seen x] f 1 f 2", "[1 2]"},
  });
}

TEST_CASE("objects hold fields and methods") {
  check_scripts({
      {"a: 1 o: context [a: 2 b: a + 1] reduce [a o/a o/b]", "[1 2 3]"},
      {"o: object [n: 0 bump: func [/by k] [n: n + any [k 1]]] o/bump o/bump/by 5", "6"},
      {"o: object [n: 1 me: does [self]] p: make o [n: 2] q: p/me q/n", "2"},
      {"o: object [n: 1 f: does [n] r: [n]] p: make o [n: 2] reduce [o/f p/f do p/r]", "[1 2 2]"},
      {"o: object [n: 1 f: does [n]] p: copy o p/n: 2 reduce [o/f p/f]", "[1 2]"},
      {"o: make object [a: 1 f: does [a]] object [a: 2 b: 3] reduce [o/f o/b]", "[2 3]"},
      {"o: object [a: 1] set in o 'a 5 reduce [get in o 'a in o 'b]", "[5 none]"},
      {"o: object [a: 1 b: 2] reduce [words-of o values-of o body-of o]", "[[a b] [1 2] [a: 1 b: 2]]"},
      {"a: 1 do bind [a] object [a: 2]", "2"},
      {"a: 1 f: func [a] [system/words/a] f 2", "1"},
      {"o: object [a: 1] o/b", "** invalid-path"},
      {"o: object [a: 1] o/b: 2", "** invalid-path"},
  });
}

TEST_CASE("paths read and set parts") {
  check_scripts({
      {"b: [a 1 c [d 2]] i: 2 reduce [b/a b/c/d b/:i b/(i + 1) b/9 b/z]", "[1 2 1 c none none]"},
      {"b: [a 1 c [d 2]] b/c/d: 3 b/2: 0 b", "[a 0 c [d 3]]"},
      {R"(s: "aéb" s/2: #"x" s/3: #"ü" reduce [s s/-1 s/4])", R"(["axü" none none])"},
      {"b: #{0102} b/1: 255 reduce [b b/2]", "[#{FF02} 2]"},
      {R"(m: make map! [] k: "x" loop 2 [m/:k: 1 + any [m/:k 0]] m/a: 5 reduce [m/:k m/a m/b])", "[2 5 none]"},
      {"p: 1x2 q: p p/x: 5 reduce [p q p/2]", "[5x2 1x2 2]"},
      {"b: [at 1.2.3] b/at/2: 9 b", "[at 1.9.3]"},
      {"d: 21-Dec-2026/10:30 d/time/hour: 11 reduce [d/year d/hour]", "[2026 11]"},
      {"e: a@b.c e/user: {x} reduce [e e/host]", R"([x@b.c "b.c"])"},
      {"f: %dir f/name", "%dir/name"},
      {"o: object [f: does [1]] function? :o/f", "true"},
      {"b: [1] b/2: 0", "** out-of-range"},
      {"b: #{00} b/1: 256", "** out-of-range"},
      {"n: 1 n/a", "** bad-path-type"},
      {"nothing/a", "** no-value"},
  });
}

TEST_CASE("conditions and loops") {
  check_scripts({
      {"reduce [if 0 [1] if none [1] unless false [2] either no [1] [3]]", "[1 none 2 3]"},
      {"reduce [all [1 2] all [1 none 1 / 0] any [none 3 1 / 0] any []]", "[2 none 3 none]"},
      {"case [1 > 2 [1] 2 > 1 [2] true [3]]", "2"},
      {"b: [] case/all [true [append b 1] false [append b 2] true [append b 3]]", "[1 3]"},
      {"reduce [switch 2 [1 2 ['a] 3 ['b]] switch/default 9 [] ['c] switch type?/word 1 [integer! ['d]]]", "[a c d]"},
      {"case/all [true [1] false [2]]", "none"},
      {"n: 0 while [n < 5] [n: n + 1] until [n: n + 1 n > 9] n", "10"},
      {"collect [repeat i 5 [if i = 2 [continue] if i = 4 [break] keep i]]", "[1 3]"},
      {"collect [foreach [a b] [1 2 3] [keep/only reduce [a b]]]", "[[1 2] [3 none]]"},
      {R"(collect [foreach c "aé" [keep c]])", R"([#"a" #"é"])"},
      {"collect [foreach [k v] make map! [a 1 b 2] [keep k keep v]]", "[a 1 b 2]"},
      {"b: [1 2 3] forall b [b/1: b/1 * 2] b", "[2 4 6]"},
      {"b: [1 2 3 4 5] remove-each n b [if n = 4 [break] odd? n] b", "[2 4 5]"},
      {"loop 3 [break/return 7]", "7"},
      {"forever []", "** endless-loop"},
      {"n: 1 while [n = 1] [n: 1]", "** endless-loop"},
  });
}

TEST_CASE("early exits reach what they are meant for") {
  check_scripts({
      {"f: does [loop 2 [1 + return 5] 0] f", "5"},
      {"f: does [x: reduce [return 5] 0] reduce [f value? 'x]", "[5 false]"},
      {"f: does [b: [1] b/(return 5) 0] f", "5"},
      {"f: does [context [return 5] 0] f", "5"},
      {"f: does [try [exit] 0] unset? f", "true"},
      {"n: 0 loop 3 [n: n + 1 rejoin [continue] n: 100] n", "3"},
      {"loop 1 [sort/compare [2 1] func [a b] [break/return 4] 0]", "4"},
      {"catch [loop 2 [throw 1] 2]", "1"},
      {"catch/name [catch/name [throw/name 1 'outer] 'inner 2] [other outer]", "1"},
      {"error? loop 1 [try/all [break]]", "true"},
      {"e: loop 1 [try/all [continue]] reduce [e/type e/id]", "[throw continue]"},
      {"break", "** break"},
      {"return 1", "** return"},
      {"catch/name [throw 1] 'a", "** throw: no catch takes this throw"},
  });
}

TEST_CASE("errors are values") {
  check_scripts({
      {"e: try [1 / 0] reduce [e/type e/id]", "[math zero-divide]"},
      {"reduce [attempt [1 / 0] attempt [1] error? attempt [make error! {x}]]", "[none 1 true]"},
      {"e: make error! {bad} reduce [same? e try [do e] e/type e/arg1 e/message]", R"([true user "bad" "bad"])"},
      {"e: try [cause-error 'script 'invalid-arg [1 + 1]] reduce [e/id e/arg1]", "[invalid-arg 2]"},
      {"e: make error! [type: 'math id: 'overflow] e/type", "math"},
      {"do make error! {bad}", "** message: bad"},
      {"f: does [f] e: try [f] e/id", "stack-overflow"},
      {"b: [if true b] e: try [do b] e/id", "stack-overflow"},
      {"b: [] append/only b b e: try [func [] b] e/id", "stack-overflow"},
      {"do %secret", "** cannot-open"},
  });
}

TEST_CASE("an error points at the offending value") {
  const auto [code, offender] = GENERATE(table<std::string, std::string>({
      {"1 + 2 first 34", "34"},
      {"if true [1 / 0]", "/ 0]"},
      {"f: does [oops] f", "oops] f"},
      {"b: [] b/3: 1", "b/3: 1"},
      {"e: try [1 / 0] do e", "/ 0] do e"},
      {"try [first 1] 2 / 0", "/ 0"},
  }));
  Runtime runtime;
  SourceLocation location;
  try {
    runtime.evaluate(read_all(register_source("test", code)));
  } catch (const Error& error) {
    location = error.location();
  }
  const auto place = find_source(location);
  REQUIRE(place);
  CHECK(code.substr(place->offset) == offender);
}

TEST_CASE("try catches the memory limit, and quit passes it") {
  Runtime runtime;
  const std::size_t limit = memory_limit();
  set_memory_limit(memory_in_use() + 2'000'000);
  CHECK(outcome_of(runtime, "b: [] e: try [forever [b: reduce [b]]] b: none e/type") == "limit");
  set_memory_limit(limit);
  CHECK_THROWS_AS(outcome_of(runtime, "try/all [quit/return 3]"), Quit);
}

TEST_CASE("an early exit passes through C++ that evaluates code") {
  Runtime runtime;
  runtime.global(Symbol::intern("through")) =
      make_native("through", "code [block!]", {},
                  [](Runtime& caller, Arguments arguments) { return caller.evaluate(arguments[0]); });
  CHECK(outcome_of(runtime, "f: does [through [return 1] 2] f") == "1");
  CHECK(outcome_of(runtime, "n: 0 loop 3 [n: n + 1 through [continue] n: 9] n") == "3");
  CHECK(current_depth() == 0);
}

TEST_CASE("changes counts what could make code run differently") {
  const auto [code, counts] = GENERATE(table<std::string, bool>({
      {"n + length? b", false},
      {"n: 1", false},
      {"f n", false},
      {"if n = 1 [reduce [n]]", false},
      {"n: 2", true},
      {"append b 1", true},
      {"b/1: 5", true},
      {"reduce/into [1] b", true},
      {"prin 1", true},
  }));
  INFO(code);
  Runtime runtime;
  runtime.evaluate(read_all("n: 1 b: [0] f: func [x] [x + 1]"));
  const auto before = runtime.changes;
  runtime.evaluate(read_all(code));
  CHECK((runtime.changes != before) == counts);
}

TEST_CASE("values that refer to each other are freed while a loop runs") {
  Runtime runtime;
  const std::size_t before = memory_in_use();
  runtime.evaluate(read_all("loop 100000 [o: object [me: self f: does [me]]]"));
  CHECK(memory_in_use() < before + 20'000'000);
}

TEST_CASE("print, prin and probe write to the runtime") {
  Runtime runtime;
  std::string printed;
  runtime.print = [&](std::string_view bytes) { printed += bytes; };
  runtime.evaluate(read_all(R"(print [1 + 1 "a" [b c]] prin "x" prin probe "y")"));
  CHECK(printed == "2 a b c\nx\"y\"\ny");
}

}  // namespace parse
