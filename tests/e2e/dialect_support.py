"""Tables of the dialect, run on each matcher.

A row of code is `CODE -> MOLDED RESULT`, or `CODE -> error`. All rows of a table run in one script, in order.
"""

from support import ENGINES, Case

PRELUDE = """
show: func [code /local result] [
    set/any 'result try code
    print either error? :result [["error:" result/message]] [mold/flat :result]
]
edit: func [input rules] [reduce [parse input rules input]]
"""


class DialectCase(Case):
    def check(self, table, definitions=""):
        """In the rows, `edit INPUT RULES` gives the result of parse and the input after it."""
        rows = [[side.strip() for side in line.rsplit(" -> ", 1)] for line in table.splitlines() if line.strip()]
        self.write("rows.red", "\n".join([PRELUDE, definitions, *(f"show [{code}]" for code, _ in rows)]))
        for engine in ENGINES:
            result = self.parse("--engine", engine, "--script", "rows.red")
            self.expect(result)
            lines = result.out.split("\n")[:-1]
            self.assertEqual(len(lines), len(rows), result.out)
            for (code, expected), line in zip(rows, lines):
                with self.subTest(code, engine=engine):
                    self.assertEqual("error" if expected == "error" and line.startswith("error:") else line, expected)

    def check_commands(self, rows):
        """A row is the arguments, the input, the output and, unless it is 0, the exit status."""
        for arguments, text, output, *status in rows:
            for engine in ENGINES:
                with self.subTest(arguments=arguments, text=text, engine=engine):
                    self.expect(self.parse("--engine", engine, *arguments, stdin=text), output, *status)
