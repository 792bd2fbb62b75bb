"""The grammars for tables, against public data and other readers."""

import csv
import json
import random
from pathlib import Path

from grammar_support import GrammarCase, as_saved
from support import DATA, SAMPLES, as_csv, needs_data, needs_path

IEEE_DATA = Path("/usr/share/ieee-data")
STOCK = [
    {"item": "Tea, green", "origin": "Köln", "price": "2.50", "note": '5" tin'},
    {"item": "Rice", "origin": "Porto", "price": "11.00", "note": "dry\ncool"},
    {"item": "Salt", "origin": "Graz", "price": "0.80", "note": ""},
]


def random_table(generator, pieces):
    width = generator.choice([1, 1, 2, 3, 5])
    return [["".join(generator.choices(pieces, k=2)) for _ in range(width)] for _ in range(generator.randint(1, 25))]


class TableCase(GrammarCase):
    def expect_round_trips(self, name, pieces):
        """Tables are handed to the writer with the ASCII unit and record separators after their cells and rows."""
        generator = random.Random(1)
        rules = 'collect any [not end collect some [not "^(1E)" keep copy cell to "^(1F)" skip] skip]'
        tables = [random_table(generator, pieces) for _ in range(80)]
        paths = []
        for number, table in enumerate(tables):
            text = "".join("\x1f".join(row) + "\x1f\x1e" for row in table)
            written = self.parse("--newlines", "raw", "--no-formula-guard", "-o", name, rules, stdin=text)
            self.expect(written)
            paths.append(self.write(f"table{number}", written.stdout))
        self.assertEqual(self.rows("-g", name, *paths), [row for table in tables for row in table])


class Csv(TableCase):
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
        paths = sorted(IEEE_DATA.glob("*.csv"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path=path.name), path.open(newline="", encoding="utf-8") as file:
                self.assertTrue(self.rows("-g", "csv", path) == list(csv.reader(file)))

    def test_what_python_writes_is_read_back(self):
        generator = random.Random(1)
        pieces = ["a", "Köln", "12", " ", ",", ";", "\t", '"', "\r\n", ""]
        for separator in ",;\t":
            for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL):
                table = [["id", "name", "note"]]
                table += [["".join(generator.choices(pieces, k=2)) for _ in range(3)] for _ in range(200)]
                with self.subTest(separator=separator, quoting=quoting):
                    self.assertEqual(self.table(as_csv(table, delimiter=separator, quoting=quoting)), table)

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
            "a, b\tc\n": ["a, b", "c"],
            "note\nx;y\n": ["x;y"],
            "Report, 2026\n\na;b\n1;2\n": ["1", "2"],
            "sep=;\r\na,b,c;d\r\n": ["a,b,c", "d"],
            'SEP=|\na,b|"c|d"\n': ["a,b", "c|d"],
        }
        for text, row in last_rows.items():
            with self.subTest(text=text):
                self.assertEqual(self.table(text)[-1], row)

    def expect_guesses(self, last_rows, warning):
        for text, row in last_rows.items():
            with self.subTest(text=text):
                result = self.on_each_engine("-g", "csv", "-o", "jsonl", stdin=text)
                self.expect(result, err=warning)
                self.assertEqual(json.loads(result.out.splitlines()[-1]), row)
                self.assertEqual(result.err.count("--arg separator"), 1 if warning else 0, result.err)

    def test_a_tie_gets_a_warning(self):
        last_rows = {
            "r1,read;write;admin\nr2,read;write;owner\n": ["r2", "read;write;owner"],
            "a,b\tc\n": ["a", "b\tc"],
            "1,5;a\n2,b;c\n": ["2", "b;c"],
            "a;b\tc\n": ["a;b", "c"],
        }
        self.expect_guesses(last_rows, "another fits as well")

    def test_a_guess_that_the_first_row_does_not_support_gets_a_warning(self):
        last_rows = {
            "tags\na;b\nc;d\n": ["c", "d"],
            "place\nKöln, Nord\nGraz\n": ["Graz"],
            "Report, 2026\n\na;b\n1;2\n": ["1", "2"],
            "a;b\nc\nd\n": ["d"],
        }
        self.expect_guesses(last_rows, "the first row has none")

    def test_ordinary_files_get_no_warning(self):
        last_rows = {
            "a\nb\n": ["b"],
            'a\n"b,c"\n': ["b,c"],
            "note\nx;y\n": ["x;y"],
            "a,b\n1,2,3\n4\n": ["4"],
            "id,tags\n1,a;b\n2,c;d\n": ["2", "c;d"],
            "1,5;2,5\n3,5;4,5\n": ["3,5", "4,5"],
            "Tea, green\t2\nRice, red\t3\n": ["Rice, red", "3"],
            '"a";b,c\n"d";e,f\n': ["d", "e,f"],
            "sep=;\na,b;c\n": ["a,b", "c"],
        }
        self.expect_guesses(last_rows, None)
        self.assertEqual(self.parse("-g", "csv", "--arg", "separator", ";", stdin="a,b;c\n").err, "")

    def test_what_parse_writes_is_read_back(self):
        self.expect_round_trips("csv", ["a", "Köln", "12", " ", ",", ";", "\t", '"', "\n", "\r", "=", "", ""])

    def test_sample(self):
        self.assertEqual(self.rows("-g", "csv", "--header", SAMPLES / "stock.csv"), STOCK)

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


class Tsv(TableCase):
    def table(self, text, *arguments):
        return self.rows("-g", "tsv", *arguments, stdin=text)

    def test_cells(self):
        cases = {
            "": [],
            "a\n\nb": [["a"], [""], ["b"]],
            "\t\n a,b \t;\t\n": [["", ""], [" a,b ", ";", ""]],
            '"Hi" there\t"open\n""\tclose"\n': [['"Hi" there', '"open'], ['""', 'close"']],
            r"a\tb\nc\rd\\e\\n\\\t": [["a\tb\nc\rd\\e\\n\\\t"]],
            "C:\\Temp\\x\t\\N\t\\\t\\": [["C:\\Temp\\x", "\\N", "\\", "\\"]],
        }
        for text, table in cases.items():
            with self.subTest(text=text):
                self.assertEqual(self.table(text), table)

    def test_what_parse_writes_is_read_back(self):
        self.expect_round_trips("tsv", ["t", "n", "r", "Köln", " ", ",", "\t", '"', "\n", "\r", "\\", "", ""])

    def test_sample(self):
        self.assertEqual(self.rows("-g", "tsv", "--header", SAMPLES / "stock.tsv"), STOCK)

    def test_files_as_saved(self):
        for name, content in as_saved("item\tnote\nKöln\ta\\r\\nb\n").items():
            with self.subTest(name):
                self.assertEqual(self.table(content, "--header"), [{"item": "Köln", "note": "a\r\nb"}])

    def test_the_input_is_left_as_it_is(self):
        self.expect(self.parse("-g", "tsv", "--print", "input", stdin="a\\tb\tc\n"), "a\\tb\tc\n")

    def test_it_streams(self):
        self.assertIn("streams: yes\n", self.parse("--explain", "-g", "tsv").out)
        text = "".join(f"{number}\ta\\tb\\\\\n" for number in range(100_000))
        self.expect(self.parse("-g", "tsv", "-j", "2", "-o", "tsv", stdin=text), text)
