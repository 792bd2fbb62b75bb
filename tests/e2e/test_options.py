"""The options: how arguments are read, which of them conflict, and what derives from their table."""

import re

import support

COMPLETIONS = support.ROOT / "completions"
SCRIPTS = {"bash": "parse.bash", "zsh": "_parse", "fish": "parse.fish"}


class Arguments(support.Case):
    def test_rules_and_values_arrive_whole(self):
        for arguments, text, out in [
            (['["a" | "b,c"]'], "b,c", "true\n"),
            (["-e", '["a" | ","]'], ",", "true\n"),
            ([""], "", "true\n"),
            (["-e", ""], "", "true\n"),
            (["--block", "quote -1"], "-1", "true\n"),
            (["--begin", '-x: "a"', "-e", "-x"], "a", "true\n"),
            (["--begin", '-x: "a"', "--", "-x"], "a", "true\n"),
            (['--expression="a=b"'], "a=b", "true\n"),
            (['-le"a"'], "a\nb\n", "a\n"),
            (["digit", "-lvc", "-j2"], "1\nx\ny\n", "2\n"),
            (["-l", "-l", "-o", "csv", "-o", "jsonl", "digit"], "1\n", '"1"\n'),
        ]:
            with self.subTest(arguments):
                self.expect(self.parse(*arguments, stdin=text), out)

    def test_arg_is_never_an_option_a_list_or_code(self):
        for value in ["", "[a,b]", "[]", "{}", "-l", "--", "--help", "%%", "++", "(quit)", 'a "b" ^/ c', "é\nz"]:
            with self.subTest(value):
                self.expect(self.parse("--arg", "x", value, "--arg", "y", "!", "--do", "prin x prin y"), value + "!")

    def test_files_may_look_like_options_or_lists(self):
        for name in ["-l", "--", "[a,b]"]:
            self.write(name, "1")
        self.expect(self.parse("digit", "--", "-l", "--", "[a,b]"), "-l: true\n--: true\n[a,b]: true\n")

    def test_sizes_take_suffixes(self):
        for size, shown in [("2097152", "2M"), ("2048k", "2M"), ("3MB", "3M"), ("1.5MiB", "1536K")]:
            with self.subTest(size):
                result = self.parse("--max-memory", size, "--do", 's: copy "x" loop 40 [append s s]')
                self.expect(result, "", 2, f"{shown} (--max-memory)")

    def test_bad_usage_gets_one_line(self):
        for arguments, message in [
            ("", "no rules given; usage: parse [OPTIONS] RULES [FILE...], or see --help"),
            ("--frob x", "unknown option --frob; see parse --help"),
            ("--line x", "unknown option --line; did you mean --lines?"),
            ("-lX x", "unknown option -X; see parse --help"),
            ("-l2 x", "unknown option -2; see parse --help"),
            ("x -o", "-o (--format) needs FORMAT"),
            ("x --arg a", "--arg needs NAME VALUE"),
            ("-i --backup= x f", "--backup needs SUFFIX"),
            ("--case=no x", "--case takes no value"),
            ("-o xml x", '--format takes red, lines, raw, json, jsonl, csv, tsv, table or chart, not "xml"'),
            ("-j 0 x", '--threads takes a whole number from 1, not "0"'),
            ("--part -1 x", '--part takes a whole number from 0, not "-1"'),
            (f"--max-depth {2**64} x", f'--max-depth takes a whole number from 1, not "{2**64}"'),
            ("--max-memory 5X x", '--max-memory takes a size such as 500M or 2G, not "5X"'),
            ("--max-memory nan x", '--max-memory takes a size such as 500M or 2G, not "nan"'),
            ("--arg 1 a x", '--arg needs a word as its NAME, not "1"'),
            ("-v x", "-v needs -l or -z"),
            ("-c x", "-c needs -l, -z, -a or -E"),
            ("-a --strict x", "--strict with -a needs -l or -z"),
            ("-lv --strict x", "-v cannot be used with --strict"),
            ("-b --block x", "--block cannot be used with -b"),
            ("-l --block x", "--block cannot be used with -l"),
            ("-b --encoding latin1 x", "--encoding cannot be used with -b"),
            ("-r a x", "-r needs a grammar from -f or -g; to search folders, use -R: parse -R -E a x"),
            ("--backup .b x", "--backup needs -i"),
            ("-i --block x f", "-i cannot be used with --block, which would lose comments and layout"),
            ("-ilc x f", "-i cannot be used with -c, which shapes output"),
            ("-in x f", "-i cannot be used with -n, which shapes output"),
            ("-i -o csv x f", "-i cannot be used with -o, which shapes output"),
            ("--diff --print input x f", "--diff cannot be used with --print, which shapes output"),
            ("--do 1 f", '--do reads no input, but "f" was given'),
            ("--do 1 -l", "--do cannot be used with -l"),
            ("--do 1 --do 2", "only one --do or --script can be given"),
        ]:
            with self.subTest(arguments):
                result = self.parse(*arguments.split())
                self.assertEqual((result.status, result.out, result.err), (2, "", f"parse: error: {message}\n"))


class Derived(support.Case):
    def test_version(self):
        self.assertRegex(self.parse("--version").out, r"\Aparse \d+\.\d+\.\d+\n\Z")

    def test_help_is_short_and_its_examples_work(self):
        lines = self.parse("--help").out.splitlines()
        self.assertLess(len(lines), 123)
        self.assertEqual([line for line in lines if len(line) > 80], [])
        examples = [re.split(r"\s{3,}", line.strip())[0] for line in lines if line.startswith("  parse ")]
        self.write("config.json", "{}")
        self.write("log", "id=12 id=3")
        self.write("a.conf", "port 80")
        self.write("src/a", "TODO")
        self.write("sales.csv", "city,n\nBern,1\nBern,2\n")
        outputs = ["src/a:1:TODO\n", "true\n", "city,sum_n\nBern,3\n", "12\n3\n", ""]
        self.assertEqual([self.shell(example).out for example in examples], outputs)
        self.assertEqual(self.read("a.conf"), b"port 8080")

    def test_the_short_help_fits_a_screen_and_names_real_options(self):
        usage, every = self.parse("-h").out, self.parse("--help").out
        self.assertLess(len(usage.splitlines()), 24)
        self.assertEqual([line for line in usage.splitlines() if len(line) > 80], [])
        named = set(re.findall(r"(?<= )(-\w|--[\w-]+)\b", usage))
        self.assertGreater(len(named), 25)
        self.assertEqual(named - set(re.findall(r"(?<= )(-\w|--[\w-]+)\b", every)), set())

    def test_the_manual_lists_the_options_of_the_table(self):
        page = (support.ROOT / "man" / "parse.1.md").read_text(encoding="utf-8")
        section = page.split("\n# OPTIONS\n\n")[1].split("\n# ")[0]
        self.assertEqual(section, self.parse("--generate", "man").out, "paste in: parse --generate man")

    def test_the_completions_are_those_of_the_table(self):
        for shell, name in SCRIPTS.items():
            with self.subTest(shell):
                committed = (COMPLETIONS / name).read_text(encoding="utf-8")
                advice = f"run: parse --generate {shell} > completions/{name}"
                self.assertEqual(committed, self.parse("--generate", shell).out, advice)


BASH = """
source "$1"
read -ra COMP_WORDS <<< "$2"
[[ $2 == *' ' ]] && COMP_WORDS+=('')
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
_parse
printf '%s\\n' "${COMPREPLY[@]}"
"""

# Completion needs a line editor, so an inner shell runs on a pseudo-terminal and notes what is offered.
ZSH_SETUP = """
fpath=($FOLDER $fpath)
autoload compinit && compinit -u -D
compadd() {
  if (( ! ${@[(I)-[ODA]]} )); then
    local -a offered
    builtin compadd -O offered "$@"
    print -l -- $offered >> offered
  fi
  builtin compadd "$@"
}
offer() { _main_complete; kill -KILL $$ }
zle -C offer complete-word offer
bindkey '^I' offer
print set-up-$((1 + 1))
"""
ZSH = """
zmodload zsh/zpty
zpty inner zsh -f -i
zpty -w inner 'source ./setup.zsh'
zpty -r inner seen '*set-up-2*'
zpty -w -n inner "$1"$'\\t'
zpty -r inner > /dev/null
cat offered
"""


class Completion(support.Case):
    def check(self, complete):
        self.write("mine/json-patch.red", "main: [end]")
        for line, words in [
            ("parse --max", {"--max-count", "--max-depth", "--max-memory"}),
            ("parse --dia", {"--diagram"}),
            ("parse -o js", {"json", "jsonl"}),
            ("parse --engine ", {"auto", "native", "interpreter", "reference"}),
            ("parse -l --print t", {"tree"}),
            ("parse -g cs", {"csv"}),
            ("parse --show json-", {"json-patch"}),
        ]:
            with self.subTest(line):
                env = {"PARSE_PATH": self.folder / "mine", "FOLDER": COMPLETIONS, "HOME": self.folder}
                result = support.execute(complete(line), cwd=self.folder, env=env)
                self.assertEqual({row.split("\t")[0] for row in result.out.splitlines() if row}, words, result.err)
                (self.folder / "offered").unlink(missing_ok=True)

    def test_bash(self):
        self.check(lambda line: ["bash", "-c", BASH, "bash", COMPLETIONS / "parse.bash", line])

    @support.needs_tool("zsh")
    def test_zsh(self):
        self.write("setup.zsh", ZSH_SETUP)
        self.check(lambda line: ["zsh", "-f", "-c", ZSH, "zsh", line])

    @support.needs_tool("fish")
    def test_fish(self):
        self.check(lambda line: ["fish", "-N", "-c", f"source $FOLDER/parse.fish; complete -C '{line}'"])
