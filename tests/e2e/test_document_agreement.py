"""After a random edit of a random document, another reader sees just that change, and the other bytes are the same."""

import copy
import json
import os
import random

import document_formats as formats
import support
from document_formats import END, START
from support import with_types

CASES = int(os.environ.get("PARSE_CASES", 20 if support.SANITIZED else 60))


def places(value, path=()):
    yield path, value
    if isinstance(value, (dict, list)):
        for step in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[step], (*path, step))


def spelled(path):
    return "".join(f"[{step}]" if isinstance(step, int) else "." + json.dumps(step) for step in path) or "."


def with_value(document, path, value):
    document = holder = copy.deepcopy(document)
    for step, following in zip(path, [*path[1:], None]):
        made = value if following is None else [] if isinstance(following, int) else {}
        if isinstance(holder, list) and step == len(holder):
            holder.append(made)
        elif following is None or (isinstance(holder, dict) and step not in holder):
            holder[step] = made
        holder = holder[step]
    return document


def without(document, path):
    document = holder = copy.deepcopy(document)
    for step in path[:-1]:
        holder = holder[step]
    del holder[path[-1]]
    return document


def is_subsequence(part, whole):
    rest = iter(whole)
    return all(character in rest for character in part)


class Agreement(support.Case):
    def each_case(self, kind):
        for seed in range(CASES):
            self.format = kind(random.Random(f"{kind.name} {seed}"))
            self.chance = self.format.chance
            yield self.format.document()

    def edit(self, document, target, *arguments):
        """Gives the text before with its marks, and after. The latter is None if the edit was refused."""
        self.format.target = target
        marked = self.format.write(document)
        encoding = "latin-1" if self.format.name == "msgpack" else "utf-8"
        before = marked.replace(START, "").replace(END, "").encode(encoding)
        path = self.write("a." + self.format.name, before)
        engine = self.chance.choice(support.ENGINES)
        result = self.parse("--engine", engine, "-i", *arguments, path.name)
        self.context = f"{arguments} on {before!r} gives {path.read_bytes()!r} {result.err}"
        if result.status == 0:
            return marked, path.read_bytes().decode(encoding)
        self.assertEqual((result.status, path.read_bytes()), (2, before), self.context)
        return marked, None

    def expect_value(self, text, expected):
        self.assertIsNotNone(text, self.context)
        self.assertEqual(with_types(self.format.read(text)), with_types(expected), self.context)

    def expect_same_around(self, marked, after):
        self.assertTrue(after.startswith(marked.split(START)[0]) and after.endswith(marked.split(END)[1]), self.context)

    def new_scalar(self, old=None):
        text = self.format.text()
        if self.chance.randrange(3):
            return text, text
        literal = self.chance.choice(self.format.literals)
        source = json.dumps(literal)
        return source, source if isinstance(old, str) or not self.format.has_types else literal

    def may_refuse(self, *texts):
        if self.format.name == "xml":
            return "\x01" in texts[0] or any(text not in formats.PLAIN_KEYS for text in texts[1:])
        return not self.format.holds_any_text and not all(text.replace("-", "").isalnum() for text in texts)

    def check_set(self, document):
        scalars = [(path, value) for path, value in places(document) if not isinstance(value, (dict, list))]
        if not scalars:
            return
        path, old = self.chance.choice(scalars)
        text, value = self.new_scalar(old)
        marked, after = self.edit(document, path, "--set", spelled(path), text)
        if after is None and self.may_refuse(text):
            return
        self.expect_value(after, with_value(document, path, value))
        self.expect_same_around(marked, after)

    def check_put(self, document):
        path, _ = self.chance.choice(list(places(document))[1:] or [(("a",), None)])
        value = self.format.value(2)
        marked, after = self.edit(document, path, "--put", spelled(path), self.format.source(value))
        # An item of TOML that is a section cannot be replaced as a whole.
        if after is None and START not in marked and isinstance(path[-1], int):
            return
        self.expect_value(after, with_value(document, path, value))
        if START in marked:
            self.expect_same_around(marked, after)

    def check_addition(self, document, path, names, expected=with_value):
        text, value = self.new_scalar()
        before, after = self.edit(document, None, "--set", spelled(path), text)
        if after is None and (self.may_refuse(text, *names) or "to add one, set a member" in self.context):
            return
        self.expect_value(after, expected(document, path, value))
        if self.format.name != "msgpack":
            self.assertTrue(is_subsequence(before, after), self.context)

    def check_add(self, document):
        path, holder = self.chance.choice([each for each in places(document) if isinstance(each[1], (dict, list))])
        names = [self.format.pick("new", "new", "n" + self.format.text())]
        steps = [len(holder) if isinstance(holder, list) else names[0]]
        if self.format.name == "ini":
            steps += [] if path else ["key"]
        else:
            steps += self.format.pick([], [], ["inner"], [0], ["inner", 0, "deep"])
        self.check_addition(document, (*path, *steps), names)

    def check_delete(self, document):
        paths = [path for path, _ in places(document) if path]
        if not paths:
            return
        path = self.chance.choice(paths)
        before, after = self.edit(document, None, "--delete", spelled(path))
        expected = without(document, path)
        self.expect_value(after, expected)
        has_emptied = any(place == path[:-1] and not value for place, value in places(expected))
        if self.format.name != "msgpack" and not (self.format.name == "toml" and has_emptied):
            self.assertTrue(is_subsequence(after, before), self.context)
        if self.format.name in ("toml", "ini"):
            self.assertEqual(after.count("# top"), before.count("# top"), self.context)

    def check_get(self, document):
        self.format.target = None
        path, value = self.chance.choice(list(places(document)))
        data = self.format.write(document).encode("latin-1" if self.format.name == "msgpack" else "utf-8")
        engine = self.chance.choice(support.ENGINES)
        result = self.parse(
            "--engine", engine, "-g", self.format.name, "-o", "jsonl", "--get", spelled(path), stdin=data
        )
        self.expect(result)
        self.assertEqual(with_types(json.loads(result.stdout)), with_types(value), data)

    def check(self, kind, *checks):
        for document in self.each_case(kind):
            for check in (self.check_get, self.check_set, self.check_add, self.check_delete, *checks):
                check(document)

    def test_json(self):
        self.check(formats.Json, self.check_put)

    def test_toml(self):
        self.check(formats.Toml, self.check_put)

    def test_ini(self):
        self.check(formats.Ini)

    def test_msgpack(self):
        self.check(formats.MessagePack)

    def test_xml(self):
        def with_child(document, path, value):
            document = with_value(document, path, value)
            for place, element in places(document):
                if place == path[:-3] and not element.get("#text", "x").strip():
                    del element["#text"]
            return document

        for document in self.each_case(formats.Xml):
            self.check_set(document)
            elements = [(path, value) for path, value in places(document) if path and isinstance(value, dict)]
            path, element = self.chance.choice(elements)
            # ElementTree knows namespaces, and only the names of an earlier edition.
            name = self.format.pick("b", "id2", "n" + self.format.text().replace(":", "").replace("😀", ""))
            if "@" + name not in element:
                self.check_addition(document, (*path, "@" + name), [name])
            self.check_addition(document, (*path, name, len(element.get(name, [])), "#text"), [name], with_child)
            inner = [(*path, key) for key in element if key.startswith("@")]
            inner += [(*path, key, 1) for key, value in element.items() if isinstance(value, list) and len(value) > 1]
            for removed in inner[-2:]:
                before, after = self.edit(document, None, "--delete", spelled(removed))
                self.expect_value(after, without(document, removed))
                self.assertTrue(is_subsequence(after, before), self.context)

    def test_csv(self):
        for rows in self.each_case(formats.Csv):
            row, column, text = self.chance.randrange(len(rows)), self.chance.randrange(3), self.format.text()
            choice = ("--no-formula-guard", "-W", f"n = {row}")
            before, after = self.edit(rows, None, *choice, "--set", "." + "abc"[column], text)
            self.expect_value(after, with_value(rows, (row, column), text))
            self.assertEqual(after.partition("\n")[0], before.partition("\n")[0])
            _, after = self.edit(rows, None, *choice, "--set", ".d", text)
            self.expect_value(after, [[*cells, text if number == row else ""] for number, cells in enumerate(rows)])
            _, after = self.edit(rows, None, *choice, "--delete", ".")
            self.expect_value(after, without(rows, (row,)))
            _, after = self.edit(rows, None, "--delete", "." + "abc"[column])
            self.expect_value(after, [without(cells, (column,)) for cells in rows])
