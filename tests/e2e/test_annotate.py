"""--annotate."""

import random
import re

import support

SAMPLES = {
    "access-log": "access.log", "csv": "stock.csv", "tsv": "stock.tsv", "ini": "service.ini", "json": "service.json",
    "json.lingukit": "service.json", "jsonl": "events.jsonl", "syslog": "syslog.log", "toml": "service.toml",
    "xml": "catalogue.xml", "lingukit": "setting.lingukit", "elf": "tiny.elf", "msgpack": "service.msgpack",
    "png": "dot.png", "tar": "site.tar", "wav": "click.wav", "zip": "site.zip",
}


def bytes_of_dump(dump):
    return bytes.fromhex("".join(line[10:34] for line in dump.splitlines()))


class Annotate(support.Case):
    def check(self, arguments, given, *lines, status=0):
        self.expect(self.parse("--annotate", *arguments, stdin=given), "".join(f"{line}\n" for line in lines), status)

    def test_inner_rules_lie_nearer_to_the_text(self):
        rules = ["--begin", 'key: [some letter] pair: [key "=" copy n some digit]', 'pair ";" pair']
        self.check(rules, "width=12;h=3\n",
                   "  1 | width=12;h=3",
                   "    | [key]    ^ key",
                   "    |       [] n:",
                   "    | [-pair-]   ^ n:",
                   "    |          [-] pair")

    def test_a_scan_leaves_the_rest_bare(self):
        self.check(["-a", 'ipv4 | "b" "c"'], "a 10.0.0.1\nx\nbc\n",
                   "  1 | a 10.0.0.1", "    |   [-ipv4-]", "  2 | x", "  3 | bc", "    | [] match")

    def test_groups(self):
        self.check(["-E", r"(\d+) +(?P<unit>\w+)"], "at 123456 seconds\n",
                   "  1 | at 123456 seconds", "    |    [$1:-] [unit:]", "    |    [---match----]")

    def test_a_rule_over_several_lines(self):
        self.check(["--begin", "all: [to end]", "all"], "first\nsecond\nthird\n",
                   "  1 | first", "    | [all>", "  2 | second", "    | <all->", "  3 | third", "    | <all]")

    def test_brackets_allow_for_wide_and_escaped_characters(self):
        self.check(["-a", "some digit"], b"\xe7\x95\x8c\t\x1b\xff7\n",
                   "  1 | 界\\t\\x1B\\xFF7", f"    | {' ' * 12}^ digit")

    def test_a_long_line_wraps(self):
        self.check(["-a", "some digit"], "x" * 72 + "1234567890\n",
                   f"  1 | {'x' * 72}12", f"    | {' ' * 66}digit [>", "    | 34567890", "    | <digit-]")

    def test_edits_do_not_move_the_labels(self):
        self.check(["-a", "--begin", 'n: [change some digit "a long text"]', 'n "+" n'], "1+23 456+7\n",
                   "  1 | 1+23 456+7",
                   "    | ^ n  [n]",
                   "    |   [] n   ^ n",
                   "    | [--] match",
                   "    |      [---] match")

    def test_what_was_undone_has_no_label(self):
        self.check(["--begin", "a: [letter] b: [letter]", 'ahead a [a a "!" | b to end]'], "xy\n",
                   "  1 | xy", "    | ^ b")

    def test_a_mismatch_shows_what_was_taken_up_to_its_farthest_point(self):
        for commit in ("", "commit"):
            rules = ["--begin", f'n: [some digit] list: ["(" {commit} n any ["," n] ")"]', "list | n"]
            self.check(rules, "(123,456;\n", "  1 | (123,456;", "    |  [n] [n]", "    | [-list-]", status=1)

    def test_rules_that_are_remembered_keep_their_labels(self):
        grammar = 'sum: [term "+" sum | term "-" sum | term] term: ["(" sum ")" | one] one: ["1"]'
        result = self.parse("--annotate", "--begin", grammar, "sum", stdin="(" * 30 + "1" + ")" * 30)
        self.assertEqual((result.status, result.out.count("sum/term"), result.out.count("one")), (0, 31, 1))

    def test_bytes_have_the_values_of_numbers(self):
        rules = ["-b", "--begin", "head: [#{89} set n u16be i8] body: [n skip]", "head body f32le"]
        self.check(rules, b"\x89\x00\x0a\xffabcdefghij\0\0\xc0\x3f",
                   "00000000  89                       .         head",
                   "00000001  00 0A                    ..        | n: u16be = 10",
                   "00000003  FF                       .         | i8 = -1",
                   "00000004  61 62 63 64 65 66 67 68  abcdefgh  body",
                   "0000000C  69 6A                    ij        |",
                   "0000000E  00 00 C0 3F              ...?      f32le = 1.5")

    def test_a_number_that_was_looked_at_stays_unless_it_is_in_the_way(self):
        self.check(["-b", "ahead [set n u16be set m u16be] 2 skip u8 u8"], b"\0\1\2\3",
                   "00000000  00 01                    ..        n: u16be = 1",
                   "00000002  02                       .         u8 = 2",
                   "00000003  03                       .         u8 = 3")

    def test_every_grammar_labels_its_sample(self):
        for grammar, name in SAMPLES.items():
            with self.subTest(grammar):
                result = self.parse("--annotate", "-g", grammar, support.SAMPLES / name)
                self.assertEqual(result.status, self.parse("-g", grammar, support.SAMPLES / name).status)
                if result.out.startswith("00000000"):
                    self.assertEqual(bytes_of_dump(result.out), (support.SAMPLES / name).read_bytes())
                labels = re.findall(r"^(?:    \| .*[\[^].*|[0-9A-F]{8}.{37}.*[a-z].*)$", result.out, re.M)
                self.assertGreater(len(labels), 3)

    def test_line_numbers_go_on_through_pieces_and_files_are_named(self):
        self.write("a", "x\r\n" * 200_000 + "7\r\n")
        self.write("b", "8\n")
        lines = self.parse("--annotate", "-j", "2", "-l", "digit", "a", "b").out.splitlines()
        self.assertEqual(lines[:1] + lines[-5:],
                         ["a:", "200001 | 7", "       | ^ digit", "b:", "  1 | 8", "    | ^ digit"])

    def test_any_rules_give_the_same_verdict_and_all_of_the_input(self):
        chance = random.Random(1)
        atoms = ['"a"', '"b"', "skip", "letter", "u8", "u16be", "x", "y", "p:", ":p", 'insert "a"', "commit", "break",
                 'regex "(a)(b*)"', "parse-name", "remove p"]
        heads = ["opt", "any", "2", "ahead", "not", "to", "thru", "copy c", "set s", "remove", "within [2 skip]"]

        def rule(depth, names):
            if depth == 0 or chance.random() < 0.3:
                return chance.choice([atom for atom in atoms if atom not in ("x", "y") or atom in names])
            inner = " ".join(rule(depth - 1, names) + chance.choice(["", "", " |"])
                             for _ in range(chance.randint(1, 3)))
            return f"{chance.choice(heads + [''] * 4)} [{inner}]"

        for _ in range(40 if support.SANITIZED else 150):
            given = bytes(chance.choice(b"aab \n") for _ in range(chance.randint(1, 9)))
            definitions = f"x: [{rule(2, '')}] y: [{rule(2, 'x')}]"
            arguments = [*chance.choice([[], ["-p"], ["-a"], ["-l"]]), "-b", "--max-memory", "20M",
                         "--begin", definitions,
                         f"p: {rule(3, 'xy')} {rule(2, 'xy')}"]
            with self.subTest(arguments=arguments, given=given):
                plain = self.parse(*arguments, stdin=given)
                annotated = self.parse("--annotate", *arguments, stdin=given)
                self.assertEqual(annotated.status, plain.status, annotated.err)
                if plain.status != 2:
                    self.assertEqual(bytes_of_dump(annotated.out), given)

    def test_what_cannot_go_with_it(self):
        for option in ("--block", "-c", "-o json", "-i", "-W 1"):
            result = self.parse("--annotate", *option.split(), "-ae", "skip")
            self.expect(result, "", 2, "--annotate cannot be used with")
