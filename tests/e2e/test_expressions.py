"""Code and custom syntax where they meet rules, limits and reports."""

from support import ENGINES, SANITIZED, Case

FORMS = """
syntax 'list
    func [symbols look-ahead state] [pick ["of" "$rule$" "by" "$rule$"] length? symbols]
    func [scope inputs state] [reduce [inputs/1 'any reduce [inputs/2 inputs/1]]]
syntax '=>
    func [symbols look-ahead state] [pick ["$string$"] length? symbols]
    func [scope inputs state] [inputs/1]
syntax 'endless
    func [symbols look-ahead state] [none]
    func [scope inputs state] [copy ["a" endless]]
"""


class Code(Case):
    def test_early_exits_leave_a_parse(self):
        code = """
            f: does [parse "ab" ["a" (return 1) "b"] 2]
            print f
            repeat n 3 [parse "a" [(if n = 2 [continue]) "a"] prin n]
            print catch [parse "a" [(throw "!")]]
        """
        self.expect(self.parse("--do", code), "1\n13!\n")

    def test_an_early_exit_with_nowhere_to_go_is_an_error(self):
        for engine in ENGINES:
            self.expect(self.parse("--engine", engine, "skip (break)", stdin="a"), status=2, err="only in a loop")

    def test_deep_recursion_fits_and_endless_recursion_stops(self):
        count = "f: func [n] [either n = 0 [0] [1 + f n - 1]] print f "
        self.expect(self.parse("--do", count + "99000"), "99000\n")
        self.expect(self.parse("--max-depth", "50", "--do", count + "60"), status=2, err="--max-depth")
        self.expect(self.parse("--do", 'f: does [parse "a" [(f)]] print error? try [f]'), "true\n")

    def test_an_error_names_its_place(self):
        self.write("bad.red", "n: 1\nprint first n\n")
        self.expect(self.parse("--script", "bad.red"), status=2, err="bad.red:2:13:")

    def test_quit_sets_the_status(self):
        self.expect(self.parse("--do", "print 1 try [quit/return 3] print 2"), "1\n", status=3)

    def test_replace_takes_a_rule(self):
        code = 'print replace/all "a12b3" [some digit] "#" print replace "aXx" ["x"] "-"'
        self.expect(self.parse("--do", code), "a#b#\na-x\n")


class Forms(Case):
    def setUp(self):
        super().setUp()
        self.write("forms.red", FORMS)

    def rules(self, rules, text, *options):
        return self.parse("-f", "forms.red", *options, "-e", rules, stdin=text)

    def test_forms_nest_and_may_lead_with_a_symbol(self):
        for engine in ENGINES:
            rules = 'collect [list of list of keep digit by => "," by ";"]'
            self.expect(self.rules(rules, "1,2;3", "--engine", engine), '[#"1" #"2" #"3"]\n')

    def test_a_missing_symbol_is_located(self):
        result = self.rules("list with digit", "1")
        self.expect(result, status=2, err=":1:6:")
        self.assertIn("expected of, found with", result.err)

    def test_a_form_that_expands_without_end_is_named(self):
        # ASan loses track of a stack once an exception has left more than 64 MB of it.
        depth = ["--max-depth", "2000"] if SANITIZED else []
        self.expect(self.rules("endless", "aaa", *depth), status=2, err="in the form endless")

    def test_keywords_cannot_be_taken(self):
        result = self.parse("--do", "syntax 'some func [a b c] [none] func [a b c] [1]")
        self.expect(result, status=2, err="built-in keyword")
