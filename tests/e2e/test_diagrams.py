"""--diagram: what the page holds. How it looks is measured in tests/browser."""

import html
import re
from xml.etree import ElementTree

from support import ROOT, Case

SVG = "{http://www.w3.org/2000/svg}"
LIST_FORM = """syntax 'list
    func [symbols look-ahead state] [pick ["of" "$rule$" "by" "$rule$"] length? symbols]
    func [scope inputs state] [reduce [inputs/1 'any reduce [inputs/2 inputs/1]]]"""


class Diagram:
    def __init__(self, identifier, section):
        self.id = identifier
        self.captions = [html.unescape(text) for text in re.findall(r"<p>(.*)</p>", section)]
        self.svg = ElementTree.fromstring(re.search(r"<svg.*</svg>", section, re.S)[0])
        self.name = self.svg.findtext(f"{SVG}title")
        self.boxes = self.of_class("box", "text")
        self.labels = self.of_class("label", "text")
        self.tooltips = self.of_class("box", "title")
        self.links = [link.get("href") for link in self.svg.iter(f"{SVG}a")]

    def of_class(self, name, child):
        return [element.findtext(SVG + child) for element in self.svg.iterfind(f".//*[@class='{name}']")]

    def rails_around_box(self):
        """Whether a rail runs above the only box, and whether one runs below it."""
        heights = []
        for group in self.svg.iterfind(f"{SVG}g"):
            origin = int(re.search(r" (-?\d+)\)", group.get("transform"))[1])
            if group.find("*[@class='box']") is not None:
                middle = origin
            for path in group.iterfind(f"{SVG}path"):
                heights += [origin + int(y) for y in re.findall(r"L-?\d+ (-?\d+)", path.get("d"))]
        return min(heights) < middle, max(heights) > middle


class DiagramCase(Case):
    def diagrams(self, *arguments):
        result = self.parse("--diagram", *arguments)
        self.expect(result)
        self.assertEqual(result.err, "")
        self.page = result.stdout.decode()
        found = [Diagram(*parts) for parts in re.findall(r'<section id="(.*?)">(.*?)</section>', self.page, re.S)]
        self.assertEqual(len({diagram.id for diagram in found}), self.page.count("<svg"))
        self.assertLessEqual(set(re.findall(r'<a href="(.*?)"', self.page)), {f"#{diagram.id}" for diagram in found})
        return found

    def top(self, *arguments):
        return self.diagrams(*arguments)[0]

    def names(self, *arguments):
        return [diagram.name for diagram in self.diagrams(*arguments)]


class Page(DiagramCase):
    def test_the_top_rule_and_each_block_that_it_reaches(self):
        self.assertEqual(self.names("--begin", "a: [b a] b: [digit | a] unused: [b]", "some a"), ["rules", "a", "b"])

    def test_a_top_rule_that_is_only_a_name_has_no_diagram(self):
        self.assertEqual(self.names("-g", "json", "-r", "gap"), ["gap"])

    def test_the_operand_may_be_a_grammar(self):
        self.assertEqual(self.names(ROOT / "tests" / "samples" / "sum.red"), ["main", "term"])
        self.assertIn("<h1>sum.red</h1>", self.page)

    def test_patterns_get_diagrams(self):
        self.assertIn("octet", self.names('"at " ipv4'))

    def test_one_name_in_two_contexts(self):
        found = self.diagrams("--begin", 'octet: ["x"]', "octet ipv4")
        own, bundled = [diagram for diagram in found if diagram.name == "octet"]
        self.assertEqual(found[0].links[0], f"#{own.id}")
        self.assertEqual(own.boxes, ['"x"'])
        self.assertIn('"25"', bundled.boxes)

    def test_every_bundled_grammar(self):
        names = re.findall(r"^ +(\S+)", self.parse("--list").out.split("\n\n")[0], re.M)
        self.assertGreater(len(names), 20)
        for name in names:
            with self.subTest(name):
                self.assertLessEqual(max(int(each.svg.get("width")) for each in self.diagrams("-g", name)), 1000)

    def test_text_stays_text(self):
        found = {each.name: each for each in self.diagrams("-f", ROOT / "tests" / "browser" / "awkward.red")}
        self.assertIn('"</svg><script>alert(1)</script>"', found["markup"].boxes)
        self.assertIn(r'"\uFFFE\uFFFF"', found["controls"].boxes)
        self.assertNotRegex(self.page, r"<script|<b>|<!--|<link|<img|url\(|[\0-\t\u202e]")

    def test_bytes_that_are_not_utf8(self):
        self.write("stray.lingukit", b"% \xfe\nmain = '\xff'\n")
        top = self.top("-f", "stray.lingukit")
        self.assertEqual((top.captions, top.boxes), ([r"\xFE"], [r"'\xFF'"]))

    def test_no_code_in_the_rules_runs(self):
        self.assertEqual(self.top("(quit/return 3)").boxes, ["(quit/return 3)"])


class Shapes(DiagramCase):
    def test_bypasses_and_loops(self):
        for rule, bypass, loop, labels in [
            ("1", False, False, []),
            ("opt", True, False, []),
            ("0 1", True, False, []),
            ("some", False, True, []),
            ("any", True, True, []),
            ("while", True, True, ["while"]),
            ("3", False, True, ["3 times"]),
            ("2 4", False, True, ["2 to 4 times"]),
            ("0 4", True, True, ["up to 4 times"]),
            ("0", False, False, ["0 times"]),
        ]:
            with self.subTest(rule):
                top = self.top(f"{rule} digit")
                self.assertEqual((*top.rails_around_box(), top.labels), (bypass, loop, labels))

    def test_frames_and_boxes(self):
        for rules, labels, boxes in [
            ('not behind "a" thru end', ["not behind", "thru"], ['"a"', "end"]),
            ("collect set all keep pick copy x skip", ["collect set all keep pick copy x"], ["skip"]),
            ('change only digit "#" insert (1)', ['change only … "#"'], ["digit", "insert (1)"]),
            ("here: skip remove here :here", [], ["here:", "skip", "remove here", ":here"]),
            ("copy x here: skip", ["copy x"], ["here:", "skip"]),
            ('case on "a" | "b"', ["case on"], ['"a"', '"b"']),
            ("within to end digit", ["within", "this window", "to", "match"], ["end", "digit"]),
            ("into [quote | integer!]", ["into"], ["quote |", "integer!"]),
            ("mark-as text lines 1 2 if (true)", ["mark-as text"], ["lines 1 2", "if (true)"]),
            ("(n: 2) n skip", ["n times"], ["(n: 2)", "skip"]),
            ("(n: first [2]) n skip", ["n times"], ["(n: first [2])", "skip"]),
            ("digit|letter", [], ["digit", "letter"]),
        ]:
            with self.subTest(rules):
                top = self.top(rules)
                self.assertEqual((top.labels, top.boxes), (labels, boxes))

    def test_what_set_fills_is_a_count_only_in_bytes(self):
        self.assertEqual(self.top("-b", "set n skip n skip").labels, ["set n", "n times"])
        self.assertEqual(self.top("set n skip n skip").boxes, ["skip", "n", "skip"])

    def test_a_set_that_code_looks_into_is_still_a_set(self):
        self.assertIn("one of 0-9", self.top("digit (append copy [] find digit space)").tooltips)

    def test_an_added_word_gives_way_to_a_definition(self):
        self.assertEqual(self.names("--begin", "within: [digit]", "within end"), ["rules", "within"])

    def test_kinds_of_boxes_look_different(self):
        top = self.top("--begin", "a: []", '"a" digit regex "a" a skip (1) copy x skip x')
        shapes = top.svg.iterfind(f".//*[@class='box']/{SVG}rect")
        self.assertEqual(len({str(shape.attrib | {"width": 0}) for shape in shapes}), 7)

    def test_tooltips_tell_what_a_box_leaves_out(self):
        code = f"(print [{' '.join(['12345'] * 20)}])"
        top = self.top("--begin", 'text: complement charset "ab "', f"hex-digit text comma {code}")
        self.assertEqual(top.tooltips, ["one of 0-9 A-F a-f", "none of U+0020 a b", '#","', code])
        self.assertEqual(top.boxes[-1], code[:56] + "…")

    def test_a_set_without_a_name_shows_its_first_members(self):
        top = self.top("--begin", 'a: reduce [charset "ac" charset "acegikmoqsuwy"]', "a")
        self.assertEqual(top.boxes, ["one of a c", "one of a c e g i k m o q …"])
        self.assertEqual(top.tooltips, [None, "one of a c e g i k m o q s u w y"])

    def test_a_regular_expression_of_the_command_line(self):
        self.assertIn("a<b+", self.top("-E", "a<b+").boxes[0])

    def test_custom_syntax_shows_the_form_around_its_rule(self):
        top = self.top("--begin", LIST_FORM, 'list of digit by "," end')
        self.assertEqual((top.labels, top.boxes), (['list of digit by ","'], ["digit", '","', "digit", "end"]))

    def test_a_long_sequence_wraps(self):
        top = self.top(f"some [{'digit ' * 100}]")
        self.assertEqual(len(top.boxes), 100)
        self.assertLessEqual(int(top.svg.get("width")), 1000)


class Captions(DiagramCase):
    def test_comments_above_beside_and_inside(self):
        self.write(
            "g.red",
            'Red []\n; Far away.\n\n; Two\n;; lines.\nmain: [a b c] ; Beside.\na: [";" #";" {;{;}} "^";"]\n'
            "; Of b.\nb:\n[\n  digit ; Inside.\n]\nc: compose [(1) digit]\n; Below.\n",
        )
        captions = [diagram.captions for diagram in self.diagrams("-f", "g.red")]
        self.assertEqual(captions, [["Two lines.", "Beside."], [], ["Of b.", "Inside."], []])

    def test_definitions_that_share_a_line(self):
        found = self.diagrams("--begin", "; Of a.\r\na: [b] b: [digit] ; Of b.\r\n", "a")
        self.assertEqual([diagram.captions for diagram in found], [["Of a."], ["Of b."]])

    def test_bare_rules(self):
        top = self.top('; Above.\ndigit ";" ; First.\nletter ; Last.')
        self.assertEqual(top.captions, ["Above.", "First.", "Last."])

    def test_lingukit(self):
        lines = ["% Top.", "main = a:left A 9x2+", "% Small.", "-a = '%' ''' '('", "% Or.", "| 9", "A = .. ('^' | a)"]
        self.write("g.lingukit", "\n".join(lines))
        main, small, capital = self.diagrams("-f", "g.lingukit")
        self.assertEqual([main.captions, small.captions, capital.captions], [["Top."], ["Small.", "Or."], []])
        self.assertEqual(main.labels, ["as left", "at least 2 times"])
        self.assertEqual(main.links, [f"#{small.id}", f"#{capital.id}"])
        self.assertEqual((capital.labels, capital.boxes), (["to"], ["'^'", "a"] * 2))


class Faults(DiagramCase):
    def test_malformed_rules(self):
        for rules, message in [
            ("digit some", "some needs a rule after it"),
            ("behind |", "behind needs a rule after it"),
            ("3 2 digit", "above the end of its range"),
            ("digit print", "print is a function"),
            ('regex "("', "<rules>:1:"),
        ]:
            with self.subTest(rules):
                self.expect(self.parse("--diagram", rules), out="", status=2, err=message)

    def test_an_unset_word_is_drawn_with_a_warning(self):
        result = self.parse("--diagram", "digit nothing nothing")
        self.expect(result)
        self.assertEqual(result.err.count("nothing has no value"), 1)
        self.assertEqual(result.out.count(">nothing</text>"), 2)

    def test_deep_nesting_meets_the_limit(self):
        result = self.parse("--diagram", "--max-depth", "200", "opt " * 300 + "digit")
        self.expect(result, out="", status=2, err="--max-depth")

    def test_a_block_that_holds_itself(self):
        self.assertEqual(self.names("--begin", "a: [digit opt] append/only a a", "a"), ["a", "[…]"])

    def test_a_block_that_stands_in_very_many_places(self):
        found = self.diagrams("--begin", "a: [digit] loop 40 [a: reduce [a a]]", "a")
        self.assertLess(sum(len(diagram.boxes) for diagram in found), 5000)
