"""The benchmark's rows: a job, an input, our arguments, and each peer's command in the fastest form that we know."""

from dataclasses import dataclass
from pathlib import Path

from runner import INPUT, Command

HERE = Path(__file__).resolve().parent
GRAMMARS = HERE.parents[1] / "grammars"
RIPGREP = ["rg", "--no-config", "--text"]
UGREP = ["ugrep", "--text"]
ADDRESS_RULE = '1 3 digit 3 ["." 1 3 digit]'
ADDRESS_PATTERN = r"[0-9]{1,3}(?:\.[0-9]{1,3}){3}"


@dataclass(frozen=True)
class Row:
    name: str
    input: str  # a kind in inputs.MAKERS
    arguments: list[str]
    peers: list[Command]
    job: str = ""  # rows that spell one job in two ways count once in the means, by the slower
    starts: int = 1  # how many runs make one timing
    any_order: bool = False  # of the lines of the output, since peers give groups as they please
    limit: float = 1.0  # the target for its ratio


def count_literal(name: str, kind: str, word: str) -> Row:
    peers = [
        Command("ripgrep", [*RIPGREP, "-Fc", word]),
        Command("grep", ["grep", "-aFc", word]),
        Command("ugrep", [*UGREP, "-Fc", word]),
    ]
    return Row(name, kind, ["-lsc", f'thru "{word}" to end'], peers)


def count_words(name: str, kind: str, words: str) -> Row:
    pattern = "|".join(words.split())
    ascii_only = words.isascii()
    peers = [Command("ripgrep", [*RIPGREP, "-ic", *(["--no-unicode"] if ascii_only else []), pattern])]
    # Beyond ASCII, ugrep ignores case only through PCRE2, and then counts fewer lines than the others.
    if ascii_only:
        peers.insert(0, Command("ugrep", [*UGREP, "-icU", pattern]))
    return Row(name, kind, ["-lac", " | ".join(f'"{word}"' for word in words.split())], peers)


def extract(name: str, kind: str, rule: str, pattern: str) -> Row:
    peers = [
        Command("ugrep", [*UGREP, "-Uo", pattern]),
        Command("pcre2grep", ["pcre2grep", "-ao", pattern]),
        Command("ripgrep", [*RIPGREP, "--no-unicode", "-o", pattern]),
        Command("ripgrep -P", [*RIPGREP, "--no-unicode", "-Po", pattern]),
    ]
    return Row(name, kind, ["-a", rule], peers)


def print_field(name: str, rule: str, number: int, job: str = "") -> Row:
    peers = [Command("cut", ["cut", "-d", " ", f"-f{number}"]), Command("mawk", ["mawk", f"{{ print ${number} }}"])]
    return Row(name, "log", ["-l", rule], peers, job)


def replace_literal(name: str, kind: str, old: str, new: str) -> Row:
    peers = [
        Command("ripgrep", [*RIPGREP, "--passthru", "-F", "-r", new, old]),
        Command("sed", ["sed", f"s/{old}/{new}/g"]),
        Command("sd", ["sd", "-sp", old, new]),
        Command("perl", ["perl", "-0777", "-pe", f"s/{old}/{new}/g"]),
    ]
    return Row(name, kind, ["-as", f'change "{old}" "{new}"'], peers)


def redact(name: str, kind: str, rule: str, pattern: str) -> Row:
    peers = [
        Command("perl", ["perl", "-0777", "-pe", f"s/{pattern}/x/g"]),
        Command("ripgrep -P", [*RIPGREP, "--no-unicode", "--passthru", "-P", "-r", "x", pattern]),
        Command("sd", ["sd", "-p", pattern, "x"]),
    ]
    return Row(name, kind, ["-a", f'change [{rule}] "x"'], peers)


def sum_column(name: str, number: int) -> Row:
    rule = f'{number - 1} thru " " copy s some digit (n: n + to integer! s) to end'
    program = f'{{ n += ${number} }} END {{ printf "%.0f\\n", n }}'
    peers = [Command("mawk", ["mawk", program]), Command("gawk", ["gawk", program])]
    return Row(name, "log", ["-lq", "--begin", "n: 0", "--end", "print n", rule], peers)


def lpeg(script: str) -> Command:
    return Command("LPeg", ["lua5.4", str(HERE / script)])


def target_rows(build: Path) -> list[Row]:
    """The ten jobs that the targets are about."""
    pegtl = Command("PEGTL", [str(build / "tests" / "bench" / "pegtl_json")])
    editors = [
        Command("mawk", ["mawk", '{ gsub(/world/, "there"); print }']),
        Command("sed", ["sed", "s/world/there/g"]),
    ]
    return [
        count_literal("literal", "english", "Milton"),
        count_words("words", "english", "whale harbor compass anchor voyage island captain lantern"),
        extract("addresses", "log", ADDRESS_RULE, ADDRESS_PATTERN),
        print_field("field", '6 thru " " keep to " " to end', 7),
        print_field("field-name", "6 parse-name keep parse-name to end", 7, job="field"),
        replace_literal("replace", "english", "Webster", "WEBSTER"),
        redact("redact", "log", ADDRESS_RULE, ADDRESS_PATTERN),
        sum_column("sum", 10),
        Row("json", "json", ["-q", "-g", "json"], [pegtl, lpeg("json.lua")]),
        Row("csv", "csv", ["-g", "csv", "-o", "tsv"], [Command("Miller", ["mlr", "-S", "--icsv", "--otsv", "cat"])]),
        Row("start-up", "line", ["-as", 'change "world" "there"'], editors, starts=100),
    ]


def duckdb(query: str, *options: str) -> Command:
    return Command("DuckDB", ["duckdb", "-noheader", "-list", *options, "-c", query])


def both_engines(*arguments: str) -> list[Command]:
    ascii_only = [*RIPGREP, "--no-unicode"]
    return [Command("ripgrep", [*ascii_only, *arguments]), Command("ripgrep -P", [*ascii_only, "-P", *arguments])]


def record_rows() -> list[Row]:
    """Jobs that name fields, run code or read the records of a grammar."""
    total = ["-lq", "--begin", "n: 0", "--end", "print n", 'thru " " copy s some digit (n: n + to integer! s) to end']
    columns = "columns = {'item': 'varchar', 'count': 'bigint', 'price': 'bigint'}"
    adders = [
        duckdb(f"select sum(count) from read_csv('{INPUT}', delim = ' ', header = false, {columns})"),
        Command("mawk", ["mawk", '{ n += $2 } END { printf "%.0f\\n", n }']),
    ]
    tally = ["-lq", "--begin", "m: make map! []", "--end", "foreach k sort keys-of m [print [k m/:k]]"]
    tally.append('copy k to " " (m/:k: 1 + any [m/:k 0]) to end')
    in_order = 'PROCINFO["sorted_in"] = "@ind_str_asc"'
    counter = Command("gawk", ["gawk", f"{{ m[$1]++ }} END {{ {in_order}; for (k in m) print k, m[k] }}"])
    fields = 'copy host to " " 5 thru " " skip copy method to " " skip copy path to " " 2 thru " " copy status to " " to end'
    cut = 'BEGIN { OFS = "\\t"; print "host", "method", "path", "status" } { print $1, substr($6, 2), $7, $9 }'
    large = 'thru " " copy n some digit if (100000 < to integer! n) to end'
    date = 'change [copy y 4 digit "-" copy m 2 digit "-" copy d 2 digit] (rejoin [d "/" m "/" y])'
    swap = both_engines("--passthru", "-r", "$3/$2/$1", r"(\d{4})-(\d{2})-(\d{2})")
    entry = r'''^(\S+) - - \[([^]]+)\] "(\S+) (\S+) ([^"]+)" (\d+) (\d+) "-" "([^"]*)"$'''
    as_json = (
        '{"host":"$1","ident":null,"user":null,"time":"$2","method":"$3","path":"$4","protocol":"$5",'
        '"status":$6,"bytes":$7,"referer":null,"agent":"$8"}'
    )
    groups = both_engines("-r", as_json, entry)
    to_json = f"copy (from read_csv('{INPUT}', all_varchar = true)) to '/dev/stdout' (format json)"
    bars = ["-g", "csv", "--arg", "separator", "|", "-o", "csv"]
    return [
        Row("short-sum", "sales", total, adders, limit=0.6),
        Row("tally", "log", tally, [counter], limit=0.4),
        Row("fields", "log", ["-l", "-o", "tsv", fields], [Command("mawk", ["mawk", cut])], limit=0.25),
        Row("filter", "sales", ["-l", large], [Command("mawk", ["mawk", "$2 > 100000"])], limit=0.25),
        Row("dates", "diary", ["-a", date], swap, limit=0.2),
        Row("access-log", "access", ["-g", "access-log", "-o", "jsonl"], groups, limit=0.2),
        Row("csv-tsv", "orders", ["-g", "csv", "-o", "tsv"], [Command("xsv", ["xsv", "fmt", "-t", "\t"])], limit=0.6),
        Row("csv-jsonl", "orders", ["-g", "csv", "--header", "-o", "jsonl"], [duckdb(to_json)], limit=0.3),
        Row("csv-bars", "orders-with-bars", bars, [Command("xsv", ["xsv", "fmt", "-d", "|"])], limit=0.8),
        Row("xml", "xml", ["-q", "-g", "xml"], [Command("xmlwf", ["xmlwf"])], limit=0.6),
    ]


def count_regex(name: str, kind: str, pattern: str) -> Row:
    peers = [
        *both_engines("-c", pattern),
        Command("ugrep", [*UGREP, "-cUE", pattern]),
        Command("grep", ["grep", "-acE", pattern]),
        Command("grep -P", ["grep", "-acP", pattern]),
    ]
    return Row(name, kind, ["-cE", pattern], peers)


def search_rows(strings: Path) -> list[Row]:
    """What people do with grep."""
    word = "size_type"
    walkers = [
        Command("ripgrep", ["rg", "--no-config", "-Fl", word]),
        Command("ugrep", ["ugrep", "-rIFl", word]),
        Command("grep", ["grep", "-rIFl", word]),
    ]
    listed = ["-cFf", str(strings)]
    finders = [
        Command("ripgrep", [*RIPGREP, "--no-unicode", *listed]),
        Command("ugrep", [*UGREP, "-U", *listed]),
        Command("grep", ["grep", "-a", *listed]),
    ]
    return [
        Row("headers", "headers", ["-RNE", word], walkers),
        count_regex("regex", "english", r"[A-Z][a-z]+ [a-z]*[aeiou]{2}[a-z]* [A-Z]"),
        Row("strings", "english", ["-c", "--strings", str(strings)], finders),
    ]


def read_blanks(**columns: str) -> str:
    """DuckDB's reader for text that is parted by spaces. It ignores columns beyond these."""
    listed = ", ".join(f"{name}: '{kind}'" for name, kind in columns.items())
    options = "delim = ' ', header = false, quote = '', auto_detect = false, strict_mode = false"
    return f"read_csv('{INPUT}', {options}, columns = {{{listed}}})"


def query_rows() -> list[Row]:
    """What people do with awk, Miller, jq and SQL."""
    spaced = ("-separator", " ")
    log = read_blanks(**{f"c{number}": "varchar" for number in range(1, 10)}, c10="bigint")
    largest = "{ n[$1]++; if ($10 + 0 > m[$1]) m[$1] = $10 + 0 } END { for (k in n) print k, n[k], m[k] + 0 }"
    by_host = [
        duckdb(f"select c1, count(*), max(c10) from {log} group by c1", *spaced),
        Command("gawk", ["gawk", largest]),
        Command("Miller", ["mlr", "--nidx", "--fs", " ", "stats1", "-a", "count,max", "-f", "10", "-g", "1"]),
    ]
    by_town = [
        duckdb(f"select town, count(*), sum(count) from read_csv('{INPUT}') group by town", *spaced),
        Command("Miller", ["mlr", "--icsv", "--onidx", "stats1", "-a", "count,sum", "-f", "count", "-g", "town"]),
    ]
    picked = '$* = {"name": $user.name, "ms": $request.ms}'
    errors = [
        duckdb(f"select user.name, request.ms from read_ndjson('{INPUT}') where level = 'error'", *spaced),
        Command("jq", ["jq", "-r", r'select(.level == "error") | "\(.user.name) \(.request.ms)"']),
        Command("Miller", ["mlr", "--ijsonl", "--onidx", "filter", '$level == "error"', "then", "put", picked]),
    ]
    visits = read_blanks(name="varchar", number="bigint", town="varchar")
    counters = [
        duckdb(f"select name, count(*) from {visits} group by name", *spaced),
        Command("sort", ["sh", "-c", """cut -d ' ' -f 1 "$0" | sort | uniq -c | mawk '{ print $2, $1 }'"""]),
    ]
    in_order = f"select name, number, town from (select *, row_number() over () as n from {visits}) order by number, n"
    sorters = [duckdb(in_order, *spaced), Command("sort", ["sort", "-s", "-k2,2n"])]
    totals = ["-g", "csv", "--header", "-G", "town", "-T", "count sum count", "-o", "lines"]
    members = ["-g", "jsonl", "-W", 'level == "error"', "-S", "user/name request/ms", "-o", "lines"]
    return [
        Row("log-groups", "log", ["-G", "$1", "-T", "count max $10"], by_host, any_order=True, limit=0.5),
        Row("csv-groups", "orders", totals, by_town, any_order=True, limit=0.5),
        Row("jsonl-filter", "events", members, errors, limit=0.5),
        Row("many-groups", "visits", ["-G", "$1"], counters, any_order=True, limit=1.5),
        Row("sort", "visits", ["--sort", "$2"], sorters, limit=1.5),
    ]


def document_rows(build: Path) -> list[Row]:
    """What people do with jq."""
    path = ".summary.owner.name"
    simdjson = Command("simdjson", [str(build / "tests" / "bench" / "simdjson_member")])
    finders = [simdjson, Command("jq", ["jq", "-r", path])]
    return [Row("member", "report", ["-g", "json", "--get", path], finders, limit=0.9)]


TREE = Row("tree", "json", ["-f", str(GRAMMARS / "json.lingukit"), "-o", "tsv"], [lpeg("json_tree.lua")])
ONLY_FOR_MEMORY = [
    Row("top", "log", ["--sort", "down $10", "--top", "100"], []),
    Row("csv-count", "orders", ["-g", "csv", "-G", "$4"], []),
]
INTERPRETER = Row("interpreter", "json", ["--engine", "interpreter", "-q", "-g", "json"], [lpeg("json.lua")], limit=2)

# The same jobs with other words, patterns and languages: a gain that is general shows here too.
VARIANTS = [
    count_literal("literal-common", "english", "the"),
    count_literal("literal-long", "english", "of or pertaining to"),
    count_literal("literal-russian", "world", "область"),
    count_literal("literal-japanese", "world", "共和国"),
    count_words("words-other", "english", "iron copper silver quartz marble granite sulphur zinc"),
    count_words("words-russian", "world", "остров республика северный южный округ берег новая святой"),
    extract("times", "log", '2 digit ":" 2 digit ":" 2 digit " "', "[0-9]{2}:[0-9]{2}:[0-9]{2} "),
    extract("years", "english", '"1" 3 digit', "1[0-9]{3}"),
    print_field("field-first", 'keep to " " to end', 1),
    replace_literal("replace-other", "log", "GET", "HEAD"),
    replace_literal("replace-greek", "world", "Νήσοι", "Νησιά"),
    redact("redact-numbers", "english", "some digit", "[0-9]+"),
    sum_column("sum-other", 9),
    count_regex("regex-words", "english", r"[a-z]+ [a-z]+ [a-z]+ [a-z]+ [a-z]+ [a-z]+ [a-z]+ [a-z]+"),
    count_regex("regex-suffix", "english", r"[a-z]+ing [a-z]+ly"),
    count_regex("regex-log", "log", r"(GET|PUT) .*[0-9]{5}.* 50[0-9] "),
]
