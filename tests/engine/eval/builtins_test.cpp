// The built-ins for words, series, text and sets.
#include "engine/eval/predefined.hpp"
#include "tests/engine/eval/script.hpp"
#include "tests/engine/values.hpp"

namespace parse {

TEST_CASE("every predefined word can be built") {
  Runtime runtime;
  for (const std::string& name : predefined_names()) {
    INFO(name);
    CHECK_FALSE(runtime.predefined(Symbol::intern(name)).is(Type::unset));
  }
  for (const char* name : {"behind", "commit", "line-start", "line-end", "boundary", "parse-name", "write", "call"}) {
    CHECK(runtime.predefined(Symbol::intern(name)).is(Type::unset));
  }
}

TEST_CASE("words are set, read and evaluated") {
  check_scripts({
      {"set [a b c] [1 2] reduce [a b c]", "[1 2 none]"},
      {"set/only [a b] [1] reduce [a b]", "[[1] [1]]"},
      {"b: 5 set/some [a b] [1] b", "5"},
      {"o: object [a: 1 b: 2] set o [3 4] set 'o/a 5 reduce [get o get 'o/b]", "[[5 4] 4]"},
      {"a: 1 unset 'a reduce [value? 'a unset? get/any 'a]", "[false true]"},
      {"unset 'digit value? 'digit", "false"},
      {"a: 1 try [set [a b] reduce [2 ()]] a", "1"},
      {"o: object [a: 1 b: 2] set o object [b: 3 c: 4] values-of o", "[1 3]"},
      {"get 'nothing", "** no-value"},
      {"compose [a (1 + 1) ([b c]) () [(d)]]", "[a 2 b c [(d)]]"},
      {"compose/deep/only [[([b c])]]", "[[[b c]]]"},
      {"b: [z] reduce/into [1 + 1] b b", "[2 z]"},
      {"reduce [do/next [1 + 2 4] 'rest rest do {5}]", "[3 [4] 5]"},
  });
}

TEST_CASE("positions count elements") {
  check_scripts({
      {R"(s: "aé€b" reduce [length? s index? tail s last s at s 3 skip tail s -9 next tail s])",
       R"([4 5 #"b" "€b" "aé€b" ""])"},
      {"b: next [1 2 3] reduce [pick b -1 pick b 0 pick b 3 pick b false offset? head b b]", "[1 none none 3 1]"},
      {"b: [1 2 3] p: tail b clear b reduce [index? p tail? p length? p first p index? back p]", "[4 true 0 none 1]"},
      {"reduce [skip [1] 9223372036854775807 skip [1] -9223372036854775808]", "[[] [1]]"},
      {R"(s: "aébc" reduce [copy/part s 2 copy/part tail s -3 copy/part s next s copy/part s 9])",
       R"(["aé" "ébc" "a" "aébc"])"},
      {"a: [[1]] b: copy a c: copy/deep a append a/1 2 reduce [b c]", "[[[1 2]] [[1]]]"},
      {"reduce [first 1x2 last 1.2.3 empty? none empty? make map! [] length? none]", "[1 3 true true none]"},
      {"reduce [extract [1 2 3 4 5] 2 extract/index {abcd} 2 2]", R"([[1 3 5] "bd"])"},
      {"reduce [copy/part {abcd} 2x4 copy/part {abcd} 3x1 as paren! [1]]", R"(["bc" "" (1)])"},
      {"copy/part [1] [2]", "** invalid-part"},
  });
}

TEST_CASE("series are edited in place") {
  check_scripts({
      {"reduce [append [1] [2 3] append/only [1] [2] append/dup [] 0 2 append/part [] [1 2 3] 2]",
       "[[1 2 3] [1 [2]] [0 0] [1 2]]"},
      {R"(reduce [append "a" [1 "b"] append #{01} "é" append/part "" 1234 2 repend "" [1 + 1]])",
       R"(["a1b" #{01C3A9} "12" "2"])"},
      {R"(s: "ab" append s s b: [1 2] insert next b b reduce [s b])", R"(["abab" [1 1 2 2]])"},
      {R"(s: "aéc" reduce [copy insert next s "ü" copy change s "xyz" change/part s "-" 3 s])",
       R"(["éc" "c" "c" "-c"])"},
      {R"(reduce [append/part "" [12 34 56] 2 append/part #{} "é!" 2])", R"(["1234" #{C3A9}])"},
      {"append/part/only {} [12 34] 3", R"("123")"},
      {"b: [1 2 3] change/dup next b 0 3 b", "[1 0 0 0]"},
      {"b: [1 2 3 4] remove b remove/part next b 9 b", "[2]"},
      {"m: make map! [a 1 b 2] remove/key m 'a put m 'c 3 keys-of m", "[b c]"},
      {"b: [1 2 3 4 5] reduce [take b take/last b take/part/last b 2 b take []]", "[1 5 [3 4] [2] none]"},
      {"b: [a 1] put b 'a 2 put b 'c 3 b", "[a 2 c 3]"},
      {R"(a: "é1" b: "x2" swap a b reduce [a b])", R"(["x1" "é2"])"},
      {"b: [a b c] move b next b c: [] move/part b c 2 reduce [b c]", "[[c] [b a]]"},
  });
  const testing::ScopedLimits limits(std::size_t{1} << 20U);
  check_scripts({{"e: try [append/dup {} {ab} 9223372036854775807] e/type", "limit"}});
}

TEST_CASE("find, select, replace and split") {
  check_scripts({
      {R"(s: "a-B-é" reduce [find s "b" find/case s "b" find/last s "-" find/tail s #"É" find s upper])",
       R"(["B-é" none "-é" "" "B-é"])"},
      {R"(reduce [find "xſ" "S" find/part "abc" "bc" 2 find/match "abc" "b" find/match/tail "abc" "A"])",
       R"(["ſ" none none "bc"])"},
      {R"(reduce [find/reverse skip "abab" 3 "ab" find/skip "abba" "b" 2 find "a" ""])", R"(["abab" "ba" none])"},
      {"reduce [find #{6162} {B} find #{0102} 2]", "[none #{02}]"},
      {"b: [a 1 [c] d: 2.0] reduce [find b 'd find b integer! find/only b [c] find b [a 2] find b 2]",
       "[[d: 2.0] [1 [c] d: 2.0] [[c] d: 2.0] none none]"},
      {"reduce [select [a b b c] 'b select/skip [a b b c] 'b 2 select object [a: 1] 'a select none 1]", "[b c 1 none]"},
      {"m: make map! [a none] reduce [find m 'a find m 'b find digit #\"1\" find number! float!]",
       "[a none true true]"},
      {R"(reduce [replace "aXx" "x" "yy" replace/all "aaa" "a" "aa" replace/all/case "aA" #"A" 1])",
       R"(["ayyx" "aaaaaa" "a1"])"},
      {R"(n: 0 replace/all "a-b-" "-" does [n: n + 1])", R"("a1b2")"},
      {R"(replace/all "a1b22" digit "")", R"("ab")"},
      {"reduce [replace/all [a b a] 'a [1 2] replace/all/deep [a [a]] 'a 0 replace [a b c] [a b] 0]",
       "[[1 2 b 1 2] [0 [0]] [0 c]]"},
      {R"(reduce [split "a,,b," "," split "a1b" digit split "" ","])", R"([["a" "" "b" ""] ["a" "b"] [""]])"},
  });
}

TEST_CASE("reverse and sort") {
  check_scripts({
      {R"(reduce [reverse "aé€" reverse/part [1 2 3] 2 reverse/skip [1 2 3 4] 2 reverse 1x2])",
       R"(["€éa" [2 1 3] [3 4 1 2] 2x1])"},
      {"reduce [reverse 1.2.3 reverse/part 1.2.3 2 reverse/skip 1.2.3.4 2 reverse/skip/part 1.2.3.4.5 2 4]",
       "[3.2.1 2.1.3 3.4.1.2 3.4.1.2.5]"},
      {"reverse/skip 1.2.3 2", "** invalid-arg"},
      {R"(reduce [sort ["b" "A" "a"] sort/case "bAa" sort [x 2 "s" 1.5] sort [[2] [1 0] [1]]])",
       R"([["A" "a" "b"] "Aab" ["s" 1.5 2 x] [[1] [1 0] [2]]])"},
      {"sort/skip/compare/reverse [a 1 b 3 c 1] 2 2", "[b 3 a 1 c 1]"},
      {"sort/compare [1 3 2] :greater?", "[3 2 1]"},
      {"b: collect [repeat n 99 [keep n]] length? sort/compare b func [x y] [true]", "99"},
      {"b: [2 1] sort/compare b func [x y] [clear b true]", "** invalid-arg"},
      {"sort/skip [1 2 3] 2", "** invalid-arg"},
  });
}

TEST_CASE("text") {
  check_scripts({
      {R"(reduce [rejoin [1 "a" [b c]] rejoin [%a 1] form/part 1234 2 mold/only [a "b"]])",
       R"(["1ab c" %a1 "12" {a "b"}])"},
      {R"(reduce [uppercase "éa" lowercase/part "ÉA" 1 uppercase #"a"])", R"(["ÉA" "éA" #"A"])"},
      {R"(reduce [trim " a b " trim/head " a " trim/all " a b" trim/lines " a^/  b " trim/with "éab" "bé"])",
       R"(["a b" "a " "ab" "a b" "a"])"},
      {R"(reduce [trim " a ^/ b " trim #{000100} trim reduce [1 none]])", R"(["a^/b" #{01} [1]])"},
      {R"x(trim "^(A0)a^(2003)")x", R"("a")"},
      {"mold new-line/skip [a 1 b 2] true 2", "{[^/    a 1^/    b 2^/]}"},
      {R"(reduce [pad "é" 2 pad/left/with 7 3 #"0" pad "abc" -1])", R"(["é " "007" "abc"])"},
      {R"(reduce [enhex "a é" dehex "a%20%C3%A9%C3%zz%"])", R"(["a%20%C3%A9" "a é%C3%zz%"])"},
      {R"(reduce [enbase "ab" enbase/base "ab" 16 enbase/base #{05} 2 debase "YWI=" debase/base "6x" 16])",
       R"(["YWI=" "6162" "00000101" #{6162} none])"},
      {"reduce [to-hex 255 to-hex -1 to-hex/size 255 2 to-hex 4294967296]",
       "[#000000FF #FFFFFFFF #FF #0000000100000000]"},
      {R"(reduce [checksum "123456789" 'crc32 checksum "Wikipedia" 'adler32])", "[3421780262 300286872]"},
      {R"(reduce [load "1" load "1 a" load/all "1" load/next "é 2" 'rest rest])", R"([1 [1 a] [1] é " 2"])"},
      {"load %secret", "** cannot-open"},
  });
}

TEST_CASE("sets") {
  check_scripts({
      {R"(c: charset ["a" - "c" #"x" "yz" 48 space] collect [foreach x "bdxz0 -" [keep find c x]])",
       "[true false true true true true false]"},
      {R"(c: charset [not "a"] reduce [find c #"a" find c #"é" find complement c #"a"])", "[false true true]"},
      {R"(reduce [find letter "éЖ" find alnum #"_" find punct "!~" find exclude hex-digit digit #"1"])",
       "[true false true false]"},
      {R"(c: charset "a" append c "b" c/#"a": no c = charset "b")", "true"},
      {R"(charset ["z" - "a"])", "** invalid-arg"},
      {R"(charset ["ab" - "c"])", "** invalid-arg"},
      {"a: [1 2 2 3] b: [3 4] reduce [union a b intersect a b exclude a b difference a b]",
       "[[1 2 3 4] [3] [1 2] [1 2 4]]"},
      {R"(reduce [unique "aAb" unique/case ["a" "A"] unique [[1] [1]] unique/skip [a 1 a 2] 2])",
       R"(["ab" ["a" "A"] [[1]] [a 1]])"},
      {"find exclude number! make typeset! [float!] float!", "false"},
      {"union [1] make hash! [2]", "make hash! [1 2]"},
      {"union [1] {a}", "** expect-val"},
  });
}

}  // namespace parse
