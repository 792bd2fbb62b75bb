"""Seeing what rules do: errors, events and traces, and mismatch reports that do not depend on the matcher."""

from dialect_support import DialectCase
from support import ENGINES

# Input and rules, which may use WORDS.
BAD_RULES = [
    *(('"k"', rules) for rules in ("some", "any", "opt", "while", "not", "ahead", "to", "thru", "quote", "2")),
    *(('"k"', rules) for rules in ("copy", "copy w", "copy 1 skip", "set w", 'set "w" skip', "if", "if true")),
    *(('"k"', rules) for rules in ("remove", "insert", "insert only", "change", "change skip", "case", "case 1 skip")),
    *(('"k"', rules) for rules in ("collect", "collect set", "collect into 1 skip", "collect [keep]", "1 2")),
    ('"k"', "3 2 skip"),
    ('"k"', "-1 skip"),
    ('"k"', "minus skip"),
    ('"k"', "never-defined"),
    ('"k"', "insert never-defined"),
    ('"k"', "other/1"),
    ('"k"', "insert other/1"),
    ('"k"', "change skip other/1"),
    ('"k"', "keep skip"),
    ('"k"', "keep (1)"),
    ('"k"', ":other"),
    ('"k"', ":minus"),
    ('"k"', ":never-defined"),
    ("[[k]]", "m: into [:m]"),
    ('"k"', "word!"),
    ('"1"', "some number!"),
    ("%k", "to integer!"),
    ('"k"', "into [skip]"),
    ("#{01}", "into [skip]"),
    ("[[k]]", "into skip"),
    ('"k"', "collect into minus keep skip"),
    ("[k]", "collect into other keep skip"),
    ('"k"', "collect after bytes keep skip"),
    ('"k"', "behind [skip]"),
    ('"k"', "behind [some digit]"),
    ('"k"', 'behind ["a" | "b"]'),
    ('"k"', "(first 1)"),
    ('"k"', '(1 + "k")'),
    ('"k"', "(parse 1 [])"),
    ('"k"', '(parse "k" "k")'),
    ('"k"', "if (1 / 0)"),
    ('"k"', "insert (1 // 0)"),
    ('"k"', "change skip (9223372036854775807 + 1)"),
    ('"k"', "collect keep (4294967296 * 4294967296)"),
]
WORDS = 'other: "k" minus: -1 bytes: #{}'

RECORDERS = """
events: function [text rules] [
    seen: copy []
    parse/trace text rules func [event match? rule input stack] [append seen event true]
    seen
]
at-event: function [wanted text rules observe] [
    seen: copy []
    parse/trace text rules func [event match? rule input stack] [
        if event = wanted [append/only seen observe match? rule input stack]
        true
    ]
    seen
]
"""

EVENTS = r"""
    sort unique events "kk" [some ["k" (1)]]                    -> [end fetch iterate match paren pop push]
    sort unique events [a b] [some [word! (1)]]                 -> [end fetch iterate match paren pop push]
    events "k" ["k"]                                            -> [push fetch match pop end]
    events "k" [(1) "x"]                                        -> [push fetch paren fetch match pop end]
    events "k" [["k"]]                                          -> [push fetch push fetch match pop pop end]
    at-event 'match "km" ["x" | "k" "m"] func [m r i k] [m]     -> [false true true]
    at-event 'fetch "ék" [skip "k"] func [m r i k] [copy r]     -> [[skip "k"] ["k"]]
    at-event 'fetch "ék" [skip "k"] func [m r i k] [index? i]   -> [1 2]
    at-event 'paren "k" [skip (n: 7)] func [m r i k] [n]        -> [7]
    at-event 'end "k" [skip] func [m r i k] [reduce [m type? r type? i type? k]] -> [[true block! string! block!]]
    at-event 'end "km" [skip] func [m r i k] [m]                -> [false]
    b: at-event 'push "k" [[[skip]]] func [m r i k] [length? k] all [b/1 < b/2 b/2 < b/3] -> true
    n: 0 parse/trace "k" [(n: 1) (n: 2) skip] func [e m r i k] [e <> 'paren] n -> 1
    parse/trace "km" [collect some keep skip] func [e m r i k] [true] -> [#"k" #"m"]
    parse/case/part/trace "kK" [some "k"] 1 func [e m r i k] [true] -> true
    parse/trace "k" [skip] func [e m r i k] [parse "m" ["m"]]   -> true
    parse/trace "k" [skip] func [e m r i k] [1 / 0]             -> error
    parse/trace "k" [skip] 1                                    -> error
"""

# Code for --begin, rules, input, output, and the place of the mismatch.
MISMATCHES = [
    ("", '(print 1) "k" (print 2) digit', "km", "1\n2\nfalse\n", "1:2"),
    ("n: 0", "some [letter (print n: n + 1)] digit", "ké-", "1\n2\nfalse\n", "1:3"),
    ("", '"k" [if (print 1 false) "m" "n" | "x"]', "kmz", "1\nfalse\n", "1:2"),
    ("n: 0", 'if (1 = n: n + 1) "km" digit | "x"', "kmz", "false\n", "1:3"),
    ('w: "k"', 'w (w: "m") w (w: "x") digit', "kmz", "false\n", "1:3"),
    ('w: "k"', 'w copy w skip "=" w', "km=n", "false\n", "1:4"),
    ("n: 1", "n letter (n: n + 1) n digit", "k1z", "false\n", "1:3"),
    ("b: []", "collect after b [some keep letter] (probe b) digit", "km-", '[#"k" #"m"]\nfalse\n', "1:3"),
    ("", 'change "k" "é" "m" digit', "kmz", "émz", "1:3"),
    ("", 'change "k" (print 1 "x") newline digit', "k\nz", "1\nx\nz", "2:1"),
    ("", 'm: (change m "x") "x" digit', "kz", "false\n", "1:2"),
    ('pair: [letter (prin ".") "=" commit digit]', 'some [pair ";"]', "k=1;m=z", "..false\n", "1:7"),
]


class Errors(DialectCase):
    def test_try_catches_bad_rules(self):
        rows = [f"parse {text} [{rules}] -> error" for text, rules in BAD_RULES]
        self.check("\n".join([*rows, 'parse "k" [collect keep skip] -> [#"k"]']), WORDS)

    def test_the_ids_are_those_of_red(self):
        self.check(
            """
            id? [parse "1.2" [thru 1.2]]                        -> parse-rule
            id? [parse #{01} [to 1x2]]                          -> parse-rule
            id? [w: 1.2 parse "1.2" [to w]]                     -> parse-rule
            id? [parse "k" [(w: "k") to w (w: 10%) to w]]       -> parse-rule
            id? [parse "k" [never-defined]]                     -> parse-rule
            id? [parse [k] [some never-defined]]                -> parse-rule
            id? [parse "k" [insert never-defined]]              -> no-value
            parse "1.2" [1.2]                                   -> false
            parse [k 1.2] [thru 1.2]                            -> true
            parse "kk" [thru 2 "k"]                             -> true
            """,
            "id?: func [code /local fault] [fault: try code fault/id]",
        )

    def test_uncaught_errors_point_into_the_rule(self):
        for text, rules in BAD_RULES:
            self.write("bad.red", f"{WORDS}\nprint 1 parse {text} [\n    none {rules}\n]\nprint 2\n")
            for engine in ENGINES:
                with self.subTest(rules, engine=engine):
                    result = self.parse("--engine", engine, "--script", "bad.red")
                    self.expect(result, "1\n", 2)
                    self.assertRegex(result.err, r"\Abad\.red:3:\d+: error: ")
                    self.assertIn(int(result.err.split(":")[2]), range(10, 10 + len(rules)))

    def test_columns_count_characters_in_grammar_files(self):
        for rule in ("keep skip", ":other", "integer!", "other/1", "absent"):
            self.write("g.red", f'other: "k"\nmain: ["é" {rule}]\n')
            for engine in ("auto", "interpreter"):
                with self.subTest(rule, engine=engine):
                    result = self.parse("--engine", engine, "-f", "g.red", stdin="ék")
                    self.expect(result, "", 2, "g.red:2:12: error: ")

    def test_a_fault_that_is_not_reached_is_no_error(self):
        faults = ["absent", ":absent", "while [none]", "(1 / 0)", "integer!"]
        self.check("\n".join(f'parse "k" ["k" | {fault}] -> true' for fault in faults))


class Traces(DialectCase):
    def test_events(self):
        self.check(EVENTS, RECORDERS)

    def test_the_option_writes_what_parse_trace_prints(self):
        for rules, verdict in [('"k" some [digit (1)]', "true"), ('"x" | "k" "2"', "false")]:
            traced = self.parse("--do", f'parse-trace "k1" [{rules}]')
            self.assertEqual(traced.out.splitlines()[-1], f"return: {verdict}")
            self.assertIn('input: "1"', traced.out)
            self.assertIn("==> not matched", traced.out)
            self.expect(self.parse("--do", f'parse/trace "k1" [{rules}] :on-parse-event'), traced.out)
            self.expect(self.parse("--trace", rules, stdin="k1"), verdict + "\n", int(verdict == "false"), traced.out)

    def test_parse_trace_takes_the_refinements_of_parse(self):
        for call, result in [
            ('parse-trace/case "K" ["k"]', "false"),
            ('parse-trace/part "km" ["k"] 1', "true"),
            ('parse-trace "km" [collect keep 2 skip]', '["km"]'),
        ]:
            with self.subTest(call):
                self.assertEqual(self.parse("--do", f"probe {call}").out.splitlines()[-1], result)


class Mismatches(DialectCase):
    def test_reports_are_alike_and_repeat_no_effect(self):
        for begin, rules, text, output, place in MISMATCHES:
            with self.subTest(rules):
                results = [self.parse("--engine", engine, "--begin", begin, rules, stdin=text) for engine in ENGINES]
                for result in results:
                    self.expect(result, output, 1, f"<stdin>:{place}: mismatch: ")
                    self.assertEqual(result.err, results[-1].err)

    def test_a_report_leaves_words_as_the_match_left_them(self):
        counting = ["--begin", "n: 0", "--end", "print [n w]", "some [copy w letter (n: n + 1)] digit"]
        self.check_commands(
            [
                (counting, "km-", "false\n2 m\n", 1),
                (["-l", "--strict", *counting], "km-\nn1\né\n", "n1\n4 é\n", 1),
                (["-l", *counting], "k1-\nm\n", "2 m\n", 1),
            ]
        )
