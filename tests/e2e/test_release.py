"""What the first release promised still holds: the examples of its manual, and the grammar files that came with it."""

import io
import shutil
import tarfile
import unittest

import examples
import support

RELEASE = "258659b"


def released_files():
    if not shutil.which("git"):
        return None
    result = support.execute(["git", "-C", support.ROOT, "archive", RELEASE, "man", "grammars"])
    if result.status != 0:
        return None
    with tarfile.open(fileobj=io.BytesIO(result.stdout)) as archive:
        return {member.name: archive.extractfile(member).read().decode() for member in archive if member.isfile()}


FILES = released_files()


@unittest.skipUnless(FILES, "the release is not in this checkout's history")
class Release(examples.PageCase):
    def test_the_examples_of_its_manual(self):
        pages = [name for name in FILES if name.endswith(".md")]
        self.assertGreater(sum(self.check_page(name, FILES[name]) for name in pages), 100)

    def test_its_grammar_files_give_what_its_manual_shows(self):
        """With PARSE_PATH, -g takes the released file in place of the bundled one."""
        for name, text in FILES.items():
            self.write(name, text)
        for name in ("man/parse-grammars.7.md", "man/parse-lingukit.7.md"):
            environment = {"PARSE_PATH": self.folder / "grammars"}
            self.assertGreater(self.check_page(f"run/{name}", FILES[name], env=environment), 0)

    def test_each_of_its_grammar_files_loads(self):
        paths = [self.write(name, text) for name, text in FILES.items() if name.endswith((".red", ".lingukit"))]
        for path in paths:
            with self.subTest(path.name):
                self.assertIn(self.parse("-q", "-f", path, stdin="1\n").status, (0, 1))
