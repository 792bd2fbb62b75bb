"""The grammar for XML, against other readers."""

from pathlib import Path

from grammar_support import GrammarCase, as_saved
from support import execute, needs_path, needs_tool

ISO_CODES = Path("/usr/share/xml/iso-codes")

WELL_FORMED = [
    "<a/>",
    "<?xml version='1.0' encoding=\"UTF-8\" standalone='yes' ?>\n<!-- c --><?pi x?><a></a ><!---->\n",
    "<é:x-1 b='\"' B = \"'&amp;>\"><b b='1'/>text ]] > &#65;&#x00001F600;&lt;</é:x-1>",
    "<a><![CDATA[<b> & ]] ]]]><?xml-stylesheet a?b?></a>",
    '<!DOCTYPE a [<!-- ]> --><!ENTITY e "]>"><!ELEMENT a ANY><!ATTLIST a b CDATA ">"><?p ]?>]><a b="">&e;</a>',
    '<!DOCTYPE a PUBLIC "id" "absent.dtd"><a>&nbsp;</a>',
    b'<?xml version="1.0" encoding="ISO-8859-1"?><caf\xe9 a="\xe9">\xe9</caf\xe9>',
]
ILL_FORMED = [
    *["", "text", "<a>", "<a></b>", "<a></A>", "<a></ab>", "<a><b></a></b>", "<a/><b/>", "<a/>x", "<1/>", "< a/>"],
    *["<a b/>", "<a b=c/>", "<a b='1' b='2'/>", "<a b='1'c='2'/>", "<a b='<'/>", "<a b='&'/>"],
    *["<a>&</a>", "<a>&amp</a>", "<a>&nbsp;</a>", "<a>&AMP;</a>", "<a>&#0;</a>", "<a>&#xD800;</a>", "<a>&#X41;</a>"],
    *["<a>&#x110000;</a>", "<a>&#99999999999999999999;</a>", "<a>]]></a>", "<a>\x01</a>", "<a>\ufffe</a>"],
    b"<a>\xe9</a>",
    *["<a><!-- -- --></a>", "<a><!-- x ---></a>", "<a><![CDATA[</a>", "<a><?XML x?></a>", "<![CDATA[]]><a/>"],
    *[" <?xml version='1.0'?><a/>", "<?xml?><a/>", "<a/><!DOCTYPE a>", "<!DOCTYPE a [<a/>", "<!doctype a><a/>"],
    '<!DOCTYPE a [<!ENTITY e "x">]><a>&E;</a>',
    "<?xml version='1.0' standalone='yes'?><!DOCTYPE a SYSTEM 'absent.dtd'><a>&e;</a>",
]


def xmllint_accepts(path):
    return execute(["xmllint", "--noout", "--nonet", path]).status == 0


class Xml(GrammarCase):
    def test_verdicts(self):
        self.expect_verdicts(["-g", "xml"], WELL_FORMED, ILL_FORMED)

    @needs_tool("xmllint")
    def test_xmllint_agrees_with_those_verdicts(self):
        accepted = [text for text in WELL_FORMED + ILL_FORMED if xmllint_accepts(self.write("case.xml", text))]
        self.assertEqual(accepted, WELL_FORMED)

    @needs_tool("xmllint")
    @needs_path(ISO_CODES)
    def test_iso_codes_get_the_verdict_of_xmllint(self):
        paths = sorted(ISO_CODES.glob("*.xml"))
        self.assertEqual(self.accepted(["-g", "xml"], paths), {path.name for path in paths if xmllint_accepts(path)})

    def test_entities_are_not_expanded(self):
        entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(30))
        document = f'<!DOCTYPE a [<!ENTITY e0 "x">{entities}]><a>&e30;</a>'
        self.expect(self.on_each_engine("-g", "xml", stdin=document), "true\n")

    def test_reports(self):
        cases = [
            ("<a>\n<item></b></a>", "2:9", "item"),
            ("<a b='1' b='2'/>", "1:10", "unique-attribute-name"),
            ("<a>&nbsp;</a>", "1:5", "declared-entity"),
            ("<a>R & D</a>", "1:7", "entity-name-and-semicolon"),
            ("<a>&#0;</a>", "1:6", "legal-character-code"),
            ("\n<?xml version='1.0'?><a/>", "2:3", "xml-declaration-only-at-start"),
        ]
        self.expect_reports(["-g", "xml"], cases)

    def test_files_as_saved(self):
        self.expect_verdicts(["-g", "xml"], list(as_saved("<?xml version='1.0'?>\n<a>Köln</a>\n").values()), [])
