"""Inputs that are large enough for scouts, sieves, counting sorts and the other short cuts give the plain results."""

import collections
import json
import random
import re

from thread_support import ThreadCase


def document(seed, items):
    """Nested values whose strings look like more of the same, with long lists at several depths."""
    chance = random.Random(seed)
    texts = ['", "', '],["', '"},{"a": 1', "plain", "é, 1, 2", "\\"]

    def value(depth):
        kind = chance.randrange(4 if depth > 0 else 2)
        if kind < 2:
            return chance.choice(texts) if kind else chance.randrange(10**6)
        inner = [value(depth - 1) for _ in range(chance.randrange(5))]
        return inner if kind == 2 else {f"k{number}": each for number, each in enumerate(inner)}

    lists = [[value(3) for _ in range(items // 3)] for _ in range(3)]
    return json.dumps({"lists": lists[:2], "map": dict(enumerate(lists[2])), "last": "found"}, ensure_ascii=False)


class Scouts(ThreadCase):
    @classmethod
    def setUpClass(cls):
        cls.text = document(1, 120_000)

    def test_other_threads_match_parts_of_one_document(self):
        self.write("big.json", self.text)
        self.assertEqual(self.same_for_every_count("parse -g json big.json").out, "true\n")
        self.assertEqual(self.same_for_every_count("parse --get .last big.json").out, "found\n")
        self.assertIn("threads: yes\n", self.shell("parse -j3 -g json --explain big.json").out)
        self.assertIn("threads: no\n", self.shell("parse -j1 -g json --explain big.json").out)

    def test_a_fault_is_reported_alike_wherever_it_lies(self):
        for share, fault in ((0.3, b': ["\xff'), (0.6, b": [" + b"[" * 300), (0.97, b": [,")):
            with self.subTest(share):
                at = self.text.index(': ["', int(len(self.text) * share))
                self.write("bad.json", self.text[:at].encode() + fault + self.text[at + 3 :].encode())
                run = self.same_for_every_count("parse -g json bad.json")
                self.assertEqual(run.status, 1)
                self.assertIn("mismatch", run.out)

    def test_the_depth_limit_holds_where_a_scout_has_been(self):
        at = self.text.index(': ["', len(self.text) * 9 // 10) + 3
        self.write("deep.json", self.text[:at] + "[" * 60 + "]" * 60 + "," + self.text[at:])
        for depth, status in ((50, 2), (110, 2), (1000, 0)):
            self.assertEqual(self.same_for_every_count(f"parse --max-depth {depth} -qg json deep.json").status, status)


class Sums(ThreadCase):
    RULE = 'copy s to end (n: n + either find s {.} [to float! s] [to integer! s]  if odd? length? s [odd: odd + 1])'

    def total(self, numbers, rule=RULE):
        self.write("numbers", "".join(f"{number}\n" for number in numbers))
        self.command = f"parse -l --print none --begin 'n: odd: 0' --end 'print [n odd]' '{rule}' numbers"
        return self.same_for_every_count(self.command)

    def test_integers_are_added_on_every_thread(self):
        numbers = [number * 7919 % 100_003 - 50_000 for number in range(300_000)]
        self.assertEqual(self.total(numbers).out, f"{sum(numbers)} {sum(len(str(each)) % 2 for each in numbers)}\n")
        self.assert_threads(self.command, True)

    def test_a_float_among_them_is_added_in_its_place(self):
        numbers = [123_456_789_012] * 100_000 + [0.1] + [123_456_789_013] * 100_000
        total = 0
        for number in numbers:
            total += number
        self.assertEqual(float(self.total(numbers).out.split()[0]), total)

    def test_an_overflow_on_the_way_is_an_error_at_its_line(self):
        numbers = [3 << 60] + [100_000] * 200_000 + [3 << 61, -(3 << 61)] + [100_000] * 100_000
        run = self.total(numbers)
        self.assertEqual(run.status, 2)
        self.assertIn("200002", run.out)

    def test_a_sum_that_is_seen_stays_on_one_thread(self):
        seen = ["(n: n + 1  odd: odd + n)", "if (n: n + 1)", "(odd: odd + (n: n + 1))", "(n: n + 1) (if n = 9 [n: 0])"]
        for code in seen:
            with self.subTest(code):
                self.total(range(200_000), f"{code} to end")
                self.assert_threads(self.command, False)


class Lines(ThreadCase):
    def setUp(self):
        super().setUp()
        chance = random.Random(2)
        words = ["Tea", "of", "queue", "A", "réel", "Ёж", "a-long-key-that-goes-on-and-on", "12", "-3.5"]
        self.lines = [
            f"{chance.choice(words)}{chance.randrange(90_000)} {chance.randrange(70_000)} "
            + " ".join(chance.choices(words, k=chance.randrange(6)))
            for _ in range(40_000)
        ]
        self.write("lines", "".join(f"{line}\n" for line in self.lines))

    def assert_lines(self, command, expected):
        self.assertTrue(self.same_for_every_count(command).out.splitlines() == list(expected), command)

    def test_expressions_without_a_rare_literal(self):
        for expression in (r"[A-Z][a-z]+ [a-z]*[aeiou]{2}[a-z]* [A-Z]", r"[0-9] [^ ]{2} .{4} ", r"\b[a-z]+ [a-z]+$"):
            search = re.compile(expression, re.ASCII).search
            self.assert_lines(f"parse -E '{expression}' lines", filter(search, self.lines))

    def test_sorting_is_stable_for_short_and_long_keys(self):
        self.assert_lines("parse --sort '$2' lines", sorted(self.lines, key=lambda line: int(line.split()[1])))
        descending = sorted(self.lines, key=lambda line: -int(line.split()[1]))
        self.assert_lines("parse --sort 'down $2' lines", descending)
        named = [line for line in self.lines if not re.match(r"[-0-9]", line)]
        self.write("named", "".join(f"{line}\n" for line in named))
        self.assert_lines("parse --sort '$1' named", sorted(named, key=lambda line: line.split()[0].encode()))

    def test_groups_whose_keys_nearly_all_differ_within_a_piece(self):
        groups = collections.defaultdict(list)
        for line in self.lines:
            groups[line.split()[1]].append(line.split()[0])
        expected = (f"{key} {len(names)} {len(set(names))}" for key, names in groups.items())
        self.assert_lines("parse -G '$2' -T 'count distinct $1' lines", expected)

    def test_a_far_field(self):
        expected = (line.split(" ")[5] for line in self.lines if line.count(" ") >= 6)
        self.assert_lines("""parse -l '5 thru " " keep to " " to end' lines""", expected)

    def test_edits_keep_each_line_ending(self):
        for endings in (["\r\n"], ["\r\n"] * 5000 + ["\n"], ["\r\n"] * 5000 + ["\r\r\n"]):
            text = "".join(line + endings[number % len(endings)] for number, line in enumerate(self.lines))
            self.write("ended", text)
            run = self.same_for_every_count("""parse -as 'change "Tea" "a^/b"' ended""")
            self.assertTrue(run.out == text.replace("Tea", "a\r\nb"))

    def test_what_is_inserted_after_a_dropped_line_is_dropped_with_the_next(self):
        self.assertEqual(self.same_for_every_count("""parse -a 'drop insert "x"' lines""").out, "x")

    def test_strings_sort_as_their_characters_do(self):
        names = [line for line in self.lines if line.isascii()]
        self.write("names", "".join(f"{name}\n" for name in names))
        for refinement, key in (("", str.upper), ("/case", str)):
            code = f"--begin 'seen: copy []' --end 'foreach name sort{refinement} seen [print name]'"
            command = f"parse -lq {code} 'copy name to end (append seen name)' names"
            self.assert_lines(command, sorted(names, key=key))
