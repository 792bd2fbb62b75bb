"""The patterns that are known without -g: what each accepts, and what it finds in running text."""

import datetime
import ipaddress
import itertools
import random
import re
import unicodedata
import uuid

from grammar_support import GrammarCase
from support import SAMPLES, needs_native

ID = "550e8400-e29b-41d4-A716-446655440000"
LABEL = "a" * 63

# For each pattern, texts that match as a whole and texts that do not.
VERDICTS = {
    "mac-address": (
        ["00:1a:2B:3c:4d:5e", "00-1A-2B-3C-4D-5E", "001a.2b3c.4d5e"],
        ["00:1a:2b-3c:4d:5e", "00:1a:2b:3c:4d", "0:1a:2b:3c:4d:5e", "00:1a:2b:3c:4d:5g"],
    ),
    "hostname": (
        ["localhost", "web-1", "3com.example", "xn--kln-sna.de", f"{LABEL}.org", f"{LABEL}." * 3 + "a" * 61],
        ["-a.org", "a-.org", "a..org", "a_b.org", "1.2.3.4", "12", f"a{LABEL}.org", f"{LABEL}." * 3 + "a" * 62],
    ),
    "email": (
        ["a.b+tag@mail.example.org", "o'neil@example.org", "jürgen@köln.example", f"a{LABEL}@example.org"],
        ["a@b", "@example.org", ".a@example.org", "a.@example.org", "a..b@example.org", f"aa{LABEL}@example.org"],
    ),
    "url": (
        ["http://a", "HTTPS://u:p@a.org:80/%20?q=1&r[]=2#f", "http://[::1]/", "file:///etc/hosts", "mailto:a@b.org"],
        ["http://", "a.org", "://a.org", "http://a b", "http://a.org:x", "http://a.org/%zz", "http://[1]/"],
    ),
    "iso-time": (
        ["00:00", "23:59:60Z", "10:30:15.250+01:00", "10:30-0700", "10:30:15z", "10:30:15,5+01"],
        ["24:00", "10:60", "10:30:60", "1:30", "10:30:15.", "10:30+24:00", "10:30:15,250"],
    ),
    "iso-datetime": (
        ["2024-02-29T10:30:15Z", "2026-12-21 10:30", "2026-12-21t10:30:15z"],
        ["2026-02-29T10:30", "2026-12-21", "2026-12-21x10:30"],
    ),
    "integer": (["0", "-42", "+007"], ["-", "1.5", "1e3", "--1"]),
    "decimal": (["3.14", "-.5", "7", "1e9", "+2.5E-3"], [".", "1.", "1e", "1.2.3"]),
    "quoted-string": (['""', r'"a\"b\\"', "'a \"b\"'"], ['"a', r'"a\"', "\"a'", '"a"b"']),
    "balanced": (["()", "{a: [b, (c)]}"], ["(", "(]", "([)]", "a", "()()"]),
    "json": (['{"a": [1]}', "-1.5", "null", '"x"'], [" 1", "[] ", "NULL", "[True]"]),
}

# For each pattern, a text in which what must be found is marked «so».
SCANS = {
    "ipv4": "«10.0.0.1», 999.1.1.1 1.2.3.4.5 1.2.3.256 01.2.3.4 v1.2.3.4 to...«1.1.1.1»:80 («0.0.0.0»/8) «9.9.9.9».",
    "ipv6": "[«::1»]:80 «fe80::1»%eth0 std::map 10:30:15 1:2:3:4:5:6:7:8:9 1::2::3 ::: 12345::1 IPv6:«2001:db8::».",
    "mac-address": "MAC:«00:1a:2b:3c:4d:5e». 00:1a:2b:3c:4d:5e:6f 100:1a:2b:3c:4d:5e aa-bb-cc-dd-ee-ff-00",
    "hostname": "see «www.example.org». Or «localhost»:80, not 3.14, köln.example, a_b.org or first.last@«b.org»",
    "email": "<«a.b@example.org»>, to=«c@d.org»; '«e@f.org»' a..b@x.org me@home «g@h.org». «i@j.org»--so «_k@l.org»_ "
    "m@n.org_x 请联系«o@p.org»获取 «q@例子.中国»。«用户@例子.中国» «r@s.xn--fiqs8s»",
    "url": "(«http://a.org/x»), «https://b.org/A_(b)». [c](«ftp://c.org/?q=1») <«http://d.org»> '«http://e.org/»'! "
    "['«http://f.org/1»','«http://f.org»','g@h.org'] «http://i.org/a,b»,«http://j.org» see.«http://k.org»",
    "uuid": f"id_«{ID}».txt 0{ID} {ID}0",
    "iso-date": "log_«2026-12-21».gz «2024-02-29»T10:00 12026-12-21 2026-12-211 2026-02-30",
    "iso-time": "at:«10:30», 25:10:10 10:30:61 110:30 2026-12-21T«08:00:00Z» 25:00+02:00 «23:59».",
    "iso-datetime": "[«2026-12-21 10:30:15.5»] 2026-12-21T10:30:99 2026-12-21T10:30+25:00 «2026-12-21T10:30Z».",
    "semver": "v«1.2.3», pkg-«2.0.0».tar.gz 1.2.3.4 01.2.3 1.2.3-01 «1.0.0-rc.1+b.05».",
    "integer": "«5»-«3» is «-2», not a1, 1.5, 0x1F or 1.2.3, but «7».",
    "decimal": "«-1.5e3», «.5» 1.2.3 v2.5 «2.5».",
    "quoted-string": r"""it's «"a \" b"» and «'c'», isn't it""",
    "balanced": "f«(a, [b])» ) (x «{y}»",
    "json": 'got «{"a": "}"}» and «[1]» nullable a1 1.2.3 «true».',
}

MAC = "00:1a:2b:3c:4d:5e"
STAMP = "2026-03-02T09:14:07"
LABELS = "remote source node id mac src addr interface added off IPv6 inet6 eth0 node1 host01 dns12 NODE".split()

# Marked in the same way: the surroundings that items have in logs and prose.
SURROUNDINGS = {
    "ipv4": [
        r"from\n«10.0.0.1»\t«10.0.0.2» ip%3D«10.0.0.3»%2C«10.0.0.4» " "\x1b[1;35m«10.0.0.5»\x1b[0m item10.0.0.6",
        "IP «10.0.0.1».443 > «10.0.0.2».51234: and «10.0.0.2».51234 > «10.0.0.1».53: but 1.3.6.1.2021.10",
    ],
    "ipv6": [
        *(f"{label}:«2001:db8::7» {label}:«2001:db8:0:1:2:3:4:5» {label}:«fe80::1»" for label in LABELS),
        "addr:«::1» source:«::ffff:10.0.0.1» ip6:«::ffff:10.0.0.1» peer::«2001:db8::7» :::22 base:::f",
        "source:«1:2:3:4:5:6:7:8» id:«abcd:2:3:4:5:6:7:8» inet6:«1:2:3:4:5:6:7:8» " + ":".join(["ab"] * 9),
        "«2001:db8::7»:error «2001:db8::7»:54321 «::ffff:10.0.0.1»:80 /«0:0:0:0:0:0:0:1»:2181 «fe80::1».546 > x",
        "1:2:3:4:5:6:7:8:9 2001:db8:1:2:3:4:5:6:7 MD5:" + ":".join(["2f", "3e"] * 8),
        r"\n«2001:db8::7» " "\x1b[34m«fe80::1»\x1b[0m",
    ],
    "mac-address": [
        *(f"{label}:«{MAC}» {label}-«00-1A-2B-3C-4D-5E» {label}:«aa:bb:cc:dd:ee:ff»" for label in LABELS),
        f"{MAC}:6f 12:{MAC} de:ad:{MAC} MD5:" + ":".join(["2f", "3e"] * 8),
        f"MAC=«{MAC}»:«02:00:5e:00:53:01»:08:00 SRC «{MAC}»:failed",
    ],
    "uuid": [rf"\n«{ID}» id%3D«{ID}» " f"\x1b[1m«{ID}»"],
    "hostname": ["«example.org»- a.org.1 a.org-x_y"],
    "email": [
        "«a@example.org»- «b@example.org».2026 «c@example.org»@proxy «o’x@example.org» «d@mail.163.example».",
        "«डाक१२@उदाहरण.भारत»। «ทดสอบ.ที่นี่@example.org» «نامه\u200cها@مثال.example» «a@example.org»\u200c",
        "ติดต่อที่«a@example.org»ได้ សូម«b@example.org» 葛\U000e0100«c@example.org» が«d@example.org»",
    ],
    "url": [
        "«https://example.org/किताब/१२». «https://مثال.example/کتاب\u200cها»، «https://example.org/ที่นี่»\u200d",
        "«https://example.org/ශ්\u200dරී» «https://köln.example/rôle» ‘«https://example.org/l’eau»’",
        "«https://example.org/?q=50%off&k=1» «db://u:p@ss@example.org/x» «http://[fe80::1%25eth0]/»",
        "\x1b[4m«https://example.org»\x1b[0m",
    ],
    "iso-datetime": [
        f"«{STAMP},590780213+00:00» «{STAMP},5Z»,x «{STAMP},123» INFO a,b [«{STAMP},123»] «{STAMP},123»|x",
        f'"«{STAMP},123»",x «{STAMP},123»\t1 «{STAMP},123»: up «{STAMP},123» Hello, all',
        f"«{STAMP}»,200,x «{STAMP}»,200 OK,x «{STAMP}»,12 High St «{STAMP}»,100.5 «{STAMP}»,10-12,x «{STAMP}»,200",
        f"«{STAMP}»,«{STAMP}»,200ms «{STAMP}»-«{STAMP}» «2026-03-02t09:14:07z» \x1b[2m«{STAMP}»",
    ],
    "iso-time": ["2026-03-02t«09:14:07z» at10:30 «10:00:00»-«10:30:00» «09:14:07»,«10:15:00»"],
    "iso-date": [r"«2026-03-02»t09:14 \n«2026-03-02» «2026-03-02»г."],
    "integer": ["café1 2ème «10»км 共«3»个 की«4»"],
    "quoted-string": ["«'don't stop'» and café's «'x'»"],
}

# For each file of patterns, all that it finds in its sample.
IN_SAMPLES = {
    "addresses": ["192.0.2.10", "2001:db8::7", "00:00:5e:00:53:01", "198.51.100.7", "2001:db8:0:1::2"],
    "dates": ["2026-03-02 09:14:07,123", "2026-03-02T09:14:08", "2026-03-09", "22:30"],
    "delimited": ['"disk \\"a\\""', "(size: [1, 2])", "'don't wait'"],
    "domains": ["support@example.org", "mail.example.net", "büro@köln.example"],
    "numbers": ["1.4.0-rc.1", "250", "-3.5", "1e-9"],
    "url": ["https://example.org/docs?page=2#top", "https://example.org/wiki/Rôle_(film)", "mailto:help@example.org"],
    "uuid": ["3f2b8c1e-9a47-4d05-b6e3-0c51d7a2f984", "00000000-0000-0000-0000-000000000000"],
}

SEMVER_NUMBER = r"(0|[1-9]\d*)"
SEMVER_PART = rf"({SEMVER_NUMBER}|\d*[a-z-][\da-z-]*)"
SEMVER = rf"{SEMVER_NUMBER}(\.{SEMVER_NUMBER}){{2}}(-{SEMVER_PART}(\.{SEMVER_PART})*)?(\+[\da-z-]+(\.[\da-z-]+)*)?"


def takes(reader):
    def test(text):
        try:
            reader(text)
        except ValueError:
            return False
        return True

    return test


class Patterns(GrammarCase):
    def matching(self, pattern, lines):
        return self.on_each_engine("-l", pattern, stdin="\n".join(lines) + "\n").out.splitlines()

    def expect_like(self, pattern, oracle, lines):
        expected = {line for line in lines if oracle(line)}
        self.assertTrue(20 < len(expected) < len(set(lines)))
        self.assertEqual(set(self.matching(pattern, lines)) ^ expected, set())

    def test_verdicts(self):
        for pattern, (good, bad) in VERDICTS.items():
            with self.subTest(pattern):
                self.assertEqual(self.matching(pattern, good + bad), good)

    def expect_found(self, pattern, marked):
        result = self.on_each_engine("-a", pattern, stdin=re.sub("[«»]", "", marked))
        self.assertEqual(result.out.splitlines(), re.findall("«(.*?)»", marked))

    def test_scans_find_whole_items(self):
        for pattern, marked in SCANS.items():
            with self.subTest(pattern):
                self.expect_found(pattern, marked)

    def test_items_in_logs_and_prose_composed_or_not(self):
        for (pattern, lines), form in itertools.product(SURROUNDINGS.items(), ("NFC", "NFD")):
            with self.subTest(pattern, form=form):
                self.expect_found(pattern, unicodedata.normalize(form, "\n".join(lines)))

    def test_no_item_ends_between_a_letter_and_its_mark(self):
        items = {"ipv6": "2001:db8::e", "mac-address": MAC, "uuid": ID[:-1] + "e", "hostname": "example.de"}
        items |= {"iso-time": "10:30Z", "iso-datetime": STAMP + "Z", "semver": "1.2.3-pre"}
        for pattern, item in items.items():
            with self.subTest(pattern):
                self.expect_found(pattern, f"{item}\u0301 «{item}»")

    def test_bytes_beyond_ascii_end_an_item_in_binary_input(self):
        self.expect(self.on_each_engine("-bac", "ipv4 | ipv6 | integer", stdin="10.0.0.1。 ::1” 5€"), "3\n")

    def test_samples(self):
        for name, items in IN_SAMPLES.items():
            with self.subTest(name):
                self.assertEqual(self.rows("-a", "-g", name, SAMPLES / f"{name}.txt"), items)

    def test_ipv4_as_in_python(self):
        generator = random.Random(1)
        parts = [*map(str, range(300)), "00", "01", "001", "1000", ""]
        lines = [".".join(generator.choices(parts, k=generator.choice([3, 4, 4, 4, 5]))) for _ in range(3000)]
        self.expect_like("ipv4", takes(ipaddress.IPv4Address), lines)

    def test_ipv6_as_in_python(self):
        generator = random.Random(1)
        parts = ["0", "1", "aB", "fff", "2001"] * 4 + [""] * 4 + ["12345", "g", "1.2.3.4"]
        ends = ["", "", "", ":", "::", ":1.2.3.4", "::1.2.3.4", ":1.2.3.256"]
        middles = [":".join(generator.choices(parts, k=generator.randrange(10))) for _ in range(20000)]
        lines = [generator.choice(["", "", ":", "::"]) + middle + generator.choice(ends) for middle in middles]
        self.expect_like("ipv6", takes(ipaddress.IPv6Address), lines)

    def test_dates_as_in_python(self):
        lines = [f"{year:04}-02-29" for year in range(1, 10000)]
        lines += [f"{year}-{month:02}-{day:02}" for year in (2024, 2026) for month in range(21) for day in range(41)]
        self.expect_like("iso-date", takes(datetime.date.fromisoformat), lines)

    def test_times_as_in_python(self):
        lines = ["{:02}:{:02}:{:02}".format(*time) for time in itertools.product(range(31), range(62), (0, 59, 61))]
        self.expect_like("iso-time", takes(datetime.time.fromisoformat), lines)

    def test_uuids_as_in_python(self):
        generator = random.Random(1)
        good = [str(uuid.UUID(int=generator.getrandbits(128))) for _ in range(36)]
        bad = [text[:at] + other + text[at + 1 :] for at, text in enumerate(good) for other in ("", "g", "00")]
        self.expect_like("uuid", lambda text: text in good, good + bad)

    def test_semver_as_its_grammar_says(self):
        tails = ["".join(tail) for size in range(6) for tail in itertools.product("01a-+.", repeat=size)]
        self.expect_like("semver", re.compile(SEMVER).fullmatch, ["1.0." + tail for tail in tails])

    def test_patterns_compose(self):
        rules = 'iso-date "T" iso-time " v" semver " " ipv4 ":" integer " " hostname "/" decimal'
        self.expect(self.on_each_engine(rules, stdin="2026-12-21T10:00 v1.2.3 10.0.0.1:80 a.org/1.5"), "true\n")

    def test_inner_words_are_private(self):
        self.expect(self.parse("--begin", 'octet: "x" digit: "y"', "ipv4 space octet", stdin="1.2.3.4 x"), "true\n")


class Catalogue(GrammarCase):
    def listed(self):
        """The names of the grammars and of the patterns."""
        return [re.findall(r"^  (\S+)", part, re.MULTILINE) for part in self.parse("--list").out.split("\n\n")]

    def test_every_pattern_is_scanned_for(self):
        self.assertEqual(set(self.listed()[1]), set(SCANS))

    @needs_native
    def test_everything_runs_on_the_native_matcher(self):
        grammars, patterns = self.listed()
        commands = [["-g", name] for name in grammars] + [[*mode, name] for name in patterns for mode in ([], ["-a"])]
        for arguments in [*commands, ["-g", "png", "-r", "chunks"], ["-g", "tar", "-r", "details"]]:
            with self.subTest(arguments):
                self.assertEqual(self.parse("--explain", *arguments).out.splitlines()[:1], ["engine: native"])

    @needs_native
    def test_scans_stream_and_use_threads(self):
        for name in set(SCANS) - {"balanced", "json"}:
            with self.subTest(name):
                self.assertIn("streams: yes\nthreads: yes\n", self.parse("--explain", "-a", name).out)

    def test_samples_of_the_lingukit_grammars(self):
        cases = [
            ("arithmetic", "volume.txt", "variable", ["pi", "radius", "depth"]),
            ("json.lingukit", "tree.json", "string", ['"name"', '"gate"', '"ports"', '"spare"']),
            ("lingukit", "setting.lingukit", "name", ["setting", "name", "value", "name", "value", "name"]),
        ]
        for name, file, rule, texts in cases:
            with self.subTest(name):
                source = (SAMPLES / file).read_text(encoding="utf-8")
                nodes = self.rows("-g", name, SAMPLES / file)
                self.assertEqual([source[node["start"] : node["end"]] for node in nodes if node["rule"] == rule], texts)

    def test_a_shown_grammar_works_as_a_file(self):
        for name in self.listed()[0]:
            with self.subTest(name):
                source = self.parse("--show", name).out
                path = self.write("copy.red" if source.startswith("Red") else "copy.lingukit", source)
                bundled = self.parse("-g", name, stdin="a=1\n")
                self.expect(self.parse("-f", path, stdin="a=1\n"), bundled.out, bundled.status)
                self.assertIn(bundled.status, (0, 1))
