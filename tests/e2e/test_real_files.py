"""Files as they come: compressed, in other encodings, with other line endings, through pipes, and shrinking."""

import bz2
import gzip
import lzma
import os
import random
import time

from support import ENGINES, TIMEOUT, Case, execute, needs_tool, start

CONFIG = "# settings of the café\nhost = example.org\n\nport = 80\n"
MARKED = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
CODE_PAGES = ("latin1", "cp1252", "cp850")
COMPRESSORS = {"gzip": gzip, "bzip2": bz2, "xz": lzma}


def forms_of(text):
    """Yields the text as it may be saved, with the options that reading it needs."""
    for encoding in MARKED:
        yield ("\ufeff" + text).encode(encoding), []
    for encoding in CODE_PAGES:
        yield text.encode(encoding), ["--encoding", encoding]


class Forms(Case):
    def test_every_form_gives_the_clean_result(self):
        rules = ["-lan", "-o", "jsonl", "keep [some alnum line-end]"]
        clean = self.parse(*rules, stdin=CONFIG).out
        self.assertIn('{"line":1,"value":["café"]}', clean)
        for ending in ("\n", "\r\n", "\r"):
            text = CONFIG.replace("\n", ending)
            for saved, options in [*forms_of(text), (text.encode("utf-16-be"), [])]:
                self.write("f", saved)
                self.expect(self.parse(*options, *rules, "f"), clean)
                self.expect(self.parse(*options, *rules, stdin=gzip.compress(saved)), clean)

    def test_wide_text_that_is_not_guessed_gets_a_warning(self):
        for encoding in ("UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"):
            for text in ("я ошибка тут\r\nвторая строка\r\n", "第一行的文字\n第二行的文字\n"):
                with self.subTest(encoding=encoding, text=text):
                    self.assertIn(f"--encoding {encoding}", self.parse("to end", stdin=text.encode(encoding)).err)
        for ordinary in (b"one\0two\0three\0four five\0six\n", b"a \0b \0c \0d \0e \0f \0\n", bytes(100)):
            self.assertEqual(self.parse("to end", stdin=ordinary).err, "")

    def test_an_edit_that_changes_nothing_reproduces_the_input(self):
        choose = random.Random(2)
        all_rules = [
            ["-a", 'change newline "^/"'],
            ["-a", "change copy c skip (c)"],
            ["-l", "change copy line to end (line)"],
            ["change copy all to end (all)"],
        ]
        for endings in (["\n"], ["\r\n"], ["\r"], ["\n", "\r\n", "\r"]):
            text = "".join(choose.choices(["a", "é", " ", "\t", *endings], k=200))
            for saved, options in [*forms_of(text), (b"x" + choose.randbytes(500), [])]:
                for rules in all_rules:
                    self.expect(self.parse("--engine", choose.choice(ENGINES), *options, *rules, stdin=saved), saved)

    def test_mixed_endings_in_a_large_file_on_any_number_of_threads(self):
        lines = [b"a x\n"] * 100_000 + random.Random(5).choices([b"a x\r\n", b"b\n", b"x\ry\r\n"], k=200_000)
        text = b"".join(lines)
        self.write("f", text)
        for threads in ("1", "3"):
            self.assertTrue(self.parse("-j", threads, "-a", 'change "x" "^/"', "f").stdout == text.replace(b"x", b"\n"))
            numbers = self.parse("-j", threads, "-ln", '"b"', "f").out.split()
            self.assertTrue(numbers == [f"{n}:b" for n, line in enumerate(lines, 1) if line == b"b\n"])

    def test_a_code_page_without_its_name_is_warned_of(self):
        for rules in (["some letter"], ["-o", "json", "to end"]):
            result = self.parse("-la", *rules, stdin=b"ok\ncaf\xe9\n\xff\n")
            self.expect(result, err="<stdin>:2")
            self.assertEqual(result.err.count("--encoding"), 1)
        self.assertEqual(self.parse("-la", '"caf"', stdin=b"caf\xe9\n").err, "")

    def test_a_set_does_not_see_the_cr_of_a_line_ending(self):
        arguments = ("-ac", "--begin", 'return-key: charset "^M"', "return-key")
        self.expect(self.parse(*arguments, stdin="a\r\nb\r\n"), "0\n", 1, "--newlines raw")
        self.expect(self.parse(*arguments, "--newlines", "raw", stdin="a\r\nb\r\n"), "2\n")
        self.assertEqual(self.parse(*arguments, stdin="a\nb\n").err, "")

    def test_the_modified_text_of_several_files_is_one_text(self):
        mark = "\ufeff"
        for options, contents, printed in [
            (["-l"], ["k=1", mark + "k=2\n", "", "k=3"], "k:1\nk:2\nk:3"),
            ([], [mark + "k=1\r\n2", mark + "k=2"], mark + "k:1\r\n2\r\nk:2"),
            (["-a"], ["k=1\r", "k=2", mark], "k:1\rk:2"),
            (["-a"], ["k=é", "k=é".encode("utf-16")], "k:é\nk:é"),
            (["-a"], ["k=1".encode("utf-16"), "k=é"], "k:1\nk:é".encode("utf-16")),
            (["-z"], ["k=1", "k=2\0"], "k:1\0k:2\0"),
            (["-o", "raw"], ["k=1", mark + "k=2"], "k:1k:2"),
            (["-b"], ["k=1", "k=2"], "k:1k:2"),
            (["--begin", 'print "title"'], [mark + "k=1"], "title\nk:1"),
        ]:
            paths = [self.write(f"f{number}", content) for number, content in enumerate(contents)]
            with self.subTest(options=options, contents=contents):
                self.expect(self.parse(*options, '"k" change "=" ":" to end', *paths), printed)

    def test_grammar_files_are_read_the_same_way(self):
        self.write("g.red", gzip.compress('; a comment\r\nmain: ["é" digit]\r\n'.encode("utf-16")))
        self.expect(self.parse("-f", "g.red", stdin="é1"), "true\n")


class DeclaredEncodings(Case):
    def setUp(self):
        super().setUp()
        self.write("g.red", 'Red [declared-encoding: coding] coding: ["#" keep to newline] main: [thru "ソ" to end]')

    def test_each_input_is_read_and_written_as_it_declares(self):
        names = ["shift_jis", "euc-jp", "iso-2022-jp", "utf-8"]
        for name in names:
            self.write(name, f"#{name}\nソート\n".encode(name))
        self.expect(self.parse("-f", "g.red", *names), "".join(f"{name}: true\n" for name in names))
        self.expect(self.parse("-f", "g.red", "-ia", "-e", 'change "ト" "ス"', *names), "")
        for name in names:
            self.assertEqual(self.read(name), f"#{name}\nソース\n".encode(name))

    def test_a_mark_and_the_option_come_first(self):
        self.expect(self.parse("-f", "g.red", stdin="#latin1\nソ".encode("utf-16")), "true\n")
        self.expect(self.parse("-f", "g.red", stdin="#latin1\nソ".encode("utf-8-sig")), "true\n")
        self.expect(self.parse("-f", "g.red", "--encoding", "utf-8", stdin="#latin1\nソ"), "true\n")

    def test_a_declaration_that_cannot_hold_is_an_error(self):
        self.expect(self.parse("-f", "g.red", stdin="#UTF-16\nソ"), "", 2, "declares the encoding UTF-16, but is not")
        self.expect(self.parse("-f", "g.red", stdin="#runes\nソ"), "", 2, "declares the encoding runes, which")

    def test_the_header_must_name_a_rule(self):
        for field in ('"latin1"', "absent"):
            self.write("bad.red", f"Red [declared-encoding: {field}] main: [to end]")
            self.expect(self.parse("-f", "bad.red"), "", 2, "declared-encoding")


class Compression(Case):
    def test_other_programs_read_what_is_edited_in_place(self):
        text = b"".join(b"%d old\n" % number for number in range(50_000))
        for module in COMPRESSORS.values():
            self.write("f", module.compress(text[:1000]) + module.compress(text[1000:]))
            self.expect(self.parse("-ia", 'change "old" "new"', "f"), "")
            self.assertTrue(module.decompress(self.read("f")) == text.replace(b"old", b"new"))

    @needs_tool("zstd")
    def test_zstd(self):
        packed = execute(["zstd"], stdin="old\n" * 100_000).stdout
        self.write("f", packed + packed)
        self.expect(self.parse("-ia", 'change "old" "new"', "f"), "")
        self.assertTrue(execute(["zstd", "-d"], stdin=self.read("f")).out == "new\n" * 200_000)
        self.expect(self.parse("to end", stdin=packed[:-1]), "", 2, "truncated")
        self.expect(self.parse("to end", stdin=packed[:-1] + bytes([packed[-1] ^ 1])), "", 2, "corrupt")

    def test_damage_names_the_file_and_the_cause(self):
        self.write("good", "x")
        for name, module in COMPRESSORS.items():
            packed = module.compress(CONFIG.encode())
            flipped = packed[:-6] + bytes([packed[-6] ^ 1]) + packed[-5:]
            for cause, damaged in (("truncated", packed[:-1]), ("corrupt", flipped)):
                self.write("bad", damaged)
                message = f"bad: error: the {name} data is {cause}"
                self.expect(self.parse("to end", "bad", "good"), "good: true\n", 2, message)

    def test_zeros_after_the_data_are_padding(self):
        for module in COMPRESSORS.values():
            self.expect(self.parse("-lc", "digit", stdin=module.compress(b"1\n2\n") + bytes(10240)), "2\n")

    def test_other_bytes_after_the_data_are_named_and_never_lost(self):
        for name, status in (("gzip", 2), ("xz", 2), ("bzip2", 0)):
            packed = COMPRESSORS[name].compress(b"1\n") + b"a signature"
            self.write("f", packed)
            self.expect(self.parse("-l", "digit", "f"), "1\n", status, "followed by" if status else "were ignored")
            self.expect(self.parse("-ia", 'change "1" "2"', "f"), "", 2)
            self.assertEqual(self.read("f"), packed)

    @needs_tool("zstd")
    def test_skippable_frames_of_every_number(self):
        packed = execute(["zstd"], stdin="1\n").stdout
        for first in range(0x50, 0x60):
            frame = bytes([first]) + b"\x2a\x4d\x18\x02\0\0\0ab"
            self.expect(self.parse("-lc", "digit", stdin=frame + packed + frame + packed + frame), "2\n")

    @needs_tool("zstd")
    def test_only_the_memory_limit_bounds_a_window(self):
        wide_xz = lzma.compress(b"1\n", filters=[{"id": lzma.FILTER_LZMA2, "dict_size": 1 << 27, "mf": lzma.MF_HC3}])
        for packed in (execute(["zstd", "--long=28"], stdin="1\n").stdout, wide_xz):
            self.expect(self.parse("-lc", "--max-memory", "1G", "digit", stdin=packed), "1\n")
            self.expect(self.parse("-lc", "--max-memory", "64M", "digit", stdin=packed), "", 2, "--max-memory")

    @needs_tool("zstd")
    def test_a_missing_dictionary_is_named(self):
        # A frame whose header names dictionary 7, with one raw block.
        packed = b"\x28\xb5\x2f\xfd\x21\x07\x01\x09\0\0x"
        self.expect(self.parse("to end", stdin=packed), "", 2, "needs a dictionary")

    def test_a_bomb_meets_the_limit(self):
        self.write("bomb", bz2.compress(b"x" * 10_000_000) * 500)
        for mode in ("-s", "-l"):
            self.expect(self.parse(mode, "--max-memory", "20M", "to end", "bomb"), "", 2, "--max-memory")


class Sources(Case):
    def test_standard_input_that_was_read_in_part(self):
        for lines in (3, 100_000):
            self.write("f", "head\n" + "body\n" * lines)
            self.expect(self.shell("{ read -r; parse -lc 'to end'; wc -c; } < f"), f"{lines}\n0\n")

    def test_a_named_pipe_and_a_file_that_claims_to_be_empty(self):
        self.expect(self.shell("mkfifo p; echo 12 > p & parse 'some digit' p"), "true\n")
        self.expect(self.parse("-lc", '"Name:" to end', "/proc/self/status"), "1\n")

    def test_each_line_is_answered_before_the_next_arrives(self):
        with start("-l", "digit") as process:
            for line in (b"1\n", b"2\r\n", b"3\n"):
                os.write(process.stdin.fileno(), line)
                self.assertEqual(process.stdout.readline(), line[:1] + b"\n")

    def test_lines_that_end_in_cr_do_not_depend_on_pauses(self):
        for rest, count in ((b"3\r", b"3\n"), (b"3\n", b"1\n")):
            with start("-lc", "to end") as process:
                os.write(process.stdin.fileno(), b"1\r2\r")
                time.sleep(0.1)
                self.assertEqual(process.communicate(rest, timeout=TIMEOUT)[0], count)

    def test_reports_wait_for_a_full_pipe_that_does_not_block(self):
        names = [self.write(f"f{number}", "x\n" * 20) for number in range(200)]
        arguments = ("--verbose", "-l", "--strict", "digit", *names)
        with start(*arguments, preexec_fn=lambda: os.set_blocking(2, False)) as process:
            time.sleep(0.2)
            self.assertTrue(process.communicate(timeout=TIMEOUT)[1] == self.parse(*arguments).stderr)

    def test_a_check_that_is_cut_short_never_succeeds(self):
        self.write("late", "1\n" * 300_000 + "x\n")
        self.write("one", "1")
        for arguments, status in [
            (["-l", "--strict", "digit", "late"], 2),
            (["-o", "lines", "collect some [keep digit newline]", "late"], 2),
            (["digit", *["one"] * 20_000, "late"], 2),
            (["-l", "digit", "late"], 0),
            (["digit", "one"], 0),
            (["letter", "one"], 1),
            (["-lc", "letter", "one"], 1),
        ]:
            reader, writer = os.pipe()
            os.close(reader)
            with self.subTest(arguments[:4]), start(*arguments, stdout=writer, cwd=self.folder) as process:
                os.close(writer)
                process.communicate(timeout=TIMEOUT)
                self.assertEqual(process.returncode, status)

    def test_descriptors_that_do_not_block(self):
        text = b"a line\n" * 200_000

        def unblock():
            os.set_blocking(0, False)
            os.set_blocking(1, False)

        with start("-l", "to end", preexec_fn=unblock) as process:
            self.assertTrue(process.communicate(text, timeout=TIMEOUT) == (text, b""))

    def test_a_file_that_shrinks_is_an_error(self):
        for rules in (["-l", "to end"], ["-a", 'change "a" "a"'], ["-o", "raw", "collect keep to end"]):
            path = self.write("f", "a line\n" * 3_000_000)
            with start(*rules, path) as process:
                os.read(process.stdout.fileno(), 1)
                os.truncate(path, 1000)
                output, errors = process.communicate(timeout=TIMEOUT)
            self.assertEqual(process.returncode, 2)
            self.assertIn(b"f: error: the file shrank", errors)
            self.assertEqual(output.count(0), 0)

    def test_a_failed_write_is_an_error_and_a_closed_pipe_is_not(self):
        self.expect(self.shell("echo 1 | parse digit > /dev/full"), "", 2, "No space left")
        self.expect(self.shell("seq 9999 | parse -l 'to end' > out", file_size=100), "", 2, "File too large")
        for prelude in ("", "trap '' PIPE;"):
            result = self.shell(f"{prelude} yes 2> /dev/null | parse -l 'to end' | head -n 1")
            self.assertEqual((result.out, result.err), ("y\n", ""))
