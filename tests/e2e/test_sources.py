"""Two types or constants of one name in two headers link without a word, and then share one definition."""

import re
from collections import defaultdict

from support import ROOT, Case

DEFINITION = re.compile(r"^(?:class|struct|enum class) (\w+)(?: final)? (?:\{|:)|^inline constexpr [\w:]+ (\w+) ?[={]", re.M)


class Names(Case):
    def test_no_name_is_defined_in_two_headers(self):
        places = defaultdict(list)
        for folder in ("cli", "engine", "io", "grammars"):
            for header in (ROOT / folder).rglob("*.hpp"):
                text = header.read_text(encoding="utf-8")
                namespace = re.search(r"^namespace ([\w:]+)", text, re.M)[1]
                for found in DEFINITION.finditer(text):
                    places[namespace, found[1] or found[2]].append(str(header.relative_to(ROOT)))
        self.assertGreater(len(places), 100)
        self.assertEqual({name: files for name, files in places.items() if len(files) > 1}, {})
