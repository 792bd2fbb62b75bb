"""The manual pages, as built from their Markdown, are well formed."""

import re

import support

SOURCES = sorted((support.ROOT / "man").glob("*.[1-9].md"))


def built(source):
    return support.BINARY.parent / "man" / source.stem


class Manual(support.Case):
    def test_each_page_starts_with_its_name(self):
        self.assertTrue(SOURCES)
        for source in SOURCES:
            with self.subTest(source.name):
                name = re.escape(source.stem[:-2])
                self.assertRegex(source.read_text(encoding="utf-8")[:200], rf"\A# NAME\n+{name} - \S")

    def test_references_to_our_pages_lead_somewhere(self):
        names = {source.stem for source in SOURCES}
        for source in SOURCES:
            with self.subTest(source.name):
                references = re.findall(r"\b(parse(?:-[a-z]+)*)[*`]*\(([1-9])\)", source.read_text(encoding="utf-8"))
                self.assertEqual({f"{name}.{section}" for name, section in references} - names, set())

    @support.needs_tool("lowdown", "mandoc")
    def test_mandoc_finds_no_fault(self):
        for source in SOURCES:
            with self.subTest(source.name):
                result = support.execute(["mandoc", "-Tlint", built(source)])
                self.assertEqual((result.status, result.out + result.err), (0, ""))

    @support.needs_tool("lowdown", "mandoc")
    def test_examples_can_be_copied_from_the_formatted_page(self):
        for source in SOURCES:
            with self.subTest(source.name):
                formatted = support.execute(["mandoc", "-Tutf8", built(source)]).out
                shown = {line.strip() for line in re.sub(".\b", "", formatted).replace("\xa0", " ").splitlines()}
                commands = re.findall(r"^\$ [^\t\n]*$", source.read_text(encoding="utf-8"), re.MULTILINE)
                self.assertEqual([command for command in commands if command.strip() not in shown], [])
