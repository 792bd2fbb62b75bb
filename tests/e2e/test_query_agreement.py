"""Generated queries on generated tables give what gawk does, in every format and on any number of threads."""

import json
import math
import random

import support

COLUMNS = ["key", "kind", "size", "price"]
KEYS = ["tea", "Tea", "cocoa", "rice", "Köln", "東京", "a,b", 'say"', "x"]
TOTALS = ["sum", "mean", "min", "max", "median", "p1", "p37", "p99", "distinct"]
COMPARISONS = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "=": "==", "<>": "!="}

# Groups in order of first appearance, and percentiles by nearest rank.
PRELUDE = """
function note(total, group, value) { values[total][group][++sizes[total, group]] = value }
function total(name, number, group,    all, count, i, sum, seen, kinds) {
    count = asort(values[number][group], all, "@val_num_asc")
    for (i = 1; i <= count; i++) { sum += all[i]; if (!(all[i] in seen)) { seen[all[i]]; kinds++ } }
    if (name == "count") return count
    if (name == "sum") return sum
    if (name == "mean") return sum / count
    if (name == "min") return all[1] + 0
    if (name == "max") return all[count] + 0
    if (name == "distinct") return kinds
    if (name == "median") return (all[int((count + 1) / 2)] + all[int(count / 2) + 1]) / 2
    return all[int((substr(name, 2) * count + 99) / 100)] + 0
}
BEGIN { OFS = "\\t"; OFMT = CONVFMT = "%.17g" }
"""


def make_rows(chance, count):
    keys = KEYS + [f"k{number}" for number in range(count // 20)]
    return [
        [
            chance.choice(keys),
            chance.choice("abc"),
            str(chance.randint(-50, 999)),
            f"{chance.randint(0, 9999) / 100:.2f}",
        ]
        for _ in range(count)
    ]


def as_csv(rows):
    return support.as_csv([COLUMNS, *rows])


def as_jsonl(rows):
    return "".join(
        f'{{"key":{json.dumps(key)},"kind":"{kind}","size":{size},"price":{price}}}\n'
        for key, kind, size, price in rows
    )


def as_logfmt(rows):
    return "".join(f"key={json.dumps(key)} kind={kind} size={size} price={price}\n" for key, kind, size, price in rows)


def as_blanks(rows):
    return "".join("  ".join(row) + "\n" for row in rows)


def as_colons(rows):
    return "".join("::".join(row) + "\n" for row in [COLUMNS, *rows])


# Each writer of a table, with the options that read it and the names of its fields.
SOURCES = [
    (as_csv, ["-g", "csv", "--header"], COLUMNS),
    (as_jsonl, ["-g", "jsonl"], COLUMNS),
    (as_logfmt, ["-g", "logfmt"], COLUMNS),
    (as_blanks, [], ["$1", "$2", "$3", "$-1"]),
    (as_colons, ["-F", "::", "--header"], ["key", "$2", 'field "size"', "price"]),
    (as_blanks, ["-E", r"(\S+) +(?P<kind>.) +(\S+) +(\S+)"], ["$1", "kind", "$3", "$4"]),
]


class Query:
    """A random query, as our options and as a program for awk. Each expression is a pair of those spellings."""

    def __init__(self, chance, names):
        self.chance = chance
        self.fields = [(name, f"${number}") for number, name in enumerate(names, 1)]
        self.options = []
        self.keys = []  # of the sort: a column of the result, and whether it goes down
        self.top = None
        conditions = ["1"]
        if chance.random() < 0.7:
            conditions.append(f"({self.add('-W', [self.test(2)])[0]})")
        if chance.random() < 0.3:
            conditions.append(f"!seen[{','.join(self.add('-u', chance.sample(self.fields[:3], 2)))}]++")
        action, columns = self.totals() if chance.random() < 0.6 else self.selection()
        self.program = f"{PRELUDE} {' && '.join(conditions)} {action}"
        self.sort(columns)

    def add(self, option, expressions):
        self.options += [option, " ".join(ours for ours, _ in expressions)]
        return [theirs for _, theirs in expressions]

    def number(self, depth, whole=False):
        if depth == 0 or self.chance.random() < 0.3:
            literal = str(self.chance.randint(1, 400))
            return self.chance.choice([self.fields[2], self.fields[2 if whole else 3], (literal, literal)])
        left, right = self.number(depth - 1, whole), self.number(depth - 1, whole)
        sign = self.chance.choice("+-*")
        form = "({} {} {})" if self.chance.random() < 0.3 else "{} {} {}"
        return form.format(left[0], sign, right[0]), form.format(left[1], sign, right[1])

    def test(self, depth):
        if depth > 0 and self.chance.random() < 0.6:
            left, right = self.test(depth - 1), self.test(depth - 1)
            ours, theirs = self.chance.choice([("and", "&&"), ("or", "||")])
            return f"{left[0]} {ours} {right[0]}", f"{left[1]} {theirs} {right[1]}"
        if self.chance.random() < 0.3:
            key = self.chance.choice(["tea", "Tea", "Köln"])
            caseless = (f'{self.fields[0][0]} = "{key}"', f'tolower($1) == "{key.lower()}"')
            return self.chance.choice([caseless, (f'{self.fields[0][0]} == "{key}"', f'$1 == "{key}"')])
        left, right = self.chance.choice([self.number(2, whole=True), self.fields[3]]), self.number(1, whole=True)
        ours, theirs = self.chance.choice(list(COMPARISONS.items()))
        return f"{left[0]} {ours} {right[0]}", f"({left[1]}) {theirs} ({right[1]})"

    def selection(self):
        cells = [self.fields[0], self.fields[3], self.number(2, whole=True), self.number(2)]
        named = [(f"c{number}: {ours}", theirs) for number, (ours, theirs) in enumerate(cells)]
        return f"{{ print {', '.join(self.add('-S', named))} }}", ["c0", "c1", "c2"]

    def totals(self):
        groups = self.chance.sample(self.fields[:2], self.chance.randint(1, 2))
        group = " OFS ".join(self.add("-G", groups))
        functions = ["count", *self.chance.sample(TOTALS, 3)]
        values = [("", "1")] + [self.fields[2] if name == "distinct" else self.number(2) for name in functions[1:]]
        values = self.add("-T", [(f"{name} {ours}", theirs) for name, (ours, theirs) in zip(functions, values)])
        notes = "; ".join(f"note({number}, group, {value})" for number, value in enumerate(values))
        results = ", ".join(f'total("{name}", {number}, order[n])' for number, name in enumerate(functions))
        action = f"{{ group = {group}; if (!(group in known)) {{ known[group]; order[++groups] = group }}; {notes} }}"
        end = f"END {{ for (n = 1; n <= groups; n++) print order[n], {results} }}"
        return f"{action} {end}", [f"${number + 1}" for number in range(len(groups) + 1)]

    def sort(self, columns):
        if self.chance.random() < 0.5:
            self.keys = [(column, self.chance.random() < 0.5) for column in self.chance.sample(range(len(columns)), 2)]
            self.options += ["--sort", " ".join("down " * down + columns[column] for column, down in self.keys)]
            if self.chance.random() < 0.5:
                self.top = self.chance.choice([1, 7, 900])
                self.options += ["--top", str(self.top)]

    def ordered(self, rows):
        for column, down in reversed(self.keys):
            rows.sort(key=lambda row: row[column], reverse=down)
        return rows[: self.top]


def cells_of(text):
    def cell(word):
        return float(word) if word[-1].isdigit() and word[0] != "k" else word

    return [[cell(word) for word in line.split("\t")] for line in text.splitlines()]


@support.needs_tool("gawk")
class Agreement(support.Case):
    def compare(self, seed, count, thread_counts):
        chance = random.Random(seed)
        rows = make_rows(chance, count)
        write, reading, names = SOURCES[seed % len(SOURCES)]
        self.write("table", write(rows))
        query = Query(chance, names)
        theirs = support.execute(["gawk", query.program], stdin=as_blanks(rows))
        self.assertEqual(theirs.err, "")
        expected = query.ordered(cells_of(theirs.out))
        runs = [self.parse(f"-j{threads}", *reading, *query.options, "-o", "tsv", "table") for threads in thread_counts]
        with self.subTest(seed=seed, options=reading + query.options):
            self.assertEqual((runs[0].status, runs[0].err), (0 if expected else 1, ""))
            self.assertTrue(all(run.out == runs[0].out for run in runs))
            got = cells_of(runs[0].out.partition("\n")[2])
            self.assertEqual(len(got), len(expected))
            for ours, wanted in zip(got, expected):
                same = (a == b or math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-4) for a, b in zip(ours, wanted))
                self.assertTrue(len(ours) == len(wanted) and all(same), f"{ours} is not {wanted}")
        return len(expected)

    def test_small_tables(self):
        sizes = [self.compare(seed, 300, [1]) for seed in range(150)]
        self.assertGreater(sum(size > 0 for size in sizes), 120)

    def test_tables_of_many_pieces(self):
        self.assertGreater(sum(self.compare(seed, 45_000, [1, 3]) for seed in range(1000, 1012)), 10_000)
