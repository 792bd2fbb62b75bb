"""Replacing with -t, and the options that limit edits."""

import gzip

import support
import thread_support


class Templates(thread_support.ThreadCase):
    def test_it_agrees_with_sed(self):
        self.write("f", thread_support.log_text(1, 50_000) + "\nlast")
        for regex, ours, theirs in [
            (r"([A-Z]+) /([0-9]+)", "$2 $1", r"\2 \1"),
            (r"(x)|(a),", "<$1$2>", r"<\1\2>"),
            ("[0-9]*", "-", "-"),
            ("^", "> ", "> "),
            ("$", ";", ";"),
            (" .* ", r"\t$$\n$0", r"\t$\n&"),
        ]:
            for nth, flag in [("", "g"), ("--nth 2", "2")]:
                with self.subTest(regex=regex, nth=nth):
                    wanted = self.shell(f"sed -E 's!{regex}!{theirs}!{flag}' f").stdout
                    if regex == "[0-9]*":  # sed goes by bytes after a match of nothing
                        wanted = wanted.replace(b"\xc3-\x9f", b"\xc3\x9f")
                    got = self.same_for_every_count(f"parse {nth} -E '{regex}' -t '{ours}' f").stdout
                    self.assertTrue(got == wanted, f"{got[:200]!r} is not {wanted[:200]!r}")

    def test_what_names_stand_for(self):
        for arguments, out in [
            (["keep letter keep digit", "-t", "$2$1"], "1a 2b\n"),
            (["collect [keep letter keep digit]", "-t", "$2"], "1 2\n"),
            (["keep-as l letter keep-as d digit", "-t", "$d$1"], "1a 2b\n"),
            (['copy l "a" | copy d "2"', "-t", "<$l,$d>"], "<a,>1 b<,2>\n"),
            (["copy d digit (d: 2 * to integer! d)", "-t", "$d"], "a2 b4\n"),
            (['letter opt [copy d "1" (d: to integer! d)]', "-t", "<$d>"], "<1> <>2\n"),
            (["-E", r"[a-z](\d)", "-t", "$1$1", "--print", "match"], "11\n22\n"),
            (["digit", "--arg", "new", "$1\\", "-t", "$new"], "a$1\\ b$1\\\n"),
            (["digit", "-t", "${line-number}${file-name}"], "a1<stdin> b1<stdin>\n"),
            (['regex "(.)(1)"', "-t", "$2$1"], "1a b2\n"),
            (["-p", "letter", "-t", "<$0>"], "<a>1 b2\n"),
            (["-l", "to end", "-t", "<$0>"], "<a1 b2>\n"),
            (["-lp", "2 skip", "-t", ""], " b2\n"),
            (["-n", "digit", "-t", "#"], "1:a# b#\n"),
            (["digit", "--nth", "2", "-a", "-t", "#"], "a1 b#\n"),
        ]:
            for engine in support.ENGINES:
                with self.subTest(arguments=arguments, engine=engine):
                    self.expect(self.parse("--engine", engine, *arguments, stdin="a1 b2\n"), out)

    def test_mistakes_are_errors_before_any_input(self):
        for rules, template, advice in [
            (["-E", "(a)"], "$2", "has 1 group"),
            (["-E", "(a)"], r"\1", "write $1"),
            (["-E", "(a)"], "$1x", "${1}x"),
            (["-E", "a"], r"\d", r"\n, \t"),
            (["-E", "a"], "5$", "$$"),
            (["-E", "a"], "${a", "}"),
            (["copy year digit"], "$yaer", "$year"),
            (["keep digit opt keep skip"], "$3", "keep 2 cells"),
            (["digit"], "$pi", "nothing sets pi"),
            (["digit"], "$print", "nothing sets print"),
        ]:
            with self.subTest(template):
                result = self.parse(*rules, "-t", template, "missing")
                self.expect(result, "", 2, advice)
                self.assertTrue(result.err.startswith("<template>:1:") and "missing" not in result.err, result.err)

    def test_files_keep_their_form(self):
        for name, save in [
            ("crlf", lambda text: text.replace("\n", "\r\n").encode()),
            ("wide", lambda text: text.encode("utf-16")),
        ]:
            self.write(name, save("a=1\nb\n"))
            self.expect(self.parse("-iE", r"=(\d)$", "-t", r"\n$1", name), "")
            self.assertEqual(self.read(name), save("a\n1\nb\n"))
        self.write("f.gz", gzip.compress(b"a=1\n"))
        self.expect(self.parse("-iE", "=", "-t", ":", "f.gz"), "")
        self.assertEqual(gzip.decompress(self.read("f.gz")), b"a:1\n")

    @support.needs_tool("patch")
    def test_a_limit_on_edits_leaves_the_rest(self):
        original = thread_support.log_text(2, 80_000)
        for count in (0, 1, 7000):
            wanted = original.replace("GET", "PUT", count)
            for edit in ["-E GET -t PUT", """-s 'change "GET" "PUT"'""", """-as 'change "GET" "PUT"'"""]:
                with self.subTest(count=count, edit=edit):
                    self.write("f", original)
                    self.assertTrue(self.same_for_every_count(f"parse -m{count} {edit} f").out.startswith(wanted))
                    self.shell(f"parse --diff -m{count} {edit} f | patch -so patched; parse -i -m{count} {edit} f")
                    self.assertTrue(self.read("f").decode() == wanted)
                    self.assertTrue(count == 0 or self.read("patched").decode() == wanted)
