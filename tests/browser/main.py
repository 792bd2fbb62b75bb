"""Opens the diagrams of every bundled grammar, and of an awkward one, in Chromium.

$PARSE_BINARY overrides build/parse. Arguments pick tests, as in `Diagrams.test_the_measuring_finds_faults`.
"""

from __future__ import annotations

import os
import re
import subprocess
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path

from chromium import Tab, new_tab

HERE = Path(__file__).resolve().parent
BINARY = Path(os.environ.get("PARSE_BINARY", HERE.parents[1] / "build" / "parse")).resolve()


def parse(*arguments: str) -> str:
    return subprocess.run([BINARY, *arguments], stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def bundled_grammars() -> list[str]:
    return re.findall(r"^ +(\S+)", parse("--list").split("\n\n")[0], re.M)


class Diagrams(unittest.TestCase):
    maxDiff = None
    tab: Tab
    pages: dict[str, Path]

    @classmethod
    def setUpClass(cls) -> None:
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="parse-diagrams-")))
        sources = {name: ("-g", name) for name in bundled_grammars()} | {"awkward": ("-f", str(HERE / "awkward.red"))}
        cls.pages = {name: folder / f"{name}.html" for name in sources}
        for name, source in sources.items():
            cls.pages[name].write_text(parse("--diagram", *source), encoding="utf-8")
        cls.tab = cls.enterClassContext(new_tab(1100, 700))

    def open(self, name: str) -> None:
        self.tab.open(self.pages[name])
        self.tab.evaluate((HERE / "measure.js").read_text(encoding="utf-8"))

    def clicked_links(self) -> Iterator[tuple[str, str | None]]:
        """The text of each link, and the name of the diagram that a click on it shows."""
        for index in range(self.tab.evaluate('document.querySelectorAll("a").length')):
            name, x, y = self.tab.evaluate(f"showLink({index})")
            self.tab.click(x, y)
            yield name, self.tab.evaluate("reachedName()")

    def test_both_notations_are_covered(self) -> None:
        self.assertLessEqual({"json", "arithmetic"}, set(self.pages))

    def test_text_stays_in_its_box_and_nothing_overlaps(self) -> None:
        for name in self.pages:
            with self.subTest(name):
                self.open(name)
                self.assertGreater(self.tab.evaluate('document.querySelectorAll("svg .box").length'), 0)
                self.assertEqual(self.tab.evaluate("faultsOfLayout()"), [])

    def test_text_fits_in_a_font_of_other_widths(self) -> None:
        self.open("awkward")
        self.tab.evaluate('useFont("serif")')
        self.assertEqual(self.tab.evaluate("faultsOfLayout()"), [])

    def test_the_measuring_finds_faults(self) -> None:
        self.open("awkward")
        self.tab.evaluate('document.querySelector(".box text").setAttribute("textLength", 200)')
        faults = self.tab.evaluate("faultsOfLayout()")
        for fault in ("scripts leaves its box", "markup overlaps scripts", "a rail crosses scripts"):
            self.assertIn(f"rule-main: {fault}", faults)

    def test_each_link_leads_to_its_diagram(self) -> None:
        for name in self.pages:
            with self.subTest(name):
                self.open(name)
                links = list(self.clicked_links())
                self.assertTrue(links)
                for text, reached in links:
                    is_cut = text.endswith("…")
                    self.assertEqual(f"{reached[: len(text) - 1]}…" if reached and is_cut else reached, text)


if __name__ == "__main__":
    unittest.main(verbosity=2)
