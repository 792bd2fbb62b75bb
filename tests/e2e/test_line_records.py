"""`lines`, `drop`, and records of several lines, where pieces and threads could get in their way."""

import random

import support
import thread_support


def records(seed, count):
    chance = random.Random(seed)

    def body():
        return [f"  at {chance.randrange(300)}" for _ in range(chance.choice([0, 1, 4, 4, 30]))]

    return ["\n".join([f"{number} start", *body()]) for number in range(count)]


class LineRecords(thread_support.ThreadCase):
    def each_way(self, options, wanted):
        for command in (f"parse {options} f", f"cat f | parse {options}"):
            with self.subTest(command):
                got = self.same_for_every_count(command).out
                self.assertTrue(got == wanted, f"{got[-200:]!r} is not {wanted[-200:]!r}")

    def test_starts(self):
        made = ["before", *records(1, 15_000), "9 long" + "\n  x" * 200_000, "0 end"]
        self.write("f", "\n".join(made))
        self.each_way("--starts digit -c 'to end'", f"{len(made)}\n")
        self.each_way("--starts digit -E 'at 77$'", "".join(f"{each}\n" for each in made if each.endswith("at 77")))
        self.each_way("""--starts digit -a '"at 77" drop'""", "\n".join(each for each in made if "at 77" not in each))
        self.each_way("--starts digit -B1 -E '^0 end' -o raw", made[-2] + made[-1])

    def test_paragraphs(self):
        made = records(2, 15_000)
        gaps = random.Random(3).choices(["\n\n", "\n \t\n\n"], k=len(made))
        for ending in ("\n", "\r\n"):
            self.write("f", ("\n" + "".join(each + gap for each, gap in zip(made, gaps))).replace("\n", ending))
            self.each_way("""--paragraphs -a '"at 77"'""", "\n".join(f"{each}\n" for each in made if "at 77" in each))
            self.each_way("--paragraphs -cv -E at", f"{sum('at' not in each for each in made)}\n")
            kept = "\n" + "".join(each + gap for each, gap in zip(made, gaps) if "at 77" not in each)
            self.each_way("""--paragraphs -a '"at 77" drop'""", kept.replace("\n", ending))

    def test_numbers_and_fields_of_records(self):
        rules = ["--paragraphs", "-np", "copy key to newline", "-o", "csv"]
        self.expect(self.parse(*rules, stdin="a\nb\n\n\nc\nd\n"), "line,key\n1,a\n5,c\n")
        self.expect(
            self.parse("--starts", "letter", "--print", "logic", "-p", '"c"', stdin="a\n b\nc\n d\n"), "false\ntrue\n"
        )

    def test_lines_from_either_end(self):
        lines = [f"{number}\n" for number in range(1, 200_001)]
        self.write("f", "".join(lines))
        self.each_way("-lp 'lines 150000 150002'", "".join(lines[149_999:150_002]))
        self.each_way("-lp 'lines -1 -1'", lines[-1])
        self.each_way("-lp 'lines -90000 -89999'", "".join(lines[-90_000:-89_998]))
        self.each_way("-a 'lines 3 -3 drop'", "".join(lines[:2] + lines[-2:]))
        self.each_way("-lp --arg n 2 'lines n n'", lines[1])
        self.assert_threads("parse -lpc 'lines -1 -1' f", True)

    def test_the_last_line_of_a_pipe_takes_no_memory(self):
        self.expect(self.shell("seq 8000000 | parse -lp --max-memory 16M 'lines -2 -2'"), "7999999\n")

    def test_lines_that_cannot_be(self):
        self.expect(self.parse("-l", "lines 0 2", stdin="a\n"), "", 2, "counts from 1")
        self.expect(self.parse("-l", "lines 3 2", stdin="a\n"), "", 2, "above the end")


class Words(support.Case):
    def test_on_every_engine(self):
        for options, rules, text, out in [
            ("-l", '"#" drop', "a\r\n#b\r\nc\r\n#d", "a\r\nc\r\n"),
            ("-l", "end drop", "a\n\nb\n", "a\nb\n"),
            ("-l", 'drop "x" | to end', "a\n", ""),
            ("-la", 'drop "x"', "a\n", "a\n"),
            ("-z", '"a" drop', "a\nb\0c\0", "c\0"),
            ("-a", 'change "a" "b" | "x" drop', "aa\naxa\na", "bb\nb"),
            ("-s", 'any [to "x" drop] to end', "1x\n2\nx3x\n", "2\n"),
            ("-w", '"old" drop', "older\nold\n", "older\n"),
            ("-aw", '"old" drop | "x" drop', "older\nold\nx\ny\n", "older\ny\n"),
            ("-w", '["old" drop]', "older\nold\n", "older\n"),
            ("-aw", '["ab" | ["x" | "abc"]]', "ab abc abcd", "ab\nabc\n"),
            ("-aw", 'regex "ab|abc"', "ab abc abcd", "ab\nabc\n"),
            ("-aw", 'change "ab" "X" | change "abc" "Y"', "ab abc abcd", "X Y abcd"),
            ("-aw", 'change "ab" (1 + 1)', "ab abc", "2 abc"),
            ("-a", 'within "ab" drop', "abc\nd\n", "d\n"),
            ("-l", 'within [keep remove "ab"] [keep skip] keep to end', "abc\n", "a c\n"),
            ("-l", 'within [2 skip] [change to end "xyz"] "c"', "abc\n", "xyzc\n"),
            ("-lp", 'within [2 skip] [thru "c"] | keep skip', "abc\n", "a\n"),
            ("-s", "collect [keep-as a skip keep-as b opt digit keep-as c (1)]", "x", '[a: #"x" b: "" c: 1]\n'),
            ("-l", "keep-as a digit | keep-as b parse-name", " x\n", "x\n"),
            ("-a", '"a"|digit|2 "b"', "a1bb", "a\n1\nbb\n"),
            ("-a", 'some none-of "a-c^/"', "aXé-b\n", "Xé-\n"),
            ("-a", "some word-char", "é_1-x", "é_1\nx\n"),
        ]:
            for engine in support.ENGINES:
                with self.subTest(rules=rules, engine=engine):
                    self.assertEqual(self.parse("--engine", engine, options, rules, stdin=text).out, out)

    def test_they_reserve_nothing(self):
        words = "none-of regex lines drop within keep-as word-char a|b".split()
        for word in words:
            with self.subTest(word):
                self.expect(self.parse("-l", "--begin", f'{word}: "x"', f"{word} digit", stdin="x1\n"), "x1\n")
                self.expect(self.parse("-l", f"copy {word} skip {word}", stdin="xx\n"), "xx\n")
        shadows = " ".join(f"{word}: 1" for word in [*words, "behind"])
        self.expect(self.parse("--begin", shadows, "-wE", "x", stdin="x\nxy\n"), "x\n")

    def test_in_the_parse_function(self):
        code = 's: "a^/b1^/c" probe parse s [some [lines 2 2 "b" drop | letter|digit|newline]] probe s'
        self.expect(self.parse("--do", code), 'true\n"a^/c"\n')
