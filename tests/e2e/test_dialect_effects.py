"""Rules with effects: set, copy, collect, marks and edits, and words and rules that change during a match."""

from dialect_support import DialectCase

CAPTURES = r"""
    parse "ék" [set w 2 skip] w                                 -> #"é"
    parse #{FF01} [set w 2 skip] w                              -> 255
    parse [[a] b] [set w 2 skip] w                              -> [a]
    w: 1 parse "k" [set w opt "x"] w                            -> none
    w: 1 parse "k" [set w "x"] w                                -> 1
    w: 1 parse "k" [copy w "x"] w                               -> 1
    parse "k" [copy w none] w                                   -> ""
    parse #{01} [copy w none] w                                 -> #{}
    parse [a] [copy w none] w                                   -> []
    parse "Km" [copy w "k" "x" | none] w                        -> "K"
    parse "kmn" [copy v [skip copy w skip] skip] reduce [v w]   -> ["km" "m"]
    parse "kmn" [some [copy w skip]] w                          -> "n"
    parse "km" [copy v copy w set x 2 skip] reduce [v w x]      -> ["km" "km" #"k"]
    s: "km" parse s [copy w skip] append w "!" reduce [s w]     -> ["km" "k!"]
    s: "km" parse s [copy w skip] clear s w                     -> "k"
    parse "ékm" [skip copy w skip] reduce [index? w head w]     -> [1 "k"]
    parse "km=km" [copy w to "=" skip w]                        -> true
    parse "km=kn" [copy w to "=" skip w]                        -> false
    parse "'k'" [set q skip to q q]                             -> true
    f: func [s /local w] [parse s [copy w skip] w] w: 1 reduce [f "k" f "m" w] -> ["k" "m" 1]
    o: object [w: 0 r: [copy w skip]] w: 1 parse "k" o/r reduce [o/w w] -> ["k" 1]
"""

COLLECTING = r"""
    parse "k" [collect []]                                      -> []
    parse "kmn" [collect [keep skip keep 2 skip]]               -> [#"k" "mn"]
    parse "é" [collect keep skip]                               -> [#"é"]
    parse #{010203} [collect [keep skip keep 2 skip]]           -> [1 #{0203}]
    parse [a b c] [collect [keep skip keep 2 skip]]             -> [a [b c]]
    parse quote (a b) [collect keep 2 skip]                     -> [(a b)]
    parse %km [collect keep 2 skip]                             -> [%km]
    parse "k" [collect [keep none keep opt "x" keep ahead "k"]] -> []
    parse "k" [collect [keep copy w none keep copy w skip]]     -> ["" "k"]
    parse [a] [collect [keep copy w none keep copy w skip]]     -> [[] [a]]
    parse #{01} [collect keep copy w skip]                      -> [#{01}]
    parse "ké" [collect keep pick 2 skip]                       -> [#"k" #"é"]
    parse #{0102} [collect keep pick 2 skip]                    -> [1 2]
    parse [a [b]] [collect keep pick 2 skip]                    -> [a [b]]
    parse "k" [collect keep pick none]                          -> []
    parse "" [collect [keep (1 + 1) keep ([a b]) keep (none)]]  -> [2 [a b] none]
    parse "" [collect [keep pick ([a [b]]) keep pick ("km")]]   -> [a [b] "km"]
    parse "km" [collect [keep "k" "x" | keep "km"]]             -> [#"k" "km"]
    parse "km" [collect [keep "k" fail]]                        -> [#"k"]
    parse "km" [collect keep [keep skip skip]]                  -> [#"k" "km"]
    parse "km" [collect [ahead keep skip keep 2 skip]]          -> [#"k" "km"]
    parse "k1m2" [collect some [collect [keep letter keep digit]]] -> [[#"k" #"1"] [#"m" #"2"] []]
    parse "k" [collect [collect [] collect [collect keep skip]]] -> [[] [[#"k"]]]
    r: [collect ["(" any [keep letter | ahead "(" r] ")"]] parse "(k(m)n)" r -> [#"k" [#"m"] #"n"]
    parse [[a b] c] [collect [into [keep skip skip] keep skip]] -> [a c]
    reduce [parse "km" [collect set w some keep skip] w]        -> [true [#"k" #"m"]]
    reduce [parse "km" [collect set w keep skip] w]             -> [false [#"k"]]
    reduce [parse "km" [collect [keep skip collect set w keep skip]] w] -> [[#"k"] [#"m"]]
    b: copy [z] reduce [parse "k" [collect into b keep skip] b] -> [true [#"k" z]]
    b: copy [z] parse "km" [collect into b some keep skip] b    -> [#"k" #"m" z]
    b: next copy [y z] parse "k" [collect into b keep skip] reduce [b head b] -> [[#"k" z] [y #"k" z]]
    b: copy [z] parse "km" [collect after b some keep skip] head b -> [z #"k" #"m"]
    b: copy "z" parse "é-mn" [collect into b [keep skip skip keep 2 skip]] b -> "émnz"
    b: copy "z" parse "km" [collect after b [keep 2 skip keep (1)]] head b -> "zkm1"
    b: copy #{FF} parse #{010203} [collect after b [keep skip keep 2 skip]] head b -> #{FF010203}
    b: copy "" parse #{6162FF} [collect into b [keep 2 skip keep skip]] b -> "#{6162}255"
    b: copy [] parse [a b] [collect into b keep 2 skip] b       -> [[a b]]
    b: copy [] parse "k" [collect into b collect keep skip] b   -> [[#"k"]]
    b: copy [] parse "km" [collect into b some [keep skip (n: length? b)]] n -> 2
    s: "km" b: parse s [collect keep 2 skip] clear s b          -> ["km"]
    parse "kmn" [collect [m: keep 2 skip :m remove 3 skip]]     -> ["km"]
"""

MARKS = r"""
    parse "km" [skip copy v p: skip] reduce [v index? p]        -> ["m" 2]
    parse "km" [set v p: q: skip skip] reduce [v p q]           -> [#"k" "km" "km"]
    parse s: "km" [change p: "k" ("X") "m"] s                   -> "Xm"
    parse s: "km" [any [change p: "x" ("y") | skip]] s          -> "km"
    parse s: "kkm" [remove p: some "k" "m"] s                   -> "m"
    parse "kkkm" [some p: "k" "m"] index? p                     -> 4
    parse "kkm" [2 p: "k" 0 p: "x" "m"] index? p                -> 2
    parse "kkm" [to p: "m" skip] index? p                       -> 3
    parse "km" [not p: "m" ahead q: "k" opt p: "x" 2 skip]      -> true
    parse "km n" [collect [keep p: 2 skip keep p: parse-name]]  -> ["km" #"n"]
    parse [k 1] [copy v p: word! set w p: integer!] reduce [v w] -> [[k] 1]
    parse "" [copy v p: | fail] reduce [v p]                    -> ["" ""]
    parse "é日k" [2 skip m:] reduce [index? m length? m m]      -> [3 1 "k"]
    parse "km" [m: "km" :m "km"]                                -> true
    s: "ékm" m: skip s 2 parse s [:m "m"]                       -> true
    parse "é日k" [m: (m: skip m 2) :m "k"]                      -> true
    parse next "ék" [m: (m: head m) :m "ék"]                    -> true
    parse "é日k" [a: 2 skip b:] reduce [copy/part a b offset? a b] -> ["é日" 2]
    parse [a b] [skip m: skip] m                                -> [b]
    parse [[a b]] [into [skip m: skip]] head m                  -> [a b]
    parse "km" [skip m: "x" | none] m                           -> "m"
    parse "kmn" [a: 2 skip b: :a insert "éé"] reduce [index? b b] -> [3 "kmn"]
    parse "é日kmn" [a: 2 skip b: :a remove 2 skip] reduce [index? b b] -> [3 "n"]
    parse "é日k" [a: 2 skip b: :a change skip "e" :b "k"]       -> true
    parse "kmn" [a: 2 skip b: :a change skip "😀" :b "n"]       -> true
    parse "kmn" [a: to end b: :a remove to end :b end]          -> true
    parse "ékm" [skip m: (insert head m "日日") :m copy w to end] w -> "日ékm"
    parse "ékm" [skip m: (insert head m "日日") copy w to end] w -> "日ékm"
    parse "é日km" [2 skip m: (remove head m) copy w to end] w   -> "m"
    edit "km" [skip m: (change m "é") "é"]                      -> [true "ké"]
    edit "km" [m: (append m "é") "kmé"]                         -> [true "kmé"]
    edit "kmn" [2 skip m: (clear head m) end]                   -> [true ""]
    edit "k12m" [skip a: some digit b: (b: change/part a "é" b) :b "m"] -> [true "kém"]
    edit "k-m-" [any [m: "-" (remove m) :m | skip]]             -> [true "km"]
    edit [a b] [m: (insert m [1 2]) 2 integer! 2 word!]         -> [true [1 2 a b]]
    s: append/dup copy "" "k" 20 parse s [m: (append/dup m "é" 9000) 20 "k" 9000 "é"] -> true
"""

EDITS = r"""
    edit "kém" ["k" remove "é" "m"]                             -> [true "km"]
    edit "km" [remove "x" | remove none "km"]                   -> [true "km"]
    edit "kkkm" [some [remove "k"] "m"]                         -> [true "m"]
    edit "k m n" [any [remove " " | skip]]                      -> [true "kmn"]
    edit "kém" [a: 2 skip remove a "m"]                         -> [true "m"]
    edit "kém" [a: 2 skip b: :a remove b "m"]                   -> [true "m"]
    edit "km" [insert "é" "k" insert #"日" "m" insert 12]       -> [true "ék日m12"]
    edit "" [insert (1 + 1) insert [k "m" 3]]                   -> [true "2km3"]
    w: "é" edit "k" [insert w skip insert w]                    -> [true "éké"]
    edit "km" [a: skip insert a "éé" "m"]                       -> [true "éékm"]
    edit "km" [a: 2 skip b: :a insert b "é" "kmé"]              -> [true "kmé"]
    edit "kmn" ["k" change "m" "é日" "n"]                       -> [true "ké日n"]
    edit "é日n" [change 2 skip "" "n"]                          -> [true "n"]
    edit "k" [change none "é" "k"]                              -> [true "ék"]
    edit "kk" [some [change "k" "kk"]]                          -> [true "kkkk"]
    edit "k21" [skip change copy w some digit (2 * load w)]     -> [true "k42"]
    n: 0 edit "k" [change "x" (n: 1) | "k"] n                   -> 0
    edit "kém" [a: 2 skip change a "日" "m"]                    -> [true "日m"]
    edit "kém" [a: 2 skip b: :a change b ("日") "m"]            -> [true "日m"]
    edit "kmn" [change ["k" remove "m" insert "éé"] "x" "n"]    -> [true "xn"]
    edit "kmn" [remove ["k" change "m" "éé"] "n"]               -> [true "n"]
    parse "kmn" [copy w ["k" change "m" "éé" "n"]] w            -> "kéén"
    parse "kmn" [copy w ["k" remove "m" "n"]] w                 -> "kn"
    parse "km" [collect keep [insert "é" "k"]]                  -> ["ék"]
    edit "km" [change "k" "é" "x" | "ém"]                       -> [true "ém"]
    edit "km" [remove "k" fail | "m"]                           -> [true "m"]
    edit "km" [insert "é" "x" | "ékm"]                          -> [true "ékm"]
    edit "km" [ahead [skip change "m" "é"] "ké"]                -> [true "ké"]
    edit "km" [not [remove "k" "x"] "m"]                        -> [true "m"]
    edit "kmn" [a: 2 skip [insert a "é" fail | copy w to end]] w -> "mn"
    edit "é日km" [a: 2 skip [remove a fail | end]]              -> [true "km"]
    edit "ékmn" [a: skip [b: :a change skip "e" fail | "kmn"]]  -> [true "ekmn"]
    edit "k-m" [to [change "-" "é"] "ém"]                       -> [true "kém"]
    edit "km" [change "k" "x" "y"]                              -> [false "xm"]
    edit %k.c [to "." change to end ".h"]                       -> [true %k.h]
    edit #{0102} [change #{01} #{AABB} insert 255 remove skip insert "é"] -> [true #{AABBFFC3A9}]
    edit [a b] [insert [1 2] skip insert only [3] skip]         -> [true [1 2 a [3] b]]
    edit [a b] [change skip [1 2] change only skip [3 4]]       -> [true [1 2 [3 4]]]
    edit [a b] [change skip ([1 2]) change only skip ([3])]     -> [true [1 2 [3]]]
    edit [a b c] [m: 2 skip change only m [1] 'c]               -> [true [[1] c]]
    edit [a b] [m: skip insert only m [1] 'b]                   -> [true [[1] a b]]
    edit [a 1 b 2] [any [remove integer! | skip]]               -> [true [a b]]
    edit [["k"] b] [into [into [change "k" "é"]] 'b]            -> [true [["é"] b]]
    w: [1 2] edit [a] [change only skip w insert w]             -> [true [[1 2] 1 2]]
"""

CHANGES = r"""
    w: "k" parse "km" [w (w: "m") w]                            -> true
    w: "k" parse "kkm" [some [w (w: "m")]]                      -> false
    w: "k" parse "k1" [w (w: digit) w]                          -> true
    w: "k" parse "kmn" [w (w: ["m" "n"]) w]                     -> true
    w: "k" parse "kmm" [w (w: 2) w "m"]                         -> true
    w: 1 parse "kmk" [w "k" (w: "m") w "k"]                     -> true
    w: "k" parse "kkm" [w (append w "m") w]                     -> true
    w: "k" parse "km" [w (set 'w "m") w]                        -> true
    w: "k" f: does [w: "m"] parse "km" [w (f) w]                -> true
    w: "k" parse "km" [w (do load {w: "m"}) w]                  -> true
    w: "k" parse "km" [w if (w: "m") w]                         -> true
    w: "k" parse "km" [w (parse "m" [copy w skip]) w]           -> true
    w: "x" parse "k-m" [(w: "-") thru w "m"]                    -> true
    c: charset "k" parse "km" [c (append c #"m") c]             -> true
    unset 'late parse "k" [(late: ["k"]) late]                  -> true
    w: "k" r: [w] reduce [parse "k" r (w: "m" parse "k" r) parse "m" r] -> [true false true]
    r: ["k"] reduce [parse "k" r (append r "m" parse "km" r)]   -> [true true]
    r: ["k"] reduce [parse "k" r (append r/1 "m" parse "km" r)] -> [true true]
    r: ["k"] reduce [parse "K" r parse/case "K" r parse #{6B} r parse ["k"] r] -> [true false true true]
    r: ["k"] parse "kkm" [r (append r "m") r]                   -> true
    r: ["k"] parse "km" [r (r/1: "m") r]                        -> true
    r: ["k"] parse "km" [r (append r [| "m"]) r]                -> true
    r: ["k" (append r "m")] parse "km" r                        -> true
    r: ["k" (clear next r) "x"] parse "k" r                     -> true
    r: ["k" (poke r 3 "m") "x"] parse "km" r                    -> true
    seen: [fail] parse "kmk" [any [not seen copy w skip (append seen reduce ['| w])] m:] m -> "k"
    w: "k" edit "kk" [remove w (w: head insert copy "" "k") remove w] -> [true ""]
    w: "k" edit "km" [w: skip remove w "m"]                     -> [true "m"]
    parse "k1" [copy w skip if (parse w [letter]) digit]        -> true
    parse "km" [collect [keep (parse "12" [collect some keep digit]) keep 2 skip]] -> [[#"1" #"2"] "km"]
    parse/case "k" [if (parse "K" ["k"]) not "K" "k"]           -> true
    edit "kmn" [skip m: (parse m [change "m" "éé"]) "één"]      -> [true "kéén"]
    r: [m: skip (if not tail? next m [parse next m r]) (n: n + 1)] n: 0 parse "kmn" r n -> 3
    parse "km" [skip (try [parse "k" [skip (1 / 0)]]) "m"]      -> true
"""


class Effects(DialectCase):
    def test_captures(self):
        self.check(CAPTURES)

    def test_collecting(self):
        self.check(COLLECTING)

    def test_marks(self):
        self.check(MARKS)

    def test_edits(self):
        self.check(EDITS)

    def test_words_and_rules_that_change(self):
        self.check(CHANGES)

    def test_effects_on_the_command_line(self):
        self.check_commands(
            [
                (['a: 2 skip b: :a change skip "e" :b "k"'], "é日k\n", "e日k\n"),
                (['change "k" "é" "x" | "ém"'], "km\n", "ém\n"),
                (['change "k" "é" "x"'], "km\n", "ém\n", 1),
                (["--print", "input", 'skip m: (change m "é") to end'], "km\n", "ké\n"),
                (["-l", "--print", "input", "m: (reverse m) to end"], "ék\n日m\n", "ké\nm日\n"),
                (["-l", 'remove "k" digit'], "k1\nkx\nk2\n", "1\nkx\n2\n"),
                (["-a", 'change "k" "é" digit'], "k1 kx k2", "é1 kx é2"),
                (["-a", 'a: some digit change a "#"'], "é12日3", "é#日#"),
                (["-a", 'a: some digit insert a "<" insert ">"'], "é12日3", "é<12>日<3>"),
                (["-a", 'change "k" "kk"'], "kk", "kkkk"),
                (["-a", 'insert "-"'], "é日", "-é-日-"),
                (["-a", "keep letter digit"], "k1m n2", "k\nn\n"),
                (["-a", "copy w letter w"], "kkmnéé", "kk\néé\n"),
                (["-l", "copy d digit (n: load d) n letter"], "2km\n1km\n0\n", "2km\n0\n"),
                (["-l", "--begin", 'w: "k"', "w copy w to end"], "km\nkn\nmn\nn\n", "km\nmn\nn\n"),
                (["-la", "--begin", 'w: "k"', 'w (w: "m")'], "m\nk\nk\nm\n", "k\nm\n"),
                (
                    ["-lq", "--begin", "b: []", "--end", "probe b", "m: (append/only b m) to end"],
                    "k\né\n",
                    '["k" "é"]\n',
                ),
            ]
        )
