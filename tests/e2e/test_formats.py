"""Output formats, read back by other programs' readers."""

import csv
import io
import json
import random
import re

from support import ENGINES, Case

PARTS = ["a", "B", "é", "😀", " ", ",", '"', "'", "\n", "\r", "\t", "\\", "\1", "\x1b", "\u2028", "=", "-", "{", "^"]
# Each cell ends in a unit separator, and each row in a record separator.
CELLS = 'some [not "^(1E)" keep copy cell to "^(1F)" skip] "^(1E)"'


def random_rows(seed, count):
    choose = random.Random(seed)
    return [
        ["".join(choose.choices(PARTS, k=choose.choice([0, 1, 5, 60]))) for _ in range(choose.randint(1, 4))]
        for _ in range(count)
    ]


def read_tsv(text):
    def unescape(cell):
        return re.sub(r"\\(.)", lambda found: {"t": "\t", "n": "\n", "r": "\r", "\\": "\\"}[found[1]], cell)

    return [[unescape(cell) for cell in line.split("\t")] for line in text.split("\n")[:-1]]


READERS = {
    "json": json.loads,
    "jsonl": lambda text: [json.loads(line) for line in text.split("\n")[:-1]],
    "csv": lambda text: list(csv.reader(io.StringIO(text, newline=""), strict=True)),
    "tsv": read_tsv,
}


class ReadBack(Case):
    def test_rows_read_back_as_the_same_values(self):
        for engine in ENGINES:
            rows = random_rows(engine, 300)
            self.write("f", "".join("".join(cell + "\x1f" for cell in row) + "\x1e" for row in rows))
            common = ["--engine", engine, "--newlines", "raw", "--no-formula-guard"]
            for name, read in READERS.items():
                for rules in (["-a", CELLS], [f"collect any [not end collect [{CELLS}]]"]):
                    result = self.parse(*common, "-o", name, *rules, "f")
                    self.expect(result)
                    self.assertEqual(read(result.out), rows, (name, rules))

    def test_the_only_cell_of_a_row_is_quoted_where_it_could_mislead(self):
        cells = 'a;b\n \n\nc\td\nsep=|\nplain text\na,b;\n'
        quoted = '"a;b"\n" "\n""\n"c\td"\n"sep=|"\nplain text\n"a,b;"\n'
        self.expect(self.parse("-l", "-o", "csv", "keep copy x to end", stdin=cells), quoted)
        self.expect(self.parse("-ln", "-o", "csv", "keep to end", stdin="a;b\n"), "1,a;b\n")
        self.expect(self.parse("-l", "--header", "-o", "csv", "keep to end", stdin="a;b\nc;d\n"), '"a;b"\n"c;d"\n')

    def test_json_is_valid_whatever_the_bytes(self):
        noise = b"x" + random.Random(1).randbytes(20_000)
        result = self.parse("-o", "json", "--newlines", "raw", "collect keep to end", stdin=noise)
        expected = re.sub("[\udc80-\udcff]", "\ufffd", noise.decode("utf-8", "surrogateescape"))
        self.assertEqual(json.loads(result.stdout.decode("utf-8")), [expected])

    def test_json_stays_valid_when_an_input_fails(self):
        self.write("f", "1\n0\n2\n")
        result = self.parse("-l", "-o", "json", "copy n digit keep (6 / to integer! n)", "f", "missing", "f")
        self.expect(result, "[[6],[6]]\n", 2)

    def test_verdicts_of_several_files_are_rows(self):
        self.write("one", "1\n")
        self.write("two", "x\n")
        result = self.parse("-o", "json", "digit", "one", "missing", "two")
        self.assertEqual(json.loads(result.out), [{"file": "one", "value": True}, {"file": "two", "value": False}])
        self.expect(self.parse("-lc", "--no-filename", "-o", "json", "digit", "one", "two"), "[1,0]\n")
        self.expect(self.parse("-o", "json", "digit", "one"), "true\n")

    def test_a_line_that_edits_join_is_one_row(self):
        result = self.parse("-a", "-o", "jsonl", 'change newline ","', stdin="ab\n" * 400_000)
        self.assertTrue(READERS["jsonl"](result.out) == ["ab," * 400_000])

    def test_threads_write_the_same_rows(self):
        self.write("f", "".join(f"{number} =x,{number}\n" for number in range(100_000)))
        for name in ("red", "lines", "raw", *READERS):
            one, many = (
                self.parse("-lnH", "-j", threads, "-o", name, 'copy a some digit " " copy b to end', "f", "f")
                for threads in ("1", "4")
            )
            self.expect(one)
            self.assertTrue(one == many, name)
            self.assertEqual(many.err.count("--no-formula-guard"), 1 if name == "csv" else 0)

    def test_memory_does_not_grow_with_the_rows(self):
        self.write("f", "1 " * 1_000_000)
        for name in ("red", *READERS):
            self.expect(self.parse("--max-memory", "8M", "-o", name, "collect any [keep [digit skip]]", "f"))


class Headers(Case):
    def test_a_row_of_another_length_names_its_line(self):
        text = 'a,b\n"two\nlines",2\n3\n'
        self.expect(self.parse("-g", "csv", "--header", "-o", "jsonl", stdin=text), status=2, err="line 4 has 1 cell")

    def test_a_title_above_the_header_is_named(self):
        for title, status in (("Report", 2), ("Report,,", 0)):
            result = self.parse("-g", "csv", "--header", "-o", "json", stdin=f"{title}\na,b,c\n1,2,3\n")
            self.expect(result, status=status, err="line 1 looks like a title")

    def test_a_title_is_suspected_only_at_the_start(self):
        self.expect(self.parse("-g", "csv", "--header", stdin="Sales, 2026\na,b,c\n"), status=2, err="may be a title")
        self.assertNotIn("title", self.parse("-g", "csv", "--header", stdin="name\nx\ny\nDoe, J\n").err)

    def test_rows_are_checked_when_they_are_not_printed(self):
        for options, shown in ((["-q"], ""), (["--print", "none"], ""), (["--print", "logic"], "true\n")):
            self.expect(self.parse("-g", "csv", "--header", *options, stdin="a,b\n1,2\n"), shown)
            self.expect(self.parse("-g", "csv", "--header", *options, stdin="a,b\n1\n"), "", 2, "line 2 has 1 cell")
        self.expect(self.parse("-lq", "--header", "some keep digit", stdin="12\n34\n5\n"), "", 2, "line 3 has 1 cell")

    def test_names_that_are_no_words_read_back(self):
        result = self.parse("-g", "csv", "--header", stdin="id,first name,1\nx,y,z\n")
        self.expect(result, '[[id: "x" "first name" "y" "1" "z"]]\n')

    def test_files_are_joined_by_name(self):
        self.write("one", "a,b\n1,2\n")
        self.write("two", "b,a\n3,4\n")
        self.write("odd", "a,c\n5,6\n")
        result = self.parse("-g", "csv", "--header", "-o", "tsv", "one", "odd", "two")
        self.expect(result, "a\tb\n1\t2\n4\t3\n", 2, 'odd: error: a row has the name "c"')
