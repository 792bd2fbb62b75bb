"""Regular expressions, lists of strings, context and counts, held to GNU grep where it has the same."""

import gzip
import random

import support
import thread_support

WORDS = ["cat", "cats", "concat", "dog", "a", "ab", "abc", "x_1", "12", "2026", "é", "naïve", "", "-", "(a)"]


def text(seed, lines):
    chance = random.Random(seed)

    def line():
        return " ".join(chance.choices(WORDS, k=chance.randrange(6))) + (" needle" if chance.random() < 0.002 else "")

    return "\n".join(line() for _ in range(lines))


class LikeGrep(thread_support.ThreadCase):
    def same(self, ours, theirs):
        wanted = self.shell(f"grep {theirs}")
        got = self.same_for_every_count(f"parse {ours}")
        self.assertEqual(got.status, wanted.status, ours)
        self.assertTrue(got.stdout == wanted.stdout, f"{ours}: {got.out[:200]!r} is not {wanted.out[:200]!r}")

    def test_expressions(self):
        self.write("f", text(1, 3000))
        for regex in [
            "cat",
            "^$",
            "",
            "a|ab|abc",
            "^(a|ab)$",
            "[0-9]+$",
            "c.*g",
            "x*",
            "(a|b)*c",
            "ca.s?",
            r"\(a\)",
            "zzz",
        ]:
            for ours, theirs in [
                ("-n", "-n"),
                ("-nv", "-nv"),
                ("-l", "-x"),
                ("-cl", "-cx"),
                ("-N", "-l"),
                ("-m3", "-m3"),
            ]:
                with self.subTest(regex=regex, options=ours):
                    self.same(f"{ours} -E '{regex}' f", f"{theirs} -E '{regex}' f")

    def test_words_and_matches(self):
        self.write("f", text(2, 3000))
        for regex in ["cat", "cats|cat", "[0-9]+", "na", "c[a-z]*t", "abc|ab"]:
            for ours, theirs in [("-nw", "-nw"), ("-an", "-on"), ("-aw", "-ow")]:
                with self.subTest(regex=regex, options=ours):
                    self.same(f"{ours} -E '{regex}' f", f"{theirs} -E '{regex}' f")
        self.same("-cw -E 'a|ab|abc' f", "-cwE 'a|ab|abc' f")
        self.same("""-sw '"cat" | "cats"' f""", "-wE 'cat|cats' f")
        self.same("-E dog -E '^a' f", "-E -e dog -e '^a' f")

    def test_strings(self):
        self.write("f", text(3, 3000))
        self.write("few", "ab\nabc\n(a)\nïv\n")
        self.write("many", "".join(f"{one} {other}\n" for one in WORDS[:12] for other in WORDS[2:12]) + "x\n")
        self.write("none", "")
        for name in ("few", "many", "none"):
            for ours, theirs in [("-n", "-n"), ("-a", "-o"), ("-l", "-x"), ("-w", "-w"), ("-v", "-v")]:
                with self.subTest(name=name, options=ours):
                    self.same(f"{ours} --strings {name} f", f"{theirs} -Ff {name} f")

    def test_context_and_limits_across_pieces(self):
        self.write("f", text(4, 120_000))
        self.write("g", "needle\nb\n")
        for options in [
            "-n -C2",
            "-A0",
            "-n -B40000 -A1",
            "-A30000",
            "-m150",
            "-m150 -A3 -n",
            "-c -m200",
            "-vm100000 -c",
            "-m0",
        ]:
            with self.subTest(options):
                self.same(f"{options} -E needle f g", f"{options} needle f g")
        self.same("-n -C1 -E needle < <(cat f)", "-n -C1 needle f")

    def test_other_forms_of_the_same_text(self):
        plain = text(5, 60_000) + "\n"
        self.write("f", plain)
        forms = {
            "crlf": plain.replace("\n", "\r\n"),
            "gz": gzip.compress(plain.encode()),
            "wide": plain.encode("utf-16"),
        }
        for name, content in forms.items():
            self.write(name, content)
            with self.subTest(name):
                self.same(f"-n -C1 -E '[a-z]+le$' {name}", "-n -C1 'le$' f")
                self.same(f"-cE '[^ ]*.$' {name}", "-c . f")
        self.write("nul", plain.replace("\n", "\0"))
        self.same("-z -m40 -A1 -E 'needle$' nul", "-z -m40 -A1 'needle$' nul")


class Formats(support.Case):
    def test_context(self):
        for options, out in [
            (["-o", "json"], '[{"value":"a","context":true},{"value":"b"}]\n'),
            (["-no", "jsonl"], '{"line":1,"value":"a","context":true}\n{"line":2,"value":"b"}\n'),
            (["-no", "csv"], "1,a,true\n2,b,false\n"),
            (["-no", "red"], '1-"a"\n2:"b"\n'),
        ]:
            self.expect(self.parse("-B1", "-E", "b", *options, stdin="a\nb\n"), out)

    def test_names(self):
        self.write("one", "1\n")
        self.write("two", "x\n")
        self.expect(self.parse("-N", "-o", "json", "-E", r"\d", "one", "two"), '["one"]\n')
        self.expect(self.parse("-L", "-E", r"\d", "one", "two"), "two\n")
        result = self.parse("-L", "digit", "one", "two")
        self.assertEqual((result.status, result.out, result.err), (1, "two\n", ""))

    def test_colours_are_those_of_grep(self):
        self.write("f", "a\nb1\nc\nd\n2\n")
        shown = support.on_terminal("-HnE", r"\d", "-B1", "f", cwd=self.folder)
        for code, name in [("35", "name"), ("32", "number"), ("36", "mark"), ("1;31", "match")]:
            shown = shown.replace(f"\x1b[{code}m", f"<{name} ")
        lines = shown.replace("\x1b[0m", ">").splitlines()
        self.assertEqual(lines[1:3], ["<name f><mark :><number 2><mark :>b<match 1>", "<mark -->"])
        self.assertEqual(lines[3], "<name f><mark -><number 4><mark ->d")


class Expressions(thread_support.ThreadCase):
    def test_a_fault_is_pointed_at(self):
        for regex, column, advice in [
            (r"\\1(a)\1", 7, "copy"),
            ("a(?=b)", 2, "ahead, not and behind"),
            ("(?<n>a)(?<!b)", 8, "ahead, not and behind"),
            ("(a)(b(c)", 4, "never closed"),
            ("(a))", 4, "closes nothing"),
            ("é[a", 2, "never closed"),
            ("a{2}b{1001}", 6, "1000"),
            (r"a{2}\pL{1000}", 8, "too large"),
            ("*.c", 1, "put \\ before it"),
        ]:
            with self.subTest(regex):
                self.expect(self.parse("-E", "fine", "-E", regex, "missing"), "", 2, advice)
                self.assertIn(f"<regex>:1:{column}: error", self.parse("-E", regex).err)
                self.assertIn(f"<rules>:1:{column + 9}: error", self.parse(f"regex %%{{{regex}}}%%").err)

    def test_the_expression_is_an_argument_of_its_own(self):
        self.expect(self.parse("-Ew", "a"), "", 2, "-wE")
        self.expect(self.parse("-E", "-w", "--regex=b", stdin="a-w\nb\nc\n"), "a-w\nb\n")

    def test_searches_stay_linear(self):
        self.write("f", "a" * 3_000_000)
        for rules in ['regex "(a*)*b"', 'regex "(a|aa)+[bc]" | "x"', 'regex "a+" digit', 'thru regex "(a|aa)*[^a]"']:
            with self.subTest(rules):
                self.expect(self.parse("-ac", rules, "f"), "0\n", 1)
        self.write("g", "a" * 1_000_000 + "c b1")
        for rules in [
            'regex ".*c" "b"',
            'regex "(a|aa)*a" digit',
            'regex "(a*)*" "b1"',
            'regex "a.*?c" "b" | " " regex ".*?1"',
        ]:
            with self.subTest(rules):
                self.expect(self.parse("-ac", rules, "g"), *(("1\n", 0) if "1" in rules else ("0\n", 1)))
        self.expect(self.parse("-q", 'any [regex "(a|aa)*[^a]" | skip]', "f"))
        self.expect(self.parse("-cwE", "(a|aa){2}b?", "f"), "0\n", 1)
        self.expect(self.parse("-ac", 'change skip "c" | regex "(a*)*b"', "f"), "3000000\n")

    def test_rules_with_an_expression_stream_on_threads(self):
        self.write("f", text(6, 100_000))
        command = """parse -a 'regex %{(?P<w>c.*t)}% " " digit' -o jsonl f"""
        self.assert_threads(command, True)
        self.assertIn("streams: yes", self.shell(command + " --explain").out)
        self.assertIn('{"w":"concat"}', self.same_for_every_count(command).out)

    def test_bytes(self):
        self.expect(self.parse("-baE", r"\xff.", "-o", "raw", stdin=b"a\xff\xfeb\n"), b"\xff\xfe")
        self.expect(self.parse("-cE", "a.b", stdin=b"a\xe9b\n"), "0\n", 1, "--encoding")
        self.expect(self.parse("-cE", "a.b", "--encoding", "latin1", stdin=b"a\xe9b\n"), "1\n")

    def test_options_without_a_meaning_say_why(self):
        for command, reason in [
            ("-E a -e skip", "takes the place of the rules"),
            ("-pa skip", "end anywhere"),
            ("-l --nth 2 skip", "only one match"),
            ("-p -m1 skip", "only one result"),
            ("-a -C1 skip", "around selected lines"),
            ("-c -C1 -E a", "adds to the selected lines"),
            ("-C1 'keep skip'", "--print match"),
            ("-iN -E a -t b f", "leave out part"),
            ("--diff -A1 -E a -t b f", "leave out part"),
            ("--block -E a", "works on text"),
            ("--hidden -E a", "chooses among"),
            ("-z --paragraphs skip", "where records end"),
            ("-v -E a -t b", "no match to replace"),
            ("-t b 'remove skip'", "cannot edit as well"),
            ("--starts '(print 1)' skip", "only test a line"),
        ]:
            with self.subTest(command):
                self.expect(self.shell("parse " + command), "", 2, reason)
