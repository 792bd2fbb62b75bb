"""Limits and faults, under a cap on memory.

Nothing here is timed. The inputs are so large that quadratic or exponential work would not end before the time-out.
"""

import gzip
import lzma
from pathlib import Path

from support import ENGINES, SANITIZED, TIMEOUT, Case, caps_memory, needs_native, needs_path, start

MEGABYTE = 1 << 20
# Quadratic work takes minutes on the first size even in vector instructions, and on the second in any others.
# Sanitizers look for other faults, and make even linear work slow.
SHRINK = 20 if SANITIZED else 1
LARGE = 2_000_000 // SHRINK
MEDIUM = 400_000 // SHRINK
FORMATS = ("red", "lines", "raw", "json", "jsonl", "csv", "tsv")
NEST = "nest: func [n /local b] [b: copy [] loop n [b: reduce [b]] b] "
CYCLE = "b: copy [1] append/only b b "


class Capped(Case):
    def capped(self, *arguments, **options):
        return self.parse(*arguments, memory=None if SANITIZED else 1024 * MEGABYTE, **options)

    def each_matcher(self, rows):
        """A row is the arguments, the input, and what Case.expect takes."""
        for arguments, text, *expected in rows:
            for engine in ENGINES:
                with self.subTest(arguments=[argument[:80] for argument in arguments], end=text[-4:], engine=engine):
                    self.expect(self.capped("--engine", engine, *arguments, stdin=text), *expected)

    def expect_result_or_error(self, result):
        self.assertIn(result.status, (0, 2), result.err[:500])
        self.assertEqual("error: " in result.err, result.status == 2, result.err[:500])
        self.assertLess(len(result.err), 2000)


class Depth(Capped):
    def test_recursive_rules(self):
        group = ["--begin", 'r: ["(" opt r ")"]', "r"]
        collecting = ["-q", "--begin", 'r: [collect ["(" opt r ")"]]', "r"]
        self.each_matcher(
            [
                (group, "(" * 20_000 + ")" * 20_000, "true\n"),
                (group, "(" * 1_000_000, "", 2, "--max-depth"),
                (["--max-depth", "50", *group], "(" * 10 + ")" * 10, "true\n"),
                (["--max-depth", "50", *group], "(" * 60 + ")" * 60, "", 2, "--max-depth"),
                (["--max-depth", "2000000", *group], "(" * 300_000 + ")" * 300_000, "true\n"),
                (collecting, "(" * 20_000 + ")" * 20_000, ""),
                (collecting, "(" * 1_000_000, "", 2, "--max-depth"),
                (["-l", "-j2", *group], "()\n" * 1_000_000 + "(" * 1_000_000, None, 2, "--max-depth"),
                (["--do", 'r: [skip r] s: pad copy "" 500000 print error? try [parse s r]'], "", "true\n"),
            ]
        )

    def test_a_limit_ends_only_its_own_input(self):
        self.write("deep", "(" * 100)
        self.write("flat", "()")
        arguments = ["--max-depth", "50", "--begin", 'r: ["(" opt r ")"]', "r", "deep", "flat"]
        self.each_matcher([(arguments, "", "flat: true\n", 2, "--max-depth")])

    def test_recursion_through_parens_and_parse(self):
        for code in [
            'r: [if (parse "k" r)]',
            'r: [skip (f)] f: does [parse "k" r]',
            'r: [collect keep (parse "k" r)]',
            'r: [insert (parse copy "k" r)]',
            'r: [(replace copy "k" r "")]',
            'r: [] f: func [e m r i s] [parse/trace "k" [skip] :f] f 1 2 3 4 5',
        ]:
            self.each_matcher([(["--max-depth", "3000", "--do", code + ' parse "k" r'], "", "", 2, "--max-depth")])
        self.each_matcher([(["--do", 'r: [(parse "k" r)] parse "k" r'], "", "", 2, "--max-depth")])

    def test_the_limit_names_the_rule_that_meets_it(self):
        rules = '(r: [(parse "k" r)] parse "k" r)'
        self.each_matcher([(["--max-depth", "300", rules], "a", "", 2, "too deeply in rule")])

    def test_brackets_in_source_and_block_input(self):
        for opening, closing in ("[]", "()", ("#[k ", "]"), ("k/(", ")")):
            self.write("deep", opening * 200_000 + "1" + closing * 200_000)
            for arguments in (["--script", "deep"], ["-f", "deep"], ["--block", "skip", "deep"]):
                with self.subTest(opening, arguments=arguments):
                    self.expect(self.capped(*arguments), "", 2, "--max-depth")
        self.expect(self.capped("--do", 'load append/dup copy "" "[" 200000'), "", 2, "--max-depth")
        self.expect_result_or_error(self.capped("-b", "opt block! to end", stdin="[" * 200_000 + "]" * 200_000))

    def test_nesting_within_the_limit_works(self):
        depth = 30_000
        blocks = "[" * depth + "]" * depth
        self.write("code", "print " + "(" * depth + "1" + ")" * depth)
        self.expect(self.capped("--script", "code"), "1\n")
        self.expect(self.capped("--block", "--begin", "r: [opt into r]", "r", stdin=blocks), "true\n")
        self.expect(self.capped("--do", f"{NEST} print mold nest {depth - 1}"), blocks + "\n")
        for opening, closing in ("[]", ("opt ", ""), ('["x" | ', "]")):
            self.write("rules", opening * depth + '"k"' + closing * depth)
            for engine in ("auto", "interpreter"):
                with self.subTest(opening, engine=engine):
                    self.expect(self.capped("--engine", engine, "-f", "rules", stdin="k"), "true\n")

    def test_long_chains_without_brackets(self):
        for name, source in [
            ("--script", "not " * 500_000 + "1"),
            ("--script", "k: " * 500_000 + "1"),
            ("--script", "1 + " * 500_000 + "1"),
            ("-f", "opt " * 500_000 + "skip"),
            ("-f", "copy w " * 500_000 + "skip"),
        ]:
            with self.subTest(source[:8]):
                self.write("chain", source)
                self.expect_result_or_error(self.capped(name, "chain", stdin="k"))

    def test_values_that_code_nests_past_the_limit(self):
        for use in ("mold b", "form b", "copy/deep b", "b = nest 300000", "compose/deep b", 'parse "" b', "b: none"):
            with self.subTest(use):
                self.expect_result_or_error(self.capped("--do", f"{NEST} b: nest 300000 {use}"))
        for name in FORMATS:
            with self.subTest(name):
                self.expect_result_or_error(self.capped("-o", name, "--begin", NEST, "collect keep (nest 300000)"))


class Cycles(Capped):
    def test_a_block_that_contains_itself_as_a_value(self):
        self.expect(self.capped("--do", CYCLE + "probe b"), "[1 [...]]\n")
        other = "c: copy [1] append/only c c "
        for use in (
            *("print b", "form b", "rejoin b", "copy/deep b", "compose/deep b", 'append copy "" b', "to string! b"),
            *("b = c", "b < c", "find/only reduce [b] c", "sort reduce [b c]", "unique reduce [b c]", "to binary! b"),
            *("m: make map! [] m/k: m probe m", "o: object [k: none] o/k: o probe o", "charset b"),
            *("parse b r: [skip into r]", "parse reduce [b] reduce ['quote c]", 'parse copy "" [insert (b)]'),
            "p: to paren! [] append/only p p do p",
        ):
            with self.subTest(use):
                self.expect_result_or_error(self.capped("--do", CYCLE + other + use))

    def test_a_block_that_contains_itself_in_each_format(self):
        for name in FORMATS:
            for mode in (["collect [keep (b) skip]"], ["-l", "keep (b) skip"]):
                with self.subTest(name, mode=mode):
                    result = self.capped("-o", name, "--begin", CYCLE, *mode, stdin="k")
                    self.expect_result_or_error(result)
                    self.assertLess(len(result.stdout), 1000)

    def test_a_block_that_contains_itself_as_a_rule(self):
        for engine in ("auto", "interpreter"):
            for code, expected in [
                ('r: copy ["k" opt] append/only r r', ("true\n",)),
                ("r: copy [] append/only r r", ("", 2, "left-recursive")),
            ]:
                with self.subTest(code, engine=engine):
                    self.expect(self.capped("--engine", engine, "--begin", code, "r", stdin="kkk"), *expected)

    @caps_memory
    def test_cycles_made_on_every_line_are_freed(self):
        lines = 100_000
        for code in (
            "b: reduce [pad copy w 3000] append/only b b",
            "m: make map! [] m/text: pad copy w 3000 m/self: m",
            "o: object [text: pad copy w 3000 me: none f: does [text]] o/me: o",
            "f: function [text] [g: does [text] :g] f pad copy w 3000",
        ):
            for engine in ENGINES:
                with self.subTest(code, engine=engine):
                    arguments = ["--engine", engine, "--max-memory", "32M", "-lc", f"copy w to end ({code})"]
                    self.expect(self.parse(*arguments, stdin="k\n" * lines, memory=256 * MEGABYTE), f"{lines}\n")


class EndlessRules(Capped):
    def test_left_recursion_names_the_rule(self):
        for code in [
            'sum: [sum "+" digit | digit]',
            'sum: [opt "-" sum "+" | digit]',
            'sum: [term "+"] term: [sum | digit]',
            "sum: [not sum digit]",
            "sum: [any [copy w sum]]",
            "sum: [m: skip :m sum]",
        ]:
            for engine in ("auto", "interpreter"):
                with self.subTest(code, engine=engine):
                    result = self.capped("--engine", engine, "--begin", code, "sum", stdin="1+2")
                    self.expect(result, "", 2)
                    self.assertRegex(result.err, r"error: .*\b(sum|term)\b")

    def test_a_loop_in_which_nothing_changes_names_the_rule(self):
        for loop in ("[]", "none", '[opt "x"]', '[any "k"]', "[ahead skip]", "[to end]", "[m:]", "[m: skip :m]"):
            self.each_matcher([(["--begin", f"spin: [while {loop}]", "spin"], "kk", "", 2, "spin")])

    def test_a_loop_whose_code_changes_nothing(self):
        for loop in ("[(1)]", "[if (true)]", '[insert ""]', "[remove none]", "[copy w none]"):
            self.each_matcher([(["-q", "--begin", f"spin: [while {loop}]", "spin"], "kk", "", 2, "spin")])

    def test_a_huge_count_of_nothing_ends(self):
        self.each_matcher([(['9000000000000000000 [opt "x"] "k"'], "k", "true\n")])


class Memory(Capped):
    def test_one_endless_line(self):
        for mode in ("", "-l", "-la", "-b", "--block"):
            with self.subTest(mode):
                script = f"yes | tr -d '\\n' | parse --max-memory 20M {mode} 'some letter digit'"
                self.expect(self.shell(script, memory=256 * MEGABYTE), "", 2, "--max-memory")

    def test_the_default_limit_follows_the_cap_on_the_process(self):
        self.expect(self.parse("-l", "digit", "/dev/zero", memory=256 * MEGABYTE), "", 2, "--max-memory")

    def test_a_small_file_that_expands_to_gigabytes(self):
        piece = b"k" * (8 * MEGABYTE)
        for packed in (gzip.compress(piece), lzma.compress(piece, preset=1)):
            self.write("bomb", packed * 512)
            for mode in (["-s"], ["-l"], ["--block"], ["-b", "--decompress"]):
                with self.subTest(packed[:2], mode=mode):
                    self.expect(self.parse(*mode, "digit", "bomb", memory=200 * MEGABYTE), "", 2, "--max-memory")

    def test_rules_that_build_without_end(self):
        for rules in [
            'while [insert "kkkkkkkk"]',
            "collect while [keep (1)]",
            "collect while [ahead keep 2 skip]",
            "collect while [collect none]",
            "while [m: copy w to end insert w :m]",
            "(b: []) while [(append/only b copy [1])]",
        ]:
            arguments = ["--max-memory", "10M", "--print", "none", rules]
            for engine in ENGINES:
                with self.subTest(rules, engine=engine):
                    result = self.capped("--engine", engine, *arguments, stdin="km")
                    self.expect(result, "", 2)
                    self.assertRegex(result.err, "--max-memory|never end")

    def test_the_run_goes_on_after_try_caught_the_limit(self):
        code = 'loop 3 [print error? try [parse copy "" [while [insert "kkkkkkkk"]]]] print parse "k" [skip]'
        self.each_matcher([(["--max-memory", "10M", "--do", code], "", "true\n" * 4)])

    def test_a_value_that_is_small_until_it_is_written(self):
        doubled = 'b: ["kkkkkkkk"] loop 40 [b: reduce [b b]] '
        for use in ("mold b", "form b"):
            with self.subTest(use):
                self.expect(self.capped("--max-memory", "10M", "--do", doubled + use), "", 2, "--max-memory")

    def test_lines_of_a_long_pipe_need_little_memory(self):
        line = "GET /some/path/of/a/page.html 200 and a few more words to fill the line"
        for engine in ENGINES:
            for arguments in ("'thru digit to end'", "'remove skip to end'", "-o jsonl '2 keep parse-name to end'"):
                with self.subTest(arguments, engine=engine):
                    script = f"yes {line} | head -n 1500000 | parse --engine {engine} -l {arguments} | wc -l"
                    result = self.shell(script, memory=64 * MEGABYTE)
                    self.assertEqual((result.out, result.err), ("1500000\n", ""))


class NoBlowUp(Capped):
    def test_alternatives_that_share_a_start(self):
        grammar = ["--begin", 'e: [t "+" e | t "-" e | t] t: ["(" e ")" | "a"]']
        nested = "(" * 40 + "a" + ")" * 40
        self.each_matcher(
            [
                ([*grammar, "e"], nested, "true\n"),
                ([*grammar, "e"], f"{nested}-{nested}", "true\n"),
                ([*grammar, "e"], nested[:-1], "false\n", 1, ":1:81: mismatch"),
                ([*grammar, "e"], "(" * 40, "false\n", 1, ":1:41: mismatch"),
                ([*grammar, "-lc", "e"], f"{nested}\n{nested[:-1]}\n" * 20, "20\n"),
                ([*grammar, "-ac", "e"], nested[:-1], "1\n"),
                ([*grammar, 'copy w e (print length? w) "!"'], nested + "!", "81\ntrue\n"),
                ([*grammar, 'change e "x"'], nested, "x"),
                (["--do", f'{grammar[1]} print parse "{nested}" e'], "", "true\n"),
            ]
        )

    def scans(self, size, rows):
        """A row is the rules, a piece that fills the input, what follows, and the number of matches."""
        for rules, piece, ending, count in rows:
            text = piece * (size // len(piece)) + ending
            self.each_matcher([(["-ac", rules], text, f"{count}\n", int(count == 0))])

    def test_failed_searches_are_not_repeated(self):
        self.scans(
            LARGE,
            [
                ('"<" thru ">"', "<", "", 0),
                ('"<" thru ">"', "<", ">", 1),
                ('"<" thru ">" "x"', "<", ">-x", 0),
            ],
        )
        self.scans(
            MEDIUM,
            [
                ('"<" thru [">" "x"]', "<", "", 0),
                ('"<" thru [">" "x"]', "<", ">-x", 0),
                ('"<" thru [">" digit]', "<>", "-1", 0),
                ('"<" to [">" | "/"] skip digit', "<", ">-1", 0),
                ('"<" any [not ">" skip] ">" digit', "<", ">-1", 0),
                ('"<!--" copy w to "-->"', "<!--", "", 0),
                ("thru digit letter", "-", "1-k", 0),
            ],
        )

    def test_failed_runs_are_not_repeated(self):
        self.scans(
            LARGE,
            [
                ('some letter "!"', "k", "", 0),
                ('some letter "!"', "k", "!", 1),
                ('some letter "!"', "k", " !", 0),
            ],
        )
        self.scans(
            MEDIUM,
            [
                ('some letter "!"', "é", " k!", 1),
                ('keep some letter "!"', "k", " !", 0),
                ('some ["ab"] "!"', "ab", "", 0),
                ('some ["ab"] "!"', "ab", " !", 0),
                ('some [letter | "-" digit] "!"', "k-1", " !", 0),
                ('some letter any digit "!"', "k", "1 !", 0),
                ('some [some letter " "] "!"', "km ", "-!", 0),
            ],
        )

    def test_long_edits_are_not_made_and_undone(self):
        for engine in ENGINES[:-1]:
            for rules in ("remove some blank line-end", 'change to "k" "_" "!"'):
                text = " " * LARGE + "k\n"
                self.assertTrue(self.capped("--engine", engine, "-a", rules, stdin=text).out == text)

    def test_scans_written_as_loops(self):
        self.each_matcher(
            [
                (['any ["<" thru ">" | skip]'], "<" * LARGE, "true\n"),
                (['any [some letter "!" | skip]'], "k" * LARGE, "true\n"),
                (['thru [some letter "!"]'], "k" * MEDIUM + " !", "false\n", 1),
            ]
        )

    def test_a_million_edits(self):
        text = "é," * 1_000_000
        self.each_edit(text, [(["-a", 'change "," ";;"'], "é;;"), (['any [change "," "日" | skip]'], "é日")])

    def test_many_edits_of_every_kind(self):
        rows = [
            (['any [remove "," | skip]'], "é"),
            (['any [skip insert "-"]'], "é-,-"),
            (['any [m: "é" change m "e" | skip]'], "e,"),
            (['any [change copy w "é" (uppercase w) | skip]'], "É,"),
            (["--print", "input", 'any [m: "," (change m ";") | skip]'], "é;"),
        ]
        self.each_edit("é," * (MEDIUM // 2), rows)

    def each_edit(self, text, rows):
        """A row is the arguments, and what they make of each two characters of the text."""
        for arguments, piece in rows:
            for engine in ENGINES:
                with self.subTest(arguments=arguments, engine=engine):
                    result = self.capped("--engine", engine, *arguments, stdin=text)
                    self.expect(result)
                    self.assertTrue(result.out == piece * (len(text) // 2), result.out[:40])

    def test_many_edits_of_a_block(self):
        # As in Red, an edit that changes a block's length moves the rest of it, so only these are linear.
        code = f"b: append/dup copy [] [k 1] {MEDIUM} parse b [any [change integer! 2 | skip]] print last b"
        self.expect(self.capped("--do", code), "2\n")

    def test_edits_of_a_block_that_many_nested_matches_share(self):
        code = "b: [k] f: does [parse b [(attempt [f] loop 20 [remove insert b 1])]] f probe b"
        self.expect(self.capped("--max-depth", str(100_000 // SHRINK), "--do", code), "[1]\n")

    def test_the_index_of_a_million_marks(self):
        rules = "any [m: skip (n: index? m)] (print n)"
        self.each_matcher([(["-q", rules], "é" * 1_000_000, "1000000\n")])


@needs_native
@needs_path("/proc/self/maps")
class GeneratedCode(Case):
    def test_no_page_is_both_writable_and_executable(self):
        with start("--engine", "native", "-l", "some [digit | letter]", stderr=None, bufsize=0) as process:
            process.stdin.write(b"k1\n")
            self.assertEqual(process.stdout.readline(), b"k1\n")
            maps = [line.split() for line in Path(f"/proc/{process.pid}/maps").read_text().splitlines()]
            process.communicate(timeout=TIMEOUT)
        generated = [fields for fields in maps if "x" in fields[1] and (len(fields) == 5 or "memfd" in fields[5])]
        self.assertTrue(generated)
        self.assertEqual([fields for fields in maps if "w" in fields[1] and "x" in fields[1]], [])
