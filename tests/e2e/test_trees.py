"""Walking trees with -R, and editing them."""

import gzip
import os
import random
import subprocess

import support
import thread_support

NAMES = ["a", "b", "ab", "a.c", "b.c", "x.o", "a b", "b ", "#n", "!n", "[a]", "é", "-"]
PARTS = [
    "a",
    "b",
    "*",
    "*.c",
    "a*",
    "?",
    "**",
    "[ab]",
    "[!a]*",
    "x.o",
    "a b",
    "b\\ ",
    "\\#n",
    "\\!n",
    "\\[a]",
    "é",
    "*b",
]


class TreeCase(thread_support.ThreadCase):
    def setUp(self):
        super().setUp()
        self.home = {"HOME": self.folder / "home", "XDG_CONFIG_HOME": "", "GIT_CONFIG_NOSYSTEM": "1"}

    def listed(self, *arguments, cwd="."):
        result = self.parse("-RNE", "", *arguments, cwd=self.folder / cwd, env=self.home)
        self.assertEqual(result.err, "")
        return result.out.split("\n")[:-1]

    def write_all(self, *names):
        for name in names:
            self.write(name, "old\n")


@support.needs_tool("git")
class Ignoring(TreeCase):
    def git(self, *arguments, cwd=".", stdin=""):
        return support.execute(["git", *arguments], cwd=self.folder / cwd, env=self.home, stdin=stdin).out

    def grow(self, chance, folder, depth):
        for name in chance.sample(NAMES, 5):
            if depth > 0 and chance.random() < 0.5:
                yield from self.grow(chance, f"{folder}/{name}", depth - 1)
            else:
                yield str(self.write(f"{folder}/{name}", "x\n").relative_to(self.folder))
        if chance.random() < 0.6:
            self.write(f"{folder}/.gitignore", self.patterns(chance))

    @staticmethod
    def patterns(chance):
        def line():
            path = "/".join(chance.choices(PARTS, k=chance.choice([1, 1, 1, 2, 2, 3])))
            return chance.choice(["", "", "!", "/", "!/", "#"]) + path + chance.choice(["", "", "", "/", "  ", "\r"])

        return "\n".join(line() for _ in range(chance.randrange(5)))

    def test_it_agrees_with_git_on_generated_trees(self):
        ignored_in_all = 0
        for seed in range(60):
            chance, top = random.Random(seed), f"r{seed}"
            paths = [path.removeprefix(top + "/") for path in self.grow(chance, top, 3)]
            self.git("init", "-q", top)
            self.write(f"{top}/.git/info/exclude", self.patterns(chance))
            self.write("home/.config/git/ignore", self.patterns(chance))
            ignored = set(self.git("check-ignore", "-z", "--stdin", cwd=top, stdin="\0".join(paths)).split("\0"))
            ignored_in_all += len(ignored) - 1
            with self.subTest(seed):
                wanted = sorted(set(paths) - ignored, key=lambda path: path.encode().split(b"/"))
                self.assertEqual(self.listed(top), [f"{top}/{path}" for path in wanted])
        self.assertGreater(ignored_in_all, 500)

    def test_where_the_rules_come_from(self):
        self.write_all("r/s/a.1", "r/s/a.2", "r/s/a.3", "r/s/a.4", "r/s/inner/a.1", "r/s/keep.1", "plain/a.1")
        self.write("r/.gitignore", "*.1\n")
        self.write("plain/.gitignore", "*.1\n")
        self.write(".ignore", "*.2\n!keep.1\n")
        self.write("home/.gitconfig", '[user]\n name = x\n[Core]\n\texcludesFile = "~/my list" ; note\n')
        self.write("home/my list", "*.3\n")
        self.git("init", "-q", "r")
        self.git("init", "-q", "r/s/inner")
        self.assertEqual(self.listed(cwd="r/s"), ["a.4", "inner/a.1", "keep.1"])
        self.assertEqual(self.listed("plain", "r/s/a.1"), ["plain/a.1", "r/s/a.1"])
        self.assertEqual(len(self.listed("--no-ignore", "r")), 6)


class Walking(TreeCase):
    def test_what_is_left_out(self):
        self.write_all("t/a", "t/.hidden", "t/.d/b", b"t/caf\xe9".decode("utf-8", "surrogateescape"))
        self.write("t/binary", "old\n" + "x" * 60_000 + "\0")
        self.write("t/late", "old\n" + "x" * 70_000 + "\0")
        self.write("t/text.gz", gzip.compress(b"old\n"))
        self.write("t/binary.gz", gzip.compress(b"old\0"))
        self.write("t/wide", "old\n".encode("utf-16"))
        os.symlink(".", self.folder / "t/loop")
        os.symlink("a", self.folder / "t/link")
        os.mkfifo(self.folder / "t/pipe")
        self.assertEqual(self.listed("t/"), ["t/a", "t/caf\udce9", "t/late", "t/text.gz", "t/wide"])
        self.assertEqual(self.listed("--hidden", "t/loop")[:2], ["t/loop/.d/b", "t/loop/.hidden"])
        self.assertEqual(self.listed("t/binary", "t/link", "t/.d"), ["t/binary", "t/link", "t/.d/b"])
        for option in ("-b", "-z"):
            self.assertIn("t/binary", self.listed(option, "t"))

    def test_globs(self):
        self.write_all("t/a.c", "t/a.h", "t/a.o", "t/lib/b.c", "t/lib/deep/c.c", "t/-")
        self.assertEqual(self.listed("t", "--include", "*.{c,h}", "--exclude", "deep"), ["t/a.c", "t/a.h", "t/lib/b.c"])
        for glob in ("lib/**", "t/lib/**/*.c", "./lib/**"):
            self.assertEqual(self.listed("t", "--include", glob), ["t/lib/b.c", "t/lib/deep/c.c"])
        self.assertEqual(self.listed("--include", "-", cwd="t"), ["./-"])

    def test_the_output_is_not_searched(self):
        self.write("a", "old\n" * 50_000)
        self.expect(self.shell("parse -RE old > z; wc -l < z"), "50000\n")

    def test_many_files_come_in_order_on_any_threads(self):
        chance = random.Random(1)
        for number in range(900):
            size = chance.choice([1, 10, 100]) if number % 150 else 40_000
            self.write(f"t/{number % 7}/{number % 31}/{number}", thread_support.log_text(number, size))
        wanted = self.shell("find t -type f | LC_ALL=C sort -t/ -k2,2 -k3,3 -k4 | xargs grep -n -m3 -A1 'GET /1'").out
        self.assertTrue(self.same_for_every_count("ulimit -n 500; parse -Rn -m3 -A1 -E 'GET /1' t").out == wanted)
        for options in ("-RNE 'GET /12'", "-RcE 555", "-R -o csv -E '(?P<n>12.)$'", "-R --diff -E '/99' -t x"):
            self.assertEqual(self.same_for_every_count(f"parse {options} t").status, 0)
        self.assert_threads("parse -RcE x t", True)

    def test_a_folder_that_cannot_be_read_is_reported(self):
        self.write_all("t/a", "t/shut/b", "t/z")
        self.shell("chmod 755 .; chmod 0 t/shut; cp $(command -v parse) .")
        self.addCleanup(os.chmod, self.folder / "t/shut", 0o700)
        user = 65534 if os.getuid() == 0 else None
        done = subprocess.run(
            ["./parse", "-RNE", "old", "t"], cwd=self.folder, user=user, capture_output=True, check=False
        )
        self.assertEqual(
            (done.returncode, done.stdout, done.stderr), (2, b"t/a\nt/z\n", b"t/shut: error: Permission denied\n")
        )

    def test_the_walk_is_lazy_and_survives_what_vanishes(self):
        self.write("t/a", "old\n" * 500_000)
        self.write_all("t/b", "t/c/x", "t/d", "t/e/early")
        command = "parse -j1 -RE old t | { read -r; rm -r t/b t/c t/d; mkfifo t/d; echo old > t/e/late; grep -v ^t/a; }"
        self.expect(self.shell("set -o pipefail; " + command), "t/e/early:old\nt/e/late:old\n")


class Editing(TreeCase):
    def test_what_is_never_touched(self):
        self.write_all("t/a", "t/.hidden", "t/.git/config", "t/sub/.git", "outside")
        self.write("t/binary", "old\0")
        self.write("t/text.gz", gzip.compress(b"old\n"))
        self.write("t/other", "nothing\n")
        os.symlink("../outside", self.folder / "t/link")

        def state():
            files = (path for path in self.folder.rglob("*") if path.is_file())
            return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in files}

        before = state()
        diff = self.parse("-R", "--diff", "--hidden", "--no-ignore", "-E", "old", "-t", "new", "t").out
        self.assertEqual([line for line in diff.splitlines() if line.startswith("+++")], ["+++ t/.hidden", "+++ t/a"])
        self.expect(self.parse("-Ri", "--hidden", "--no-ignore", "-E", "old", "-t", "new", "t"), "")
        self.assertEqual(sorted(path.name for path, now in state().items() if before[path] != now), [".hidden", "a"])
        self.expect(self.parse("-RiE", "old", "-t", "new", "t/.git"), "", 2, ".git")
        self.assertEqual(self.read("t/.git/config"), b"old\n")

    def test_each_file_is_edited_once(self):
        self.write_all("t/a", "t/sub/b", "t/sub/c")
        os.link(self.folder / "t/a", self.folder / "t/sub/same")
        self.expect(self.parse("-RiE", "old", "-t", "old!", "--backup", ".bak", "t/sub/c", "t", "./t/sub", "t/"), "")
        self.assertEqual({self.read(name) for name in ("t/a", "t/sub/b", "t/sub/c", "t/sub/same")}, {b"old!\n"})
        self.assertEqual(self.read("t/sub/c.bak"), b"old\n")

    def test_a_terminal_gets_the_count(self):
        self.write_all("a", "b")
        self.write("c", "other\n")
        self.assertEqual(support.on_terminal("-RiE", "old", "-t", "new", cwd=self.folder), "parse: 2 files changed\n")
        self.assertEqual(self.parse("-RiE", "new", "-t", "old").err, "")

    def test_an_error_leaves_its_file_wholly_old(self):
        self.write("t/a", "1\n" * 300_000 + "0\n")
        self.write("t/b", "2\n")
        self.expect(self.parse("-Rila", "change copy n digit (4 / to integer! n)", "t"), "", 2, "t/a:300001")
        self.assertEqual(
            (self.read("t/a")[:2], self.read("t/b"), sorted(os.listdir(self.folder / "t"))),
            (b"1\n", b"2\n", ["a", "b"]),
        )
