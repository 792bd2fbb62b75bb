"""Where rules and code come from: arguments, grammar files, includes, scripts and bundled grammars."""

import gzip

import support


class GrammarFiles(support.Case):
    def test_the_top_rule(self):
        self.write("g.red", 'a: ["a"] b: ["b"] main: [a b]')
        self.write("late.red", 'print "loaded" main: ["m"]')
        self.write("bare.red", '"x" ; just rules')
        self.write("marks.red", "copy c skip here: c")
        for arguments, text, out in [
            ("-f g.red", "ab", "true\n"),
            ("-f g.red -r b", "b", "true\n"),
            ("-f g.red -r b -e a", "a", "true\n"),
            ("-f g.red -e b -e a", "ba", "true\n"),
            ("-f late.red", "m", "loaded\ntrue\n"),
            ("-f bare.red", "x", "true\n"),
            ("-f marks.red", "zz", "true\n"),
            ("-f g.red -f bare.red -e a", "xa", "true\n"),
            ("-e a -f bare.red -f g.red", "ax", "true\n"),
        ]:
            with self.subTest(arguments):
                self.expect(self.parse(*arguments.split(), stdin=text), out)

    def test_a_missing_top_rule_lists_the_others(self):
        self.write("g.red", 'a: ["a"] helper: does [1] b: charset "b"')
        self.expect(self.parse("-f", "g.red"), "", 2, "no rule called main in g.red; choose one with -r: a, b\n")
        self.expect(self.parse("-f", "g.red", "-r", "c"), "", 2, "no rule called c in g.red")

    def test_only_one_file_holds_bare_rules(self):
        self.write("a", "digit")
        self.write("b", "letter")
        self.expect(self.parse("-f", "a", "-f", "b"), "", 2, "only one file can hold bare rules, but a and b do")

    def test_the_header_switches_five_things_on(self):
        for header, rules, text, out, status in [
            ("case: true", '"a"', "A", "false\n", 1),
            ("case: false", '"a"', "A", "true\n", 0),
            ("binary: yes", "2 skip", "é", "true\n", 0),
            ("block: true", "integer! word!", "1 a", "true\n", 0),
            ("lines: on", "digit", "1\nx\n", "1\n", 0),
            ("lines: true strict: true", "digit", "1\nx\n", "1\n", 1),
            ("all: true quiet: true in-place: true title: (print 1)", "digit", "1", "true\n", 0),
        ]:
            with self.subTest(header):
                self.write("g.red", f"#!/usr/bin/env -S parse -f\nRed [{header}]\nmain: [{rules}]")
                self.expect(self.parse("-f", "g.red", stdin=text), out, status)

    def test_a_strict_header_yields_to_invert(self):
        self.write("g.red", "Red [lines: true strict: true] digit")
        self.expect(self.parse("-v", "-f", "g.red", stdin="1\nx\n"), "x\n")

    def test_grammar_files_are_decoded_like_input(self):
        text = 'Red [case: true]\r\nmain: [{é\r\n} "b"]\r\n'
        for saved in [text.encode("utf-8-sig"), text.encode("utf-16"), gzip.compress(text.encode())]:
            with self.subTest(saved[:3]):
                self.write("g.red", saved)
                self.expect(self.parse("-f", "g.red", stdin="é\nb"), "true\n")

    def test_the_order_of_evaluation(self):
        self.write("g.red", 'main: [(print "rules")] print ["grammar" x]')
        result = self.parse("--end", 'print "end"', "--begin", 'print "begin"', "-f", "g.red", "--arg", "x", "arg")
        self.expect(result, "grammar arg\nbegin\nrules\ntrue\nend\n")

    def test_nothing_runs_if_any_source_is_malformed(self):
        self.expect(self.parse("--begin", "print 1", "--end", "print [", "(print 2)"), "", 2, "<end>:1:")

    def test_lingukit_rules_serve_other_rules(self):
        self.write("g.lingukit", "pair = print '=' print\nprint = 9+\n")
        self.expect(self.parse("-f", "g.lingukit", "-r", "print", stdin="12"), 'print 0 2 "12"\n')
        result = self.parse("-f", "g.lingukit", "-a", "-e", 'change pair "P"', "--end", "print 1", stdin="a 1=2\n")
        self.expect(result, "a P\n1\n")


class Includes(support.Case):
    def test_an_include_lies_beside_its_file(self):
        self.write("lib/g.red", "#include %sub/a.red\nmain: [a b]")
        self.write("lib/sub/a.red", 'Red [case: true] #include %../b.red a: ["a"]')
        self.write("lib/b.red", 'b: ["b"]')
        self.expect(self.parse("-f", "lib/g.red", stdin="aB"), "true\n")

    def test_bare_rules_may_include_definitions_and_rules(self):
        self.write("words.red", 'a: ["a"]')
        self.write("tail.red", '"!"')
        self.write("g.red", "#include %words.red\nsome a [#include %tail.red]")
        self.expect(self.parse("-f", "g.red", stdin="aa!"), "true\n")

    def test_a_script_has_a_header_and_includes(self):
        self.write("lib.red", "twice: func [n] [2 * n]")
        self.write("s.red", "#!/bin/parse --script\nRed []\nprint 1\n#include %lib.red\nprint twice 4\n5")
        self.expect(self.parse("--script", "s.red"), "1\n8\n")

    def test_faults_point_at_the_include(self):
        self.write("b.red", "\n#include %./a.red")
        for source, message in [
            ("#include %b.red", "b.red:2:1: error: ./a.red includes itself\n"),
            ("a: 1 #include %none.red", "a.red:1:6: error: none.red: "),
            ("#include", "a.red:1:1: error: #include needs a Red file"),
        ]:
            with self.subTest(source):
                self.write("a.red", source)
                self.expect(self.parse("-f", "a.red"), "", 2, message)

    def test_code_cannot_include(self):
        self.write("secret.red", 'print "leaked"')
        for code in ["#include %secret.red", 'do load "#include %secret.red"']:
            self.expect(self.parse("--do", code), "")


class Bundled(support.Case):
    def test_users_words_win_and_disturb_nothing(self):
        self.write("mine.red", 'digit: "x" value: "v"')
        for arguments, text, out in [
            (["--begin", 'digit: "x"', "-a", "ipv4"], "x 1.2.3.4", "1.2.3.4\n"),
            (["--begin", 'ipv4: "x"', "-a", "ipv4"], "x 1.2.3.4", "x\n"),
            (["-f", "mine.red", "-g", "json"], "[1]", "true\n"),
            (["-f", "mine.red", "-g", "json", "-e", "value array"], "v[1]", "true\n"),
            (["-g", "json", "--begin", "value: none"], "[1]", "true\n"),
            (["-g", "json", "-r", "member"], '"a": 1', "true\n"),
            (["-a", "IPv4"], "1.2.3.4", "1.2.3.4\n"),
        ]:
            with self.subTest(arguments):
                self.expect(self.parse(*arguments, stdin=text), out)

    def test_inner_words_of_patterns_are_private(self):
        self.expect(self.parse("json (print value? 'member)", stdin="{}"), "false\ntrue\n")
        self.expect(self.parse("--print", "tree", "json", stdin='{"a":1}'), 'json 0 7 {{"a":1}}\n')

    def test_the_words_of_a_grammar_are_no_fields(self):
        self.expect(self.parse("-g", "xml", "-o", "jsonl", stdin='<a x="1"/>'), "true\n")
        result = self.parse("-g", "xml", "-o", "jsonl", "-e", 'copy note to "<" main', stdin='hi<a x="1"/>')
        self.expect(result, '{"note":"hi"}\n')

    def test_an_argument_takes_no_built_in_from_a_grammar(self):
        self.expect(self.parse("-g", "json", "--arg", "charset", "x", "--arg", "digit", "y", stdin="[12]"), "true\n")

    def test_parse_path_comes_first(self):
        self.write("two/json.red", '#include %inner.red\nmain: [inner]')
        self.write("two/inner.red", 'inner: ["mine"]')
        env = {"PARSE_PATH": "one::two"}
        self.expect(self.parse("-g", "json", stdin="mine", env=env), "true\n")
        self.expect(self.parse("--show", "inner", env=env), 'inner: ["mine"]')
        self.assertRegex(self.parse("--list", env=env).out, r"\n  inner +two/inner.red\n")

    def test_everything_listed_can_be_shown(self):
        names = [line.split()[0] for line in self.parse("--list").out.splitlines() if line.startswith("  ")]
        sources = {path.read_text(encoding="utf-8") for path in (support.ROOT / "grammars").iterdir()}
        self.assertLessEqual({"json", "csv", "ipv4"}, set(names))
        for name in names:
            with self.subTest(name):
                self.assertIn(self.parse("--show", name).out, sources)

    def test_unknown_names(self):
        self.expect(self.parse("-g", "jsn"), "", 2, 'there is no grammar called "jsn"; --list describes ')
        self.expect(self.parse("-g", "ipv4"), "", 2, "ipv4 is a pattern, which needs no -g")
