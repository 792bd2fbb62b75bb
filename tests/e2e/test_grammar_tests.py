"""--test."""

import support


class GrammarTests(support.Case):
    def run_tests(self, tests, body='size: [some digit opt "k"]', header=""):
        self.write("g.red", f"Red [{header} tests: [{tests}]]\n{body}\n")
        return self.parse("--test", "-f", "g.red")

    def test_every_bundled_grammar_has_tests_that_pass(self):
        files = [*(support.ROOT / "grammars").glob("*.red"), *(support.ROOT / "grammars").glob("*.lingukit")]
        self.assertGreater(len(files), 20)
        for file in files:
            with self.subTest(file.name):
                result = self.parse("--test", "-g", file.name)
                self.assertRegex(result.out, rf"\A{file.name}: ([2-9]|\d\d+) passed, 0 failed\n\Z", result.err)

    def test_each_failure_has_its_place_and_its_mismatch(self):
        result = self.run_tests('size accepts "12k" "3m" rejects "k" "4"')
        self.expect(result, "g.red: 2 passed, 2 failed\n", 1)
        self.assertEqual([line for line in result.err.splitlines() if not line.startswith(" ")], [
            'g.red:1:34: failed: size should accept "3m"',
            '<input>:1:2: mismatch: expected "k", found "m"',
            'g.red:1:51: failed: size should reject "4"'])

    def test_inputs_are_matched_as_the_header_says(self):
        for tests, body, header in [
            ('a accepts "X" "x^/" "x^M^/"', 'a: ["x"]', ""),
            ('a rejects "X"', 'a: ["x"]', "case: true"),
            ('a accepts #{0102} "ab" rejects #{01} ""', "a: [u16be]", "binary: true"),
            ('a accepts [1 x] "2 y" rejects [x]', "a: [integer! word!]", "block: true"),
            ('a accepts "1" main accepts "1,2"', 'a: [keep digit] main: [a "," a]', "lines: true"),
            ('main accepts "12" rejects "a"', "some digit|blank", ""),
        ]:
            with self.subTest(tests):
                self.expect(self.run_tests(tests, body, header))

    def test_lingukit_has_them_in_its_opening_comment(self):
        comment = '% Sizes\n% tests: [\n%   size accepts "1k" "2"\n% ]\n% It\'s "prose.\n'
        self.write("g.lingukit", comment + "size = 9+ 'k'\n")
        result = self.parse("--test", "g.lingukit")
        self.expect(result, "g.lingukit: 1 passed, 1 failed\n", 1, "g.lingukit:3:23: failed")

    def test_operands_are_tested_apart(self):
        self.write("a.red", 'Red [case: true tests: [main accepts "a"]] main: ["a"]')
        self.write("b.red", 'Red [tests: [main accepts "B"]] main: ["b"]')
        passed = "a.red: 1 passed, 0 failed\nb.red: 1 passed, 0 failed\n"
        self.expect(self.parse("--test", "a.red", "b.red"), passed)
        self.expect(self.parse("--test", "a.red", "absent.red", "b.red"), passed, 2, "absent.red")

    def test_a_bundled_name_in_place_of_a_file_is_pointed_out(self):
        for arguments in [("--test", "json"), ("--diagram", "-f", "json"), ("-f", "json")]:
            with self.subTest(arguments):
                self.expect(self.parse(*arguments), "", 2, "for the bundled grammar, write -g json")
        self.assertNotIn("bundled", self.parse("--test", "absent").err)

    def test_a_grammar_uses_earlier_ones_and_is_safe_from_later_ones(self):
        self.write("a.red", 'Red [tests: [main accepts "1"]] pair: [2 letter] main: [pair]')
        self.write("b.red", 'Red [tests: [main accepts "1" "ab"]] main: [digit | pair]')
        result = self.parse("--test", "-f", "a.red", "-f", "b.red")
        self.expect(result, "a.red: 0 passed, 1 failed\nb.red: 2 passed, 0 failed\n", 1)
        self.expect(self.parse("--test", "-g", "json", "-g", "csv"))

    def test_no_test_sees_what_another_changed(self):
        body = 'seen: [] name: [copy w letter if (not find seen w) (append seen w)] main: [name any ["," name]]'
        result = self.run_tests('main accepts "a,b" "a" rejects "a,a" "b"', body)
        self.expect(result, "g.red: 3 passed, 1 failed\n", 1, 'main should reject "b"')

    def test_quit_gives_the_verdict_of_one_test(self):
        body = 'main: [digit (quit) | (print "no" quit/return 3)]'
        result = self.run_tests('main accepts "x" "1" rejects "y"', body)
        self.expect(result, "no\nno\ng.red: 2 passed, 1 failed\n", 1, "the rules quit with status 3")
        self.expect(self.run_tests('main accepts "1"', "main: [digit] quit"), "", 2, "quits before its tests")

    def test_an_error_is_no_rejection(self):
        self.expect(self.run_tests('a rejects "1"', "a: [digt]"), "g.red: 0 passed, 1 failed\n", 2, "digt has no value")

    def test_faulty_tests_are_errors(self):
        for tests, message in [
            ("", "there are no tests in g.red"),
            ('size "1"', "g.red:1:20: error: a test is the name of a rule"),
            ("size accepts", "g.red:1:20: error: accepts needs strings or binaries"),
            ('size accepts "1" 2', "g.red:1:32: error: a test is"),
            ('size accepts "1"] tests: [size accepts "x"', "g.red:1:33: error: the header has tests twice"),
            ('seize rejects "1"', "g.red:1:15: error: there is no rule called seize"),
        ]:
            with self.subTest(tests):
                self.expect(self.run_tests(tests), status=2, err=message)

    def test_other_runs_ignore_the_field(self):
        self.write("g.red", 'Red [tests: "see the folder"] main: [digit]')
        self.expect(self.parse("-f", "g.red", stdin="1"), "true\n")
        self.expect(self.parse("--test", "-f", "g.red"), "", 2, "the header's tests must be a block")
