"""The mistakes of a user of grep and sed: each message names a cure, and each cure works."""

import re

import support


class Mistakes(support.Case):
    def setUp(self):
        super().setUp()
        self.write("log", "an error 15\nwarn\t7\n")

    def said(self, command, status, *parts, out=""):
        result = self.shell(command)
        self.expect(result, out, status)
        for part in parts:
            self.assertIn(part, result.err)
        return result.err

    def cures(self, message):
        """The outputs of the commands in a message."""
        results = [self.shell(command) for command in re.findall(r": (parse -.*?)(?:; or |$)", message, re.M)]
        self.assertEqual([(result.status, result.err) for result in results], [(0, "")] * len(results))
        return [result.out for result in results]

    def test_text_without_quotes(self):
        for command in ("parse -la error log", "parse error log", "parse -lae 'an error' log"):
            self.assertEqual(self.cures(self.said(command, 2, "quote it", " -E ")), ["an error 15\n"] * 2)

    def test_text_that_reads_as_a_value(self):
        self.write("log", "at 10.0.0.1 TODO:\n")
        for text in ("10.0.0.1", "TODO:"):
            self.assertEqual(self.cures(self.said(f"parse -la {text} log", 1)), ["at 10.0.0.1 TODO:\n"] * 2)

    def test_a_regular_expression_as_rules(self):
        self.assertEqual(self.cures(self.said("parse -a '[0-9]+' log", 2)), ["15\n7\n"])
        self.assertEqual(self.cures(self.said("parse -la 'warn|fatal' log", 2)), ["warn\t7\n"])
        self.assertEqual(self.cures(self.said("""parse -la '"an.*15"' log""", 1)), ["an error 15\n"])

    def test_a_whole_line_where_a_part_was_meant(self):
        self.write("long", "x\n" * 2_000_000 + "an error\n")
        self.assertEqual(self.cures(self.said("""parse -l '"ERROR"' log""", 1, "log:1:")), ["an error 15\n"])
        self.assertEqual(self.cures(self.said("""parse -l '"ERROR"' long""", 1, "long:2000001:")), ["an error\n"])
        self.assertEqual(self.cures(self.said("""parse -N '"ERROR"' log""", 1)), ["log\n"])
        self.assertEqual(self.said("""parse -l '"fatal"' log""", 1), "")
        self.assertEqual(self.said("""parse -l '"error" into []' log""", 1), "")

    def test_rules_that_stop_short(self):
        self.assertEqual(self.cures(self.said("""parse '"an"' log""", 1, "to end", " -p", out="false\n")), ["true\n"])
        self.said("""parse -l '"an"' log""", 1, "to end", " -p")
        self.write("g.lingukit", "top = 'an'\n")
        message = self.said("parse -f g.lingukit --print none log", 1, "log:1:3", "stopped short")
        self.assertNotRegex(message, "to end|-p")

    def test_a_folder(self):
        self.write("src/a", "TODO\n")
        self.assertEqual(self.cures(self.said("parse -E TODO src", 2, " -R")), ["src/a:TODO\n"])
        for options, out in [
            ("-r TODO src", "src/a:TODO\n"),
            ("-rnE TODO src", "src/a:1:TODO\n"),
            ("-rl TODO", "src/a\n"),
        ]:
            self.assertEqual(self.cures(self.said(f"parse {options}", 2, " -R")), [out])

    def test_in_place_for_ignoring_case(self):
        self.said("""parse -ila '"error"' log""", 2, "in place", "ignore case already")
        self.said("parse -iE error log", 2, "in place", "(?i)")

    def test_in_place_with_inversion(self):
        for options in ("""-ilv '"#" to end'""", "-i -vE '^#'", """-ilav '"#b" | "#x"'""", "-ivlE '#.'"):
            self.write("f", "a # c\n#b\n")
            self.cures(self.said(f"parse {options} f", 2, "drop"))
            self.assertEqual(self.read("f"), b"a # c\n")

    def test_scripts_for_sed(self):
        for options, out in [
            ("s/r/R/g", "an eRRoR 15\nwaRn\t7\n"),
            ("s/r//", "an eror 15\nwan\t7\n"),
            ("/^a/d", "warn\t7\n"),
            ("-n '2,$p'", "warn\t7\n"),
        ]:
            self.assertEqual(self.cures(self.shell(f"parse {options} log").err), [out])

    def test_habits_with_expressions(self):
        self.assertEqual(
            self.cures(self.said(r"parse -E '\nw' -t x log", 1, out="an error 15\nwarn\t7\n")), ["an error 15xarn\t7\n"]
        )
        self.assertEqual(self.cures(self.said("parse -lE error log", 1, "-N")), ["an error 15\n"])
        self.said(r"parse -E '[0-9]\+' log", 1, "no backslash")
        self.said("parse -oE error log", 2, "-aE")
        self.said("echo a | parse -E a -t '[&]'", 0, "$0", out="[&]\n")

    def test_a_list_of_words_as_a_grammar(self):
        for words in ("warn\nfatal\n", "10.0.0.1:\nwarn\n7up\n"):
            self.write("words", words)
            self.assertEqual(self.cures(self.said("parse -laf words log", 2, "--strings")), ["warn\t7\n"])

    def test_a_grammar_file_as_rules(self):
        self.write("g.red", "main: [digit]")
        self.expect(self.parse("g.red", stdin="1"), "", 2, "to load a grammar, use -f: parse -f g.red")

    def test_several_expressions(self):
        message = self.said("""parse -lac -e '"error"' -e '"warn"' log""", 1, "one sequence", out="0\n")
        self.assertEqual(self.cures(message), ["2\n"])

    def test_a_set_made_on_the_spot(self):
        self.said("""parse -a 'some (charset "abc")' log""", 1, 'one-of "abc"')
        self.said("""parse -a 'some charset "abc"' log""", 2, "one-of")

    def test_copied_text_as_a_number(self):
        self.said("parse -la 'copy n some digit if (n = 15)' log", 1, "(to integer! n) = 15")
        self.said("parse -la 'copy n some digit if (n < 15)' log", 2, "(to integer! n) < 15")
        for code in ("(to integer! n) = 15", "15 = to integer! n", "n: to integer! n n = 15"):
            self.assertEqual(self.said(f"parse -la 'copy n some digit if ({code})' log", 0, out="an error 15\n"), "")

    def test_and_between_comparisons(self):
        rules = "copy n some digit (a: to integer! n) if (a >= 3 and a <= 5)"
        self.assertIn("all [a >= 3 a <= 5]", self.parse("-la", rules, "log").err)

    def test_escapes_of_other_tools(self):
        self.said(r"""parse -la '"warn\t"' log""", 1, "write tab")
        self.said(r"""parse -la '"error \d"' log""", 1, "write digit")

    def test_under_quiet_only_a_terminal_gets_hints(self):
        for rules in ('"ERROR"', r'"\t"'):
            self.assertEqual(self.parse("-ql", rules, "log").err, "")
            self.assertIn("hint", support.on_terminal("-ql", rules, "log", cwd=self.folder))
        self.assertEqual(support.on_terminal("-qla", '"ERROR"', "log", cwd=self.folder), "")
