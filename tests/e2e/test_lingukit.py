"""Lingukit: the notation, its trees, its errors, and the grammars that come with it."""

from grammar_support import GrammarCase
from support import ROOT

# A grammar, inputs that match, and inputs that do not.
NOTATION = [
    ("a = 'it' ''' 's' '\\'", ["it's\\"], ["IT'S\\", "it's"]),
    ("a = U+00E9 U+1F600 \\t \\n 'x'", ["é😀\t\nx"], ["É😀\t\nx"]),
    ("a = 'x' \\r \\n 'y'", ["x\r\ny"], ["x\ny"]),
    ("a = 'a'-'c' U+0030 - '2' U+{Lu} U+{L}", ["b1Éя"], ["d1Éя", "b3Éя", "b1éя"]),
    ("a = $ _ @ Z z 9 # 7 1", ["é\taBc9F71"], ["é\téBc9F71", "é aBc9f71", "é aBc9F81", "é aBc9F72", "é abc9F71"]),
    ("a = {'x' '0'-'2' Z}+", ["x1Q"], ["3", "y"]),
    ("a = {@ !'b' 9 !'0'-'4'}+", ["ac9"], ["b", "4", "-"]),
    ("a = {!'x' !9}+", ["é-", b"\xff"], ["x", "5"]),
    ("a = {v '-'}+ ; v = 'a' | 'ee'", ["a-ee"], ["e"]),
    ("a = {@ !v}+ ; v = 'a' | 'e'", ["xyz"], ["xa", "1"]),
    ("a = {v !'e'}+ ; v = 'a' | 'e'", ["aa"], ["e"]),
    ("a = !'x' !9 !Zx2 !^ !'ab' $", ["yyyyyac"], ["xyyyyac", "y1yyyac", "yyyYyac", "yyyy ac", "yyyyyab"]),
    ("a = !.+ . 'x'", ["a b \n x"], ["\nx"]),
    ("a = ('a' | 'ab') 'c'", ["ac"], ["abc"]),
    ("a = ['a' | 'b'] 'c'? 'd'* 'e'+", ["e", "bcddee"], ["abe", "cce", "d"]),
    ("a = 'a'x2 'b'x1-2 'c'x2+ 'd'x0", ["aabcc", "aabbcccc"], ["abcc", "aabbbcc", "aabc", "aabccd"]),
    ("a = (['a'])x2+ 'b'", ["b", "aaab"], ["c"]),
    ("a = dx2 '-' dx1-2 '-' dx2+ zx2 ; d = 9", ["11-2-333ab"], ["1-2-33ab", "11-222-33ab", "11-2-3ab"]),
    ("a = hex2+ ; hex2 = # # ; he = 'h'", ["A0FF"], ["hh", "A0F"]),
    ("a = '/*' .. '*/'", ["/**/", "/* a * \n b */"], ["/* a", "/* */ */"]),
    ("a = .. (9 9 | 'x') 'y'", ["a1b22y", "xy"], ["a1y"]),
    ("a = ('<' .. | '-') < '>' ..", ["<ab>rest", "->"], ["<ab", "-a>"]),
    ("a = 'a' >> 'b' ^ 'c' , 'd' ~ 'e'", ["ab cd e", "a \tb\tc\n d\n\ne"], ["a\nb cd e", "abcd e", "ab cde"]),
    ("a = ('x' .)+", ["x", "x \n\n \n  x\n", "x\r\nx"], ["x x"]),
    ("a = 'a' < 'b' | 'ac'", ["ab"], ["ac"]),
    ("a = ('a' < 'b') 'c' | 'abd'", ["abc", "abd"], ["ab"]),
    ("a = >('ab' | 'c') @+", ["abc", "c"], ["ac"]),
    ("#!/usr/bin/parse -f\r\n% c\r\na : b c d;b := '1'\r\n  % c\r\n\r\nc ::= '2';\r\nd='3'", ["123"], ["12"]),
    ("a =\n  'x'\n  % c\n  | (\n'y'\n% c\n |\n {\n'z'\n}\n)\nb = 'b'", ["x", "y", "z"], ["b"]),
    ("a = end any to set commit < none\nend='1'\nany='2'\nto='3'\nset='4'\ncommit='5'\nnone='6'", ["123456"], ["1"]),
    ("a = b B größe_2-b ; b = 'x' ; B = 'y' ; größe_2-b = 'z'", ["xyz"], ["xxz", "yyz"]),
]

# A grammar, an input, and the nodes as name, level, start and end.
TREES = [
    ("a = b -b c ; b = $ ; -c = b", "éxy", ["a 0 0 4", "b 1 0 2", "b 1 3 4"]),
    ("-a = b+ ; b = 9", "12", ["b 0 0 1", "b 0 1 2"]),
    ("a = b 'x' | b 'y' e ; b = 9 ; e = 9*", "1y", ["a 0 0 2", "b 1 0 1"]),
    ("a = >(b) .. b ; b = 9 | 'x'", "1", ["a 0 0 1", "b 1 0 1"]),
    ("a = ..:text (b b) ; b = 9", "x1y23", ["a 0 0 5", "text 1 0 3", "b 1 3 4", "b 1 4 5"]),
    ("a = b:one -b:two ; b = 9", "12", ["a 0 0 2", "one 1 0 1", "b 2 0 1", "two 1 1 2"]),
    ("a = {9}:dx2 (@+):w [9]:end", "12ab", ["a 0 0 4", "d 1 0 1", "d 1 1 2", "w 1 2 4"]),
    ("a = 9:d+ @+:l", "1ab", ["a 0 0 3", "d 1 0 1", "l 1 1 2", "l 1 2 3"]),
    ("a = {b -c}+ ; b = 9 ; c = @", "x1", ["a 0 0 2", "b 1 1 2"]),
]

# A grammar, and the place and part of its error.
ERRORS = [
    ("", "1:1", "the name of a rule"),
    ("a 'x'", "1:3", '"="'),
    ("a =\nb = 'x'", "1:4", "empty"),
    ("a = 'x' |\n'y'", "1:10", "an element"),
    ("a = 'x'\nb = 'é' missing", "2:9", "undefined rule missing"),
    ("a = hex2", "1:5", "undefined rule hex2"),
    ("a = {b}", "1:6", "undefined rule b"),
    ("a = 'x'\n-a = 'y'", "2:2", "duplicate rule a"),
    ("Z = 'x'", "1:1", "class"),
    ("a = U+{Xy}", "1:5", "unknown Unicode category Xy"),
    ("a = U+110000", "1:5", "U+10FFFF"),
    ("a = 'x\nb = 'y'", "1:5", "closing quote"),
    ("a = ''", "1:5", "empty"),
    ("a = \\q", "1:5", "escape"),
    ("a = 'z'-'a'", "1:5", "range"),
    ("a = 'ab'-'c'", "1:5", "one character"),
    ("a = {'ab'}", "1:6", "one character"),
    ("a = {}", "1:5", "empty"),
    ("a = ('x'\nb = 'y'", "1:5", "not closed"),
    ("a = ['x')", "1:9", '"]"'),
    ("a = 'x')", "1:8", "end of the rule"),
    ("a = 'x' *", "1:9", "an element"),
    ("a = 'x'x3-2", "1:8", "maximum"),
    ("a = 'x'x99999999999999999999", "1:9", "too large"),
    ("a = 9:", "1:7", "capture"),
    ("a = 'x' % note", "1:9", "line of its own"),
]


class Lingukit(GrammarCase):
    def grammar(self, text):
        return ["-f", self.write("g.lingukit", text).name]

    def nodes(self, *arguments, stdin):
        return [" ".join(map(str, row.values())) for row in self.rows(*arguments, stdin=stdin)]

    def test_notation(self):
        for text, good, bad in NOTATION:
            with self.subTest(text):
                self.expect_verdicts([*self.grammar(text), "--print", "logic"], good, bad)

    def test_trees(self):
        for text, content, nodes in TREES:
            with self.subTest(text):
                self.assertEqual(self.nodes(*self.grammar(text), stdin=content), nodes)

    def test_errors_are_located(self):
        for text, place, message in ERRORS:
            with self.subTest(text):
                result = self.parse(*self.grammar(text))
                self.expect(result, "", 2, f"g.lingukit:{place}:")
                self.assertIn(message, result.err.splitlines()[0])

    def test_failure_after_a_decision_is_reported_there(self):
        self.expect_reports(self.grammar("a = 'abcd' | 'a' < 9 | 'abc'"), [("abc", "1:2", "expected digit")])

    def test_rule_is_chosen_with_its_case(self):
        self.assertEqual(self.nodes(*self.grammar("a = b ; b = 9 ; B = @"), "-r", "B", stdin="x"), ["B 0 0 1"])

    def test_a_users_word_cannot_replace_the_decision(self):
        grammar = self.grammar("a = 'a' < 'b' | 'ac'")
        self.expect(self.parse(*grammar, "--begin", "commit: [none]", stdin="ac"), status=1)

    def test_nesting_meets_the_depth_limit(self):
        for opening in ("(", "!", ">(", "["):
            with self.subTest(opening):
                self.expect(self.parse(*self.grammar("a = " + opening * 200000)), "", 2, "--max-depth")

    def test_nested_completions_stay_small(self):
        self.expect(self.parse(*self.grammar("a = 'y' | " + ".. (" * 60 + "'x'" + ")" * 60), stdin="y"), 'a 0 1 "y"\n')

    def test_left_recursion_names_the_rule(self):
        self.expect(self.on_each_engine(*self.grammar("sum = sum '+' 9 | 9"), stdin="1+2"), "", 2, "sum")

    def test_the_notation_describes_itself(self):
        bundled = [path.read_text() for path in sorted((ROOT / "grammars").glob("*.lingukit"))]
        good = bundled + [case[0] for case in NOTATION + TREES]
        bad = ["", "a 'x'", "a = ('x'", "a = 'x' |\n'y'", "a = {}", "a = ''", "a = 'x' *", "a = 'x' % note"]
        self.expect_verdicts(["-g", "lingukit", "--print", "logic"], good, bad)

    def test_arithmetic(self):
        outline = [node.rsplit(" ", 2)[0] for node in self.nodes("-g", "arithmetic", stdin="1 + x * -2^3")]
        expected = ["sum 0", "product 1", "number 2", "operator 1", "product 1", "variable 2", "operator 2"]
        self.assertEqual(outline, [*expected, "negation 2", "number 3", "operator 3", "exponent 3", "number 4"])
        self.expect_reports(["-g", "arithmetic"], [("(1 + 2", "1:7", '")"'), ("1 + * 2", "1:5", "digit")])

    def test_json(self):
        expected = ["json 0 0 10", "object 1 0 10", "member 2 1 9", "string 3 1 4", "array 3 6 9", "number 4 7 8"]
        self.assertEqual(self.nodes("-g", "json.lingukit", stdin='{"a": [1]}'), expected)
