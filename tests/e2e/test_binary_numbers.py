"""Binary numbers in rules, against Python's struct, on each matcher."""

import itertools
import json
import math
import random
import struct

from grammar_support import GrammarCase
from support import ENGINES

CODES = {"u16": "H", "u32": "I", "u64": "Q", "i16": "h", "i32": "i", "i64": "q", "f32": "f", "f64": "d"}
FORMS = {"u8": "<B", "i8": "<b"}
FORMS |= {name + end: order + code for name, code in CODES.items() for end, order in (("le", "<"), ("be", ">"))}
INTEGERS = [name for name in FORMS if name[0] != "f"] + ["varint"]
# Unless an engine is named, less input than this is not compiled.
COMPILED = 4097


def packed(name, number):
    if name != "varint":
        return struct.pack(FORMS[name], number)
    return bytes([number]) if number < 128 else bytes([number % 128 + 128]) + packed(name, number >> 7)


def limits(name):
    bits = 64 if name == "varint" else 8 * struct.calcsize(FORMS[name])
    return (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) if name[0] == "i" else (0, 2**bits - 1)


def numbers(name):
    """The limits, both sides of each power of two, and enough others to be compiled."""
    choose = random.Random(name)
    if name in INTEGERS:
        least, most = limits(name)
        edges = [sign * 2**power + step for power in range(65) for sign in (1, -1) for step in (-1, 0)]
        found = [number for number in edges if least <= number <= most]
        others = (choose.randint(least, most) for _ in itertools.count())
    else:
        found = [0.0, 1.5, -(2.0**-149), 2.0**128 - 2.0**104]
        drawn = (struct.unpack_from(FORMS[name], choose.randbytes(8))[0] for _ in itertools.count())
        others = filter(math.isfinite, drawn)
    return found + list(itertools.islice(others, COMPILED // len(packed(name, found[0]))))


class NumberCase(GrammarCase):
    def expect_everywhere(self, rules, stdin, out, status=0, err=None, options=("-b",)):
        for engine in (*ENGINES, "auto"):
            with self.subTest(rules=rules, engine=engine):
                self.expect(self.parse("--engine", engine, *options, rules, stdin=stdin), out, status, err)


class Reading(NumberCase):
    def test_every_form_as_in_struct(self):
        for name in [*FORMS, "varint"]:
            expected = numbers(name)
            content = b"".join(packed(name, number) for number in expected)
            for engine in (*ENGINES, "auto"):
                with self.subTest(name, engine=engine):
                    rules = f"collect any [ahead keep {name} set n {name} keep (n)]"
                    result = self.parse("--engine", engine, "-b", "-o", "jsonl", rules, stdin=content)
                    self.expect(result)
                    read = [json.loads(line) for line in result.out.splitlines()]
                    self.assertTrue(read[::2] == read[1::2] == expected)

    def test_too_few_bytes_do_not_match(self):
        for name, form in FORMS.items():
            with self.subTest(name):
                size = struct.calcsize(form)
                self.expect_verdicts(["-b", name], [bytes(size)], [bytes(size - 1), bytes(size + 1)])
        self.expect_everywhere("within [3 skip] u32le skip", bytes(4), "false\n", 1)

    def test_varints(self):
        good = [b"\0", b"\x80\0", b"\x80" * 9 + b"\0", b"\xff" * 9 + b"\1"]
        self.expect_verdicts(["-b", "varint"], good, [b"", b"\x80", b"\xff" * 9 + b"\2", b"\x80" * 10 + b"\0"])

    def test_only_a_rule_that_matched_one_number_gives_it(self):
        for rule, kept in [
            ("keep half", "258"),
            ("keep [#{00} | u32be | u16le]", "513"),
            ("keep [ahead u8 u16be]", "258"),
            ("keep [u16be fail | 2 skip]", "#{0102}"),
            ("keep [ahead u16be 2 skip]", "#{0102}"),
            ("keep-as n u16be", "n: 258"),
            ("keep [u8 u8]", "#{0102}"),
            ("ahead u16be keep 2 skip", "#{0102}"),
            ("keep copy bytes u16be", "#{0102}"),
            ("set n [u8 skip] keep (n)", "1"),
        ]:
            options = ("-b", "--begin", "little?: no  half: [if (little?) u16le | u16be]")
            self.expect_everywhere(f"collect [{rule}]", b"\1\2", f"[{kept}]\n", options=options)

    def test_a_number_that_does_not_fit_is_an_error_even_where_the_rest_would_fail(self):
        for engine in ENGINES:
            self.expect(self.parse("--engine", engine, "-qba", 'change u8 256 "zz"', stdin="ab"), "", 2, "does not fit")

    def test_a_length_that_points_past_the_end_is_a_mismatch(self):
        for padding in (0, COMPILED):
            content = packed("u64le", 2**63 - 1) + bytes(padding)
            self.expect_everywhere("set n u64le n skip", content, "false\n", 1, "mismatch")

    def test_a_number_too_large_for_an_integer(self):
        content = packed("u64be", 2**63)
        self.expect_everywhere("set n u64be if (integer? n)", content, "false\n", 1)
        self.expect_everywhere("set n u64be (n + 1)", content, "", 2, "error")
        self.expect_everywhere("set n u64be (print n)", content, f"{2**63}\n", options=("-bq",))

    def test_text_input_is_an_error(self):
        self.expect_everywhere("u16le", "ab", "", 2, "needs binary input (-b)", options=())

    def test_a_word_with_a_value_keeps_its_meaning(self):
        self.expect_everywhere("u8", "ab", "true\n", options=("--begin", 'u8: "ab"'))


class Writing(NumberCase):
    def test_every_form_as_in_struct(self):
        for name in [*FORMS, "varint"]:
            values = numbers(name)
            content = b"".join(packed(name, 0) + packed(name, number) for number in values)
            expected = b"".join(packed(name, number) * 2 for number in values)
            self.expect_everywhere(f"any [ahead [{name} set n {name}] change {name} (n) {name}]", content, expected)

    def test_what_does_not_fit_is_an_error(self):
        cases = [(name, f'"{number}"') for name in INTEGERS for number in (limits(name)[0] - 1, limits(name)[1] + 1)]
        for name, value in [*cases, ("u8", "256"), ("u8", "1.5"), ("f32le", "1e39")]:
            with self.subTest(name, value=value):
                result = self.on_each_engine("-b", f"change {name} {value}", stdin=packed(name, 0))
                self.expect(result, "", 2, f"does not fit in {name}")
        self.expect_everywhere('change u8 "many"', b"\0", "", 2, "not a number")

    def test_floats(self):
        self.expect_everywhere("change f32be 0.1 change f64le 3", bytes(12), packed("f32be", 0.1) + packed("f64le", 3))
        special = b"".join(packed("f64be", number) for number in (math.inf, -math.inf, -0.0))
        self.expect_everywhere("any change set n f64be (n)", special, special)

    def test_bytes_are_put_in_as_they_are(self):
        self.expect_everywhere("change u16le #{010203} remove u16be u8", b"abcde", b"\1\2\3e")

    def test_a_scan_changes_each_match(self):
        rules = '"n" change set n u16be (n + 1)'
        self.expect_everywhere(rules, b"-n\0\xff" * COMPILED, b"-n\1\0" * COMPILED, options=("-ba",))
