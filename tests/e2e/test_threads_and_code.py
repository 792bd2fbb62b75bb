"""Fields, parens, `print` and records use threads exactly when no state is carried, and give the same either way."""

import csv
import json
import random

from support import as_csv
from thread_support import ThreadCase, log_text

FIELDS = 'copy method to " " skip copy path to " " skip copy status to end'
NAMED_BY_CODE = "[if (odd? line-number) keep (quote a:) keep (path) | none] keep (quote b:) keep (status)"


def table(seed, rows):
    """Some cells hold whole lines that look like rows, and some begin or end with a line break."""
    generator = random.Random(seed)
    cells = ["plain", "", "a,b", 'say "hi"', "two\nlines", "\n", 'x\n1,2,3\n"4",5,6\n', "Straße", "end\r\n"]
    return [["id", "left", "right"]] + [[str(n), *generator.choices(cells, k=2)] for n in range(rows)]


class Lines(ThreadCase):
    def setUp(self):
        super().setUp()
        self.text = log_text(5, 70_000)
        self.write("log", self.text)

    def test_independent_lines_use_threads(self):
        for command in [
            f"parse -l -o csv '{FIELDS}' log",
            f"parse -l '{FIELDS} if (500 < to integer! status)' log",
            f"parse -lq '{FIELDS} (print [file-name line-number uppercase method])' log log",
            f"parse -l -o json '{FIELDS} (print status) keep (path) (prin method)' log",
            f"parse -l --begin 'm: make map! [{{GET}} 1] f: func [k] [any [m/:k 0]]' '{FIELDS} keep (f method)' log",
            f"parse -l -o csv '{FIELDS} {NAMED_BY_CODE}' log",
            f"parse -lq '{FIELDS} (if status = {{404}} [warn path])' log",
            f"parse -l '{FIELDS} (if line-number = 50000 [quit/return 3])' log",
            f"parse -l '{FIELDS} keep (1 / (line-number - 50000))' log",
            """parse -l --header -o jsonl 'keep to " " skip keep to end' log log""",
            """parse -a 'change [" " copy n 3 digit] (rejoin [{ } 1 + to integer! n])' log""",
        ]:
            with self.subTest(command):
                self.assertTrue(self.same_for_every_count(command).out)
                self.assert_threads(command, True)

    def test_carried_state_stays_on_one_thread(self):
        statuses = [int(line.split()[2]) for line in self.text.splitlines()]
        for begin, code, end, out, reason in [
            ("n: 0", "(n: max n to integer! status)", "print n", max(statuses), "n carries a value from one line"),
            ("b: []", "(append b status)", "print length? b", len(statuses), "the rules change b"),
            ("m: make map! []", "(m/:status: 1)", "print length? m", len(set(statuses)), "the rules change m"),
            ("f: does [append {} {x}]", "(f)", "print length? f", len(statuses) + 1, "the rules change"),
            ("", "", "print status", statuses[-1], "code reads status at the end"),
            ("", "", "print line-number", len(statuses), "line-number"),
        ]:
            with self.subTest(code or end):
                command = f"parse -lq --begin '{begin}' --end '{end}' '{FIELDS} {code}' log"
                self.expect(self.same_for_every_count(command), f"{out}\n")
                self.assert_threads(command, False)
                self.assertIn(reason, self.shell(command + " --explain").out)

    def test_a_low_limit_on_memory_holds_for_every_count(self):
        for limit in ("4M", "16M", "40M"):
            for rules in ("-q 'copy w to end (print pad w 900)'", "'copy w to end keep (pad w 900)'"):
                result = self.same_for_every_count(f"parse --max-memory {limit} -l {rules} log | wc -l")
                self.assertEqual(result.out, "70000\n")

    def test_a_warning_in_the_middle_of_a_file(self):
        for number in range(12):
            self.write(f"part{number:02}", log_text(number, 6000))
        row = 'collect [keep to " " skip keep copy rest to newline] (if find rest "00 4" [warn rest]) newline'
        for options in ("", "--header -o jsonl"):
            result = self.same_for_every_count(f"parse {options} 'collect any [not end {row}]' part*")
            self.expect(result)
            self.assertIn("warning", result.out)

    def test_explain_knows_what_cannot_be_shared(self):
        self.write("small", "a\n")
        self.assert_threads("parse -la digit small", False)
        self.assert_threads("parse -q 'to end' log", False)
        self.assert_threads("parse -q 'to end' log log", True)


class Records(ThreadCase):
    def test_one_table_with_line_breaks_in_quotes(self):
        rows = table(1, 60_000)
        self.write("in.csv", as_csv(rows))
        self.assert_threads("parse -g csv -o tsv in.csv", True)
        for command in ["parse -g csv -o jsonl in.csv", "cat in.csv | parse -g csv -o jsonl"]:
            self.assertTrue([json.loads(line) for line in self.same_for_every_count(command).out.splitlines()] == rows)
        for options in ["", "-n -o csv", "--header -o json", "--header -n -o tsv", "--header", "-q"]:
            with self.subTest(options):
                self.expect(self.same_for_every_count(f"parse -g csv {options} in.csv"))

    def test_a_cell_that_spans_many_pieces(self):
        rows = table(2, 30_000)
        rows[20_000][1] = "1,2,3\n" * 500_000
        self.write("in.csv", as_csv(rows, lineterminator="\n"))
        for command in ["parse -g csv -o json in.csv", "cat in.csv | parse -g csv -o json"]:
            self.assertTrue(json.loads(self.same_for_every_count(command).out) == rows)

    def test_each_file_has_its_own_separator_and_header(self):
        wanted = []
        for number, (mark, size) in enumerate([(",", 40_000), (";", 50), ("\t", 30_000), (";", 40_000), (",", 900)]):
            rows = table(number, size)
            rows[0] = [f"{name}{number}" for name in rows[0]]
            self.write(f"{number}.csv", as_csv(rows, delimiter=mark, quoting=csv.QUOTE_ALL))
            wanted += [dict(zip(rows[0], row)) for row in rows[1:]]
        self.assertTrue(json.loads(self.same_for_every_count("parse -g csv --header -o json ?.csv").out) == wanted)
        self.expect(self.same_for_every_count("parse -g csv ?.csv"))

    def test_a_late_fault_is_reported_at_its_line(self):
        good = as_csv(table(3, 50_000))
        line = good.count("\n") + 1
        self.write("quote.csv", good + '1,"a"b,2\n' + good)
        self.write("short.csv", good + "1,2\n" + good)
        result = self.same_for_every_count("parse -g csv -o jsonl quote.csv")
        self.assertEqual((result.status, result.out.count('\n["')), (1, 50_000))
        self.assertIn(f"quote.csv:{line}:3: mismatch: expected closing-quote", result.out)
        result = self.same_for_every_count("parse -g csv --header -o jsonl short.csv")
        self.assertEqual(result.status, 2)
        self.assertIn(f"line {line} has 2 cells", result.out)

    def test_records_that_carry_state(self):
        self.write("in.ini", "".join(f"[s{n}]\na = {n}\n  more\n" for n in range(60_000)))
        self.assert_threads("parse -g ini -o tsv in.ini", False)
        wanted = "section\tkey\tvalue\n" + "".join(f"s{n}\ta\t{n}\\nmore\n" for n in range(60_000))
        self.assertTrue(self.same_for_every_count("parse -g ini -o tsv in.ini").out == wanted)
