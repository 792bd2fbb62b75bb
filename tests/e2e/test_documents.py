"""Paths and edits: the corners of each format, the command around them, and large inputs."""

import gzip
import json
import os

import support
from grammar_support import GrammarCase, as_saved

BLOCKS = r"""
gap:     [any [whitespace | "#" to line-end]]
word:    [mark-as quoted [{"} to {"} skip] | mark-as text some none-of { ^-^/#;^{^}"}]
setting: [mark-as member [word some blank word gap ";"]]
block:   [mark-as member [some [word any blank] mark-as map ["{" entries "}"]]]
entries: [gap any [[setting | block] gap]]
main:    [mark-as section entries]
write-map: func [member] [rejoin ["{ " member " }"]]
write-member: func [names source] [rejoin [form names " " source either source/1 = #"{" [""] [";"]]]
"""


class Documents(GrammarCase):
    def get(self, grammar, path, text, *options):
        result = self.on_each_engine("-g", grammar, "--get", path, *options, stdin=text)
        self.assertEqual(result.status, 0 if result.stdout else 1, result.err)
        return result.out.splitlines()

    def edited(self, grammar, text, *edits):
        result = self.on_each_engine("-g", grammar, *edits, stdin=text)
        self.expect(result)
        return result.out

    def refused(self, grammar, text, *edits, because=""):
        self.write("input", text)
        self.expect(self.parse("-g", grammar, "-i", *edits, "input"), "", 2, because)
        self.assertEqual(self.read("input"), support.as_bytes(text))


class Reading(Documents):
    def test_steps(self):
        text = '{"a": {"b": [1, [2], {"b": 3}], "A": null}, "x.y": "\\u00e9", "😀": 1.10, "": true}'
        for path, expected in [
            (".a.b[1][0]", ["2"]),
            (".a.b.[-1]", ['{"b":3}']),
            (".a.b[-4]", []),
            (".a.b[3]", []),
            (".a[0]", []),
            (".a.b.b", []),
            (".a.A", ["null"]),
            (".a.a", []),
            ('."x.y"', ["é"]),
            ('["x.y"].z', []),
            ('."\\ud83d\\ude00"', ["1.10"]),
            ('.""', ["true"]),
            ("..b", ['[1,[2],{"b":3}]', "3"]),
            (".a[]", ['[1,[2],{"b":3}]', "null"]),
            (".a.b[][]", ["2", "3"]),
            ("$2", ["é"]),
            ("$-1", ["true"]),
        ]:
            self.assertEqual(self.get("json", path, text), expected, path)

    def test_bad_paths_are_refused_before_any_input(self):
        for path in [
            "", "a", ".a.", "..", ".a[", ".a[x]", ".a[1:2]", '."a', '."\\q"', '."\\ud800"', "$0", ".a|.b", ".a" * 40,
        ]:
            self.expect(self.parse("--get", path, "absent.json"), "", 2, "error: --get")

    def test_the_last_of_two_members_counts(self):
        text = '{"a": {"x": 1}, "b": 2, "\\u0061": {"y": 3}}'
        self.assertEqual(self.get("json", ".[]", text), ['{"y":3}', "2"])
        self.assertEqual(self.get("json", "..x", text), [])
        self.assertEqual(self.edited("json", text, "--delete", ".a"), '{"b": 2}')

    def test_formats_of_output(self):
        text = '[{"a": 1.50, "b": [2]}, {"a": null, "b": "=x"}]'
        for form, expected in [
            ("json", ['[{"a":1.50,"b":[2]},{"a":null,"b":"=x"}]']),
            ("csv", ["a,b", "1.50,[2]", ",'=x"]),
            ("lines", ["1.50 [2]", " =x"]),
            ("red", ['#["a" 1.50 "b" [2]]', '#["a" none "b" "=x"]']),
        ]:
            self.assertEqual(self.get("json", ".[]", text, "-o", form), expected)

    def test_nothing_is_printed_from_a_document_that_does_not_match(self):
        self.expect(self.parse("--get", ".a", stdin='{"a": 1, "b": }'), "", 1, "1:15: mismatch")

    def test_a_grammar_is_needed(self):
        self.expect(self.parse("--get", ".a", "a.conf"), "", 2, "-g")
        self.expect(self.parse("-e", "some digit", "--get", ".a"), "", 2, "mark-as")

    def test_queries_read_documents_without_a_path(self):
        self.write("a.toml", "[db]\nport = 5_432\n[db.tls]\non = true\n")
        self.expect(self.parse("-S", "db/port db/tls", "a.toml"), '5432 {"on":true}\n')

    def test_xml(self):
        text = '<r><a k="1&#10;\t2">x<!-- c -->y<![CDATA[<&>]]></a> <b><a>in</a></b> <a/> end</r>'
        for path, expected in [
            (".r.a", ['{"@k":"1\\n 2","#text":"xy<&>"}', ""]),
            (".r.a[]", ['{"@k":"1\\n 2","#text":"xy<&>"}', ""]),
            (".r.a[-1]", [""]),
            (".r.b[0].a[0]", ["in"]),
            (".r.b[1]", []),
            ("..a.#text", ["xy<&>", "in", ""]),
            (".r.#text", [" end"]),
            (".r.b[][]", ["in"]),
        ]:
            self.assertEqual(self.get("xml", path, text), expected, path)

    def test_entities_are_bounded_and_never_fetched(self):
        def document(declarations):
            return f"<!DOCTYPE a [{declarations}]><a>&e;</a>"

        self.write("secret", "hidden")
        laughs = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(20))
        self.assertEqual(self.get("xml", ".a", document(laughs + '<!ENTITY e "&e1;&#38;lt;">')), ["ha" * 10 + "<"])
        for text, cause in [
            (document(laughs + '<!ENTITY e "&e20;">'), "too much"),
            (document(laughs + '<!ENTITY e "&e5;">').replace("&e;<", "&e;" * 1000 + "<"), "too much"),
            (document('<!ENTITY e SYSTEM "secret">'), "never read"),
            (document('<!ENTITY e "<b/>">'), "markup"),
        ]:
            self.expect(self.parse("--max-memory", "100M", "-g", "xml", "--get", ".a", stdin=text), "", 2, cause)
        files = [self.write(f"{text}.xml", document(f'<!ENTITY e "{text}">')).name for text in ("one", "two")]
        self.expect(self.parse("--get", ".a", *files), "one\ntwo\n")

    def test_keys_inside_keys_cannot_grow_without_bound(self):
        def read(levels):
            return self.parse("-g", "msgpack", "--get", ".", stdin=b"\x81" * levels + b"\xa1a" + b"\x01" * levels)

        self.expect(read(8))
        self.expect(read(60), "", 2, "keys are nested inside keys more than 8 levels deep")

    def test_a_false_size_in_msgpack_is_a_mismatch(self):
        for tag in b"\xc6\xc9\xdb\xdd\xdf":
            data = bytes([0x91, tag]) + b"\xff" * 4 + b"\0" * 100_000
            self.expect(self.parse("--max-memory", "10M", "-g", "msgpack", "--get", ".", stdin=data), "", 1, "offset")


class Editing(Documents):
    def test_layout_of_json(self):
        for text, edits, expected in [
            ("{}", "--set .a 1", '{"a": 1}'),
            ('{"a":1}', "--set .b.c[0] x", '{"a":1,"b":{"c":["x"]}}'),
            ('{ "a" : 1 }', "--set .b 007", '{ "a" : 1, "b" : "007" }'),
            ('{\n\t"a": {\n\t}\n}', "--set .a.b 1.10", '{\n\t"a": {\n\t  "b": 1.10\n\t}\n}'),
            ("[1, 2, 3]", "--delete [0] --delete [-1]", "[2]"),
            ("[\n 1,\n 2\n]", "--delete []", "[\n]"),
            ('[{"a": 1}, {"b": 2}, 3]', "--set [].a null", '[{"a": null}, {"b": 2}, 3]'),
            ('{"a": {"a": 1}, "b": {"a": 2}}', "--delete ..a", '{"b": {}}'),
            ("[1, 2, 3, 4]", "--get [] -W $0>1 --delete .", "[1]"),
            ("1", "--put . [2]", "[2]"),
        ]:
            edits = [word.replace(">", " > ") for word in edits.split()]
            self.assertEqual(self.edited("json", text, *edits), expected, edits)

    def test_layout_of_toml(self):
        for text, edits, expected in [
            ("a = 'x'  # c\n", "--set .a y --set .b z", "a = 'y'  # c\nb = \"z\"\n"),
            ("a = 'x'\n", "--set .a it's", 'a = "it\'s"\n'),
            ("a = [\n  1,  # one\n]\n", "--set .a[1] 2", "a = [\n  1,  # one\n  2,\n]\n"),
            ("a = [\n  1  # one\n]\n", "--set .a[1] 2", "a = [\n  1,  # one\n  2\n]\n"),
            ("# top\n\n# on a\n[a]\n", "--set .k 1", "# top\n\nk = 1\n\n# on a\n[a]\n"),
            ("[a.b]\nx=1\n", "--set .a.y 2", "[a.b]\nx=1\n\n[a]\ny=2\n"),
            ("[a]\nx = 1\n\n# on b\n[b]\n", "--delete .a", "# on b\n[b]\n"),
            ("[a.b]\nx = 1\n", "--delete .a.b", "[a]\n"),
            ("[[a]]\nx = 1\n", "--delete .a[0]", "a = []\n"),
            ("[a]\r\nx = 1\r\n", "--set .a.y 2", "[a]\r\nx = 1\r\ny = 2\r\n"),
        ]:
            self.assertEqual(self.edited("toml", text, *edits.split()), expected, edits)

    def test_empty_values_and_quotes_in_ini(self):
        text = '[a]\nk =\nl = ; c\nq = "x"\nm =\n  1\n  2\n'
        edits = ["--set", ".a.k", "1", "--set", ".a.l", "2", "--set", ".a.q", " ; ", "--set", ".a.m", "3"]
        self.assertEqual(self.edited("ini", text, *edits), '[a]\nk = 1\nl = 2 ; c\nq = " ; "\nm = 3\n')

    def test_lines_and_tables(self):
        self.assertEqual(self.edited("jsonl", '{"a":1}\n{"a":2}\n', "-W", "a = 1", "--delete", "."), '{"a":2}\n')
        self.assertEqual(self.edited("tsv", "a\tb\n\n1\t\n", "--header", "--set", ".b", "x\ty"), "a\tb\n\n1\tx\\ty\n")
        self.assertEqual(self.edited("csv", ';"x";\r\n', "--set", "$1", "a;", "--set", "$2", "y"), '"a;";"y";\r\n')
        self.assertEqual(self.edited("csv", "a,b\n", "--set", "$1", "=1"), "'=1,b\n")
        self.assertEqual(
            self.edited("logfmt", "a=1 b c=\n", "--set", ".b", "x y", "--set", ".c", "2"), 'a=1 b="x y" c=2\n'
        )
        self.expect(self.parse("--set", "$2", "X", "--delete", "$1", stdin="a  b   c\n\nd e\n"), "X   c\n\nX\n")
        self.expect(self.parse("-F:", "--set", "$2", "x:y", stdin="a:b\n"), "", 2, ":1: error")

    def test_headers(self):
        self.assertEqual(self.edited("csv", "a,b\n", "--header", "--set", ".c", "1"), "a,b,c\n")
        self.expect(self.parse("-g", "csv", "--header", "--get", ".a", stdin="Report,,\na,b,c\n"), "", 1, "title")

    def test_mistakes_in_tables_lose_nothing(self):
        self.refused("csv", "a,b\n1,\n2,3\n", "--header", "--delete", ".a", because="a row would be lost")
        self.refused("csv", "a,b\n1,2\n", "--header", "-W", "zz <> 1", "--delete", ".", because="zz")
        self.refused("csv", "Name\nx\n", "--header", "--set", ".name", "y", because='"Name"')
        self.assertEqual(self.edited("csv", "a,b\n1,2\n", "--header", "--delete", "..a"), "b\n2\n")
        self.write("q.csv", 'a,b\n1,"x,y"\n')
        self.expect(self.parse("-F,", "--set", "$2", "3", "q.csv"), "", 2, "q.csv:2:")
        self.expect(self.parse("--header", "--set", ".a", "5", stdin="a,b\n1,2\n"), "", 2, "-g csv")
        self.expect(self.parse("-g", "csv", "--set", ".a", "5", "q.csv"), status=1, err="--header")

    def test_a_comment_stays_with_its_line(self):
        text = "<a>\n  <b>1</b> <!-- on b -->\n</a>"
        self.assertEqual(self.edited("xml", text, "--set", ".a.c", "2"), text.replace("-->", "-->\n  <c>2</c>"))
        self.assertEqual(self.edited("xml", text, "--delete", ".a.b"), "<a>\n</a>")
        self.assertEqual(self.edited("ini", "x = 1 ; c\n", "--set", ".x", ""), "x =  ; c\n")
        self.assertEqual(self.edited("ini", "x = 1\nl =\n  a\n", "--set", ".y", "2"), "x = 1\nl =\n  a\ny = 2\n")

    def test_a_date_that_becomes_a_string_gets_a_warning(self):
        result = self.parse("-g", "toml", "--set", ".d", "2021-01-01", stdin="d = 2020-01-01\n")
        self.expect(result, 'd = "2021-01-01"\n', err="--put")

    def test_a_filter_sees_the_records_before_any_edit(self):
        edits = ["--get", "[]", "-W", "a = 1", "--set", ".a", "2", "--set", ".b", "3"]
        self.assertEqual(self.edited("json", '[{"a":1},{"a":2}]', *edits), '[{"a":2,"b":3},{"a":2}]')

    def test_what_cannot_be_held_is_refused(self):
        self.refused("json", '{"a": [1]}', "--set", ".a", "1", because="--put")
        self.refused("json", '{"a": 1}', "--set", ".a", "2", "--put", ".a", '1, "b": 2')
        self.refused("json", '{"a": 1}', "--put", ".b.c", '1}, "d": {')
        self.refused("json", '{"a": 1}', "--set", ".a", "\udcff")
        self.refused("json", "[]", "--delete", ".")
        self.refused("toml", "a = 1\n", "--set", ".a", "null")
        self.refused("toml", "a = 1\n", "--put", ".a", "1\nb = 2")
        self.refused("toml", "a = 1\n", "--set", ".a", "9" * 20)
        self.refused("ini", "[a]\nx = 1\n", "--put", ".a", "y = 2", because="section")
        self.refused("xml", "<a><b/></a>", "--put", ".a.b", "</b><b>")
        self.refused("xml", "<a/>", "--set", '.a."@x=\\"1\\" y"', "2")
        self.refused("xml", "<a/>", "--set", ".a", "\x01")
        self.refused("msgpack", b"\x01", "--set", ".", "1" + "0" * 20)
        self.refused("csv", "a,b\n1,2\n3,4\n", "--header", "-W", "a = 1", "--delete", ".b", because="every row")
        self.refused("csv", "a,b\n1\n", "--header", "--set", ".a", "2", because="input:2:")
        for text in ["a\nb = 1", "a ; b", " a", "a\r", "a \\"]:
            self.refused("ini", "[s]\nk = 1\nl = 2\n", "--set", ".s.k", text)
        # The line after it would become part of the value before it.
        self.refused("ini", "a =\nb = 1\n  c = 2\n", "--delete", ".b", because="other values")

    def test_an_edit_that_finds_nothing_leaves_the_file(self):
        self.write("a.json", '{"a": 1, "l": []}')
        for edit in (["--delete", ".b"], ["--set", "..b", "1"], ["--set", ".l[1]", "1"], ["--set", ".a.b", "1"]):
            self.expect(self.parse("-i", "--set", ".a", "2", *edit, "a.json"), "", 1, "finds nothing")
            self.assertEqual(self.read("a.json"), b'{"a": 1, "l": []}')

    def test_a_document_that_does_not_match_is_not_printed(self):
        self.expect(self.parse("--set", ".a", "2", stdin='{"a": 1'), "", 1, "mismatch")

    def test_files_keep_the_way_that_they_were_saved(self):
        edits = ["--set", ".s.a", "é", "--set", ".s.c", "3"]
        before, after = as_saved("[s]\na = 1\nb = 2\n"), as_saved("[s]\na = é\nb = 2\nc = 3\n")
        after["mixed endings"] = "[s]\r\na = é\nb = 2\r\nc = 3\n"
        for way in before:
            self.write("a.ini", before[way])
            self.expect(self.parse("-i", *edits, "a.ini"))
            self.assertEqual(self.read("a.ini"), support.as_bytes(after[way]), way)
        self.write("a.json.gz", gzip.compress(b'{"a": 1}'))
        self.expect(self.parse("-i", "--set", ".a", "2", "a.json.gz"))
        self.assertEqual(gzip.decompress(self.read("a.json.gz")), b'{"a": 2}')
        self.write("a.msgpack.gz", gzip.compress(b"\x91\x07"))
        self.expect(self.parse("--get", "[0]", "a.msgpack.gz"), "7\n")

    @support.needs_tool("patch")
    def test_trees_and_diffs(self):
        files = {"t/a.json": '{\n"v": 1,\n"w": 2\n}\n', "t/b/c.json": '{"x": 1}\n', "t/d.txt": "v\n"}
        for name, text in files.items():
            self.write(name, text)
        edits = "-R -g json --set ..v 5 --delete ..w t"
        self.expect(self.shell(f"parse --diff {edits} > diff && cp -r t u && patch -sp0 < diff && mv t p && mv u t"))
        self.expect(
            self.shell(f"parse -i {edits} && diff -r t p && cat t/a.json t/b/c.json"), '{\n"v": 5\n}\n{"x": 1}\n'
        )
        self.expect(self.parse("-Ri", "--include", "*.json", "--delete", ".w", "t"), "", 1)

    def test_a_grammar_with_braces(self):
        self.write("blocks.red", BLOCKS)
        text = 'server {\n    listen 80;  # plain\n    location /a {\n        root "/x";\n    }\n}\n'
        edits = [
            "--set", '.server.location."/a".root', "/y z", "--delete", ".server.listen", "--set", ".server.b.c", "1"
        ]
        expected = 'server {\n    location /a {\n        root "/y z";\n    }\n    b { c 1; }\n}\n'
        self.expect(self.on_each_engine("-f", "blocks.red", *edits, stdin=text), expected)
        self.expect(self.parse("-f", "blocks.red", "--set", ".server.listen", "1; x 2", stdin=text), "", 2)
        # With no writers, a new member is a copy of a setting, and not of the block after it.
        self.write("blocks.red", BLOCKS.partition("write-")[0])
        result = self.parse("-f", "blocks.red", "--set", ".server.k", "v", stdin=text)
        self.expect(result, text.removesuffix("}\n") + "    k v;\n}\n")


class LargeDocuments(Documents):
    ITEMS = [{"id": n, "tags": ["é" * (n % 7), {"id": -n}][: n % 3], "empty": ""} for n in range(30_000)]

    def both_ways(self, text, *arguments, name="large.json"):
        self.write(name, text)
        mapped = self.parse(*arguments, name)
        piped = self.parse("-g", os.path.splitext(name)[1][1:], *arguments, stdin=text)
        self.assertEqual(
            (mapped.status, mapped.out, mapped.err), (piped.status, piped.out, piped.err.replace("<stdin>", name))
        )
        return piped

    def test_items_come_once_and_in_order(self):
        items = self.ITEMS
        for style in ({"separators": (",", ":")}, {"indent": 1}):
            text = json.dumps({"first": [0], "items": items, "again": [items]}, ensure_ascii=False, **style)
            deep = [value for item in items for value in [item["id"], *(tag["id"] for tag in item["tags"][1:])]]
            for path, expected in [
                (".items[]", items),
                (".again[0][].tags[]", [tag for item in items for tag in item["tags"]]),
                ("..id", deep * 2),
                (".items[29000].id", [29000]),
                (".items[-2]", [items[-2]]),
                (".[][0]", [0, items[0], items]),
            ]:
                result = self.both_ways(text.replace("\n", "\r\n"), "-o", "jsonl", "--get", path)
                self.assertTrue([json.loads(line) for line in result.stdout.splitlines()] == expected, path)

    def test_a_large_map_and_many_elements(self):
        text = json.dumps({f"k{n}": [n] for n in range(30_000)})
        self.expect(self.both_ways(text, "--get", ".[][0]", "-T", "count sum $0"), "30000 449985000\n")
        text = "<r>" + "".join(f'<a n="{n}"/>\n<b>{n}</b>' for n in range(30_000)) + "</r>"
        self.expect(self.both_ways(text, "--get", ".r.a", "-T", "count sum @n", name="a.xml"), "30000 449985000\n")
        self.expect(self.both_ways(text, "--get", ".r.b[20000]", name="a.xml"), "20000\n")

    def test_a_late_mismatch_has_its_true_place(self):
        for style in ({}, {"indent": 1}):
            text = json.dumps(self.ITEMS, ensure_ascii=False, **style)[:-1] + ", oops]"
            line, column = text.count("\n") + 1, len(text.rpartition("\n")[2]) - 4
            self.expect(self.parse("--get", "[].id", stdin=text), status=1, err=f":{line}:{column}: mismatch")

    def test_a_member_that_is_repeated_too_late_is_an_error(self):
        text = f'{{"a": {json.dumps(self.ITEMS)}, "a": [1]}}'
        self.expect(self.both_ways(text, "--get", ".a[]"), status=2, err="repeated")

    def test_rules_that_go_back_over_printed_values_are_an_error(self):
        self.write("twice.red", 'l: [mark-as list any [mark-as number some digit ","]] main: [l "!" | l "?"]')
        self.expect(self.parse("-f", "twice.red", "--get", "[]", "-c", stdin="1," * 9 + "?"), "9\n")
        self.expect(self.parse("-f", "twice.red", "--get", "[]", "-c", stdin="1," * 99_999 + "?"), "", 2, "went back")

    def test_empty_items_in_a_long_list(self):
        for rules, ending in (('item any ["," item]', ""), ('any [item ","]', ",")):
            self.write("list.red", f"item: [mark-as text any digit] main: [mark-as list [{rules}]]")
            items = ["", "7", "", ""] * 100_000
            result = self.parse("-f", "list.red", "--get", "[]", stdin=",".join(items) + ending)
            self.assertTrue(result.out.split("\n")[:-1] == items, rules)

    @support.caps_memory
    def test_an_array_in_a_pipe_takes_little_memory(self):
        item = '{"a": [1, "some text to fill the item up"]},'
        items = f"printf '['; yes '{item}' | head -n 1000000 | tr -d '\\n'; echo '0]'"
        self.expect(self.shell(f"{{ {items}; }} | parse --max-memory 8M --get '.[]' -c"), "1000001\n")

    def test_lines_are_edited_alike_on_any_number_of_threads(self):
        self.write("a.jsonl", "".join(json.dumps(item) + "\n" for item in self.ITEMS))
        expected = "".join(json.dumps(item | {"new": 1} if item["id"] % 2 else item) + "\n" for item in self.ITEMS)
        for threads in ("1", "3"):
            result = self.parse("-j", threads, "-W", "odd? id", "--set", ".new", "1", "a.jsonl")
            self.assertTrue((result.status, result.out) == (0, expected), result.err)
