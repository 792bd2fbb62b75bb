"""Every console example in the READMEs and the manual prints what the page says."""

import shutil

import examples
import support

READMES = [support.ROOT / "README.md", support.ROOT / "engine" / "README.md"]
MANUAL = sorted((support.ROOT / "man").glob("*.md"))


class Pages(examples.PageCase):
    def check(self, page, prepare=lambda folder: None):
        return self.check_page(page.relative_to(support.ROOT), page.read_text(encoding="utf-8"), prepare)

    def test_readmes(self):
        def imitate_checkout(folder):
            shutil.copytree(support.SAMPLES, folder / "tests" / "samples")
            shutil.copytree(support.ROOT / "grammars", folder / "grammars")
            (folder / "build").mkdir()
            (folder / "build" / "parse").symlink_to(support.BINARY)
            (folder / "dev").write_text('#!/bin/sh\n[ "$1" = run ] && shift && exec parse "$@"\n')
            (folder / "dev").chmod(0o755)

        self.assertGreater(sum(self.check(page, imitate_checkout) for page in READMES), 0)

    def test_manual(self):
        self.assertGreater(sum(self.check(page) for page in MANUAL), 0)


class Runner(support.Case):
    def outputs(self, page):
        return [[result.out for result in examples.run(section, self.folder)] for section in examples.sections(page)]

    def test_a_section_shares_a_shell_and_keeps_outputs_apart(self):
        page = "# A\n```console\n$ x=1; false\n$ echo $? $x\n```\n# B\n```console\n$ cat <<END\n> [$x]\n>\n> END\n```\n"
        self.assertEqual(self.outputs(page), [["", "1 1\n"], ["[]\n\n"]])

    def test_only_console_blocks_run(self):
        page = "```sh\n# not a heading\n$ no\n```\n```console\n$ yes\n# out\n> out\n```\n"
        expected = examples.Section("", [examples.Example(6, "yes", "# out\n> out\n")])
        self.assertEqual(examples.sections(page), [expected])

    def test_a_command_that_never_ran_does_not_pass_for_silent(self):
        self.assertNotEqual(self.outputs("```console\n$ exit\n$ true\n```\n")[0][1], "")
