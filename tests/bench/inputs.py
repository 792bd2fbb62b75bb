"""The benchmark's inputs. Each is made once for a size, from Debian's data or a fixed seed, and kept in a folder."""

import gettext
import gzip
import itertools
import json
import random
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

GCIDE = Path("/usr/share/dictd/gcide.dict.dz")
IEEE = Path("/usr/share/ieee-data/oui.csv")
ISO_CODES = Path("/usr/share/iso-codes/json")
HEADERS = Path("/usr/include")
BATCH = 2000  # lines made at a time

AGENTS = ["Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Firefox/128.0", "curl/7.88.1", "Wget/1.21.3"]
GOODS = "tea cocoa coffee rice flour sugar salt pepper honey butter cheese apples pears plums beans lentils".split()
TOWNS = "Oslo Rome Bern Lyon Graz Porto Ghent Malmö Kraków Turku Leeds Cork".split()
RUSSIAN = (
    "чай какао кофе рис мука сахар соль перец мёд масло сыр яблоки груши сливы бобы чечевица "
    "Осло Рим Берн Лион Грац Порту Гент Мальмё Краков Турку Лидс Корк"
).split()
ITEMS = [f"{good}{number}" for good in GOODS for number in range(64)]
DATES = [f"{year}-{month:02}-{day:02}" for year in range(2015, 2027) for month in range(1, 13) for day in range(1, 29)]
NOTES = [f"{first} and {second} for the {shop}" for first in GOODS for second in GOODS for shop in ("inn", "market")]


def repeat_to(size: int, pieces: Iterator[bytes]) -> list[bytes]:
    """Whole pieces, until they reach the size."""
    taken: list[bytes] = []
    while size > 0:
        taken.append(next(pieces))
        size -= len(taken[-1])
    return taken


def english(size: int) -> bytes:
    """A dictionary, repeated and cut at a line's end."""
    text = gzip.decompress(GCIDE.read_bytes())
    text = (text * (size // len(text) + 1))[:size]
    return text[: text.rindex(b"\n") + 1]


def world(size: int) -> bytes:
    """Lines of place and language names in Russian, Greek, Japanese and German."""
    names: list[str] = []
    for standard in ("3166-1", "3166-2", "639-3"):
        entries = json.loads((ISO_CODES / f"iso_{standard}.json").read_bytes())[standard]
        for language in ("ru", "el", "ja", "de"):
            translate = gettext.translation(f"iso_{standard}", "/usr/share/locale", [language], fallback=True).gettext
            names += [name for entry in entries if (name := translate(entry["name"])) != entry["name"]]
    if not names:
        raise FileNotFoundError("the translations of iso-codes are not in /usr/share/locale")
    chance = random.Random(2)

    def batches() -> Iterator[bytes]:
        while True:
            yield "".join(", ".join(chance.choices(names, k=5)) + "\n" for _ in range(BATCH)).encode()

    return b"".join(repeat_to(size, batches()))


def generated(size: int, line: Callable[..., str], *pools: Sequence[object]) -> bytes:
    """Lines that are each made of one choice from every pool."""
    chance = random.Random(3)

    def batches() -> Iterator[bytes]:
        while True:
            yield "".join(map(line, *(chance.choices(pool, k=BATCH) for pool in pools))).encode()

    return b"".join(repeat_to(size, batches()))


def log(size: int, agents: Sequence[str] = (*AGENTS, "-")) -> bytes:
    """A web server's log, in the combined format."""
    chance = random.Random(1)
    words = "api assets blog cart docs images items login news orders search static users v1 v2".split()
    hosts = [".".join(str(chance.randrange(1, 255)) for _ in range(4)) for _ in range(50_000)]
    paths = [
        "/".join(["", *chance.choices(words, k=chance.randint(1, 3)), str(chance.randrange(100_000))])
        + chance.choice(["", "", ".html", ".png", "?page=2"])
        for _ in range(20_000)
    ]
    times = [f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}" for second in range(86_400)]
    methods = ["GET"] * 8 + ["POST", "PUT"]
    statuses = [200] * 12 + [301, 304, 404, 500]

    def batches() -> Iterator[bytes]:
        while True:
            pools: tuple[Sequence[object], ...] = (hosts, times, methods, paths, statuses, range(50_000), agents)
            yield "".join(
                f'{host} - - [21/Dec/2026:{time} +0000] "{method} {path} HTTP/1.1" {status} {length} "-" "{agent}"\n'
                for host, time, method, path, status, length, agent in zip(*(chance.choices(p, k=BATCH) for p in pools))
            ).encode()

    return b"".join(repeat_to(size, batches()))


def json_array(size: int) -> bytes:
    """One array of the ISO code lists, indented as they come."""
    documents = [path.read_bytes().strip() for path in sorted(ISO_CODES.glob("iso_*.json"))]
    if not documents:
        raise FileNotFoundError(f"{ISO_CODES} holds no code lists")
    return b"[" + b",\n".join(repeat_to(size, itertools.cycle(documents))) + b"]\n"


def csv_table(size: int) -> bytes:
    """The register of network card makers, with its CRLF and its quoted commas and line breaks."""
    header, *records = IEEE.read_bytes().removesuffix(b"\r\n").split(b"\r\n")
    return b"\r\n".join([header, *repeat_to(size, itertools.cycle(records)), b""])


def sales(size: int) -> bytes:
    """Short lines: an item, a count and a price."""
    return generated(size, "{} {} {}\n".format, ITEMS, range(200_000), range(100))


def diary(size: int) -> bytes:
    """Lines of text with a date in each."""
    return generated(size, "{}: {} due {} in {}\n".format, ITEMS, NOTES, DATES, TOWNS)


def orders(size: int, separator: str = ",", note: str = '"{}, paid"') -> bytes:
    """A table with a header, and a quoted note in each row."""
    header = separator.join(["id", "date", "item", "town", "note", "count", "price"]) + "\n"
    line = separator.join(["{}", "{}", "{}", "{}", note, "{}", "{}.50"]) + "\n"
    rows = generated(size, line.format, range(10**7), DATES, ITEMS, TOWNS, NOTES, range(99), range(999))
    return header.encode() + rows


def catalogue(size: int) -> bytes:
    """One XML document of many small elements, with attributes, references and comments."""
    entry = (
        '  <item id="{}" added="{}">\n    <name>{}</name>\n    <town kind="shop">{}</town>\n'
        '    <note>{} &amp; more</note>\n    <!-- checked -->\n    <stock count="{}"/>\n  </item>\n'
    )
    items = generated(size, entry.format, range(10**7), DATES, ITEMS, TOWNS, NOTES, range(999))
    return b'<?xml version="1.0" encoding="UTF-8"?>\n<catalogue>\n' + items + b"</catalogue>\n"


def events(size: int) -> bytes:
    """JSON Lines with nested members. One in ten is an error."""
    line = (
        '{{"id":{},"time":"{}T10:00:00Z","level":"{}","user":{{"name":"{}","town":"{}"}},'
        '"request":{{"path":"/{}","ms":{}}},"note":"{}","tags":["a","b"]}}\n'
    )
    levels = ["info"] * 8 + ["warn", "error"]
    return generated(size, line.format, range(10**7), DATES, levels, ITEMS, TOWNS, GOODS, range(1000), NOTES)


def report(size: int) -> bytes:
    """One JSON document: the events as an array, and after them a small summary."""
    summary = b'{"count":%d,"owner":{"town":"Oslo","name":"night shift"}}'
    lines = events(size).splitlines()
    return b'{"events":[' + b",".join(lines) + b'],"summary":' + summary % len(lines) + b"}\n"


def visits(size: int) -> bytes:
    """Short lines: one of a million users, a number and a town."""
    return generated(size, "user{} {} {}\n".format, range(10**6), range(200_000), TOWNS)


def strings(_: int) -> bytes:
    """5,000 of the dictionary's words, of five letters or more."""
    words = sorted(set(re.findall(rb"[A-Za-z]{5,}", gzip.decompress(GCIDE.read_bytes()))))
    return b"\n".join(random.Random(4).sample(words, 5000)) + b"\n"


MAKERS: dict[str, Callable[[int], bytes]] = {
    "english": english,
    "world": world,
    "log": log,
    "json": json_array,
    "csv": csv_table,
    "access": lambda size: log(size, AGENTS),
    "sales": sales,
    "diary": diary,
    "orders": orders,
    "orders-with-bars": lambda size: orders(size, "|", '"the ""best"" {}"'),
    "xml": catalogue,
    "events": events,
    "report": report,
    "visits": visits,
    "strings": strings,
    "line": lambda _: b'{"hello": "world 10.0.0.1"}\n',
}


def with_long_lines(text: bytes) -> bytes:
    """Every 20,000 lines become one."""
    lines, count = text.splitlines(), 20_000
    return b"".join(b" ".join(lines[first : first + count]) + b"\n" for first in range(0, len(lines), count))


def in_cyrillic(text: bytes) -> bytes:
    """The goods and the towns in Russian, wherever they stand."""
    names = dict(zip((word.encode() for word in GOODS + TOWNS), (word.encode() for word in RUSSIAN)))
    return re.sub(b"|".join(names), lambda found: names[found[0]], text)


# A kind such as english+crlf is that input in another form.
FORMS: dict[str, Callable[[bytes], bytes]] = {
    "crlf": lambda text: text.replace(b"\n", b"\r\n"),
    "short": lambda text: text.replace(b" ", b"\n"),
    "long": with_long_lines,
    "cyrillic": in_cyrillic,
    "gz": lambda text: gzip.compress(text, 6, mtime=0),
}


def prepare(kind: str, size: int, folder: Path) -> Path:
    if kind == "headers":
        return HEADERS
    plain, _, form = kind.partition("+")
    path = folder / (f"{plain}-{size}.{form}" if form else f"{plain}-{size}")
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        partial.write_bytes(FORMS[form](prepare(plain, size, folder).read_bytes()) if form else MAKERS[kind](size))
        partial.rename(path)
    return path
