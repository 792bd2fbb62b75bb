"""Several threads give exactly what one gives: results, reports, their order, and the exit status."""

import gzip
import re
import shlex

import support
from thread_support import ThreadCase, log_text


class Threads(ThreadCase):
    def test_threads_are_used_for_large_input_only(self):
        for lines, used in [(100, False), (100_000, True)]:
            result = self.parse("--verbose", "-j3", "-lac", "digit", stdin=log_text(1, lines))
            self.assertEqual("threads: 3" in result.err, used)

    def test_pieces_of_one_input(self):
        text = log_text(2, 120_000)
        self.write("log", text)
        self.write("crlf", text.replace("\n", "\r\n"))
        for command in [
            """parse -lan '" 404"' log""",
            """parse -lvc '"get" to end' log""",
            """parse -an -o json '"/" keep some digit' log""",
            """parse -l -o tsv 'copy method to " " skip copy path to " " to end' log crlf""",
            """parse -a 'change "GET" "HEAD"' crlf""",
            """parse -an 'change "GET" "HEAD"' log""",
            """parse -a --diff 'change " 404" " 410"' log""",
            """parse -l --strict 'thru " " thru " " not "404" 3 digit' log""",
            """parse -lb --strict -c 'thru " " thru " " not "404" 3 digit' log""",
            """parse -l --print logic '"post" to end' log""",
            """cat log | parse -ln '"post" to end'""",
        ]:
            with self.subTest(command):
                result = self.same_for_every_count(command)
                self.assertLess(result.status, 2, result.out[-300:])
                self.assertTrue(result.out)

    def test_line_numbers_are_right(self):
        text = log_text(3, 120_000)
        self.write("log", text)
        wanted = "".join(f"{n}:{line}\n" for n, line in enumerate(text.splitlines(), 1) if line.endswith(" 404"))
        self.expect(self.parse("-j4", "-ln", 'thru " 404"', "log"), wanted)

    def test_crlf_lines_give_what_lf_lines_give(self):
        text = log_text(6, 120_000) + "\npost /1 404"
        self.write("log", text)
        self.write("crlf", text.replace("\n", "\r\n"))
        for arguments in (["-ln", 'thru " 404"'], ["-lv", "to end behind digit"], ["-l", 'thru "/" keep to end'],
                          ["-lan", '"4" end'], ["-lc", "end"]):
            with self.subTest(arguments):
                clean = self.parse(*arguments, "log")
                self.expect(clean)
                self.assertTrue(self.parse("-j3", *arguments, "crlf").stdout == clean.stdout)

    def test_an_error_ends_its_input_at_the_same_place(self):
        self.write("log", log_text(4, 100_000) + "(" * 500 + "\n" + log_text(5, 100_000))
        self.write("next", "(a)\n")
        rules = shlex.quote('group: ["(" [group | letter] ")"]')
        result = self.same_for_every_count(f"parse --max-depth 200 --begin {rules} -l 'group to end' log next")
        self.assertEqual(result.status, 2)
        self.assertRegex(result.out[-400:], r"--max-depth.*log:100001\)\nnext:\(a\)\n\Z")

    def test_many_files(self):
        for number in range(40):
            text = log_text(number, 3000 * (number % 3)) + ("!" if number % 7 == 0 else "")
            self.write(f"f{number:02}", gzip.compress(text.encode()) if number % 5 == 0 else text)
        line = 'thru " " thru " " keep 3 digit newline'
        for command in [
            """parse 'any [thru newline]' f0* missing f[1-3]*""",
            f"parse 'collect any [{line}]' f*",
            f"parse -o json 'collect any [{line}]' f*",
            """parse 'any [change "GET" "HEAD" | skip]' f*""",
            """parse -lac '"get"' f*""",
            """parse -a '"404" newline "get"' f*""",
        ]:
            with self.subTest(command):
                self.assertTrue(self.same_for_every_count(command).out)

    def test_in_place(self):
        texts = {f"f{number}": log_text(number, 40_000) for number in range(4)}
        for name, text in texts.items():
            self.write(name, text)
        self.expect(self.parse("-j4", "-ias", 'change "GET" "HEAD"', *texts), "")
        for name, text in texts.items():
            self.assertTrue(self.read(name).decode() == text.replace("GET", "HEAD"), name)

    @support.caps_memory
    @support.needs_path("/proc/self/status")
    def test_memory_is_bounded_when_the_reader_lags(self):
        # The writer reads the peak once it has written everything, while parse still waits for the end.
        result = self.shell("""
            mkfifo pipe
            parse -j 200 -l 'to end' pipe > >(sleep 0.3; wc -c) &
            { yes 'some line of text' | head -c 180000000; grep VmHWM /proc/$!/status >&3; } 3>&1 > pipe
            wait""")
        self.assertIn("180000000", result.out)
        self.assertLess(int(re.search(r"(\d+) kB", result.out)[1]), 64_000)
