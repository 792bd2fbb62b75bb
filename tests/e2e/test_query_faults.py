"""What a query says about mistakes, bad records and limits."""

import support

# Options, and the start of the report. The input is a file that does not exist.
EARLY = [
    (["-W", "$1 >"], "<where>:1:4: error: a value must follow >"),
    (["-W", "$1 > 3 && $2"], "<where>:1:8: error: a query has no &&; write and"),
    (["-W", "$1>3"], "<where>:1:3: error: a space must follow $1"),
    (["-W", "1 < $1 < 3"], "<where>:1:8: error: comparisons cannot be chained"),
    (["-W", "$1 = 'a'"], "<where>:1:6: error: text goes in double quotes"),
    (["-W", '"error"'], '<where>:1:1: error: "error" is always true'),
    (["-W", '$1 = "a" or "b"'], "<where>:1:10: error: in a query, or joins two tests"),
    (["-W", "length? $1 > 3"], "<where>:1:1: error: length? takes all of the test after it"),
    (["-W", "matches? $1 [digt]"], "<where>:1:14: error: "),
    (["-W", 'find $1 $2 and $3'], "<where>:1:1: error: find takes all of the test after it"),
    (["-W", '$1 = east'], '<where>:1:6: error: no record has the field "east"; did you mean the text "east"'),
    (["--sort", "$1 desc"], "<sort>:1:4: error: a query has no desc; write down before the key"),
    (["-g", "jsonl", "-W", "a > 1 and (length? b) <"], "<where>:1:23: error: a value must follow <"),
    (["-g", "jsonl", "-W", "first a", "-T", "summ a"], "<totals>:1:1: error: summ is no total"),
    (["-S", "$1, $2"], "<select>:1:3: error: a query has no commas"),
    (["-S", "$name"], "<select>:1:1: error: a number must follow $"),
    (["-S", "name"], '<select>:1:1: error: no record has the field "name"; fields are $1, $2'),
    (["-S", "a:"], "<select>:1:1: error: a value must follow a:"),
    (["--sort", "-$1"], "<sort>:1:1: error: a field takes no sign"),
    (["--sort", "2"], "<sort>:1:1: error: a number is the same for every record"),
    (["-G", "$1", "--sort", "$3"], "<sort>:1:1: error: after totals, --sort sees their row"),
    (["-T", "count $1"], "<totals>:1:7: error: $1 is no total; there are count, which takes no value"),
    (["-T", "p100 $1"], "<totals>:1:1: error: p100 is no total"),
    (["-g", "csv", "--header", "-W", "a > * 2"], "<where>:1:5: error: a value must stand before *"),
    (["-g", "access-log", "-W", "n>5"], "<where>:1:1: error: n>5 reads as one word"),
    (["-g", "access-log", "-G", "hots"], '<group-by>:1:1: error: no record has the field "hots"; did you mean host?'),
    (["-E", "(a)", "-S", "$2"], "<select>:1:1: error: no record has $2; there is one field"),
    (["-e", 'remove "a"', "-S", "$0"], "parse: error: of a query, only -W and -F go with edits"),
    (["-vW", "$1"], "parse: error: -W cannot be used with -v"),
    (["-n", "--sort", "$1"], "parse: error: --sort cannot be used with -n"),
]


class Mistakes(support.Case):
    def test_they_are_reported_before_input_is_read(self):
        for options, report in EARLY:
            with self.subTest(options):
                result = self.parse(*options, "absent")
                self.expect(result, "", 2)
                self.assertEqual(result.err[: len(report)], report)
                self.assertNotIn("absent", result.err)

    def test_a_name_is_checked_against_the_header(self):
        self.write("t.csv", "city,unit price\nOslo,1\n")
        self.expect(self.parse("-S", "citty", "t.csv"), "", 2, "did you mean city?")
        self.expect(self.parse("-T", "sum unit_price", "t.csv"), "", 2, 'did you mean field "unit price"?')
        self.expect(self.parse("-T", "sum count", "t.csv"), "", 2, 'no record has the field "count"')
        self.expect(self.parse("-g", "csv", "-S", "city", "t.csv"), "", 2, "--header names them")

    def test_a_name_that_no_json_record_had_gets_a_warning(self):
        result = self.parse("-g", "jsonl", "-W", "levle = 1", stdin='{"level":1}\n')
        self.expect(result, "", 1, "levle; did you mean level?")

    def test_a_number_with_separators_gets_a_warning(self):
        self.expect(self.parse("-W", "$1 > 2", stdin="1,200\n3\n"), "3\n", 0, '"1,200" counted as text')
        self.expect(self.parse("--sort", "$1", stdin="$9\n$10\n"), "$10\n$9\n", 0, '"$10" counted as text')

    def test_code_that_hardly_means_what_it_says_gets_a_warning(self):
        self.write("t.csv", "unit price,2025,paid\n1,2,FALSE\n")
        for options, warning in [
            (["-G", '"unit price"'], 'the field is field "unit price"'),
            (["-W", '"unit price" > 0 or true'], 'the field is field "unit price"'),
            (["-T", "sum 2025"], 'the field is field "2025"'),
            (["-W", "paid"], '"FALSE" counted as true'),
            (["-W", "not $1 = 2 and $2 = 2"], "not takes all of the test after it"),
            (["-W", 'matches? paid [regex "[^A-Z]"]'], "^ begins an escape"),
        ]:
            with self.subTest(options):
                self.expect(self.parse(*options, "t.csv"), err=warning)

    def test_a_date_that_reads_two_ways_is_refused(self):
        self.expect(self.parse("-W", "$1 > 2026-02-01", stdin="1/5/2026\n"), "", 2, "the day or the month first")

    def test_only_cutting_hints_at_a_search(self):
        self.expect(self.parse("-F", "word", stdin="a\n"), "a\n", 0, "to search for literal text")


class BadInput(support.Case):
    def test_text_in_arithmetic_names_its_place_and_gives_no_total(self):
        self.write("t.csv", 'note,n\n"a\nb",1\nc,n/a\n')
        for stage in (["-T", "sum n"], ["-T", "max 2 * n"], ["--sort", "round n"]):
            result = self.parse(*stage, "t.csv")
            self.expect(result, "", 2)
            self.assertEqual(result.err, 't.csv:4: error: n is "n/a", which is not a number\n')

    def test_a_refused_line_is_reported_and_the_run_goes_on(self):
        result = self.parse("-g", "jsonl", "-T", "sum n", stdin='{"n":1}\n{"n":5,\n{"n":2}\n')
        self.expect(result, '{"sum_n":3}\n', 1, "<stdin>:2:")
        self.expect(self.parse("-g", "logfmt", "-S", "a", stdin='a="x\na=2\n'), "2\n", 1, "<stdin>:1:")

    def test_a_row_of_another_length_is_left_out(self):
        result = self.parse("-g", "csv", "--header", "-T", "sum b", stdin="a,b\n1\n\n2,3\n4,5,6\n7,8\n")
        self.expect(result, "sum_b\n11\n", 2, "line 5 has 3 cells")

    def test_totals_of_a_broken_table_say_so(self):
        self.expect(
            self.parse("-g", "csv", "-T", "count", stdin='a\n"b"c\nd\n'), "count\n1\n", 1, "before the mismatch"
        )

    def test_arithmetic_loses_no_digit_of_a_long_integer(self):
        self.expect(self.parse("-S", "$1 % 10", stdin="12345678901234567891\n"), "", 2, "beyond the range")

    def test_a_fault_in_a_record_is_not_placed_in_the_grammar(self):
        result = self.parse("--engine", "interpreter", "-g", "csv", "-S", "$1/2", stdin="4\n")
        self.assertRegex(result.err, r"\A<stdin>:1: error: .*to divide, put spaces around /")

    def test_no_record_passes(self):
        self.expect(self.parse("-g", "csv", "--header", "-W", "a > 1", stdin="a,b\n1,2\n"), "a,b\n", 1)
        self.expect(self.parse("-T", "count sum $1"), "0 0\n", 1)
        self.expect(self.parse("-g", "csv", "--header", "-T", "sum last"), "sum_last\n0\n", 1)
        self.expect(self.parse("-g", "jsonl", "-W", "lenght? a"), "", 2, "length?")
        self.expect(self.parse("-g", "jsonl", "-T", "count"), '{"count":0}\n', 1)

    def test_a_closed_pipe_is_no_fault(self):
        script = """yes '{"a":1}' | parse -g jsonl -S a | head -n 1; echo "${PIPESTATUS[1]}"; yes | parse -qW '$1'"""
        self.expect(self.shell(script), '{"a":1}\n0\n')


class Limits(support.Case):
    def test_growth_meets_the_limit_on_memory(self):
        self.shell("seq 900000 > numbers")
        for stage in (["-G", "$1"], ["-cu", "$1"], ["--sort", "$1"], ["-T", "median $1"], ["-T", "distinct $1"]):
            with self.subTest(stage):
                self.expect(self.parse("--max-memory", "8M", *stage, "numbers"), "", 2, "--max-memory")

    def test_memory_does_not_grow_with_the_records(self):
        for stage, wanted in [
            ("-W '$1 = 7'", "7\n"),
            ("-G '$1 % 2' -T 'max $1'", "1 1999999\n0 2000000\n"),
            ("--top 2", "2000000\n1999999\n"),
        ]:
            with self.subTest(stage):
                self.expect(self.shell(f"seq 2000000 | parse --max-memory 8M {stage}"), wanted)
