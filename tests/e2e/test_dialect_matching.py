"""Rules that only match: literals, sets, types, loops, searches and control, on every type of input."""

from dialect_support import DialectCase

SEQUENCES = r"""
    parse "" []                                                 -> true
    parse "k" []                                                -> false
    parse "k" [[] [[]] "k" []]                                  -> true
    parse "k" ["j" |]                                           -> false
    parse "" ["j" |]                                            -> true
    parse "k" [| "k"]                                           -> false
    parse "km" ["k" | "km"]                                     -> false
    parse "km" ["k" "x" | "k" "m"]                              -> true
    parse "kmn" [["k" | "km"] "n"]                              -> false
    parse "kmn" [["km" | "k"] "n"]                              -> true
    parse "k" ["" "k" ""]                                       -> true
    parse "k" ["km"]                                            -> false
    parse "é日😀" [skip skip skip end]                          -> true
    parse "é日😀" [4 skip]                                      -> false
    parse "k" [none "k" none end end none]                      -> true
    parse "k" [end]                                             -> false
    parse "k^/" ["k"]                                           -> false
    parse "a^@b" ["a" null "b"]                                 -> true
    parse next "ékm" ["km"]                                     -> true
    parse tail "km" [end]                                       -> true
    r: ["<" any r ">"] parse "<<><<>>>" r                       -> true
    r: ["<" any r ">"] parse "<<><<>>" r                        -> false
    w: "km" parse "kmkm" [w w]                                  -> true
    w: next "ékm" parse "km" [w]                                -> true
    r: next ["x" "k"] parse "k" [r]                             -> true
    n: 0 p: quote (n: n + 1) parse "k" [p "k" p] n              -> 2
    parse "k" ["k" | never-defined]                             -> true
"""

LOOKING_AHEAD = r"""
    parse "km" [opt "x" opt "k" opt "k" "m"]                    -> true
    parse "k" [opt "k" "k"]                                     -> false
    parse "km" [opt ["k" "x"] "km"]                             -> true
    parse "km" [not "m" not ["k" "x"] "km" not skip]            -> true
    parse "km" [not "k" to end]                                 -> false
    parse "km" [not not "k" "km"]                               -> true
    parse "km" [ahead "km" ahead ahead "k" 2 skip ahead end]    -> true
    parse "km" [ahead "m" to end]                               -> false
    parse "" [not end]                                          -> false
    parse "k" [not none "k"]                                    -> false
    parse "k" [not fail "k"]                                    -> true
    parse "km" [ahead copy w 2 skip] w                          -> "km"
    parse "km" [not [copy w skip "x"]] w                        -> "k"
"""

LOOPS = r"""
    parse "kkk" [3 "k"]                                         -> true
    parse "kkk" [2 "k"]                                         -> false
    parse "kkk" [4 "k"]                                         -> false
    parse "k" [0 "k" 0 0 ["k"] "k"]                             -> true
    parse "kkkk" [1 3 "k" "k"]                                  -> true
    parse "kkk" [1 3 "k" "k"]                                   -> false
    parse "k" [2 3 "k" | "k"]                                   -> true
    parse "kkkkkk" [2 [3 "k"]]                                  -> true
    parse "kkkkkk" [2 2 3 "k"]                                  -> true
    parse "ééé" [2 9223372036854775807 "é"]                     -> true
    parse "k" [4294967297 "k"]                                  -> false
    parse "k" [9223372036854775807 skip]                        -> false
    parse "" [2 [opt "k"]]                                      -> true
    parse "k" [3 5 [opt "k"]]                                   -> true
    parse "" [any "k" while "k"]                                -> true
    parse "" [some "k"]                                         -> false
    parse "kk" [any "k" "k"]                                    -> false
    parse "kmk" [some ["k" "m"] "k"]                            -> true
    parse "k" [some none any [] some [opt "x"] "k"]             -> true
    parse "kkm" [some [any "k"] "m"]                            -> true
    n: 0 parse "k" [any [(n: n + 1)]] n                         -> 1
    n: 0 parse "k" [while [if (n < 5) (n: n + 1)]] n            -> 5
    n: 0 parse "kkk" [some [(n: n + 1) "k"]] n                  -> 4
    n: 0 parse "kkk" [1 2 [(n: n + 1) "k"]] n                   -> 2
    n: 0 parse "k" [0 [(n: 1)] "k"] n                           -> 0
    n: 2 parse "kk" [n "k"]                                     -> true
    n: 0 parse "k" [n "k" "k"]                                  -> true
    lo: 1 hi: 3 parse "kkkk" [lo hi "k" lo "k"]                 -> true
    hi: 2 parse "kkk" [1 hi "k"]                                -> false
    lo: 2 parse "k" [lo 3 "k"]                                  -> false
    parse #{02AABB0001CC} [some [set n skip n skip]]            -> true
    parse #{02AABB03CC} [some [set n skip n skip]]              -> false
    parse "3éé日1x" [some [copy d digit (n: load d) n skip]]    -> true
    n: 2 parse "kkm" [n ["k" (n: 9)] "m"]                       -> true
    parse [2 a b 1 c] [some [set n integer! n word!]]           -> true
"""

SEARCHES = r"""
    parse "k=m" [to "=" "=m"]                                   -> true
    parse "k=m" [thru "=" "m"]                                  -> true
    parse "k=m" [to "k" to "k" thru "m" to end thru end]        -> true
    parse "k=m" [to "x" | "k=m"]                                -> true
    parse "kkkm" [thru "kkm"]                                   -> true
    parse "kmkmkn" [thru "kmkn"]                                -> true
    parse "é日😀é" [to #"😀" copy w to end] w                   -> "😀é"
    parse "k;m,n" [copy w to ["," | ";"]] w                     -> "k"
    parse "km" [copy w to ["," | end]] w                        -> "km"
    parse "k1m22n" [copy w thru [2 digit]] w                    -> "k1m22"
    parse "k1m22n" [copy w to 2 digit] w                        -> "k1m"
    parse "kkm" [copy w to not "k"] w                           -> "kk"
    parse "k=m=n" [2 thru "=" "n"]                              -> true
    parse "km" [to "" thru "" to none "km"]                     -> true
    parse "km" [to [end] thru [end]]                            -> true
    parse "km" [thru skip "m"]                                  -> true
    parse "" [to skip]                                          -> false
    parse "km" [to fail]                                        -> false
    parse "kXm" [thru "x" "m"]                                  -> true
    parse/case "kXm" [thru "x" to end]                          -> false
    n: 0 parse "kkm" [to [(n: n + 1) "m"]] n                    -> 3
    parse #{C3A9FF} [thru #{A9} #{FF}]                          -> true
    parse [a 1 "s" b] [to string! skip thru 'b]                 -> true
    parse [a 1 b 1 2] [thru [2 integer!]]                       -> true
    s: append pad copy "" 1000 "é!" parse s [to "É" m:] index? m -> 1001
"""

CONTROL = r"""
    parse "k" [if (1) if ("") if (0) "k"]                       -> true
    parse "k" [if (none) "k" | if (false) "k"]                  -> false
    parse "k" [(false) (none) () "k"]                           -> true
    parse "k" [fail | "k"]                                      -> true
    parse "km" ["k" fail "m" | "km"]                            -> true
    parse "k" [opt fail any fail "k"]                           -> true
    parse "kkm" [some ["k" break] "km"]                         -> true
    parse "km" [some ["k" break "x"] "m"]                       -> true
    parse "k;m" [any [";" break | skip] "m"]                    -> true
    parse "km" [while ["k" break] "m"]                          -> true
    parse "km" [["k" break "x"] "m"]                            -> true
    parse "kkk" [some [["k" break]]]                            -> true
    parse "k;k" [some [[";" break] | "k"]]                      -> true
    parse "kmkm" [some [some ["k" break] "m"]]                  -> true
    r: ["k" break] parse "kk" [some r "k"]                      -> true
    parse "k" [[reject | "k"]]                                  -> false
    parse "k" [[reject] | "k"]                                  -> true
    parse "km" [some ["k" reject] | "km"]                       -> true
    parse "kk" [some [[reject] | "k"]]                          -> true
    parse "km" ["k" commit "m" | "kx"]                          -> true
    parse "kx" [["k" commit "m"] | "kx"]                        -> false
    parse "kx" [opt ["k" commit "m"] to end]                    -> false
    parse "kmkx" [any ["k" commit "m"] to end]                  -> false
    parse "kmx" [["k" commit "m"] "n" | "kmx"]                  -> true
    parse "kx" ["k" commit ["m" | "x"]]                         -> true
    parse "kx" [(parse "kx" ["k" commit "m"]) "x" | "kx"]       -> true
"""

CASE = r"""
    parse "Km" ["kM"]                                           -> true
    parse "K" [#"k"]                                            -> true
    parse/case "Km" ["km"]                                      -> false
    parse/case "K" [#"k"]                                       -> false
    parse "K" [case on "k"]                                     -> false
    parse/case "K" [case off "k"]                               -> true
    parse "kM" [case on "k" "m"]                                -> false
    parse "kM" [[case on "k"] "m"]                              -> true
    parse "kM" [case on "k" case off "m"]                       -> true
    parse "K" [case on "x" | "k"]                               -> true
    r: ["k"] parse "K" [case on r]                              -> false
    r: ["k"] parse "KkK" [r [case on r] r]                      -> true
    flag: none parse/case "K" [case flag "k"]                   -> true
    flag: off parse "KK" [some [case flag "k" (flag: on)]]      -> false
    k: charset "k" parse "K" [k]                                -> false
    parse "ÉЖΩ" ["éжω"]                                         -> true
    parse "ſ" ["s"]                                             -> true
    parse "S" ["ſ"]                                             -> true
    parse "ſSs" [3 #"s"]                                        -> true
    parse "maſt!" [thru "ST" "!"]                               -> true
    parse "maſt" [to "s" copy w to end] w                       -> "ſt"
    parse/case "ſ" ["s"]                                        -> false
    parse "ıIi" [some "i"]                                      -> true
    parse "İ" ["i"]                                             -> false
    parse "ςσΣ" [3 "σ"]                                         -> true
    parse "^(212A)" ["k"]                                       -> false
    parse "k" ["^(212A)"]                                       -> false
    parse "^(B5)" ["^(3BC)"]                                    -> true
    parse "ß" ["ss"]                                            -> false
    parse "ß" ["^(1E9E)"]                                       -> false
    parse "ǅǆǄ" [3 "ǆ"]                                         -> true
    parse "ɐ" ["Ɐ"]                                             -> true
    parse "𐐨" ["𐐀"]                                             -> true
    parse "@" ["`"]                                             -> false
    parse #{4B} ["k"]                                           -> false
    parse #{4B} [case off #"k"]                                 -> false
    parse [Key] ['key]                                          -> true
    parse/case [Key] ['key]                                     -> false
    parse/case [key] ['key]                                     -> true
    parse [A/b] ['a/b]                                          -> true
    parse/case [A/b] ['a/b]                                     -> false
    parse/case [a/b] ['a/b]                                     -> true
    parse/case ["K"] ["k"]                                      -> false
"""

SETS = r"""
    c: charset ["k" - "m" #"é" 26085] parse "klmé日" [some c]   -> true
    c: charset ["k" - "m"] parse "n" [c]                        -> false
    c: complement charset "k" parse "é😀m" [3 c]                -> true
    c: charset [not "é"] parse "èêé" [2 c not c skip]           -> true
    c: complement charset "k" parse "" [c]                      -> false
    c: charset "" parse "k" [c]                                 -> false
    c: charset [#"^(7F)" - #"^(800)"] parse "^(7F)^(80)^(7FF)^(800)^(801)" [4 c not c skip] -> true
    c: charset [200 - 255] parse #{C8FF} [some c]               -> true
    c: charset "é" parse #{E9} [c]                              -> true
    c: charset "é" parse #{C3A9} [some c]                       -> false
    c: charset "k" parse [#"k"] [c]                             -> false
"""

INPUT_TYPES = r"""
    parse %dir/a.txt [thru "/" copy w to end] w                 -> %a.txt
    parse https://example.org/x [thru "//" copy w to "/"] type? w -> url!
    parse <a href> [copy w to " "] w                            -> <a>
    parse me@example.org [thru "@" copy w to end] type? w       -> email!
    parse @name [copy w 2 skip] w                               -> @na
    parse "a.txt" [%a.txt]                                      -> true
    parse "<b>k" [<b> "k"]                                      -> true
    parse #{6BC3A9} ["ké"]                                      -> true
    parse #{6BE9} [#"k" #"é"]                                   -> true
    parse #{C3A9} [2 skip]                                      -> true
    parse quote (a 1) [copy w [word! integer!]] w               -> (a 1)
    parse 'a/b/2 ['a copy w [word! integer!]] w                 -> b/2
    parse first [a/b:] [2 word!]                                -> true
    parse make hash! [a 1] [word! integer!]                     -> true
    parse [1 2.5 3%] [3 number!]                                -> true
    parse [1] [float!]                                          -> false
    parse [a b: :c 'd] [4 any-word!]                            -> true
    parse [[] () a/b] [3 any-block!]                            -> true
    t: make typeset! [pair! time!] parse [1x2 3:04] [some t]    -> true
    parse [] [any-type!]                                        -> false
    parse [3 some [k] (m) |] [quote 3 quote some quote [k] quote (m) quote |] -> true
    parse [3] [quote 3.0]                                       -> true
    parse/case [3] [quote 3.0]                                  -> false
    parse [%k] ["K"]                                            -> true
    parse/case [%k] ["k"]                                       -> false
    parse ["km"] ["k" "m"]                                      -> false
    parse [1x2 1.2.3 #k $4 1-Jan-2020] [1x2 1.2.3 #k $4 2020-01-01] -> true
    parse [[a] b] [into ['a] 'b]                                -> true
    parse [[a b]] [into ['a]]                                   -> false
    parse [[a b]] [into ['a] | into ['a 'b]]                    -> true
    parse [1] [into [skip]]                                     -> false
    parse [] [into []]                                          -> false
    parse ["k1" #{FF} (a) a/b] [into ["k" digit] into [#{FF}] into ['a] into ['a 'b]] -> true
    parse [[[a]] b] [into [into [set w word!]] word!] w         -> a
"""

TYPES_IN_BINARY = r"""
    parse to binary! "12" [integer!]                            -> true
    parse to binary! "  12 ^/^- 2.5" [integer! float!]          -> true
    parse to binary! "12" [float!]                              -> false
    parse to binary! "12" [word! | integer!]                    -> true
    parse to binary! "1 2.5 3%" [3 number!]                     -> true
    parse to binary! "é b: :c 'd" [word! set-word! get-word! lit-word!] -> true
    parse to binary! {"a b" %f <t> #"c"} [string! file! tag! char!] -> true
    parse to binary! "1x2 1.2.3 10:30 1-Jan-2020" [pair! tuple! time! date!] -> true
    parse to binary! "n=42" ["n=" copy w integer!] w            -> #{3432}
    parse to binary! {"open} [string!]                          -> false
    parse #{} [integer!]                                        -> false
    parse #{2020} [any-type!]                                   -> false
"""

PART = r"""
    parse/part "kkm" [some "k"] 2                               -> true
    parse/part "kkk" [2 "k" end] 2                              -> true
    parse/part "kkk" [3 "k"] 2                                  -> false
    parse/part "kmn" ["kmn"] 2                                  -> false
    parse/part "kmn" [thru "n"] 2                               -> false
    parse/part "é日x" [copy w to end] 2 w                       -> "é日"
    parse/part "km" ["km"] 99                                   -> true
    s: "ékmn" parse/part s ["ék"] skip s 2                      -> true
    parse/part next "ékmn" ["km"] 2                             -> true
    parse/part #{010203} [2 skip] 2                             -> true
    parse/part [a b 1] [some word!] 2                           -> true
    parse/part [[a b c] 1] [into [3 word!]] 1                   -> true
    parse/case/part "kK" [some "k"] 2                           -> false
    s: "kkm" parse/part s [some [change "k" "éé"]] 2 s          -> "éééém"
    s: "kmn" reduce [parse/part s ["k" p: (remove p) end] 1 s]  -> [true "kn"]
    s: "kmn" parse/part s [(remove next s) "k" end] 1           -> true
    s: "kmn" parse/part s [(append s "o") "k" end] 1            -> true
    s: "kmno" parse/part s [(remove/part next s 2) "k" end] 2   -> true
    b: [k m n] parse/part b [(remove next b) 'k end] 1          -> true
    b: [k m n] parse/part b [(append b 'o) 'k end] 1            -> true
    b: [k m n] parse/part b [(insert b 'j) 'j 'k end] 1         -> true
    b: [k m n o] parse/part b [(remove/part next b 2) 'k end] 2 -> true
    b: [[k] m] parse/part b [into ['k (clear next b)] end] 1    -> true
"""


class Matching(DialectCase):
    def test_sequences_and_alternatives(self):
        self.check(SEQUENCES)

    def test_looking_ahead(self):
        self.check(LOOKING_AHEAD)

    def test_loops(self):
        self.check(LOOPS)

    def test_searches(self):
        self.check(SEARCHES)

    def test_control(self):
        self.check(CONTROL)

    def test_case(self):
        self.check(CASE)

    def test_sets(self):
        self.check(SETS)

    def test_input_types(self):
        self.check(INPUT_TYPES)

    def test_types_in_binary(self):
        self.check(TYPES_IN_BINARY)

    def test_part(self):
        self.check(PART)
        self.check_commands(
            [
                (["--part", "2", "collect keep to end"], "é日x", '["é日"]\n'),
                (["--part", "2", "-b", "2 skip end"], "é日", "true\n"),
                (["--part", "3", "-a", "digit"], "1é23", "1\n2\n"),
                (["--part", "2", "-a", "digit | p: (remove skip p 2) fail"], "k123", "1\n"),
            ]
        )

    def test_scans_find_every_spelling_of_a_literal(self):
        padding = "." * 70
        text = padding.join(["", "miſt", "MIST", "mıst", "mİst", ""])
        self.check_commands(
            [
                (["-a", '"mist"'], text, "miſt\nMIST\nmıst\n"),
                (["-as", '"MIST"'], text, "MIST\n"),
                (["-a", '"st" | "zz"'], text, "ſt\nST\nst\nst\n"),
                (["-lc", 'thru "is" to end'], "ıſ\nİs\nIS\n", "2\n"),
                (["-a", '"οδος"'], f"ΟΔΟΣ{padding}οδοσ", "ΟΔΟΣ\nοδοσ\n"),
                (["-ac", '"k"'], f"\u212a{padding}K", "1\n"),
                (["-a", 'change "s" "z"'], "aſbSc", "azbzc"),
            ]
        )

    def test_a_stray_byte_is_one_character(self):
        others = ["--begin", 'other: complement charset "k" high: charset [128 - 1114111]']
        self.check_commands(
            [
                (["3 skip"], b"k\xffm", "true\n"),
                (["2 skip"], b"\xe6\x97", "true\n"),
                (["2 skip"], b"\xc0\xaf", "true\n"),
                (["3 skip"], b"\xed\xa0\x80", "true\n"),
                (["4 skip"], b"\xf4\x90\x80\x80", "true\n"),
                (['skip "é" skip'], b"\xc3\xc3\xa9\xa9", "true\n"),
                (['"é"'], b"\xe9", "false\n", 1),
                (['"\ufffd"'], b"\xff", "false\n", 1),
                (["letter"], b"\xe9", "false\n", 1),
                ([*others, "high"], b"\xe9", "false\n", 1),
                ([*others, '2 other "k"'], b"\xe9\x80k", "true\n"),
                ([*others, 'some other "k"'], b"\xff" * 100 + b"k", "true\n"),
                (["-q", 'to "k" m: (print index? m) skip'], b"\xc3\xa9\x80\xffk", "4\n"),
                (["-a", "some letter"], b"k\xffm\xc3", "k\nm\n"),
                (["-a", 'change "k" "é"'], b"\xe6k\x97", b"\xe6\xc3\xa9\x97"),
                (["-l", 'copy w to "=" change "=" (w) to end'], b"\xff\x80=\n", b"\xff\x80\xff\x80\n"),
            ]
        )
