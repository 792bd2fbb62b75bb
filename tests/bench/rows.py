"""The benchmark's rows: a job, an input, our arguments, and each peer's command in the fastest form that we know."""

from dataclasses import dataclass, replace
from pathlib import Path

from peers import (
    HERE,
    both_engines,
    compiled,
    csv_tools,
    duckdb,
    duckdb_rows,
    hck,
    lpeg,
    miller,
    read_blanks,
    ripgrep,
    tool,
    tree_searchers,
    ugrep,
)
from runner import INPUT, Command, Terms

GRAMMARS = HERE.parents[1] / "grammars"
ADDRESS_RULE = '1 3 digit 3 ["." 1 3 digit]'
ADDRESS_PATTERN = r"[0-9]{1,3}(?:\.[0-9]{1,3}){3}"
ANY_ORDER = Terms(any_order=True)


@dataclass(frozen=True)
class Row:
    name: str
    input: str  # a kind that inputs.prepare knows
    arguments: list[str]
    peers: list[Command]
    terms: Terms = Terms()
    is_piped: bool = False

    def feeding(self, command: Command) -> Command:
        """The command as it is given this row's input."""
        if self.is_piped:
            return command.behind("cat")
        return command.on_gzip() if self.input.endswith("+gz") else command

    def without(self, *names: str) -> "Row":
        return replace(self, peers=[peer for peer in self.peers if peer.name not in names])


def read_log(count: int, **numbers: str) -> str:
    return read_blanks(**{f"c{number}": "varchar" for number in range(1, count + 1)} | numbers)


def count_literal(name: str, kind: str, word: str) -> Row:
    peers = [ripgrep("--include-zero", "-Fc", word), tool("grep", "-aFc", word), ugrep("-Fc", word)]
    return Row(name, kind, ["-lsc", f'thru "{word}" to end'], peers)


def count_words(name: str, kind: str, words: str) -> Row:
    pattern = "|".join(words.split())
    # Beyond ASCII, ugrep ignores case only through PCRE2, and then counts fewer lines than the others.
    ascii_only = [ugrep("-icU", pattern), ripgrep("-ic", "--no-unicode", pattern)]
    peers = ascii_only if words.isascii() else [ripgrep("-ic", pattern)]
    return Row(name, kind, ["-lac", " | ".join(f'"{word}"' for word in words.split())], peers)


def count_regex(name: str, kind: str, pattern: str) -> Row:
    peers = [
        *both_engines("--include-zero", "-c", pattern),
        ugrep("-cUE", pattern),
        tool("grep", "-acE", pattern),
        Command("grep -P", ["grep", "-acP", pattern]),
    ]
    return Row(name, kind, ["-cE", pattern], peers)


def extract(name: str, kind: str, rule: str, pattern: str) -> Row:
    return Row(name, kind, ["-a", rule], [ugrep("-Uo", pattern), *both_engines("-o", pattern)])


def print_field(name: str, kind: str, rule: str, number: int) -> Row:
    peers = [hck("-L", "-d", " ", f"-f{number}"), tool("mawk", f"{{ print ${number} }}")]
    return Row(name, kind, ["-l", rule], peers)


def replace_literal(name: str, kind: str, old: str, new: str) -> Row:
    peers = [ripgrep("--passthru", "-F", "-r", new, old), tool("sd", "-sp", old, new), tool("sed", f"s/{old}/{new}/g")]
    return Row(name, kind, ["-as", f'change "{old}" "{new}"'], peers)


def redact(name: str, kind: str, rule: str, pattern: str) -> Row:
    peers = [*both_engines("--passthru", "-r", "x", pattern), tool("sd", "-p", pattern, "x")]
    return Row(name, kind, ["-a", f'change [{rule}] "x"'], peers)


def sum_column(name: str, kind: str, number: int) -> Row:
    rule = f'{number - 1} thru " " copy s some digit (n: n + to integer! s) to end'
    program = f'{{ n += ${number} }} END {{ printf "%.0f\\n", n }}'
    peers = [duckdb(f"select sum(n) from {read_log(number - 1, n='bigint')}"), tool("mawk", program)]
    return Row(name, kind, ["-lq", "--begin", "n: 0", "--end", "print n", rule], peers)


def find_files(name: str, word: str) -> Row:
    return Row(name, "headers", ["-RNE", word], tree_searchers(word), ANY_ORDER)


def search_rows(strings: Path) -> list[Row]:
    """What people do with grep."""
    listed = ["-cFf", str(strings)]
    finders = [ripgrep("--no-unicode", *listed), ugrep("-U", *listed), tool("grep", "-a", *listed)]
    return [
        count_literal("literal", "english", "Milton"),
        count_words("words", "english", "whale harbor compass anchor voyage island captain lantern"),
        count_regex("regex", "english", r"[A-Z][a-z]+ [a-z]*[aeiou]{2}[a-z]* [A-Z]"),
        Row("strings", "english", ["-c", "--strings", str(strings)], finders),
        extract("addresses", "log", ADDRESS_RULE, ADDRESS_PATTERN),
        find_files("headers", "size_type"),
    ]


def edit_rows() -> list[Row]:
    """What people do with sed."""
    date = 'change [copy y 4 digit "-" copy m 2 digit "-" copy d 2 digit] (rejoin [d "/" m "/" y])'
    swap = ("$3/$2/$1", r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
    editors = [tool("mawk", '{ gsub(/world/, "there"); print }'), tool("sed", "s/world/there/g")]
    return [
        replace_literal("replace", "english", "Webster", "WEBSTER"),
        redact("redact", "log", ADDRESS_RULE, ADDRESS_PATTERN),
        Row("dates", "diary", ["-a", date], [*both_engines("--passthru", "-r", *swap), tool("sd", "-p", *swap[::-1])]),
        Row("start-up", "line", ["-as", 'change "world" "there"'], editors, Terms(starts=100)),
    ]


def field_rows() -> list[Row]:
    """What people do with cut and awk."""
    tally = ["-lq", "--begin", "m: make map! []", "--end", "foreach k sort keys-of m [print [k m/:k]]"]
    tally.append('copy k to " " (m/:k: 1 + any [m/:k 0]) to end')
    in_order = 'PROCINFO["sorted_in"] = "@ind_str_asc"'
    counters = [
        duckdb_rows(f"select c1, count(*) from {read_log(1)} group by c1 order by c1"),
        tool("gawk", f"{{ m[$1]++ }} END {{ {in_order}; for (k in m) print k, m[k] }}"),
    ]
    fields = 'copy host to " " 5 thru " " skip copy method to " " skip copy path to " " '
    fields += '2 thru " " copy status to " " to end'
    cut = 'BEGIN { OFS = "\\t"; print "host", "method", "path", "status" } { print $1, substr($6, 2), $7, $9 }'
    named = f"select c1 as host, c6[2:] as method, c7 as path, c9 as status from {read_log(9)}"
    cutters = [tool("mawk", cut), duckdb_rows(named, "\t", header=True)]
    large = 'thru " " copy n some digit if (100000 < to integer! n) to end'
    sales = read_blanks(item="varchar", count="bigint", price="varchar")
    filters = [tool("mawk", "$2 > 100000"), duckdb_rows(f"from {sales} where count > 100000")]
    return [
        print_field("field", "log", '6 thru " " keep to " " to end', 7),
        print_field("field-name", "log", "6 parse-name keep parse-name to end", 7),
        Row("fields", "log", ["-l", "-o", "tsv", fields], cutters),
        Row("filter", "sales", ["-l", large], filters),
        sum_column("sum", "log", 10),
        sum_column("short-sum", "sales", 2),
        Row("tally", "log", tally, counters),
    ]


def grammar_rows(build: Path) -> list[Row]:
    """Validating and converting formats."""
    validators = [compiled("simdjson", build, "simdjson_json"), compiled("PEGTL", build, "pegtl_json")]
    entry = r'''^(\S+) - - \[([^]]+)\] "(\S+) (\S+) ([^"]+)" (\d+) (\d+) "-" "([^"]*)"$'''
    as_json = (
        '{"host":"$1","ident":null,"user":null,"time":"$2","method":"$3","path":"$4","protocol":"$5",'
        '"status":$6,"bytes":$7,"referer":null,"agent":"$8"}'
    )
    table = f"read_csv('{INPUT}', all_varchar = true)"
    to_json = duckdb(f"copy (from {table}) to '/dev/stdout' (format json, use_tmp_file false)")
    escaped = rf"select replace(replace(replace(columns(*), '\', '\\'), chr(10), '\n'), chr(9), '\t') from {table}"
    escapers = [duckdb_rows(escaped, "\t", header=True), miller("-S", "--icsv", "--otsv", "cat")]
    bars = ["-g", "csv", "--arg", "separator", "|", "-o", "csv"]
    path = ".summary.owner.name"
    finders = [compiled("simdjson", build, "simdjson_member"), tool("jq", "-r", path)]
    return [
        Row("json", "json", ["-q", "-g", "json"], validators),
        Row("member", "report", ["-g", "json", "--get", path], finders),
        Row("xml", "xml", ["-q", "-g", "xml"], [tool("xmlwf")]),
        Row("access-log", "access", ["-g", "access-log", "-o", "jsonl"], both_engines("-r", as_json, entry)),
        Row("csv", "csv", ["-g", "csv", "-o", "tsv"], escapers),
        Row("csv-tsv", "orders", ["-g", "csv", "-o", "tsv"], csv_tools("fmt", "-t", "\t")),
        Row("csv-jsonl", "orders", ["-g", "csv", "--header", "-o", "jsonl"], [to_json]),
        Row("csv-bars", "orders-with-bars", bars, csv_tools("fmt", "-d", "|")),
        Row("tree", "json", ["-f", str(GRAMMARS / "json.lingukit"), "-o", "tsv"], [lpeg("json_tree.lua")]),
        Row("interpreter", "json", ["--engine", "interpreter", "-q", "-g", "json"], [lpeg("json.lua")]),
    ]


def query_rows() -> list[Row]:
    """What people do with Miller, jq and SQL."""
    largest = "{ n[$1]++; if ($10 + 0 > m[$1]) m[$1] = $10 + 0 } END { for (k in n) print k, n[k], m[k] + 0 }"
    by_host = [
        duckdb_rows(f"select c1, count(*), max(c10) from {read_log(9, c10='bigint')} group by c1"),
        tool("mawk", largest),
        tool("gawk", largest),
    ]
    by_town = [
        duckdb_rows(f"select town, count(*), sum(count) from read_csv('{INPUT}') group by town"),
        miller("--icsv", "--onidx", "stats1", "-a", "count,sum", "-f", "count", "-g", "town"),
    ]
    errors = [
        duckdb_rows(f"select user.name, request.ms from read_ndjson('{INPUT}') where level = 'error'"),
        tool("jq", "-r", r'select(.level == "error") | "\(.user.name) \(.request.ms)"'),
    ]
    visits = read_blanks(name="varchar", number="bigint", town="varchar")
    counters = [
        duckdb_rows(f"select name, count(*) from {visits} group by name"),
        tool("mawk", "{ n[$1]++ } END { for (k in n) print k, n[k] }"),
    ]
    in_order = f"select name, number, town from (select *, row_number() over () as n from {visits}) order by number, n"
    sorters = [duckdb_rows(in_order), Command("sort", ["sort", "-s", "-k2,2n"], one_thread=["--parallel=1"])]
    totals = ["-g", "csv", "--header", "-G", "town", "-T", "count sum count", "-o", "lines"]
    members = ["-g", "jsonl", "-W", 'level == "error"', "-S", "user/name request/ms", "-o", "lines"]
    return [
        Row("log-groups", "log", ["-G", "$1", "-T", "count max $10"], by_host, ANY_ORDER),
        Row("csv-groups", "orders", totals, by_town, ANY_ORDER),
        Row("jsonl-filter", "events", members, errors),
        Row("many-groups", "visits", ["-G", "$1"], counters, ANY_ORDER),
        Row("sort", "visits", ["--sort", "$2"], sorters),
    ]


def all_rows(build: Path, strings: Path) -> dict[str, Row]:
    families = [search_rows(strings), edit_rows(), field_rows(), grammar_rows(build), query_rows()]
    return {row.name: row for family in families for row in family}


ONLY_FOR_MEMORY = [
    Row("top", "log", ["--sort", "down $10", "--top", "100"], []),
    Row("csv-count", "orders", ["-g", "csv", "-G", "$4"], []),
]
