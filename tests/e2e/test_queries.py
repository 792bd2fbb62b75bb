"""Queries: their sources, fields, operators, totals and order, and what they print."""

import gzip
import json
import random
import struct
from fractions import Fraction

import support

TABLE = 'name,unit price,first\n"Oslo, NO",1.50,700\nRome,2,2800\nBern,,130\n'
EVENTS = (
    '{"id":1,"who":{"name":"\\u00e9\\ud83d\\ude00\\n"},"n":1.50,"tags":[1.0,{"a":null}]}\n'
    '{"id":12345678901234567890,"":true}\n'
)

# Options, input and output.
ROWS = {
    "cutting": [
        (
            ["-F", ":", "-S", "$2 $-1 $9 field-count", "-o", "jsonl"],
            "a::b:\n\n",
            '{"column_1":"","column_2":"","column_3":null,"field-count":4}\n'
            '{"column_1":null,"column_2":null,"column_3":null,"field-count":0}\n',
        ),
        (["-F", "\\t", "-S", "$2"], "a b\tc d\n", "c d\n"),
        (["-F", "aa", "-o", "csv"], "xaaaayaaaz\n", "x,,y,az\n"),
        (["-F", "→", "-S", "$2"], "a←b→c\r\n", "c\n"),
        (["-S", "$70 $-70"], " ".join(map(str, range(1, 101))) + "\n", "70 31\n"),
        (["--paragraphs", "-S", "$-1"], "a b\nc\n\nd\n", "c\nd\n"),
        (["--paragraphs", "-F", ": ", "-S", "$4"], "a: b\nc: d e\n", "d e\n"),
        (["--paragraphs", "--sort", "$2"], "a 2\nx\n\nb 1\n", "b 1\n\na 2\nx\n"),
        (["-z", "-W", "$2 > 1"], "a 1\0b\n2\0", "b\n2\0"),
        (["--header", "-W", "use > 5"], "\nname use on\na 9 / b\n\nb 1\n", "name use on\na 9 / b\n"),
        (
            ["--header", "-S", "command %CPU * 2 $-1", "-o", "csv"],
            "%CPU COMMAND\n 1.5  a  b \n2\n",
            "COMMAND,column_2,COMMAND_3\na  b,3.0,a  b\n,4,2\n",
        ),
        (["-S", "$1 $2 $1"], "a\n", "a  a\n"),
        (["-E", "b", "-F", " ", "-S", "$1"], "a b b\nc d\n", "a\n"),
    ],
    "rules": [
        (["-E", r"(\d+)", "-W", "$1 > 1"], "1 2 3\n1\n4\n", "1 2 3\n4\n"),
        (["-aE", r"\d+", "-W", "$0 > 1"], "1 2 3\n", "2\n3\n"),
        (["-E", r"(\d+)", "-T", "count sum $1"], "1 2 3\n4\n", "4 10\n"),
        (["-E", r"(?P<k>\w)=(?P<v>\d)", "-W", "v > 1", "-o", "jsonl"], "a=1 b=2\n", '{"k":"b","v":"2"}\n'),
        (["-e", 'keep-as k letter "=" keep digit', "-S", "k $2"], "a=1\n", "a 1\n"),
        (["-le", "copy a digit", "-S", "a"], "1\n2 3\n", "1\n"),
        (["-e", "copy a digit (b: 2 * to integer! a)", "-T", "sum b"], "1 2\n", "6\n"),
        (
            ["--begin", "twice: does [2 * to integer! a]", "-e", "copy a digit", "-T", "sum twice"],
            "1 2\n" * 2000,
            "12000\n",
        ),
        (["-pe", "collect some [keep some digit | skip]", "-W", "$1 > 5"], "1 22 7", "22\n7\n"),
        (["-pe", 'collect some [collect [keep letter "=" keep digit] | skip]', "-W", "$2 > 1"], "a=1;b=2;", "b=2\n"),
        (["-pe", 'collect [keep-as w some digit "x" keep-as h some digit]', "-S", "w * h"], "3x4", "12\n"),
        (["-e", '"data=" json', "-S", "a/1"], 'x data={"a":[5]} y\n', "5\n"),
        (["--block", "-e", "collect some [keep integer! | skip]", "-T", "sum $1"], "1 a 2", "3\n"),
        (["-g", "ini", "-u", "$0", "-S", "$0"], "[a]\nx=1\nx=1\ny=2\n", "a x 1\na y 2\n"),
        (["-e", "set v digit", "-S", "v * 2 v > 5"], "1\n", "2 false\n"),
        (["--header", "-E", r"\d", "-F", ":", "-S", "k"], "k:n\r\na:1\r\nb:x\r\n", "a\n"),
        (["--header", "-E", r"(?P<v>\d)", "-T", "sum v"], "n\n1\n2\n", "3\n"),
        (["-g", "ini", "-W", 'key = "port"', "-S", "section value"], "[a]\nport=1\nx=2\n", "a 1\n"),
    ],
    "names": [
        (
            ["-g", "csv", "--header", "-S", 'first system/words/first name field "unit price"'],
            TABLE,
            "first,column_2,unit price\n700,O,1.50\n2800,R,2\n130,B,\n",
        ),
        (
            ["-g", "csv", "--header", "--arg", "c", "first", "-T", "max field c sum $2"],
            TABLE,
            "max,sum_unit price\n2800,3.5\n",
        ),
        (["-g", "csv", "--header", "-S", "a: first * 2 a + 1", "--top", "1"], TABLE, "a,column_2\n5600,5601\n"),
        (["-g", "csv", "--header", "-S", "A a"], "a,A\n1,2\n", "A,a\n2,1\n"),
        (["-g", "csv", "--header", "-T", "sum count"], " Count ,b\n1,2\n", "sum_Count\n1\n"),
        (["-g", "csv", "--header", "-S", "a: b b: a"], "a,b\n1,2\n", "a,b\n2,1\n"),
        (["-g", "csv", "--header", "-S", "count no"], "count,no\n1,2\n", "count,no\n1,2\n"),
        (["-S", "uppercase $1 $1 line-number"], "a\nb\n", "A a 1\nB b 2\n"),
        (["-S", "(x: $1 + 1 x * x) (t: 0 foreach n [1 2] [t: t + n * $1] t)"], "2\n", "9 6\n"),
        (["-S", "$1 * $1.50"], "2\n", "$3.00\n"),
    ],
    "json": [
        (
            ["-g", "jsonl", "-S", "id n who/name tags"],
            EVENTS,
            '{"id":1,"n":1.50,"who_name":"é😀\\n","tags":[1.0,{"a":null}]}\n'
            '{"id":12345678901234567890,"n":null,"who_name":null,"tags":null}\n',
        ),
        (["-g", "jsonl", "-S", "tags", "--sort", "id", "--top", "1", "-o", "lines"], EVENTS, '[1.0,{"a":null}]\n'),
        (["-g", "jsonl", "-W", "id = 12345678901234567890", "-S", 'field ""', "-o", "lines"], EVENTS, "true\n"),
        (["-g", "jsonl", "-T", "sum id", "-o", "jsonl"], EVENTS, '{"sum_id":12345678901234567891}\n'),
        (["-g", "jsonl", "-S", "x: any [n 0] y: number? n"], EVENTS, '{"x":1.5,"y":true}\n{"x":0,"y":false}\n'),
        (
            ["-g", "jsonl", "-S", "a @t email"],
            '{"a":1,"\\u0061":2,"@t":3}\n{"email":"e"}\n',
            '{"a":2,"@t":3,"email":null}\n{"a":null,"@t":null,"email":"e"}\n',
        ),
        (["-g", "jsonl", "-S", "$2"], '[1,"\\ud800x"]\n', '["\ufffdx"]\n'),
        (
            ["-g", "jsonl", "-G", "k"],
            '{"k":1}\n{"k":"1"}\n{"k":[1]}\n{"k":1}\n',
            '{"k":1,"count":2}\n{"k":"1","count":1}\n{"k":[1],"count":1}\n',
        ),
        (["-g", "jsonl", "--print", "fields", "-o", "csv"], '{"a":1,"b":"=x"}\n{"b":2}\n', "a,b\n1,'=x\n,2\n"),
        (["-g", "jsonl", "-T", "sum id", "-o", "lines"], '{"Id":1}\n{"id":2}\n', "3\n"),
        (["-g", "jsonl", "-o", "table"], '{"a":[1]}\n', "a\n[1]\n"),
        (["-g", "json", "-W", "a = 1"], '{\n"a":1}\n', '{\n"a":1}\n'),
        (["-g", "jsonl", "-o", "csv"], '{"a":1}\n', '"{""a"":1}"\n'),
        (
            ["-g", "logfmt", "-o", "jsonl"],
            'a= b="" c u=x=y\n\n  d="\\t\\x1b\\u00e9" \n',
            '{"a":"","b":"","c":true,"u":"x=y"}\n{"d":"\\t\\\\x1bé"}\n',
        ),
    ],
    "operators": [
        (["-S", "2 + $1 * 3 ** 2 ** 1 - 8 / 4 % 3 $1 > 1 and $1 < 3 or false"], "2\n", "18 true\n"),
        (["-W", '$1 <> "x" and $1 + 1 > 1'], "x\n1\n", "1\n"),
        (
            ["-S", '$1 = 7 $1 = "7" $1 = $2 $1 < $3 $3 > 1 $3 <> 1 $4 < $1 $9 < 1'],
            "007 7.0 abc -\n",
            "true false true true false true false false\n",
        ),
        (
            ["-S", "$1 < $2 $1 = $2 $2 > 9223372036854775807 $3 < $1"],
            "99999999999999999998 99999999999999999999 -1e30\n",
            "true false true true\n",
        ),
        (
            ["-S", 'max $1 $2 format "%+023d" $1'],
            "12345678901234567891 9\n",
            "12345678901234567891 +0012345678901234567891\n",
        ),
        (["-S", "$1 = 9007199254740992 $2 + 0.2 = 0.3"], "9007199254740993 0.1\n", "false true\n"),
        (
            ["-F", ",", "-S", "$1 + 1 $2 * 2 $3 - 1 round $1 uppercase $9", "-o", "jsonl"],
            ",-, 5\n",
            "[null,null,4,null,null]\n",
        ),
        (["-S", "round/to $1 0.5 max $1 $2 even? $2 to integer! $3"], "9.3 10 -\n", "9.5 10 true \n"),
        (
            ["-S", 'either $1 + 1 * 2 > 3 ["big"] ["small"] case [$1 > 1 and $1 < 3 [rejoin [$1 "+" 1 + $1 * 2]]]'],
            "2\n",
            "big 2+5\n",
        ),
        (
            ["-W", "$1 > 2026-01-01 and $2 = 10.0.0.1"],
            "2026-02-01T10:00Z 10.0.0.1\n2025-02-01 10.0.0.1\n",
            "2026-02-01T10:00Z 10.0.0.1\n",
        ),
        (
            ["-W", "matches? $1 [line-start $2] and matches? $0 ipv4"],
            "Abc ab 1.2.3.4\nabc b 1.2.3.4\nab a\n",
            "Abc ab 1.2.3.4\n",
        ),
        (["-sW", 'not matches? $1 ["a"]'], "A\na\n", "A\n"),
    ],
    "totals": [
        (
            ["-T", "count sum $1 mean $1 min $1 median $1 distinct $1", "-o", "jsonl"],
            "-\n\n",
            '{"count":2,"sum_1":0,"mean_1":null,"min_1":null,"median_1":null,"distinct_1":0}\n',
        ),
        (
            ["-T", "sum $1 mean $1 min $1 max $1 median $1"],
            "9" * 45 + "\n1\n",
            f"1{'0' * 45} 5{'0' * 44} 1 {'9' * 45} 5{'0' * 44}\n",
        ),
        (["-T", "sum $1"], "1e300\n0.1\n-1e300\n0.2\n", "0.3\n"),
        (["-T", "p1 $1 p25 $1 p26 $1 p99 $1 median $1"], "4\n1\n3\n2\n", "1 1 2 4 2.5\n"),
        (["-T", "max to date! $1"], "2026-03-01\n-\n2026-10-01\n", "1-Oct-2026\n"),
        (
            ["-S", "big: $1 > 1 n: $1 * 2", "-G", "big", "-T", "sum n", "--sort", "down sum_n"],
            "1\n2\n3\n",
            "true 10\nfalse 2\n",
        ),
        (["-u", "$1", "-T", "sum $2"], "a 1\nA 2\na x\n", "3\n"),
    ],
    "order": [
        (["-F", ",", "--sort", "$1"], "b\n-\n10\nB\n\n9.5\né\n-1e30\n", "-1e30\n9.5\n10\nB\nb\né\n-\n\n"),
        (["--sort", "down $1 $2"], "1 b\nx a\n1 a\n1.0 a\n", "x a\n1 a\n1.0 a\n1 b\n"),
        (
            ["--sort", "$1"],
            "99999999999999999999\n99999999999999999998\n9007199254740993\n9007199254740992\n",
            "9007199254740992\n9007199254740993\n99999999999999999998\n99999999999999999999\n",
        ),
        (["--sort", "$1 $2"], "ab a\na z\na\0 a\n", "a z\na\0 a\nab a\n"),
        (["--sort", "to tuple! $1"], "10.0.0.10\n10.0.0.9\n", "10.0.0.9\n10.0.0.10\n"),
        (["--top", "3"], "a -\nb 2\nc x\nd 10\ne 2\n", "d 10\nb 2\ne 2\n"),
        (["--top", "0"], "a\n", ""),
    ],
    "edits": [
        (["-E", r"(\d+)", "-W", "$1 > 5", "-t", "<$1>"], "1 22 7\n3\n", "1 <22> <7>\n3\n"),
        (
            ["-F", ":", "--header", "-W", 'who = "bo"', "-E", "sh", "-t", "zsh"],
            "who:sh\nbo:sh sh\nal:sh\n",
            "who:sh\nbo:zsh zsh\nal:sh\n",
        ),
        (["-e", 'change copy n some digit "big"', "-W", "n > 9 and $0 < 99"], "5 10 100 77\n", "5 big 100 big\n"),
        (["-e", "drop", "-F", " ", "-W", "$2 > 1"], "a 1\nb 2\nc 0\n", "a 1\nc 0\n"),
        (["-le", 'insert "#" keep digit to end', "-W", "$1 = 2", "-m", "1"], "1\n2\n2\n", "1\n#2\n2\n"),
    ],
    "other options": [
        (["-g", "csv", "--header", "-cW", "first > 500"], TABLE, "2\n"),
        (
            ["-g", "csv", "--header", "-m", "1", "-W", "first < 1000"],
            TABLE,
            'name,unit price,first\n"Oslo, NO",1.50,700\n',
        ),
        (["-g", "csv", "--header", "-nW", "first < 200"], TABLE, "line,name,unit price,first\n4,Bern,,130\n"),
        (["-g", "csv", "--header", "-W", "b > 1"], 'a;b\r\n"x\r\ny";2\r\nz;1\r\n', 'a;b\n"x\r\ny";2\n'),
        (["-W", "either $1 > 2 [quit] [true]", "-T", "sum $1"], "1\n2\n3\n4\n", "3\n"),
        (["-nu", "$1"], "a\na\nb\n", "1:a\n3:b\n"),
        (["-W", "(n: n + 1) > 1", "--begin", "n: 0", "--end", "print n"], "a\nb\n", "b\n2\n"),
    ],
}


class Results(support.Case):
    def test_rows(self):
        for family, rows in ROWS.items():
            for options, given, wanted in rows:
                on_each_engine = family in ("rules", "json", "edits") and "--block" not in options
                for engine in support.ENGINES if on_each_engine else ["auto"]:
                    with self.subTest(family, options=options, engine=engine):
                        self.expect(self.parse("--engine", engine, *options, stdin=given), wanted)

    def test_the_ending_of_a_name_picks_the_grammar(self):
        self.write("a.CSV.gz", gzip.compress(b"n\n1\n"))
        self.write("a.tsv", "n\tm\n2\ta\\tb\n")
        self.write("a.ndjson", '{"n":3}\n')
        self.write("a.json", '{\n"n":4}\n')
        self.write("a.csv.txt", "n\n5\n")
        for name, wanted in {"a.CSV.gz": "n\n1\n", "a.tsv": "n\n2\n", "a.ndjson": '{"n":3}\n', "a.json": "4\n"}.items():
            self.expect(self.parse("-S", "n", name), wanted)
        self.expect(self.parse("-S", "$1", "a.csv.txt"), "n\n5\n")
        self.expect(self.parse("-R", "--include", "*.tsv", "-T", "sum n"), "sum_n\n2\n")
        self.expect(self.parse("-S", "n", "a.tsv", "a.ndjson"), "", 2, "differ in format")

    def test_each_file_has_its_own_header(self):
        self.write("a.csv", "k,n\nx,1\n")
        self.write("b.csv", "n,k\n2,x\n")
        self.write("c.csv", "k\ny\n")
        self.expect(self.parse("-W", "n > 0", "a.csv", "a.csv"), "k,n\nx,1\nx,1\n")
        result = self.parse("-G", "k", "-T", "sum n", "a.csv", "b.csv", "c.csv")
        self.expect(result, "k,sum_n\nx,3\ny,0\n", 0, "lacks n")
        self.expect(self.parse("--sort", "down n", "-o", "csv", "a.csv", "b.csv"), "k,n\nx,2\nx,1\n")
        self.expect(self.parse("-W", "n > 0", "a.csv", "b.csv"), "k,n\nx,1\n", 2, "header differs")

    def test_a_filter_chooses_the_edits_in_place(self):
        self.write("f", "a 1\r\nb 2\r\n")
        self.expect(self.parse("-iE", r"(\d)", "-t", "x", "-W", "$1 > 1", "f"), "")
        self.expect(self.parse("-iE", r"(\d)", "-t", "x", "-u", "$1", "f"), "", 2, "leave out part of a file")
        self.assertEqual(self.read("f"), b"a 1\r\nb x\r\n")

    def test_binary_grammars(self):
        image = support.SAMPLES / "dot.png"
        self.expect(self.parse("-g", "png", "-r", "chunks", "-W", "length = 13", "-S", "type", image), "IHDR\n")
        rules = "collect some [collect [keep-as tag copy t skip set n skip keep-as size (n)]]"
        given = struct.pack("4B", 1, 200, 2, 100)
        self.expect(self.parse("-bpe", rules, "-T", "sum size", stdin=given), "300\n")
        self.expect(self.parse("-bpe", rules, "--sort", "size", "-o", "csv", stdin=given), "tag,size\n02,100\n01,200\n")

    def test_the_rules_of_lingukit_are_fields(self):
        self.write("pair.lingukit", "pair : key '=' value ;\nkey : @+ ;\nvalue : 9+ ;\n")
        self.expect(self.parse("-lf", "pair.lingukit", "-G", "key", "-T", "sum value", stdin="a=1\na=22\n"), "a 23\n")

    def test_a_cell_that_is_not_read_is_not_made(self):
        options = ["--engine", "interpreter", "-e", 'copy n some digit keep-as a (n) keep-as b (1 / to integer! n)']
        self.expect(self.parse(*options, "-S", "a", stdin="1\n0\n"), "1\n0\n")
        self.expect(self.parse(*options, "-S", "b", stdin="0\n"), "", 2, "divide by zero")

    def test_sums_and_means_are_rounded_once(self):
        chance = random.Random(1)
        numbers = [repr(chance.uniform(-1, 1) * 10 ** chance.randint(-30, 30)) for _ in range(2000)]
        total = sum(map(Fraction, numbers))
        result = self.parse("-T", "sum $1 mean $1", "-o", "jsonl", stdin="\n".join(numbers))
        self.assertEqual(json.loads(result.out), {"sum_1": float(total), "mean_1": float(total / len(numbers))})


class ForPeople(support.Case):
    def test_a_table_escapes_and_aligns(self):
        given = '{"a":"x\\u001b\\ty","n":1.5,"z":"é"}\n{"a":"e\\u0301","n":"-"}\n{"n":-100,"z":"long"}\n'
        wanted = "a            n  z\nx\\x1B\\ty   1.5  é\ne\u0301            -\n          -100  long\n"
        self.expect(self.parse("-g", "jsonl", "-W", "true", "-o", "table", stdin=given), wanted)

    def test_a_table_has_the_names_of_all_its_rows(self):
        self.expect(self.parse("-g", "logfmt", "-o", "table", stdin="a=x\nb=y a=z\n"), "a  b\nx\nz  y\n")

    def test_a_chart_fills_the_width(self):
        wanted = f"a   8  {'█' * 73}\nb   1  {'█' * 9}▏\nc  -1\nd\n"
        self.expect(self.parse("-l", "-o", "chart", "2 [keep parse-name]", stdin="a 8\nb 1\nc -1\nd\n"), wanted)

    def test_format(self):
        for code, wanted in [
            ('format "%5s|%-3c|%.2s|%%" ["é" 65 "äöü"]', "    é|A  |äö|%"),
            ('format "%+d %x %o %05.1f %e %*ld" [3.9 255 "8" 2 1500 4 7]', "+3 ff 10 002.0 1.500000e+03    7"),
            ('format "%d|%3d|" ["123456789012345678901" none]', "123456789012345678901|   |"),
            ('format-date "%a %j %T %z %s %Z" "21/Dec/2026:10:05:00 +0130"', "Mon 355 10:05:00 +0130 1797842100 +0130"),
            ('format-date "%F %T %Z" "Tue, 1 Jul 03 10:52 GMT (comment)"', "2003-07-01 10:52:00 UTC"),
            ('mold to date! "1700000000.5"', "14-Nov-2023/22:13:20.5"),
            ('mold to date! "2026-12-21 10:05:00 -0500"', "21-Dec-2026/10:05:00-05:00"),
        ]:
            with self.subTest(code):
                self.expect(self.parse("--do", f"print {code}", env={"TZ": "Asia/Tokyo"}), wanted + "\n")
        for code in [
            'format "%n" 1', 'format "%s %s" [1]', 'format "%s" [1 2]', 'format "%d" "x"', 'format "%9999999d" 1',
            'to date! "31/Feb/2026:10:00:00 +0000"', 'to date! "1 Jul 2003 10:52 XYZ"',
        ]:
            with self.subTest(code):
                self.expect(self.parse("--do", code), "", 2)
