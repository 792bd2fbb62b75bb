"""The benchmark's rows: a job, an input, our arguments, and each peer's command in the fastest form that we know."""

from dataclasses import dataclass
from pathlib import Path

from runner import Command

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


TREE = Row("tree", "json", ["-f", str(GRAMMARS / "json.lingukit"), "-o", "tsv"], [lpeg("json_tree.lua")])
INTERPRETER = Row("interpreter", "json", ["--engine", "interpreter", "-q", "-g", "json"], [lpeg("json.lua")])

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
]
