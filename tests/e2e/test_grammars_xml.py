"""The grammar for XML, against other readers."""

from pathlib import Path

from grammar_support import GrammarCase, as_saved
from support import SAMPLES, execute, needs_path, needs_tool

ISO_CODES = Path("/usr/share/xml/iso-codes")
SAMPLE = SAMPLES / "catalogue.xml"
STANDALONE = "<?xml version='1.0' standalone='yes'?>"


def with_subset(declarations, root="<a/>"):
    return f"<!DOCTYPE a [{declarations}]>{root}"


def declaring(encoding, root):
    return f'<?xml version="1.0" encoding="{encoding}"?>{root}'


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

GOOD_DECLARATIONS = [
    *["", "<!ELEMENT a EMPTY >", "<!ELEMENT a (b)>", "<!ELEMENT a ( b? , (c | d+ | (e))* )+>"],
    *["<!ELEMENT a (#PCDATA)>", "<!ELEMENT a (#PCDATA)*>", "<!ELEMENT a ( #PCDATA | b|c )*>"],
    *["<!ATTLIST a>", "<!ATTLIST a b ID #IMPLIED c IDREF #IMPLIED d IDREFS #REQUIRED e NMTOKENS 'x y' >"],
    "<!ATTLIST a b ENTITY #IMPLIED c ENTITIES #IMPLIED d ( 1 | x ) #FIXED '1' e NOTATION (n|m) #IMPLIED>",
    *["<!NOTATION n SYSTEM ''>", "<!NOTATION n PUBLIC \"-//it's//EN\" >", "<!NOTATION n PUBLIC 'p' 's'>"],
    *["<!ENTITY e PUBLIC 'p' 's' NDATA n>", "<!ENTITY % e SYSTEM 's'>", "<!ENTITY e '<&#38;&unknown;&e;'>"],
    "<!ENTITY % p '<!ELEMENT a ANY><!-- c -->'> %p; ",
    "<!ENTITY e 'x'><!ATTLIST a b CDATA '&e;'>",
]
BAD_DECLARATIONS = [
    *[f"<!ELEMENT a {model}>" for model in ["", "any", "()", "(b,|c)", "(b,c|d)", "(b c)", "(b) *", "(b**)", "((b)"]],
    *[f"<!ELEMENT a {model}>" for model in ["(#PCDATA|b)", "(#PCDATA)+", "(b|#PCDATA)*", "(#PCDATA|(b))*"]],
    *[f"<!ATTLIST a b {rest}>" for rest in ["CDATA", "TEXT ''", "CDATA''", "(x,y) 'x'", "() ''", "CDATA #FIXED"]],
    *[f"<!ATTLIST a b {rest}>" for rest in ["NOTATION (1) #IMPLIED", "CDATA '<'", "CDATA ''c CDATA ''", "IDS ''"]],
    *[f"<!ENTITY e {rest}>" for rest in ["", "x", "'&'", "'100%'", "'&#0;'", "PUBLIC 'p'", "'x' NDATA n"]],
    *["<!ELEMENT a(b)>", "<!ENTITY %e ''>", "<!ENTITY % e SYSTEM 's' NDATA n>", "<!NOTATION n>", "text", "% p;"],
    *["<!NOTATION n PUBLIC '{'>", "<![INCLUDE[]]>", "<?xml version='1.0'?>", "<!-- -- -->", "<!ENTITY e ''>&e;"],
    "<!ATTLIST a b CDATA '&e;'><!ENTITY e 'x'>",
    *["<!ENTITY % p 'ANY'><!ELEMENT a %p;>", "<!ENTITY % p 'x'><!ENTITY e '%p;'>"],
    *["<!ENTITY % p '<!ELEMENT a'>%p; ANY>", "<!ENTITY % p '&#37;p;'>%p;"],
]

IN_CONTENT, IN_ATTRIBUTE = "<a>&e;</a>", "<a b='&e;'/>"

# Declarations, and whether &e; may then stand in content and in the value of an attribute.
ENTITIES = [
    ("<!ENTITY e \"it's &f;&f;\"><!ENTITY f '&lt;'>", True, True),
    ("<!ENTITY e '&#38;#60;'>", True, True),
    ("<!ENTITY e 'x'><!ENTITY e '<'>", True, True),
    ("<!ENTITY % p '<!ENTITY e \"x\">'>%p;<!ENTITY e '<'>", True, True),
    ("<!ENTITY e '<b c=\"&f;\">&f;</b>'><!ENTITY f 'x'>", True, False),
    ("<!ENTITY e '&#60;b/>'>", True, False),
    ("<!ENTITY e '<![CDATA[&e;]]>'>", True, False),
    ("<!ENTITY e SYSTEM 'absent.xml'>", True, False),
    ("<!ENTITY e '&f;'><!ENTITY f SYSTEM 'absent.xml'>", True, False),
    ("<!ENTITY e ']]>'>", False, True),
    ("<!ENTITY e '<'><!ENTITY e 'x'>", False, False),
    ("<!ENTITY e '&#38;'>", False, False),
    ("<!ENTITY e '<b>'>", False, False),
    ("<!ENTITY e '<b></B>'>", False, False),
    ("<!ENTITY e '</a><a>'>", False, False),
    ("<!ENTITY e '&AMP;'>", False, False),
    ("<!ENTITY e '&f;'><!ENTITY f '&e;'>", False, False),
    ("<!ENTITY e SYSTEM 'logo.png' NDATA png>", False, False),
    ("<!ENTITY % e 'x'>", False, False),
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
        self.assertTrue(paths)
        self.assertEqual(self.accepted(["-g", "xml"], paths), {path.name for path in paths if xmllint_accepts(path)})

    def test_declarations(self):
        good, bad = ([with_subset(text) for text in texts] for texts in (GOOD_DECLARATIONS, BAD_DECLARATIONS))
        self.expect_verdicts(["-g", "xml"], good, bad)

    def test_an_entity_must_suit_the_place_of_its_reference(self):
        documents = {True: [], False: []}
        for declarations, in_content, in_attribute in ENTITIES:
            documents[in_content].append(with_subset(declarations, IN_CONTENT))
            documents[in_attribute].append(with_subset(declarations, IN_ATTRIBUTE))
            documents[in_content and in_attribute].append(with_subset(declarations, "<a>&e;<b c='&e;'/></a>"))
        self.expect_verdicts(["-g", "xml"], documents[True], documents[False])

    def test_what_a_file_that_is_not_read_may_declare_passes_unless_standalone(self):
        unread = "<!ENTITY % p SYSTEM 'absent.dtd'>%p;"
        documents = [
            with_subset(unread, IN_CONTENT),
            with_subset(unread + "<!ENTITY e '<'>", IN_CONTENT),
            with_subset("<!ENTITY % p '<!ENTITY e \"x\">'>%p;", IN_CONTENT),
            with_subset("%undeclared;"),
        ]
        self.expect_verdicts(["-g", "xml"], documents, [STANDALONE + document for document in documents])

    def test_an_entity_in_a_default_value_is_checked_again_in_the_document(self):
        declarations = "<!ENTITY % p ''>%p;<!ENTITY e '&f;'><!ATTLIST a c CDATA '&e;'><!ENTITY f '<'>"
        self.expect_verdicts(["-g", "xml"], [with_subset(declarations)], [with_subset(declarations, IN_ATTRIBUTE)])

    def test_the_rules_compile(self):
        self.assertNotIn("while the rules run", self.parse("-g", "xml", "--explain").out)

    def test_text_is_decoded_as_declared(self):
        good = [
            declaring("Shift_JIS", "<ソート>表</ソート>").encode("shift_jis"),
            declaring("iso-2022-jp", "<a>七</a>").encode("iso2022_jp"),
            declaring("windows-1252", "<œuvre/>").encode("cp1252"),
            declaring("UTF-16", "<é/>").encode("utf-16"),
        ]
        bad = [declaring("ISO-8859-1", "<a×b/>").encode("latin1"), declaring("UTF-8", "<é/>").encode("latin1")]
        self.expect_verdicts(["-g", "xml"], good, bad)

    def test_a_wrong_encoding_is_an_error_that_the_option_overrules(self):
        for name in ["no-such-encoding", "UTF-16"]:
            result = self.parse("-g", "xml", stdin=declaring(name, "<a/>"))
            self.expect(result, status=2)
            self.assertIn(name, result.err)
            self.expect(self.parse("-g", "xml", "--encoding", "utf-8", stdin=declaring(name, "<a/>")), "true\n")

    def test_entities_are_not_expanded(self):
        entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(30))
        parameters = "".join(f'<!ENTITY % p{level + 1} "{f"&#37;p{level};" * 10}">' for level in range(30))
        declarations = f'<!ENTITY e0 "x">{entities}<!ENTITY % p0 "">{parameters}%p30;'
        document = with_subset(declarations, "<a b='&e30;'>&e30;</a>")
        self.expect(self.on_each_engine("-g", "xml", stdin=document), "true\n")

    def test_reports(self):
        cases = [
            ("<a>\n<item></b></a>", "2:9", "item"),
            ("<a b='1' b='2'/>", "1:10", "unique-attribute-name"),
            ("<a>&nbsp;</a>", "1:5", "declared-entity"),
            ("<a>R & D</a>", "1:7", "entity-name-and-semicolon"),
            ("<a>&#0;</a>", "1:6", "legal-character-code"),
            ("\n<?xml version='1.0'?><a/>", "2:3", "xml-declaration-only-at-start"),
            (with_subset("\n<!ELEMENT a (b,|c)>"), "2:16", 'name-start or "("'),
            (with_subset("<!ENTITY e '<b>'>", "<a>\n&e;</a>"), "2:2", "expected entity-of-balanced-content,"),
            (with_subset("<!ENTITY e '&e;'>", "<a>\n&e;</a>"), "2:2", "expected entity-without-recursion,"),
            (with_subset("<!ENTITY e SYSTEM '' NDATA n>", "<a>\n&e;</a>"), "2:2", "expected parsed-entity,"),
            (with_subset("<!ENTITY e SYSTEM ''>", "<a b='\n&e;'/>"), "2:2", "expected internal-entity,"),
            (with_subset("<!ENTITY e '<'>", "<a b='\n&e;'/>"), "2:2", "expected entity-fit-for-an-attribute,"),
            (with_subset("<!ENTITY % p 'x'>\n%p;"), "2:2", "expected entity-of-whole-declarations,"),
        ]
        self.expect_reports(["-g", "xml"], cases)

    def test_files_as_saved(self):
        self.expect_verdicts(["-g", "xml"], list(as_saved("<?xml version='1.0'?>\n<a>Köln</a>\n").values()), [])

    def test_sample(self):
        text = SAMPLE.read_text(encoding="utf-8")
        self.expect_verdicts(["-g", "xml"], list(as_saved(text).values()), [text.replace("</em>", "")])
