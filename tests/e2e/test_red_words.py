"""The words of Red's environment, and the promise that they reserve nothing."""

import time

from dialect_support import DialectCase

TWICE_FORM = """
syntax 'twice
    func [symbols look-ahead state] [pick ["$expr$"] length? symbols]
    func [scope inputs state] [reduce [do inputs/1 do inputs/1]]
"""


class Paths(DialectCase):
    DEFINITIONS = """
        double: func [x /plus y] [x * 2 + any [y 0]]
        b: reduce [:double object [f: :double] make map! reduce [1 :double "k" reduce [:double]] :append]
        i: 1
        key: "k"
    """

    def test_a_function_is_called_after_any_step(self):
        self.check("""
            reduce [b/1 5  b/:i 5  b/(i) 5  b/(3 - 2) 5]    -> [10 10 10 10]
            reduce [b/2/f 5  b/3/1 5  b/3/:key/1 5]         -> [10 10 10]
            reduce [b/1/plus 5 1  b/:i/plus 5 2]            -> [11 12]
            b/4/only copy [] [1]                            -> [[1]]
            type? :b/1                                      -> function!
            type? first b                                   -> function!
            b/1                                             -> error
            b/1/minus 5                                     -> error
        """, self.DEFINITIONS)

    def test_a_form_takes_the_whole_call(self):
        self.check("""
            reduce [twice b/1 5 0]                          -> [[10 10] 0]
            reduce [twice b/:i/plus 5 1 0]                  -> [[11 11] 0]
            reduce [twice b/(i + 2)/:key/(length? key) 5 0] -> [[10 10] 0]
            n: 0 reduce [twice key/(n: n + 1) n]            -> [[#"k" none] 2]
        """, self.DEFINITIONS + TWICE_FORM)

    def test_rules_see_what_such_a_call_changes(self):
        begin = 'r: ["a"] b: reduce [does [r: ["b"]]]'
        self.expect(self.parse("--begin", begin, "5000 r (b/1) r", stdin="a" * 5000 + "b"), "true\n")


class Words(DialectCase):
    def test_numbers(self):
        self.check("""
            reduce [sum [] sum [1 2.5] sum [1x1 2x2] sum [0:01 0:02]]   -> [0 3.5 3x3 0:03:00]
            reduce [average [] average [1 2] average [2 4]]             -> [none 1.5 3]
            sum ["a"]                                                   -> error
            reduce [as-pair 1 2.7  sign? -0.5  sign? 0  sign? $3]       -> [1x2 -1 0 1]
            reduce [shift 8 1  shift/left 8 1  shift/logical -1 63]     -> [4 16 1]
            reduce [sqrt 9  exp 0  log-e 1  log-2 8  log-10 1000]       -> [3.0 1.0 0.0 3.0 3.0]
            reduce [sine 180  cosine 360  sin pi  cosine/radians pi]    -> [0.0 1.0 0.0 -1.0]
            reduce [arctangent 1  arctangent2 1 0  pi = acos -1]        -> [45.0 90.0 true]
            reduce [mod -7 3  NaN? sqrt -1  and~ 6 3]                   -> [2 true 2]
            reduce [as-color 1 2 3  as-ipv4 10 0 0 1  as-money 'EUR 2]  -> [1.2.3 10.0.0.1 EUR$2.00]
            math [1 + 2 * 3 ** 2 - (1 + 1 * 2)]                         -> 16
            reduce [math [2 ** 3 ** 2]  math [8 / 2 * 2]]               -> [512 8]
            math/safe [1 / 0]                                           -> none
            to-UTC-date 1-Jan-2026/1:00+02:00                           -> 31-Dec-2025/23:00:00
        """)

    def test_names_of_files(self):
        self.check("""
            reduce [split-path %a/b.c  split-path %b  split-path %a/b/] -> [[%a/ %b.c] [%./ %b] [%a/ %b/]]
            reduce [split-path %/  split-path %..  split-path %/a]      -> [[%/ none] [%../ none] [%/ %a]]
            split-path http://example.org/a/b                           -> [http://example.org/a/ %b]
            reduce [suffix? %a.tar.gz  suffix? %a.d/b  suffix? "a"]     -> [%.gz none none]
            reduce [dir? %a/  dirize %a  clean-path %/a/./b/../../../c] -> [true %a/ %/c]
            clean-path http://example.org/a/../../b                     -> http://example.org/b
        """)

    def test_series_and_code(self):
        self.check("""
            b: copy [1] reduce [alter b 2  alter b 1  b]                -> [true false [2]]
            b: load "a^/b" reduce [new-line? b  new-line? next b]       -> [false true]
            construct [a: b: yes c: print]                              -> make object! [a: true b: true c: 'print]
            reduce [scan "1x2 a"  scan "["  transcode/next "1 a"]       -> [pair! error! [1 " a"]]
            reduce [do load "Red [] 1"  do "Rebol [] 2"]                -> [1 2]
            error? try/keep [1 / 0]                                     -> true
            context [keep: 0 set 'c [keep 1 keep length? collected]] collect bind c :collect -> [1 1]
            apply :append [copy [] 1 + 1]                               -> [2]
            apply 'append/dup [copy [] 1 2]                             -> [1 1]
            apply 'append/:dup/:only [copy [] [1] no 2 yes]             -> [[1]]
            apply :append [copy [] 1 /dup yes 3]                        -> [1 1 1]
            apply/all :append [copy "" "abc" yes 2]                     -> "ab"
            apply/safer :append [copy [] 1 /dup no (1 / 0)]             -> [1]
            apply :append [1 2]                                         -> error
        """)

    def test_compression(self):
        self.check("""
            to string! decompress #{4B4C4A0600} 'deflate                -> "abc"
            text = to string! decompress compress text 'gzip 'gzip      -> true
            decompress compress "" 'zlib 'zlib                          -> #{}
            decompress copy/part compress text 'zlib 9000 'zlib         -> error
            compress text 'other                                        -> error
        """, "text: form collect [loop 9000 [keep random 1000000]]")

    def test_halt_ends_the_run(self):
        self.expect(self.parse("--do", "print 1 try [halt] print 2"), "1\n")

    def test_types_without_values(self):
        self.check("""
            f: func [x [integer! vector! event! any-point!]] [x] f 1    -> 1
            f "a"                                                       -> error
            to block! make typeset! [handle! routine! integer!]         -> [integer! routine! handle!]
            type? first to block! number!                               -> word!
            reduce [vector? [] action? 1 point2D? 1x1 port? none]       -> [false false false false]
            parse [1] [image! | integer!]                               -> true
            make vector! [1]                                            -> error
            r: routine [] [#define A 1] r                               -> error
        """)

    def test_system(self):
        self.check("""
            reduce [system/locale/months/2 system/locale/days/7]        -> ["February" "Sunday"]
            reduce [system/platform system/script/args]                 -> [Linux none]
        """)

    def test_arguments(self):
        self.write("s.red", 'REBOL [Title: "T"] probe system/script/args probe system/options/args\n'
                            "print system/script/title")
        self.expect(self.parse("--script", "s.red", "a b"), '"a b"\n["a b"]\nT\n')
        self.expect(self.parse("--script", "s.red", "--", "-x", "a b"), '{-x "a b"}\n["-x" "a b"]\nT\n')
        self.expect(self.parse("--do", "print system/script/args", "a", "b"), "a b\n")


class Codecs(DialectCase):
    def test_json(self):
        self.check(r"""
            load/as {{"a": [1, 2.5, null, true], "b c": {}}} 'json     -> #[a: [1 2.5 none true] "b c" #[]]
            load-json {"\u00e9\ud83d\ude00\n\/"}                        -> "é😀^//"
            load-json {"\ud83d"}                                        -> error
            load-json "[1,]"                                            -> error
            save/as none #[a: [1 "x^/" #(none)] 2 #[]] 'json            -> {{"a":[1,"x\n",null],"2":{}}}
            to-json/ascii "é😀"                                         -> {"\u00E9\uD83D\uDE00"}
            to-json/pretty [1 [2]] " "                                  -> {[^/ 1,^/ [^/  2^/ ]^/]}
        """)

    def test_csv(self):
        self.check('''
            load/as {a,"b,""c"""^M^/1,^/} 'csv                          -> [["a" {b,"c"}] ["1" ""]]
            load-csv/with/header "a;b^/1;2" ";"                         -> #["a" ["1"] "b" ["2"]]
            load-csv/as-records "1,2"                                   -> [#["A" "1" "B" "2"]]
            load-csv "1,2^/3"                                           -> error
            load-csv {"a}                                               -> error
            save/as copy "" [[1 "a,b"] [{"} x]] 'csv                    -> {1,"a,b"^/"""",x^/}
            to-csv [#[a: 1] #[b: 2]]                                    -> {a,b^/1,^/,2^/}
        ''')

    def test_a_codec_of_ones_own(self):
        self.check("""
            reduce [load/as "a b" 'words  save/as none [a b] 'words]    -> [["a" "b"] "a b"]
            load/as "a" 'other                                          -> error
            reduce [save none [a 1]  save copy "x " [a 1]]              -> [#{612031} "x a 1"]
        """, """put system/codecs 'words context [
            decode: func [text] [split text " "]
            encode: func [data where] [form data]
        ]""")

    def test_rules_see_what_a_codec_changes(self):
        begin = """r: ["a"] put system/codecs 'c context [decode: func [text] [append clear r text]]"""
        self.expect(self.parse("--begin", begin, """5000 r (load/as "b" 'c) r""", stdin="a" * 5000 + "b"), "true\n")

    def test_the_programs_words_do_not_disturb_them(self):
        self.expect(self.parse("--do", 'append: digit: parse: 0 print to-json load-json "[12]"'), "[12]\n")


class Chance(DialectCase):
    def test_now(self):
        before = int(time.time())
        result = self.parse("--do", "print [to integer! now now/zone type? now/time now/utc/zone]", env={"TZ": "EET-2"})
        seconds, *rest = result.out.split()
        self.assertTrue(before <= int(seconds) <= time.time())
        self.assertEqual(rest, ["2:00:00", "time", "0:00:00"])

    def test_random(self):
        self.check("""
            sort unique collect [loop 200 [keep random 3]]              -> [1 2 3]
            sort unique collect [loop 200 [keep random/secure -2]]      -> [-2 -1]
            sort unique collect [loop 200 [keep random/only next "abé"]] -> [#"b" #"é"]
            sort random copy "aébc"                                     -> "abcé"
            random/seed 7 a: random 1000000 random/seed 7 a = random 1000000 -> true
            reduce [random 0  random/only []  1.0 > random 1.0]         -> [0 none true]
        """)

    def test_a_loop_that_waits_for_them_is_not_stuck(self):
        self.check("""
            until [1 = random 5000]                                     -> true
            end: now/precise + 0:0:0.01 until [end < now/precise]       -> true
            parse "" [while [if (1 < random 5000)]]                     -> true
        """)

    def test_threads_do_not_change_the_numbers(self):
        outputs = {self.parse("-l", "-j", n, "keep (random 1000) to end", stdin="a\n" * 300000).out for n in "14"}
        self.assertEqual(len(outputs), 1)


class NothingIsReserved(DialectCase):
    NAMES = ["sum", "now", "random", "shift", "math", "read", "alter", "apply", "enter", "warn"]

    def test_they_have_no_value_until_they_are_set(self):
        for name in self.NAMES:
            code = f"print [value? '{name} all [unset? get/any '{name} unset? :{name}] value? 'append]"
            self.expect(self.parse("--do", code), "false true true\n")
            self.expect(self.parse("--arg", name, "1", "--do", code), "true none true\n")
        self.expect(self.parse("--do", "f: :sum enter: cr print [value? 'f value? 'enter f [1 2]]"), "true true 3\n")

    def test_as_fields_and_counts(self):
        for name in self.NAMES:
            total = f"(unless value? '{name} [{name}: 0] {name}: {name} + 1)"
            self.check_commands([
                (["-l", "-o", "jsonl", f"opt [copy {name} digit] to end"], "a\n1\n",
                 f'{{"{name}":null}}\n{{"{name}":"1"}}\n'),
                (["-lq", "--end", f"print {name}", f"skip {total}"], "a\nb\n", "2\n"),
                (["-lq", f"copy {name} digit (print load {name})"], "1\n", "1\n"),
                ([f"copy n digit ({name}: to integer! n) {name} letter"], "2ab", "true\n"),
            ])

    def test_as_rules(self):
        for name in self.NAMES:
            self.write("g.lingukit", f"top = {name} 'x' ;\n{name} = 'a' ;\n")
            self.write("g.red", f'{name}: ["a"]')
            for grammar in "g.lingukit", "g.red":
                for choice in "-e", "-r":
                    self.expect(self.parse("-q", "-f", grammar, choice, name, stdin="a"), "")
            self.expect(self.parse("-g", "json", "-r", name), status=2, err="there is no rule called")
