"""The exact text of mismatch reports, errors, hints and warnings, their colour, and the progress line."""

import os
import pty
import subprocess

import support

ADVICE = "add `to end` to allow the rest, or use -a to find matches anywhere; -p allows the rest too: parse -p"

# Arguments, input, and standard error.
MISMATCHES = [
    (
        ["--begin", 'pair: [key ":" digit] key: [some letter] all: [2 [pair newline]]', "all"],
        "a:1\né日 2\n",
        """<stdin>:2:3: mismatch: expected ":", found " "
  2 | é日 2
    |    ^
  in pair, in all
""",
    ),
    (['"ab" digit'], "ab", "<stdin>:1:3: mismatch: expected digit, found end of input\n  1 | ab\n    |   ^\n"),
    (
        ["--part", "1", "2 digit"],
        "12",
        "<stdin>:1:2: mismatch: expected digit, found end of --part\n  1 | 12\n    |  ^\n",
    ),
    (['"world"'], "Wordl", '<stdin>:1:1: mismatch: expected "world", found "Word"\n  1 | Wordl\n    | ^\n'),
    (["digit"], "", "<stdin>:1:1: mismatch: expected digit, found end of input\n  1 |\n    | ^\n"),
    (
        ["some digit"],
        "12ab\n",
        f"""<stdin>:1:3: mismatch: expected digit, found "a"
  1 | 12ab
    |   ^
  hint: the rules succeeded but stopped short; {ADVICE} 'some digit'
""",
    ),
    (
        ["3 skip digit"],
        b"\x1b\t\xe2\x80\xae\xff\x07\n",
        r"""<stdin>:1:4: mismatch: expected digit, found the byte FF, which is not UTF-8
  1 | \x1B\t\u202E\xFF\x07
    |             ^
""",
    ),
    (
        ['500 "a" digit'],
        "a" * 500 + "b" * 500,
        f"""<stdin>:1:501: mismatch: expected digit, found "b"
  1 | ...{"a" * 60}{"b" * 40}...
    | {" " * 63}^
""",
    ),
    (
        ["-b", "18 skip #{00}"],
        b"0123456789abcdef\x89PNG",
        """<stdin>: offset 18 (0x12): mismatch: expected #{00}, found #{4E}
  00000000 | 30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 66  0123456789abcdef
  00000010 | 89 50 4E 47                                      .PNG
           |       ^^
""",
    ),
    (
        ["--block", "word! into [2 integer!]"],
        "move\n  [1 fast]\n",
        """<stdin>:2:6: mismatch: expected integer!, found fast
  2 |   [1 fast]
    |      ^
""",
    ),
    (
        ["-l", "--strict", "2 digit"],
        "11\n2\n33\nx\n",
        """<stdin>:2:2: mismatch: expected digit, found end of line
  2 | 2
    |  ^
<stdin>:4:1: mismatch: expected digit, found "x"
  4 | x
    | ^
""",
    ),
    (
        ["-l", "digit"],
        "x\n12\n",
        f"<stdin>:2: hint: no whole line matched, but here the rules succeeded and stopped short; {ADVICE} -l digit\n",
    ),
    (["-l", "digit"], "x\n", ""),
    (["-q", "digit"], "x", ""),
    (["-lq", "digit"], "12\n", ""),
]


class Mismatches(support.Case):
    def test_the_text_on_each_matcher(self):
        for arguments, text, report in MISMATCHES:
            for engine in ["auto", "interpreter"]:
                with self.subTest(arguments=arguments, engine=engine):
                    result = self.parse("--engine", engine, *arguments, stdin=text)
                    self.assertEqual((result.status, result.err), (1, report))

    def test_a_main_that_only_refers_on_is_left_out(self):
        for main, rules in [("[pair]", "in pair"), ('[pair "!"]', "in pair, in main")]:
            self.write("g.red", f"pair: [digit digit] main: {main}")
            self.assertEqual(self.parse("-f", "g.red", stdin="1x").err.splitlines()[-1], "  " + rules)

    def test_a_deep_list_of_rules_is_cut(self):
        result = self.parse("--begin", 'r: ["(" commit r]', "r", stdin="(" * 30)
        self.assertRegex(result.err.splitlines()[-1], r"\A  (in r, ){7}in \d+ more, in r, in r\Z")

    def test_file_names_are_escaped(self):
        self.write("a\x1b[2Jb", "x")
        self.assertTrue(self.parse("digit", "a\x1b[2Jb").err.startswith(r"a\x1B[2Jb:1:1: "))


class Errors(support.Case):
    def test_one_line_with_the_place(self):
        self.write("f", "1\n0\n")
        for arguments, pattern in [
            (["some [digit", "f"], r"<rules>:1:6: error: .*\]"),
            (["some digt", "f"], r"<rules>:1:6: error: .*digt.*digit.* \(matching f\)"),
            (["-e", "skip", "-e", "  nothing", "f"], r"<rules>:2:3: error: .*nothing"),
            (["-l", "copy n skip (1 / to integer! n)", "f"], r"<rules>:1:\d+: error: .*zero \(matching f:2\)"),
            (["--begin", "1 / 0", "skip"], r"<begin>:1:\d+: error: .*zero"),
            (["--do", "print x"], r"<do>:1:7: error: .*x"),
            (["digit", "missing"], r"missing: error: .*[Nn]o such file"),
            (["digit", "."], r"\.: error: .*(directory|folder)"),
            (["-f", "missing"], r"parse: error: missing: .*[Nn]o such file"),
            (["--encoding", "klingon", "digit", "f", "f"], r"parse: error: .*klingon"),
        ]:
            with self.subTest(arguments):
                result = self.parse(*arguments)
                self.assertEqual(result.status, 2)
                self.assertRegex(result.err, rf"\A{pattern}.*\n\Z")

    def test_files_show_their_line(self):
        self.write("g.red", "#!/bin/parse -f\nmain: [some digt]\n")
        self.write("data", "a\nb ]\n")
        for arguments, heading, excerpt in [
            (["-f", "g.red", "data"], "g.red:2:13: error: ", ["  2 | main: [some digt]", "    |             ^"]),
            (["--block", "word!", "data"], "data:2:3: error: ", ["  2 | b ]", "    |   ^"]),
        ]:
            with self.subTest(arguments):
                lines = self.parse(*arguments).err.splitlines()
                self.assertEqual((lines[0][: len(heading)], lines[1:]), (heading, excerpt))

    def test_bytes_that_are_not_utf8_warn_only_where_they_matter(self):
        warning = (
            "<stdin>:2: warning: line 2 has bytes that are not UTF-8; "
            "name the encoding with --encoding, such as windows-1252\n"
        )
        for arguments, err in [
            (["-a", "some letter"], warning),
            (["-l", "-o", "jsonl", "to end"], warning),
            (["-a", "-o", "jsonl", "digit"], ""),
            (["-as", '"caf"'], ""),
            (["-ab", "some letter"], ""),
        ]:
            with self.subTest(arguments):
                result = self.parse(*arguments, stdin=b"1\ncaf\xe9\nna\xefve\n")
                self.assertEqual((result.status, result.err), (0, err))


class Warnings(support.Case):
    def test_code_warns_under_the_name_of_the_input(self):
        self.write("a", "1")
        self.write("b", "x")
        result = self.parse("--begin", 'warn "first"', '-q', 'digit | copy x skip (warn ["odd" x])', "a", "b")
        self.assertEqual((result.status, result.err), (0, "parse: warning: first\nb: warning: odd x\n"))

    def test_a_warning_is_given_once_though_the_match_is_made_again_for_its_report(self):
        result = self.parse('(warn "look^[") digit', stdin="x")
        self.assertEqual((result.status, result.err.count("warning: look\\x1B\n")), (1, 1))


class Terminal(support.Case):
    def open_terminal(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        return screen, terminal

    def start(self, *arguments, env=None):
        """Starts a run whose standard error is a terminal, and gives it with the terminal's other end."""
        screen, terminal = self.open_terminal()
        return support.start(*arguments, stderr=terminal, env={"TERM": "xterm"} | (env or {})), screen

    def test_colour(self):
        for arguments, env, coloured in [
            ([], {}, True),
            ([], {"NO_COLOR": "1"}, False),
            ([], {"NO_COLOR": ""}, True),
            (["--color", "never"], {}, False),
            (["--color", "always"], {"NO_COLOR": "1"}, True),
        ]:
            with self.subTest(arguments=arguments, env=env):
                process, screen = self.start(*arguments, "digit", env=env)
                self.assertEqual(process.communicate(b"x")[0], b"false\n")
                self.assertEqual(b"\x1b[1;31mmismatch:" in os.read(screen, 4096), coloured)

    def test_file_names_in_results_are_escaped(self):
        name = "a\x1b[2J\u009b\u202e"
        self.write(name, "1\n")
        for arguments in (["-l"], ["-lc"], [], ["-l", "-o", "csv"], ["-o", "jsonl"], ["-a", "--diff"]):
            rules = 'change digit "x"' if "--diff" in arguments else "digit opt newline"
            screen, terminal = self.open_terminal()
            command = [support.BINARY, "--color", "never", *arguments, rules, name, name]
            subprocess.run(command, stdout=terminal, cwd=self.folder, env=support.environment(), check=True)
            self.assertRegex(os.read(screen, 4096), rb"\A[ -~\r\n]*a\\+(x1B|033)\[2J[ -~\r\n]*\Z")
        self.expect(self.parse("-lH", "digit", name), name + ":1\n")

    def test_matches_are_coloured_on_request(self):
        for mode, shown in [("-a", "<1>\n<2>\n"), ("-la", "a<1>é<2>b\n"), ("-lav", "c\n")]:
            painted = self.parse("--color", "always", mode, "digit", stdin="a1é2b\nc\n").out
            self.assertEqual(painted.replace("\x1b[1;31m", "<").replace("\x1b[0m", ">"), shown)

    def test_totals_show_progress_on_the_terminal_that_awaits_them(self):
        screen, terminal = self.open_terminal()
        with support.start("-T", "count", stdout=terminal, stderr=terminal) as process:
            self.assertRegex(os.read(screen, 4096), rb"\A\r\x1b\[Kparse: \d+ s")
            process.communicate(b"a\n")
        shown = b""
        while not shown.endswith(b"\n"):
            shown += os.read(screen, 4096)
        self.assertTrue(shown.endswith(b"\r\x1b[K1\r\n"), shown)

    def test_a_long_run_shows_progress_and_erases_it(self):
        process, screen = self.start("-lc", "digit")
        self.assertRegex(os.read(screen, 4096), rb"\A\r\x1b\[Kparse: \d+ s, 0.0 MB read, <stdin>")
        self.assertEqual(process.communicate(b"1\n")[0], b"1\n")
        self.assertTrue(os.read(screen, 4096).endswith(b"\r\x1b[K"))
