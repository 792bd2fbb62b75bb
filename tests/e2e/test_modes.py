"""What a run prints and how it ends, for each mode and for several files."""

import os
import shlex

import support

LOG = "GET /a 200\nPOST /b 500\n# note\n"


class Printing(support.Case):
    def check(self, rows):
        self.write("log", LOG)
        self.write("one", "1\n")
        self.write("two", "x\n2\n")
        for command, out, status in rows:
            with self.subTest(command):
                self.expect(self.parse(*shlex.split(command), stdin="ab\n"), out, status)

    def test_the_rules_decide_unless_print_does(self):
        self.check([
            ("""'collect [keep change "a" "x" skip]'""", '[#"x"]\n', 0),
            ("""--print input 'collect [change "a" "x" keep skip]'""", "xb\n", 0),
            ("""'collect [keep skip "x"]'""", '[#"a"]\n', 1),
            ("""'change "a" "x" "y"'""", "xb\n", 1),
            ("""--print logic 'change "a" "x" skip'""", "true\n", 0),
            ("""--print none '(print 1) 2 skip'""", "1\n", 0),
            ("""'copy x 2 skip'""", "true\n", 0),
            ("""-o json 'copy x 2 skip'""", '{"x":"ab"}\n', 0),
            ("""--print input 'at: (change at "x") 2 skip'""", "xb\n", 0),
            ("""-lv 'keep "GET" to end' log""", "POST /b 500\n# note\n", 0),
            ("""-l --print match 'keep "GET" to end' log""", "GET /a 200\n", 0),
            ("""-ln --print logic '"POST" to end' log""", "1:false\n2:true\n3:false\n", 0),
            ("""-a --print logic digit log -""", "log: true\n<stdin>: false\n", 0),
        ])

    def test_modified_input_with_labels_or_a_format(self):
        self.check([
            ("""-an 'change "/b" "^/"' log""", "1:GET /a 200\n2:POST \n2: 500\n3:# note\n", 0),
            ("""-an 'remove ["GET" thru newline]' log""", "2:POST /b 500\n3:# note\n", 0),
            ("""-lH 'change "x" "y"' two""", "two:y\ntwo:2\n", 0),
            ("""-l -o json 'change "x" "y"' two""", '["y","2"]\n', 0),
            ("""-o jsonl 'change "x" "y" to end' two""", '"y\\n2\\n"\n', 0),
            ("""--block 'change word! 1'""", "[1]\n", 0),
        ])

    def test_counts_and_file_names(self):
        self.check([
            ("-l digit one two", "one:1\ntwo:2\n", 0),
            ("-ln --no-filename digit one two", "1:1\n2:2\n", 0),
            ("-lH digit one", "one:1\n", 0),
            ("-l 'keep digit' one two", "1\n2\n", 0),
            ("-lc letter one two", "one:0\ntwo:1\n", 0),
            ("-ac digit log", "6\n", 0),
            ("-lac digit log", "2\n", 0),
            ("-lcq digit one", "", 0),
            ("-H digit one", "one: true\n", 0),
            ("--no-filename digit one two", "true\nfalse\n", 1),
            ("-lq '(print [file-name line-number])  skip' two -", "two 1\ntwo 2\n<stdin> 1\n", 0),
            ("-q --arg file-name mine '(print file-name) skip' one", "mine\n", 0),
        ])

    def test_exit_status(self):
        self.check([
            ("-q digit one two", "", 1),
            ("-lq letter one two", "", 0),
            ("-lq punct one two", "", 1),
            ("-lq --strict digit one", "", 0),
            ("-lq --strict digit one two", "", 1),
            ("-lq --strict digit /dev/null", "", 0),
            ("digit missing one . two", "one: true\ntwo: false\n", 2),
            ("-l digit one missing", "one:1\n", 2),
            ("--do 'print 1 quit print 2'", "1\n", 0),
            ("--do 'quit/return 7'", "", 7),
            ("""-l -o json --end 'print 1' '"x" | (quit/return 3)' two""", '["x"]\n', 3),
        ])

    def test_explain_reads_no_input(self):
        result = self.parse("--explain", "--engine", "interpreter", "--end", 'print "end"', "digit", "missing")
        self.expect(result)
        self.assertEqual(result.out.splitlines()[0], "engine: interpreter")
        self.assertNotIn("end", result.out.splitlines())

    def test_trace_and_log_go_to_standard_error(self):
        self.expect(self.parse("--trace", '"a"', stdin="a"), "true\n", err="match")
        result = self.parse("--verbose", "-l", "digit", stdin="1\r\n")
        self.expect(result, "1\n", err="parse: info: input: text, mode: lines, case: ignored, print: match")
        self.assertRegex(result.err, "<stdin>: .*CRLF")


class Editing(support.Case):
    def test_refusals_name_the_file(self):
        self.write("f", "a")
        self.expect(self.parse("-i", '"a"', "f"), "", 2, "error: the rules edit nothing")
        self.expect(self.parse("-i", 'remove "a"', stdin="a"), "", 2, "<stdin>: error: -i cannot replace")

    def test_a_file_changes_only_if_all_went_well(self):
        for arguments, status, content in [
            (["-l", 'change "a" "x"'], 0, b"x\nb\n"),
            (["-lq", 'change "a" "x"'], 0, b"x\nb\n"),
            (["-l", 'at: "a" (change at "x")'], 0, b"x\nb\n"),
            (["-l", "--strict", 'change "a" "x"'], 1, b"a\nb\n"),
            (["-l", 'change "a" "x" | (1 / 0)'], 2, b"a\nb\n"),
            (["-l", 'change "a" "x" | (quit)'], 0, b"a\nb\n"),
        ]:
            with self.subTest(arguments):
                self.write("f", "a\nb\n")
                self.expect(self.parse("-i", *arguments, "f"), "", status)
                self.assertEqual((self.read("f"), os.listdir(self.folder)), (content, ["f"]))


class Streams(support.Case):
    def start(self, *arguments):
        process = support.start(*arguments, stderr=None)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def test_results_appear_when_input_pauses(self):
        for threads in ["1", "4"]:
            with self.subTest(threads):
                process = self.start("-j", threads, "-l", "digit")
                for digit in b"12":
                    process.stdin.write(b"filler\n" * 300_000 + bytes([digit]) + b"\n")
                    process.stdin.flush()
                    self.assertEqual(process.stdout.readline(), bytes([digit]) + b"\n")

    def test_a_quiet_run_ends_at_the_first_match(self):
        process = self.start("-lq", "digit")
        process.stdin.write(b"1\n")
        process.stdin.flush()
        self.assertEqual(process.wait(support.TIMEOUT), 0)

    def test_a_closed_pipe_ends_the_run_quietly(self):
        result = self.shell("""yes 2> /dev/null | parse -l '"y"' | head -n 1; echo ${PIPESTATUS[1]}""")
        self.assertEqual((result.out, result.err), ("y\n0\n", ""))

    @support.needs_path("/dev/full")
    def test_a_failed_write_is_an_error(self):
        for command in ["--help", "--do 'print 1'", "-a digit"]:
            with self.subTest(command):
                result = self.shell(f"echo 1 | parse {command} > /dev/full")
                self.assertEqual((result.status, result.err.count("\n")), (2, 1))
                self.assertIn("cannot write", result.err)


class Limits(support.Case):
    def test_the_stack_holds_the_depth_that_is_allowed(self):
        code = "f: func [n] [either n = 0 [0] [1 + f n - 1]] print f "
        self.expect(self.parse("--do", code + "20000"), "20000\n")
        self.expect(self.parse("--do", code + "300000"), "", 2, "--max-depth")
        self.expect(self.parse("--max-depth", "2000000", "--do", code + "300000"), "300000\n")

    def test_a_small_address_space_gives_errors_and_no_crash(self):
        cap = 200 << 20
        self.expect(self.parse("-j8", "-lc", "digit", stdin="1\n" * 2_000_000, memory=cap), "2000000\n")
        self.expect(self.parse("--do", "f: does [f] f", memory=cap), "", 2, "--max-depth")
        self.expect(self.parse("--do", 's: copy "x" loop 40 [append s s]', memory=cap), "", 2, "--max-memory")
        result = self.parse("--max-memory", "1T", "--do", 's: copy "x" loop 40 [append s s]', memory=cap)
        self.expect(result, "", 2, "out of memory")
