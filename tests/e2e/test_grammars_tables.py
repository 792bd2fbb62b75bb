"""The grammars for tables, against public data and other readers."""

import csv
import io
import json
import random
from pathlib import Path

from grammar_support import GrammarCase, as_saved
from support import DATA, needs_data, needs_path

IEEE_DATA = Path("/usr/share/ieee-data")


class Csv(GrammarCase):
    def table(self, text, *arguments):
        return self.rows("-g", "csv", *arguments, stdin=text)

    @needs_data("csv-spectrum")
    def test_csv_spectrum(self):
        paths = sorted((DATA / "csv-spectrum").glob("*.csv"))
        self.assertEqual(len(paths), 11)
        for path in paths:
            with self.subTest(path=path.name):
                expected = json.loads(path.with_suffix(".json").read_bytes())
                self.assertEqual(self.rows("-g", "csv", "--header", path), expected)

    @needs_path(IEEE_DATA)
    def test_ieee_data_reads_as_in_python(self):
        for path in sorted(IEEE_DATA.glob("*.csv")):
            with self.subTest(path=path.name), path.open(newline="", encoding="utf-8") as file:
                self.assertTrue(self.rows("-g", "csv", path) == list(csv.reader(file)))

    def test_what_python_writes_is_read_back(self):
        generator = random.Random(1)
        pieces = ["a", "Köln", "12", " ", ",", ";", "\t", '"', "\r\n", ""]
        for separator in ",;\t":
            for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL):
                table = [["id", "name", "note"]]
                table += [["".join(generator.choices(pieces, k=2)) for _ in range(3)] for _ in range(200)]
                text = io.StringIO()
                csv.writer(text, delimiter=separator, quoting=quoting).writerows(table)
                with self.subTest(separator=separator, quoting=quoting):
                    self.assertEqual(self.table(text.getvalue()), table)

    def test_cells(self):
        cases = {
            "": [],
            "a": [["a"]],
            ",\n": [["", ""]],
            '""\n': [[""]],
            "a,,\n\n,b,": [["a", "", ""], ["", "b", ""]],
            '5" disk,"say ""hi"""\n': [['5" disk', 'say "hi"']],
            'a, "b, c" , d \n': [["a", "b, c", " d "]],
            "\t\na\tb\n": [["", ""], ["a", "b"]],
        }
        for text, table in cases.items():
            with self.subTest(text=text):
                self.assertEqual(self.table(text), table)

    def test_separator_is_told(self):
        last_rows = {
            "a;b\n1,5;2,5\n": ["1,5", "2,5"],
            "1,5;2,5\n3,5;4,5\n": ["3,5", "4,5"],
            "name;price, net\nx;1,5\n": ["x", "1,5"],
            "id,tags\n1,a;b;c\n2,d;e;f\n": ["2", "d;e;f"],
            '"a,b,c";d\n': ["a,b,c", "d"],
            "a,b\tc\n": ["a,b", "c"],
            "note\nx;y\n": ["x;y"],
            "Report, 2026\n\na;b\n1;2\n": ["1", "2"],
            "sep=;\r\na,b,c;d\r\n": ["a,b,c", "d"],
            'SEP=|\na,b|"c|d"\n': ["a,b", "c|d"],
        }
        for text, row in last_rows.items():
            with self.subTest(text=text):
                self.assertEqual(self.table(text)[-1], row)

    def test_separator_can_be_given(self):
        cases = {";": "a,b;c", "|": "a,b|c", "\\t": "a,b\tc", "::": "sep=,\na,b::c", " ": '"a,b" c'}
        for separator, text in cases.items():
            with self.subTest(separator=separator):
                self.assertEqual(self.table(text, "--arg", "separator", separator), [["a,b", "c"]])

    def test_each_file_has_its_own_separator(self):
        paths = [self.write("one", "a;b\n"), self.write("two", "c,d\n")]
        self.assertEqual(self.rows("-g", "csv", "--no-filename", *paths), [["a", "b"], ["c", "d"]])

    def test_unclosed_quote_is_reported_at_its_opening(self):
        cases = [('a,b\n1,"x\n2,y\n', "2:3", "closing-quote"), ('a,b\n1,"x\n2,"y"\n', "2:3", "closing-quote")]
        self.expect_reports(["-g", "csv"], cases)
        self.expect_reports(["-g", "csv", "--header", "-o", "jsonl"], cases)
        self.assertEqual(self.rows("-g", "csv", stdin=cases[0][0], status=1), [["a", "b"]])

    def test_title_above_the_header_is_named(self):
        for title in ("Sales 2026\n\n", "Sales 2026,,\n,,\n"):
            with self.subTest(title=title):
                result = self.parse("-g", "csv", "--header", "-o", "jsonl", stdin=title + "a,b,c\n1,2,3\n")
                self.assertIn("title", result.err)

    def test_files_as_saved(self):
        for name, content in as_saved('name,city\n"Roe, J.",Köln\n').items():
            with self.subTest(name):
                self.assertEqual(self.table(content, "--header"), [{"name": "Roe, J.", "city": "Köln"}])
