"""The examples of the contract, which is kept beside the checkout, pass under its own checker."""

import sys

import support

CHECKER = support.SHARED / "check-examples"


@support.needs_path(CHECKER)
@support.needs_native
@support.needs_tool("jq")
class Contract(support.Case):
    def check(self, page):
        result = support.execute([sys.executable, CHECKER, support.BINARY, support.SHARED / page], cwd=self.folder)
        self.assertEqual(result.status, 0, result.out + result.err)

    def test_command_line(self):
        self.check("command-line.md")

    def test_language(self):
        self.check("language.md")

    @support.needs_tool("git")
    def test_searching(self):
        self.check("searching.md")

    def test_queries(self):
        self.check("queries.md")

    def test_documents(self):
        self.check("documents.md")

    @support.needs_tool("tmux")
    def test_seeing(self):
        self.check("seeing.md")

    @support.needs_tool("bzip2", "zstd")
    def test_faults(self):
        self.check("faults.md")
