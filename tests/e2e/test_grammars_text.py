"""The grammars for JSON, CSV, INI and XML, against public data and other readers."""

import csv
import io
import json
import random
from pathlib import Path

from grammar_support import GrammarCase
from support import DATA, execute, needs_data, needs_path, needs_tool

IEEE_DATA = Path("/usr/share/ieee-data")
ISO_CODES = Path("/usr/share/xml/iso-codes")


def as_saved(text):
    """The same text as other programs and systems save it."""
    crlf = text.replace("\n", "\r\n")
    return {
        "byte-order mark": "\ufeff" + text,
        "CRLF": crlf,
        "CR": text.replace("\n", "\r"),
        "mixed endings": text.replace("\n", "\r\n", 1),
        "UTF-16": crlf.encode("utf-16"),
        "no last newline": text.rstrip("\n"),
        "blank lines": text + "\n  \n\n",
    }


class Json(GrammarCase):
    @needs_data("json-test-suite")
    def test_json_test_suite(self):
        paths = sorted((DATA / "json-test-suite").glob("*.json"))
        for name in ("json", "json.lingukit"):
            with self.subTest(grammar=name):
                accepted = self.accepted(["-g", name, "--print", "logic"], paths)
                decided = {name for name in accepted if not name.startswith("i_")}
                self.assertEqual(decided, {path.name for path in paths if path.name.startswith("y_")})
                self.assertEqual(len(decided), 95)

    def test_verdicts(self):
        good = ['{"a": [1, -2.5e+3, null, true]}', ' "\\u00e9é😀" \n\n', "0", "[[], {}]"]
        bad = ["", "TRUE", "01", "1.", "[1,]", '"\\U00e9"', '"\t"', b'"\xff"', b'"\xed\xa0\x80"', b'"\xc0\x80"', "1 2"]
        self.expect_verdicts(["-g", "json"], good, bad)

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


class Ini(GrammarCase):
    def settings(self, text):
        return [(row["section"], row["key"], row["value"]) for row in self.rows("-g", "ini", stdin=text)]

    def test_sections(self):
        text = "top=1\n; note\n[ one two ] ; note\n  # note\n\ta key : v \n[empty]\n[last]\nk=\n"
        self.assertEqual(self.settings(text), [("", "top", "1"), ("one two", "a key", "v"), ("last", "k", "")])

    def test_values(self):
        values = {
            "a=b:c": "a=b:c",
            "80 ; note": "80",
            "80 # note": "80",
            "; note": "",
            "a;b": "a;b",
            "#fff": "#fff",
            "issue #5": "issue #5",
            '" a ; b " ; note': " a ; b ",
            "'a'": "a",
            '"a" and "b"': '"a" and "b"',
            "C:\\dir\\": "C:\\dir\\",
        }
        text = "".join(f"k\u00a0= {written}\n" for written in values)
        self.assertEqual(self.settings(text), [("", "k", value) for value in values.values()])

    def test_values_that_go_on(self):
        text = "[o]\nurls =\n  http://a\n  ; note\n  b = 2\nneeds = a\n  b>=2\n  c\n\tx = 1\n[p]\n  y =\n  z = 3\n   w = 4\n"
        expected = [("o", "urls", "http://a\nb = 2"), ("o", "needs", "a\nb>=2\nc\nx = 1")]
        self.assertEqual(self.settings(text), [*expected, ("p", "y", ""), ("p", "z", "3"), ("p", "w", "4")])

    def test_section_ends_with_its_file(self):
        paths = [self.write("one", "[s]\na=1\n"), self.write("two", "b=2\n")]
        self.assertEqual([row["section"] for row in self.rows("-g", "ini", "--no-filename", *paths)], ["s", ""])

    def test_reports(self):
        self.expect_reports(["-g", "ini"], [("a=1\nstray\n", "2:6", '"="'), ("[open\na=1\n", "1:6", '"]"')])

    def test_files_as_saved(self):
        for name, content in as_saved("[s]\ncity = Köln\n").items():
            with self.subTest(name):
                self.assertEqual(self.settings(content), [("s", "city", "Köln")])


WELL_FORMED = [
    "<a/>",
    "<?xml version='1.0' encoding=\"UTF-8\" standalone='yes' ?>\n<!-- c --><?pi x?><a></a ><!---->\n",
    "<é:x-1 b='\"' B = \"'&amp;>\"><b b='1'/>text ]] > &#65;&#x00001F600;&lt;</é:x-1>",
    "<a><![CDATA[<b> & ]] ]]]><?xml-stylesheet a?b?></a>",
    '<!DOCTYPE a [<!-- ]> --><!ENTITY e "]>"><!ELEMENT a ANY><!ATTLIST a b CDATA ">"><?p ]?>]><a b="">&e;</a>',
    '<!DOCTYPE a PUBLIC "id" "absent.dtd"><a>&nbsp;</a>',
    b'<?xml version="1.0" encoding="ISO-8859-1"?><caf\xe9 a="\xe9">\xe9</caf\xe9>',
]
ILL_FORMED = [
    *["", "text", "<a>", "<a></b>", "<a></A>", "<a></ab>", "<a><b></a></b>", "<a/><b/>", "<a/>x", "<1/>", "< a/>"],
    *["<a b/>", "<a b=c/>", "<a b='1' b='2'/>", "<a b='1'c='2'/>", "<a b='<'/>", "<a b='&'/>"],
    *["<a>&</a>", "<a>&amp</a>", "<a>&nbsp;</a>", "<a>&AMP;</a>", "<a>&#0;</a>", "<a>&#xD800;</a>", "<a>&#X41;</a>"],
    *["<a>&#x110000;</a>", "<a>&#99999999999999999999;</a>", "<a>]]></a>", "<a>\x01</a>", "<a>\ufffe</a>"],
    b"<a>\xe9</a>",
    *["<a><!-- -- --></a>", "<a><!-- x ---></a>", "<a><![CDATA[</a>", "<a><?XML x?></a>", "<![CDATA[]]><a/>"],
    *[" <?xml version='1.0'?><a/>", "<?xml?><a/>", "<a/><!DOCTYPE a>", "<!DOCTYPE a [<a/>", "<!doctype a><a/>"],
    '<!DOCTYPE a [<!ENTITY e "x">]><a>&E;</a>',
    "<?xml version='1.0' standalone='yes'?><!DOCTYPE a SYSTEM 'absent.dtd'><a>&e;</a>",
]


def xmllint_accepts(path):
    return execute(["xmllint", "--noout", "--nonet", path]).status == 0


class Xml(GrammarCase):
    def test_verdicts(self):
        self.expect_verdicts(["-g", "xml"], WELL_FORMED, ILL_FORMED)

    @needs_tool("xmllint")
    def test_xmllint_agrees_with_those_verdicts(self):
        accepted = [text for text in WELL_FORMED + ILL_FORMED if xmllint_accepts(self.write("case.xml", text))]
        self.assertEqual(accepted, WELL_FORMED)

    @needs_tool("xmllint")
    @needs_path(ISO_CODES)
    def test_iso_codes_get_the_verdict_of_xmllint(self):
        paths = sorted(ISO_CODES.glob("*.xml"))
        self.assertEqual(self.accepted(["-g", "xml"], paths), {path.name for path in paths if xmllint_accepts(path)})

    def test_entities_are_not_expanded(self):
        entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(30))
        document = f'<!DOCTYPE a [<!ENTITY e0 "x">{entities}]><a>&e30;</a>'
        self.expect(self.on_each_engine("-g", "xml", stdin=document), "true\n")

    def test_reports(self):
        cases = [
            ("<a>\n<item></b></a>", "2:9", "item"),
            ("<a b='1' b='2'/>", "1:10", "unique-attribute-name"),
            ("<a>&nbsp;</a>", "1:5", "declared-entity"),
            ("<a>R & D</a>", "1:7", "entity-name-and-semicolon"),
            ("<a>&#0;</a>", "1:6", "legal-character-code"),
            ("\n<?xml version='1.0'?><a/>", "2:3", "xml-declaration-only-at-start"),
        ]
        self.expect_reports(["-g", "xml"], cases)

    def test_files_as_saved(self):
        self.expect_verdicts(["-g", "xml"], list(as_saved("<?xml version='1.0'?>\n<a>Köln</a>\n").values()), [])
