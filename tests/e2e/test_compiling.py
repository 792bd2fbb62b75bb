"""Rules whose code, edits or size make compiling hard. Every matcher must give what the plain reading gives."""

import random

from support import ENGINES, SANITIZED, Case, needs_native

SIZE = 10_000 if SANITIZED else 200_000


class EveryMatcher(Case):
    def check(self, rows, engines=("interpreter", "reference")):
        """A row is the arguments, the input, and what Case.expect takes."""
        for arguments, text, *expected in rows:
            for engine in engines:
                with self.subTest(arguments=[argument[:90] for argument in arguments], engine=engine):
                    self.expect(self.parse("--engine", engine, *arguments, stdin=text), *expected)


class CodeThatChangesWords(EveryMatcher):
    def test_every_way_of_setting_a_word_is_seen(self):
        ways = [
            ("", '(if true load {x: "b"})'),
            ("s: :set w: quote x", '(s w "b")'),
            ("d: :do", '(d load {x: "b"})'),
            ("o: object [f: does [set 'x {b}]]", "(o/f)"),
            ("", '(parse "b" [copy x skip])'),
            ("", '(system/words/x: "b")'),
            ("w: system/words", '(w/x: "b")'),
            ("a: [ahead copy x skip] c: [fail]", "(r: either true [a] [c]) [r]"),
        ]
        self.check([(["--begin", f'x: "a" {begin}', f"{code} x"], "b", "true\n") for begin, code in ways])

    def test_a_word_made_from_text_sees_what_was_copied(self):
        self.check([(["-q", 'copy x skip (print rejoin load "[x x]")'], "b", "bb\n")])

    def test_a_buffer_is_seen_through_another_word(self):
        self.check([(["--begin", 'b: copy "" c: b', "collect into b keep skip c"], "aa", "true\n")])

    def test_a_rule_chosen_by_code_decides_what_is_printed(self):
        self.check([(["--begin", 'a: [change skip "x"]', "(r: a) r to end"], "ab", "xb")])

    def test_a_count_of_zero_reaches_no_unset_word(self):
        self.check([(['(n: 0) n missing "a"'], "a", "true\n")])

    def test_a_field_may_be_named_like_its_pattern(self):
        rows = '{"email":"a@b.co"}\n{"email":"c@d.co"}\n'
        self.check([(["-l", "-o", "jsonl", "copy email email"], "a@b.co\nc@d.co\n", rows)])
        self.check([(["-l", "copy letter skip letter"], "ab\n11\n", "11\n")])

    def test_a_form_takes_a_count_that_the_rules_set(self):
        form = """syntax 'pairs func [symbols next state] [pick ["$rule$" "by" "$rule$"] length? symbols]
                  func [scope inputs state] [compose [(inputs/1) (inputs/2) (inputs/1)]]"""
        rules = 'copy n digit (n: to integer! n) pairs n "a" by ","'
        self.check([(["--begin", form, rules], "2aa,aa", "true\n")], ["auto", "interpreter", "reference"])

    def test_kept_values_show_later_changes(self):
        self.check([(["collect [keep (b: copy []) keep (1) (append b 2) to end]"], "ab", "[[2] 1]\n")])


class NoCliffs(EveryMatcher):
    @needs_native
    def test_one_hard_paren_leaves_the_rest_compiled(self):
        form = "syntax 'twice func [symbols next state] [none] func [scope inputs state] [2]"
        for begin, code in [("", '(do load "n: 2")'), ("", '(n: to INTEGER! "2")'), (form, "(n: twice)")]:
            with self.subTest(code):
                arguments = ["--engine", "native", "--begin", begin, f"some digit {code} some letter (print n)"]
                self.expect(self.parse(*arguments, stdin="12ab"), "2\ntrue\n")

    def test_rules_that_such_a_paren_replaces_are_read_anew(self):
        begin = ["--begin", 'item: ["a" (do load {item: ["b"]})]']
        rows = [([*begin, "some item"], "abb", "true\n"), ([*begin, "-la", "item"], "a\nb\na\n", "a\nb\n")]
        self.check(rows, ENGINES)

    def test_a_loop_that_only_inserts_is_stopped(self):
        loops = ['any [insert "x"]', 'while [insert "x"]', 'some [ahead [insert "xx"] skip]']
        self.check([([loop], "a", None, 2, "can never end") for loop in loops])
        self.check([(["-q", '1100000 [insert "x"] skip'], "a", "")], ["interpreter"])


class Runs(EveryMatcher):
    def test_runs_of_every_length_in_a_whole_input(self):
        choose = random.Random(2)
        lengths = [choose.choice([choose.randrange(1, 9), choose.randrange(50, 70), 4090]) for _ in range(300)]
        words = ["".join(choose.choices("abcé", [40, 40, 40, 1], k=length)) for length in lengths]
        text = "".join(word + choose.choice(["1", "22", "3" * 64]) for word in words)
        # The first alternative takes the matcher back to an earlier part of the input.
        rules = 'collect any [2 [some letter some digit] "!" | keep copy w some letter some digit]'
        self.check([(["-o", "lines", rules], text, "".join(f"{word}\n" for word in words))], ENGINES)


class Endings(EveryMatcher):
    def test_the_hint_after_no_match_runs_no_loop_that_code_would_end(self):
        self.check([(["-l", "(n: 0) p: while [if (n < 3) (n: n + 1) [skip | :p]] fail"], "ab\n", "", 1)])

    def test_loops_that_change_nothing_are_errors(self):
        for rules in ("p: any [skip | :p]", 'while [ahead change "a" "a"]'):
            self.check([([rules], "ab", "", 2, "can never end")], ENGINES)

    def test_a_mark_that_cannot_be_kept_is_an_error(self):
        path = self.write("long", "a" * 5_000_000)
        self.check([(["-lq", "--max-memory", "2M", "p: to end (q: p)", str(path)], "", "", 2)])

    def test_a_value_that_cannot_be_put_in_is_located(self):
        for rules in ("skip insert 300", "skip insert (300)", "skip change skip 300"):
            self.check([(["-b", rules], "ab", "", 2, f":1:{rules.rindex(' ') + 2}:")], ENGINES)
        self.check([(["-b", 'change "x" 300 | 2 skip'], "ab", "ab")], ENGINES)

    def test_edits_before_quit_are_printed(self):
        self.check([(["-a", 'change "a" "x" | "b" (quit)'], "a\nb\nc\n", "x\n")])

    def test_the_last_line_number_is_known_at_the_end(self):
        for code in (["print line-number"], ["print LINE-NUMBER"], ["f", "--begin", "f: does [print line-number]"]):
            self.check([(["-lq", "--end", *code, '"a"'], "a\nb\nc\n", "3\n")])

    def test_an_unset_word_that_was_never_reached_is_named_when_nothing_matches(self):
        self.check([(["-a", '"id=" some digt'], "ab\n", "", 1, "did you mean digit")])

    def test_compressed_binary_input_gets_a_hint(self):
        self.expect(self.shell("echo a | gzip | parse -b '\"a\"'"), "false\n", 1, "--decompress")


class Pieces(EveryMatcher):
    def test_looking_behind_a_line_end_sees_the_line_before(self):
        self.check([(["-ac", 'behind "^/a" newline'], "a\n" * SIZE, f"{SIZE - 1}\n")])

    def test_a_removed_line_end_joins_lines(self):
        self.check([(["-ac", 'ahead remove newline "b"'], "\nb" * SIZE, f"{SIZE}\n")])


class NoBlowUp(EveryMatcher):
    """Nothing is timed: quadratic or exponential work would not end before the time-out."""

    def test_an_effect_that_never_happens_does_not_stop_remembering(self):
        grammar = 'e: [t "+" e | t] t: ["(" e ")" | digit | "!" (print "bang")]'
        self.check([(["--begin", grammar, "e"], "(" * 40 + "1" + ")" * 40, "true\n")], ENGINES)
        rules = '"h" any [letter | space | keep digit] ["!" | space "1"]'
        self.check([(["-a", rules], "ah oh " * SIZE, "", 1)], ENGINES)

    def test_a_search_for_a_word_that_code_sets(self):
        self.check([(["-ac", '"h" (x: "zzz") to x'], "ah oh\n" * SIZE, "0\n", 1)], ENGINES)

    def test_runs_and_searches_of_values(self):
        for rules in ("some word! integer!", "thru integer!"):
            self.check([(["--block", "-ac", rules], "a " * 2 * SIZE, "0\n", 1)], ["reference"])
        self.check([(["-b", "-ac", "to integer!"], "a " * 2 * SIZE, "0\n", 1)], ENGINES)
        values = ("a " * 100 + "1 ") * 3
        self.check([(["--block", "-ac", "ahead [50 word! some word! integer!] skip"], values, "150\n")], ["reference"])

    def test_edits_before_a_distant_literal(self):
        self.check([(["-ac", 'change "h" "H" ahead thru "zqzq"'], "ah oh\n" * SIZE + "zqzq", f"{2 * SIZE}\n")], ENGINES)

    def test_a_long_list_of_words(self):
        choose = random.Random(1)
        words = sorted({"".join(choose.choices("abcdefgh", k=6)) for _ in range(3000)})
        self.write("words.red", " | ".join(f'"{word}"' for word in words))
        listed = words[::10]
        self.check([(["-lc", "-f", "words.red"], "\n".join(listed + ["abcdefi"]), f"{len(listed)}\n")], ENGINES)

    def test_what_is_recorded_for_a_report_has_a_bound(self):
        arguments = ["-b", "--max-memory", "20M", "any [set b skip (n: b + 0) n skip]"]
        records = b"\x01a\x02bc" * SIZE
        self.check([(arguments, records, "true\n"), (arguments, records + b"\x09", "false\n", 1, "mismatch")], ENGINES)
