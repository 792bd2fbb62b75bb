"""The grammar for INI settings."""

from grammar_support import GrammarCase, as_saved
from support import SAMPLES


class Ini(GrammarCase):
    def settings(self, text):
        return self.cells("section key value", "-g", "ini", stdin=text)

    def test_sections(self):
        text = "top=1\n; note\n[ one two ] ; note\n  # note\n\ta key : v \n[empty]\n[last]\nk=\n"
        self.assertEqual(self.settings(text), [("", "top", "1"), ("one two", "a key", "v"), ("last", "k", "")])

    def test_sample(self):
        self.assertEqual(self.settings((SAMPLES / "service.ini").read_text()), [
            ("", "root", "true"), ("*.[ch]", "indent", "4"), ("server", "name", "Café Example"),
            ("server", "port", "8080"), ("server", "start", 'sh -c "cd /srv ; ./run" \\\n--log=debug'),
            ("server", "allow", "192.0.2.7\n[2001:db8::7]"),
        ])

    def test_brackets_in_headings(self):
        names = ["*.[ch]", "[ab]*.[ch]", "a[1][2] b", "a[b[c]]", "[x]", "a[b", "a]b", 'remote "a] ;b"', 'a"b', "#c;d"]
        for remark in ("", " ; see [z]", "#[z]"):
            text = "".join(f"[{name}]{remark}\nk=1\n" for name in names)
            self.assertEqual([section for section, _, _ in self.settings(text)], names)

    def test_keys(self):
        keys = ["Name[sr@latin]", "list[]", "map[a:b][c=d]", '"a=b"', "a[b", 'a"b']
        self.assertEqual(self.settings("".join(f"{key} = [1]\n" for key in keys)), [("", key, "[1]") for key in keys])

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
            '"C:\\dir\\" ; the "x" one': "C:\\dir\\",
            'sh -c "a ; b" ; note': 'sh -c "a ; b"',
            "--x='a # b' # note": "--x='a # b'",
            'say "a \\" ; b" ; note': 'say "a \\" ; b"',
            '"a \\" ; b"': '"a \\" ; b"',
            'cd "C:\\a ; b\\" ; note': 'cd "C:\\a ; b\\"',
            "it's ; isn't": "it's",
            "'tis ; isn't": "'tis",
            '5" ; not 3"': '5"',
            '"open ; note': '"open',
            'tool ; os_name == "nt" ; note': 'tool ; os_name == "nt"',
        }
        text = "".join(f"k\u00a0= {written}\n" for written in values)
        self.assertEqual(self.settings(text), [("", "k", value) for value in values.values()])

    def test_values_that_go_on(self):
        text = "[o]\nurls =\n  http://a\n  ; note\n  b = 2\nneeds = a\n  b>=2\n  c\n\tx = 1\n"
        text += "[p]\n  y =\n  z = 3\n   w = 4\n"
        expected = [("o", "urls", "http://a\nb = 2"), ("o", "needs", "a\nb>=2\nc\nx = 1")]
        self.assertEqual(self.settings(text), [*expected, ("p", "y", ""), ("p", "z", "3"), ("p", "w", "4")])

    def expect_values(self, cases):
        for text, values in cases.items():
            with self.subTest(text):
                self.assertEqual([(section, value) for section, _, value in self.settings(text)], values)

    def test_indented_brackets(self):
        self.expect_values({
            "a =\n  [1]\nb = 2\n": [("", "[1]"), ("", "2")],
            "a =\n  [s]\n  x = 1\n": [("", "[s]\nx = 1")],
            "a = [1, 2]\n  [3, 4]\n  [s]\nb = 2\n": [("", "[1, 2]\n[3, 4]\n[s]"), ("", "2")],
            "a = 1\n  [s]\nb = 2\n": [("", "1\n[s]"), ("", "2")],
            "a = 1\n  [s] ; note\n  b = 2\n": [("", "1"), ("s", "2")],
            "a =\n\n [s]\nb = 2\n": [("", ""), ("s", "2")],
            "a = 1\n  b[] = 2\n": [("", "1"), ("", "2")],
        })

    def test_backslash_at_the_end_of_a_line(self):
        self.expect_values({
            "a = run \\\n  --x=1 \\\n# note\n--y=2\nb = 2\n": [("", "run \\\n--x=1 \\\n--y=2"), ("", "2")],
            "a = \\\n  x=1\n": [("", "\\\nx=1")],
            "a = sh -c 'x ; \\\n y' ; note\nb = 2\n": [("", "sh -c 'x ; \\\n y'"), ("", "2")],
            "a = C:\\dir\\\n  b = \\\nc = 3\n": [("", "C:\\dir\\"), ("", "\\"), ("", "3")],
            "a = run \\\n\nb = x \\\n[s]\nc = 3\n": [("", "run \\"), ("", "x \\"), ("s", "3")],
        })

    def test_section_ends_with_its_file(self):
        paths = [self.write("one", "[s]\na=1\n"), self.write("two", "b=2\n")]
        self.assertEqual([row["section"] for row in self.rows("-g", "ini", "--no-filename", *paths)], ["s", ""])

    def test_reports(self):
        self.expect_reports(["-g", "ini"], [
            ("a=1\nstray\n", "2:6", '"="'),
            ("[open\na=1\n", "1:6", '"]"'),
            ("[a] b = [1]\n", "1:5", '"b"'),
            ("a=1\nhttp://example.org/\n", None, "2:"),
        ])

    def test_files_as_saved(self):
        for name, content in as_saved("[s]\ncity = Köln\n").items():
            with self.subTest(name):
                self.assertEqual(self.settings(content), [("s", "city", "Köln")])
