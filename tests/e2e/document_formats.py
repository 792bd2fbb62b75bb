"""Each format makes a value, writes it in a random layout, and reads text back with a reader that is not ours.

In what `write` gives, START and END stand around the text of the value at one path.
"""

import configparser
import csv
import io
import json
import struct
import tomllib
from xml.etree import ElementTree
from xml.sax.saxutils import escape

START, END = "\ue000", "\ue001"
PLAIN_KEYS = ["a", "b", "name", "port", "x-y", "id2", "Name"]
HOSTILE = ['"', "'", "\\", "\n", "\r", "\t", " ", "<", ">", "&", "]]>", "#", " ; ", "=", ",", "]", "[x]", "}"]
HOSTILE += ["é", "😀", "\x01", "\x7f", '", "b": "', "\nb = 1", "</a><b>", "'" * 3, '"' * 3]
HOSTILE += ["a", "b", "word", "%", ".", ":"]


class Format:
    holds_any_text = True
    has_types = True
    key_pool = [*PLAIN_KEYS, "two words", "a.b", "é", 'q"', ""]
    literals = [0, -7, 300, 70000, 2**40, 1.5, True, False]

    def __init__(self, chance):
        self.chance = chance
        self.target = None

    def pick(self, *choices):
        return self.chance.choice(choices)

    def text(self):
        return "".join(self.chance.choices(HOSTILE, k=self.chance.randrange(4)))

    def keys(self, most=4):
        return self.chance.sample(self.key_pool, self.chance.randrange(most))

    def value(self, depth=3):
        kind = self.chance.randrange(4) if depth else self.chance.randrange(2)
        if kind == 2:
            return [self.value(depth - 1) for _ in range(self.chance.randrange(4))]
        if kind == 3:
            return {key: self.value(depth - 1) for key in self.keys()}
        return self.text() if kind else self.pick(*self.literals)

    def document(self):
        return {key: self.value() for key in self.keys(6)}

    def marked(self, path, text):
        return START + text + END if path == self.target else text

    def source(self, value):
        return self.write_value(value, ("elsewhere",), "")


class Json(Format):
    name = "json"
    literals = [*Format.literals, None, 10**25]
    read = staticmethod(json.loads)

    def write(self, value):
        return self.write_value(value, (), "") + self.pick("", "\n")

    def write_value(self, value, path, indent):
        if not isinstance(value, (dict, list)):
            return self.marked(path, json.dumps(value, ensure_ascii=self.pick(True, False)))
        inner, colon = indent + self.pick("  ", "\t"), self.pick(":", ": ", " : ")
        if isinstance(value, dict):
            entries = [json.dumps(key) + colon + self.write_value(value[key], (*path, key), inner) for key in value]
        else:
            entries = [self.write_value(item, (*path, index), inner) for index, item in enumerate(value)]
        lines = ("\n" + inner, ",\n" + inner, "\n" + indent)
        first, comma, last = self.pick(lines, lines, ("", ",", ""), (" ", ", ", " "), (" ", "\n" + indent + ", ", "\n"))
        brackets = "{}" if isinstance(value, dict) else "[]"
        return self.marked(path, brackets[0] + (first if entries else "") + comma.join(entries) + last + brackets[1])


class Toml(Format):
    name = "toml"
    read = staticmethod(tomllib.loads)

    def string(self, text):
        basic = json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
        is_literal = text.isprintable() and "'" not in text
        return self.pick(basic, f'""{basic}""', *([f"'{text}'", "'" * 3 + text + "'" * 3] if is_literal else []))

    def key(self, name):
        return name if name in PLAIN_KEYS else json.dumps(name, ensure_ascii=False)

    def remark(self):
        return self.pick("", "", "  # a, [b] = 'c'")

    def write_value(self, value, path, indent):
        if isinstance(value, dict):
            pairs = ", ".join(pair for key in value for pair in self.pairs((key,), value[key], (*path, key)))
            return self.marked(path, self.pick("{%s}", "{ %s }") % pairs)
        if not isinstance(value, list):
            return self.marked(path, self.string(value) if isinstance(value, str) else json.dumps(value))
        items = [self.write_value(item, (*path, index), indent) for index, item in enumerate(value)]
        if self.pick(True, False):
            return self.marked(path, "[" + ", ".join(items) + (self.pick("", ",") if items else "") + "]")
        commas = [","] * (len(items) - 1) + [self.pick(",", "")]
        return self.marked(path, "[\n" + "".join(f"  {a}{b}{self.remark()}\n" for a, b in zip(items, commas)) + "]")

    def pairs(self, keys, value, path):
        if isinstance(value, dict) and value and self.pick(True, False):
            return [pair for key in value for pair in self.pairs((*keys, key), value[key], (*path, key))]
        return [".".join(map(self.key, keys)) + self.pick(" = ", "=") + self.write_value(value, path, "")]

    def table(self, table, path, is_optional=False):
        def is_array_of_tables(value):
            return isinstance(value, list) and value and all(isinstance(item, dict) for item in value)

        later = [key for key in table if isinstance(table[key], dict) or is_array_of_tables(table[key])]
        later = [key for key in later if self.pick(True, True, False)]
        lines = [pair for key in table if key not in later for pair in self.pairs((key,), table[key], (*path, key))]
        text = "".join(self.pick("", "", "  ") + line + self.remark() + "\n" for line in lines)
        if path and not (is_optional and later and not lines):
            heading = "[%s]" % ".".join(self.key(step) for step in path if isinstance(step, str))
            heading = f"[{heading}]" if isinstance(path[-1], int) else heading
            text = self.pick("", "\n", "\n# next\n") + heading + self.remark() + "\n" + text
        for key in later:
            if isinstance(table[key], dict):
                text += self.table(table[key], (*path, key), self.pick(True, False))
            else:
                text += "".join(self.table(item, (*path, key, index)) for index, item in enumerate(table[key]))
        return text

    def value(self, depth=3):
        if depth and self.chance.randrange(4) == 0:
            return [{key: self.value(depth - 1) for key in self.keys()} for _ in range(self.chance.randint(1, 2))]
        return super().value(depth)

    def write(self, value):
        text = self.pick("", "# top\n") + self.table(value, ())
        return self.pick(text, text, text.rstrip("\n"), text.replace("\n", "\r\n"))


class Ini(Format):
    name = "ini"
    holds_any_text = has_types = False
    key_pool = [*PLAIN_KEYS, "two words", "é"]

    def value(self, depth=0):
        return self.pick("", "1", "some words", "/a/b", "x=y", "é")

    def document(self):
        return {section: {key: self.value() for key in self.keys()} for section in self.keys()}

    def write_value(self, value, path, indent):
        return self.marked(path, value)

    def write(self, value):
        lines, equals, indent = [], self.pick(" = ", "=", ": "), self.pick("", "", "\t")
        for section, settings in value.items():
            lines += [*self.pick([], [""], ["", "; next"]), f"[{section}]"]
            for key, text in settings.items():
                lines += [indent + key + equals + self.marked((section, key), text), *self.pick([], [], ["# note"])]
        return self.pick("\n", "\r\n").join(lines + self.pick([], [""]))

    def read(self, text):
        reader = configparser.ConfigParser(interpolation=None)
        reader.optionxform = str
        reader.read_file(io.StringIO(text, newline=None))
        return {section: dict(reader[section]) for section in reader.sections()}


class Xml(Format):
    """An element is a map of its attributes, its text if it has no children, and a list for each name of those."""

    name = "xml"
    holds_any_text = has_types = False
    key_pool = PLAIN_KEYS

    def value(self, depth=0):
        return self.text().replace("\x01", "")

    def element(self, depth):
        made = {"@" + key: self.value() for key in self.keys(3)}
        children = {key: [self.element(depth - 1) for _ in range(self.pick(1, 1, 3))] for key in self.keys(depth + 1)}
        return made | (children or {"#text": self.value()})

    def document(self):
        return {"root": [self.element(3)]}

    def write_element(self, name, element, path, indent):
        text, children = "<" + name, []
        for key, value in element.items():
            if key.startswith("@"):
                quote = self.pick('"', "'")
                escaped = escape(value, {character: f"&#{ord(character)};" for character in quote + "\t\n\r"})
                text += self.pick(" ", " ", "\n  ") + key[1:] + "=" + self.marked((*path, key), quote + escaped + quote)
            elif key != "#text":
                for number, child in enumerate(value):
                    children.append(self.write_element(key, child, (*path, key, number), indent + " "))
        if children:
            lead = self.pick("", f"\n{indent} ")
            content = "".join(lead + child + self.pick("", "", "<!-- <a/> -->") for child in children) + lead[:-1]
            return f"{text}>{content}</{name}>"
        own = element["#text"]
        if not own and self.pick(True, False):
            return text + self.marked((*path, "#text"), "/>")
        fits = own and "]]>" not in own and "\r" not in own
        content = self.pick(escape(own, {"\r": "&#xD;"}), *([f"<![CDATA[{own}]]>"] if fits else []))
        return f"{text}>{self.marked((*path, '#text'), content)}</{name}>"

    def write(self, value):
        return self.pick("", '<?xml version="1.0"?>\n') + self.write_element("root", value["root"][0], ("root", 0), "")

    def read(self, text):
        def as_map(element):
            found = {"@" + key: value for key, value in element.attrib.items()}
            for child in element:
                found.setdefault(child.tag, []).append(as_map(child))
            own = "".join(filter(None, [element.text, *(child.tail for child in element)]))
            return found | ({"#text": own} if own.strip() or not len(element) else {})

        root = ElementTree.fromstring(text.encode())
        return {root.tag: [as_map(root)]}


class MessagePack(Format):
    """Its text has a character for each byte."""

    name = "msgpack"
    literals = [*Format.literals, None, -(2**40), 2**64 - 1, -33, 128]
    CONSTANTS = {0xC0: None, 0xC2: False, 0xC3: True}
    NUMBERS = dict(zip(range(0xCB, 0xD4), "dBHIQbhiq"))
    SIZES = {0xD9: (str, "B"), 0xDA: (str, "H"), 0xDC: (list, "H"), 0xDD: (list, "I"), 0xDE: (dict, "H")}

    def value(self, depth=3):
        # One more or fewer changes the size of its head.
        return list(range(self.pick(15, 16))) if depth == 1 and self.pick(True, False) else super().value(depth)

    def write(self, value):
        return self.write_value(value, (), "")

    def write_value(self, value, path, indent):
        def tagged(tag, form, number):
            return chr(tag) + struct.pack(">" + form, number).decode("latin-1")

        def head(size, small, most, large):
            return chr(small + size) if size <= most and self.pick(True, True, False) else tagged(large, "H", size)

        if isinstance(value, dict):
            members = (self.source(key) + self.write_value(value[key], (*path, key), "") for key in value)
            text = head(len(value), 0x80, 15, 0xDE) + "".join(members)
        elif isinstance(value, list):
            items = (self.write_value(item, (*path, index), "") for index, item in enumerate(value))
            text = head(len(value), 0x90, 15, 0xDC) + "".join(items)
        elif isinstance(value, str):
            text = head(len(value.encode()), 0xA0, 31, 0xDA) + value.encode().decode("latin-1")
        elif value is None or isinstance(value, bool):
            text = next(chr(tag) for tag, constant in self.CONSTANTS.items() if constant is value)
        else:
            tag = 0xCB if isinstance(value, float) else 0xCF if value >= 0 else 0xD3
            text = chr(value) if tag == 0xCF and value < 128 else tagged(tag, self.NUMBERS[tag], value)
        return self.marked(path, text)

    def read(self, text):
        stream = io.BytesIO(text.encode("latin-1"))

        def number(form):
            return struct.unpack(">" + form, stream.read(struct.calcsize(">" + form)))[0]

        def value():
            tag = number("B")
            if tag < 0x80 or tag >= 0xE0:
                return tag - 256 * (tag >= 0xE0)
            if tag in self.CONSTANTS or tag in self.NUMBERS:
                return self.CONSTANTS[tag] if tag in self.CONSTANTS else number(self.NUMBERS[tag])
            kind = self.SIZES[tag][0] if tag in self.SIZES else dict if tag < 0x90 else list if tag < 0xA0 else str
            size = number(self.SIZES[tag][1]) if tag in self.SIZES else tag % (32 if kind is str else 16)
            if kind is str:
                return stream.read(size).decode()
            return [value() for _ in range(size)] if kind is list else {value(): value() for _ in range(size)}

        whole = value()
        assert not stream.read()
        return whole


class Csv(Format):
    name = "csv"

    def document(self):
        return [[self.text() + "x" for _ in range(3)] for _ in range(self.chance.randint(1, 4))]

    def write(self, rows):
        text = io.StringIO()
        quoting = self.pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
        table = [["n", "a", "b", "c"], *([number, *row] for number, row in enumerate(rows))]
        csv.writer(text, quoting=quoting, lineterminator="\r\n").writerows(table)
        return text.getvalue()

    def read(self, text):
        return [row[1:] for row in csv.reader(io.StringIO(text, newline=""))][1:]
