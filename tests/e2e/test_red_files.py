"""Directives, and the reading of files by code."""

from support import Case


class Directives(Case):
    def script(self, code):
        self.write("s.red", "Red []\n" + code)
        return self.parse("--script", "s.red")

    def test_each_is_carried_out(self):
        for code, printed in [
            ("#if 1 < 2 [print 1] #if no [print 2]", "1"),
            ("print #either config/OS = 'Windows [1] [2]", "2"),
            ("print #switch 1 + 1 [1 [3] 2 4 [5] #default [6]]", "5"),
            ("print [#switch 9 [1 [3] #default [6]] #switch 9 [1 [3]]]", "6"),
            ("#do [level: 2] print #case [level = 1 [3] level > 1 [4] yes [5]]", "4"),
            ("probe [#do keep [1 + 2] (#do keep [[a b]])]", "[3 (a b)]"),
            ("#do [big?: func [n] [n > 9]] f: does [#if big? 10 [#either no [1] [2]]] print f", "2"),
            ("#do [hidden: 1] print value? 'hidden", "false"),
            ("#if no [#include %absent.red #macro m: func [] []] print 1", "1"),
            ("#process off probe [#if yes [1]] #process on #if no [print 2]", "[#if yes [1]]"),
            ("probe expand-directives load {#if yes [1 2]}", "[1 2]"),
        ]:
            with self.subTest(code):
                self.expect(self.script(code), printed + "\n")

    def test_in_grammars_and_arguments(self):
        self.write("digits.red", "main: [some digit]")
        self.write("g.red", '#either kind = "n" [#include %digits.red] [main: [some letter]]')
        self.expect(self.parse("--arg", "kind", "n", "-f", "g.red", stdin="12"), "true\n")
        self.expect(self.parse("--arg", "kind", "a", "-f", "g.red", stdin="ab"), "true\n")
        self.expect(self.parse("--do", "#if no [print 1] print 2"), "2\n")

    def test_one_that_is_not_carried_out_is_named(self):
        for code, name in [
            ("#macro m: func [] [1] print m", "#macro"),
            ("b: [#macro ['a] function [s e] [1]]", "#macro"),
            ("#local [print 1]", "#local"),
            ("f: does [#system [a]] f", "#system"),
            ("x: #call [f 1]", "#call"),
            ("#include-binary %a", "#include-binary"),
            ("#if yes print 1", "#if"),
            ("#either yes [print 1]", "#either"),
            ('do "#do [print 1]"', "#do"),
        ]:
            with self.subTest(code):
                self.expect(self.script(code), "", status=2, err=f"the directive {name} ")

    def test_a_fault_in_a_condition_has_a_place(self):
        self.expect(self.script("#if absent? [print 1]"), status=2, err="s.red:2:5:")

    def test_issues_stay_data(self):
        for code, printed in [
            ("probe [#if #either #switch #case #do #macro #local]", "[#if #either #switch #case #do #macro #local]"),
            ("x: #local print x", "local"),
            ("print switch #do [#do [1] #undo [2]]", "1"),
            ("print switch #call [#system [1] #call [2]]", "2"),
            ("x: #do if x = #do [print 1]", "1"),
            ("print parse [#if a] [#if word! | #else]", "true"),
            ("print parse [#if a 1] [#if set w word! [integer!]]", "true"),
        ]:
            with self.subTest(code):
                self.expect(self.script(code), printed + "\n")


class Reading(Case):
    def reading(self, code):
        return self.parse("--allow-read", "--do", code)

    def test_read_and_load(self):
        self.write("a", "3\r\né\n")
        self.write("d/b.json", '{"n": 1}')
        for code, molded in [
            ("read %a", '"3^/é^/"'),
            ("read/lines %a", '["3" "é"]'),
            ("read/binary %a", "#{330D0AC3A90A}"),
            ("read/binary/seek/part %a 1 2", "#{0D0A}"),
            ("read %./", "[%a %d/]"),
            ("load %a", "[3 é]"),
            ("load %d/b.json", "#[n: 1]"),
            ("reduce [exists? %a exists? %b size? %a]", "[true false 6]"),
            ("select try [read %b] 'type", "access"),
            ("reduce [date? query %a  query %b]", "[true none]"),
        ]:
            with self.subTest(code):
                self.expect(self.reading(f"print mold/flat {code}"), molded + "\n")

    def test_paths_start_beside_the_running_file(self):
        self.write("d/main.red", "Red [] print [do/args %e/lib.red 1  read %x  read to file! system/script/args]")
        self.write("d/e/lib.red", "Red [] #if yes [rejoin [read %x system/script/args]]")
        for name, text in ("d/x", "d"), ("d/e/x", "e"), ("x", "top"), ("y", "y"):
            self.write(name, text)
        self.expect(self.parse("--allow-read", "--script", "d/main.red", "y"), "e1 d y\n")

    def test_a_file_that_runs_itself_meets_the_limit(self):
        self.write("s.red", "Red [] do %s.red")
        self.expect(self.parse("--allow-read", "--max-depth", "99", "--script", "s.red"), status=2, err="--max-depth")

    def test_without_the_option(self):
        self.write("a.json", "1")
        for code in "read", "load", "do", "exists?", "size?", "system/codecs/json/decode":
            with self.subTest(code):
                self.expect(self.parse("--do", f"print {code} %a.json"), "", status=2, err="--allow-read")
        self.write("g.red", "Red [allow-read: true] main: [#do keep [read %a.json]]")
        self.expect(self.parse("-f", "g.red", stdin="1"), status=2, err="--allow-read")

    def test_nothing_is_written_and_no_url_is_opened(self):
        for code in "save %a 1", "save/as %a 1 'json", "write %a 1", "read file:///a", "load file:///a", "do file:///a":
            with self.subTest(code):
                self.expect(self.reading(code), "", status=2)
        self.assertEqual(list(self.folder.iterdir()), [])
