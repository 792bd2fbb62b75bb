"""What the tests of the bundled grammars share. Every run is made on each matcher, and they must agree."""

import json

from support import ENGINES, Case


def as_saved(text):
    """The same text as other programs and systems save it."""
    crlf = text.replace("\n", "\r\n")
    return {
        "byte-order mark": "\ufeff" + text,
        "CRLF": crlf,
        "CR": text.replace("\n", "\r"),
        "mixed endings": text.replace("\n", "\r\n", 1),
        "UTF-16": crlf.encode("utf-16"),
        "no last newline": text.rstrip("\n"),
        "blank lines": text + "\n  \n\n",
    }


class GrammarCase(Case):
    def on_each_engine(self, *arguments, stdin=b""):
        results = [self.parse("--engine", engine, *arguments, stdin=stdin) for engine in ENGINES]
        for other in results[1:]:
            self.assertEqual((other.status, other.stdout), (results[0].status, results[0].stdout), results[0].err)
        return results[0]

    def rows(self, *arguments, stdin=b"", status=0):
        result = self.on_each_engine("-o", "jsonl", *arguments, stdin=stdin)
        self.expect(result, status=status)
        return [json.loads(line) for line in result.stdout.splitlines()]

    def cells(self, names, *arguments, stdin=b""):
        return [tuple(row[name] for name in names.split()) for row in self.rows(*arguments, stdin=stdin)]

    def accepted(self, arguments, paths):
        """The names of those among several files that match."""
        lines = self.on_each_engine(*arguments, *paths).out.splitlines()
        return {path.name for path in paths if f"{path}: true" in lines}

    def expect_verdicts(self, arguments, good, bad):
        """Each good content matches as a whole, and no bad one does."""
        contents = [*good, *bad]
        paths = [self.write(f"case{number}", content) for number, content in enumerate(contents)]
        accepted = self.accepted(arguments, paths)
        self.assertEqual([content for content, path in zip(contents, paths) if path.name in accepted], list(good))

    def expect_reports(self, arguments, cases):
        """Each case is an input, the place of its mismatch, and what the report's first line must name."""
        for content, place, cause in cases:
            for engine in ENGINES:
                with self.subTest(content=content, engine=engine):
                    result = self.parse("--engine", engine, *arguments, stdin=content)
                    self.expect(result, status=1)
                    report = next(line for line in result.err.splitlines() if "mismatch" in line)
                    self.assertIn(f":{place}: mismatch" if place else "mismatch", report)
                    self.assertIn(cause, report)
