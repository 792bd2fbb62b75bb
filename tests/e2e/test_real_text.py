"""On a real dictionary, extraction equals grep -o, rewriting equals sed and names equal awk's fields, byte for byte."""

import gzip
from pathlib import Path

from support import ENGINES, Case, needs_path, needs_tool

GCIDE = Path("/usr/share/dictd/gcide.dict.dz")
# The native matcher reads all of the 40 MB; the interpreter only this much, to keep the suite quick.
INTERPRETED_SIZE = 1_000_000
SETS = 'big: charset ["A" - "Z"] small: charset ["a" - "z"]'

# The other program's command, and the arguments that do the same.
EXTRACTIONS = [
    ("grep -ao Webster", ["-as", '"Webster"']),
    ("grep -aoi 'the sea'", ["-a", '"the sea"']),
    ("grep -aoE '[0-9]{4}'", ["-a", "4 digit"]),
    ("grep -aoE '[A-Z][a-z]+ [A-Z][a-z]+'", ["-a", 'big some small " " big some small']),
    ("grep -aoE 'Milton|Shak|Dryden'", ["-as", '"Milton" | "Shak" | "Dryden"']),
    ("grep -aow ship", ["-as", 'boundary "ship" boundary']),
    ("grep -aon '{[^}]*}'", ["-an", '"{" to ["}" | newline] "}"']),
    ("grep -aoE '^[A-Z][a-z]*'", ["-a", "line-start big any small"]),
]

REWRITES = [
    ("sed 's/Webster/W./g'", ["-as", 'change "Webster" "W."']),
    ("sed -E 's/[0-9]+/<&>/g'", ["-a", 'ahead digit insert "<" some digit insert ">"']),
    ("sed -E 's/^ +//'", ["-a", 'line-start remove some " "']),
    ("sed 's/the/THE/'", ["-ls", 'to "the" change "the" "THE" to end']),
    ("sed 's/{[^}]*}//g'", ["-la", 'remove ["{" thru "}"]']),
    (
        r"sed -E 's/\[([0-9]+) ([A-Z][a-z]+)\]/\2, \1/g'",
        ["-a", 'change ["[" copy y some digit " " copy n [big some small] "]"] (rejoin [n ", " y])'],
    ),
]

FIELDS = [
    ("awk '{ print $2 }'", ["-l", "parse-name keep parse-name to end"]),
    ("awk '{ print $1, $3 }'", ["-l", "keep parse-name parse-name keep parse-name to end"]),
    ("awk '{ for (i = 1; i <= NF; i++) print $i }'", ["-a", "ahead [any whitespace skip] keep parse-name"]),
]


@needs_path(GCIDE)
class Dictionary(Case):
    def compare(self, rows):
        text = gzip.decompress(GCIDE.read_bytes())
        self.write("native", text)
        for engine in ("interpreter", "reference"):
            self.write(engine, text[: text.index(b"\n", INTERPRETED_SIZE) + 1])
        for peer, arguments in rows:
            for engine in ENGINES:
                with self.subTest(peer, engine=engine):
                    self.expect(self.shell(f"LC_ALL=C {peer} {engine} > expected && test -s expected"))
                    result = self.parse("--engine", engine, "--begin", SETS, *arguments, engine)
                    self.expect(result)
                    self.expect(self.shell("cmp - expected", stdin=result.stdout), "")

    @needs_tool("grep")
    def test_extraction_equals_grep(self):
        self.compare(EXTRACTIONS)

    @needs_tool("sed")
    def test_rewriting_equals_sed(self):
        self.compare(REWRITES)

    @needs_tool("awk")
    def test_names_equal_the_fields_of_awk(self):
        self.compare(FIELDS)
