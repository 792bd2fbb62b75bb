"""The grammar for INI settings."""

from grammar_support import GrammarCase, as_saved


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
