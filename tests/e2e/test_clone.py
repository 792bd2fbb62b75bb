"""What is committed builds and runs from a fresh clone, with the README's command."""

import os
import unittest

import support


@unittest.skipUnless(os.environ.get("CI"), "builds the program again; set CI=true to run it")
@support.needs_path(support.ROOT / ".git")
@support.needs_tool("git")
class Clone(support.Case):
    def test_dev_run_builds_and_prints_only_the_result(self):
        self.expect(support.execute(["git", "clone", "--quiet", support.ROOT.as_uri(), self.folder / "clone"]))
        self.write("sizes", "a=10, b=22\n")
        # ccache makes this cheap after `./dev build` in the checkout, provided that the locale is the same.
        locale = [f"LC_ALL={os.environ['LC_ALL']}"] if "LC_ALL" in os.environ else ["-u", "LC_ALL"]
        command = ["env", *locale, "clone/dev", "run", "-a", "some digit", "sizes"]
        self.expect(support.execute(command, cwd=self.folder, timeout=3600), "10\n22\n")

        again = self.shell("clone/dev run 'some digit' -q", stdin="x\n")
        self.assertEqual((again.status, again.out, again.err), (1, "", ""))
        self.expect(self.shell("clone/dev run -g json clone/tests/samples/service.json"), "true\n")
        self.expect(self.shell("clone/dev build parse man && cmake --install clone/build --prefix usr", timeout=3600))
        self.assertTrue((self.folder / "usr/share/man/man1/parse.1").is_file())
        self.expect(self.shell("git -C clone status --porcelain"), "")
