"""The toml and msgpack grammars against their public test suites."""

import json
import math
import re
from datetime import datetime, timedelta

import support
from grammar_support import GrammarCase
from support import with_types

TOML = support.DATA / "toml-test"


def moment(text):
    """The suite spells one instant in several ways."""
    text = re.sub(r"(?<=\d)[t ](?=\d)", "T", text).upper()
    return re.sub(r"\.(\d*?)0*(?!\d)", lambda found: "." + found[1] if found[1] else "", text)


def untagged(value):
    if isinstance(value, list):
        return [untagged(item) for item in value]
    if set(value) != {"type", "value"} or not isinstance(value["value"], str):
        return {name: untagged(member) for name, member in value.items()}
    kind, text = value["type"], value["value"]
    if kind == "float":
        return float(text) if math.isfinite(float(text)) else text.lstrip("+").replace("-nan", "nan")
    return {"integer": int, "bool": "true".__eq__, "string": str}.get(kind, moment)(text)


def in_the_same_form(ours, expected):
    if isinstance(ours, dict) and isinstance(expected, dict):
        return {name: in_the_same_form(member, expected.get(name)) for name, member in ours.items()}
    if isinstance(ours, list) and isinstance(expected, list) and len(ours) == len(expected):
        return [in_the_same_form(*pair) for pair in zip(ours, expected)]
    if isinstance(ours, str) and ours != expected:
        return "nan" if ours == "-nan" else moment(ours)
    return ours


@support.needs_data("toml-test")
class Toml(GrammarCase):
    def test_verdicts(self):
        for folder, verdict in (("valid", "true"), ("invalid", "false")):
            paths = sorted((TOML / folder).rglob("*.toml"))
            self.assertGreater(len(paths), 150)
            lines = self.on_each_engine("-g", "toml", *paths).out.splitlines()
            self.assertEqual([path for path in paths if f"{path}: {verdict}" not in lines], [])

    def test_values(self):
        paths = sorted((TOML / "valid").rglob("*.toml"))
        for path, ours in zip(paths, self.rows("--get", ".", *paths), strict=True):
            with self.subTest(path.relative_to(TOML)):
                expected = untagged(json.loads(path.with_suffix(".json").read_bytes()))
                self.assertEqual(with_types(in_the_same_form(ours, expected)), with_types(expected))


def expected_of(case):
    def in_hex(text):
        return text.replace("-", "").upper()

    if "timestamp" in case:
        seconds, nanoseconds = case["timestamp"]
        # Python has no year 0, but the calendar repeats after 400 years.
        cycles = 1 if seconds < 0 else 0
        time = datetime(1970 + 400 * cycles, 1, 1) + timedelta(seconds=seconds)
        return f"{time.year - 400 * cycles:04}{time:-%m-%dT%H:%M:%S}" + (f".{nanoseconds:09}Z" if nanoseconds else "Z")
    if "ext" in case:
        return {"type": case["ext"][0], "data": in_hex(case["ext"][1])}
    if "binary" in case:
        return in_hex(case["binary"])
    if "bignum" in case:
        return int(case["bignum"])
    return next(value for kind, value in case.items() if kind != "msgpack")


@support.needs_data("msgpack-test-suite")
class MessagePack(GrammarCase):
    def setUp(self):
        super().setUp()
        groups = json.loads((support.DATA / "msgpack-test-suite" / "msgpack-test-suite.json").read_bytes())
        self.cases = [case for group in groups.values() for case in group]
        self.encodings = [
            (case, bytes.fromhex(text.replace("-", ""))) for case in self.cases for text in case["msgpack"]
        ]

    def test_every_encoding_reads_as_its_value(self):
        self.assertGreater(len(self.encodings), 200)
        paths = [self.write(f"{number}.msgpack", data) for number, (_, data) in enumerate(self.encodings)]
        for (case, data), ours in zip(self.encodings, self.rows("--get", ".", *paths), strict=True):
            self.assertEqual(ours, expected_of(case), data.hex())

    def test_no_encoding_matches_cut_short_or_with_more(self):
        whole = [data for _, data in self.encodings]
        self.expect_verdicts(["-g", "msgpack"], whole, [data[:-1] for data in whole] + [data + b"\0" for data in whole])

    def test_scalars_are_written_in_a_shortest_form(self):
        for case in self.cases:
            value = expected_of(case)
            if set(case) & {"nil", "bool", "number", "bignum", "string"} and not isinstance(value, float):
                text = value if isinstance(value, str) else json.dumps(value)
                result = self.parse("-g", "msgpack", "--set", ".", text, stdin=b"\xa0" if "string" in case else b"\xc0")
                forms = [form for form in case["msgpack"] if not form.startswith(("ca", "cb"))]
                self.assertIn(result.stdout.hex("-"), [form for form in forms if len(form) == min(map(len, forms))])
