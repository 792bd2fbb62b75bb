"""The grammars for JSON, against public data and other readers."""

from grammar_support import GrammarCase, as_saved
from support import DATA, SAMPLES, needs_data


class Json(GrammarCase):
    @needs_data("json-test-suite")
    def test_json_test_suite(self):
        paths = sorted((DATA / "json-test-suite").glob("*.json"))
        for grammar in ("json", "json.lingukit"):
            with self.subTest(grammar=grammar):
                accepted = self.accepted(["-g", grammar, "--print", "logic"], paths)
                decided = {name for name in accepted if not name.startswith("i_")}
                self.assertEqual(decided, {path.name for path in paths if path.name.startswith("y_")})
                self.assertEqual(len(decided), 95)

    def test_verdicts(self):
        good = ['{"a": [1, -2.5e+3, null, true]}', ' "\\u00e9é😀" \n\n', "0", "[[], {}]"]
        bad = ["", "TRUE", "01", "1.", "[1,]", '"\\U00e9"', '"\t"', b'"\xff"', b'"\xed\xa0\x80"', b'"\xc0\x80"', "1 2"]
        self.expect_verdicts(["-g", "json"], good, bad)

    def test_a_scan_takes_no_part_of_a_word(self):
        text = "énull nullé true\u0301 e\u0301true 值12 false"
        self.expect(self.on_each_engine("-a", "json", stdin=text), "12\nfalse\n")

    def test_report_names_the_rules(self):
        result = self.parse("-g", "json", stdin='{\n  "a": 1,\n  "port" 1\n}\n')
        self.expect(result, "false\n", 1, '<stdin>:3:10: mismatch: expected ":", found "1"\n')
        self.assertIn("in member, in object, in json\n", result.err)

    def test_nesting_meets_the_depth_limit(self):
        self.expect(self.on_each_engine("-g", "json", stdin="[" * 20000 + "]" * 20000), "true\n")
        self.expect(self.on_each_engine("-q", "-g", "json", stdin="[" * 100000), "", 2, "--max-depth")

    def test_files_as_saved(self):
        self.expect_verdicts(["-g", "json"], list(as_saved('{\n"city": "Köln"\n}\n').values()), [])
        self.expect(self.parse("-g", "json", stdin='"Köln"'.encode("cp1252")), "false\n", 1, "--encoding")

    def test_json_lines_reports_each_bad_line(self):
        result = self.on_each_engine("-g", "jsonl", stdin='{"a": 1}\n[1,\n 2 \n\n3 4\n')
        self.expect(result, '{"a": 1}\n 2 \n', 1)
        self.assertEqual([line.split(":")[1] for line in result.err.splitlines() if "mismatch" in line], list("245"))
        self.expect(self.on_each_engine("-qg", "jsonl", stdin='1\r\n"a"\r\n'), "")

    def test_samples(self):
        paths = [SAMPLES / "service.json", SAMPLES / "broken.json"]
        self.assertEqual(self.accepted(["-g", "json"], paths), {"service.json"})
        events = SAMPLES / "events.jsonl"
        self.expect(self.on_each_engine("-g", "jsonl", events), events.read_bytes())
