"""The other tools, each with its options for one thread and for gzip."""

from pathlib import Path

from runner import INPUT, Command

HERE = Path(__file__).resolve().parent


def tool(*words: str) -> Command:
    return Command(words[0], list(words))


def ripgrep(*arguments: str, name: str = "ripgrep") -> Command:
    """It gives a thread to each file, and so has only one for one file."""
    return Command(name, ["rg", "--no-config", "--text", *arguments], gzip=["-z"])


def both_engines(*arguments: str) -> list[Command]:
    return [ripgrep("--no-unicode", *arguments), ripgrep("--no-unicode", "-P", *arguments, name="ripgrep -P")]


def ugrep(*arguments: str) -> Command:
    return Command("ugrep", ["ugrep", "--text", *arguments], gzip=["-z"])


def tree_searchers(word: str) -> list[Command]:
    return [
        Command("ripgrep", ["rg", "--no-config", "-Fl", word], one_thread=["-j1"]),
        Command("ugrep", ["ugrep", "-rIUFl", word], one_thread=["-J1"]),
        tool("grep", "-rIFl", word),
    ]


def hck(*arguments: str) -> Command:
    return Command("hck", ["hck", *arguments], gzip=["-z"])


def csv_tools(*arguments: str) -> list[Command]:
    return [tool("xsv", *arguments), Command("qsv", ["qsv", *arguments], variables={"QSV_SKIP_FORMAT_CHECK": "1"})]


def duckdb(query: str, *options: str) -> Command:
    words = ["duckdb", "-noheader", "-list", *options, "-c", query]
    return Command("DuckDB", words, one_thread=["-cmd", "set threads = 1"], gzip=[])


def duckdb_rows(query: str, separator: str = " ", header: bool = False) -> Command:
    """For many rows, which `copy` writes on every thread and the shell on one."""
    options = f"format csv, delimiter '{separator}', quote '', header {header}, use_tmp_file false"
    return duckdb(f"copy ({query}) to '/dev/stdout' ({options})")


def read_blanks(**columns: str) -> str:
    """DuckDB's reader for text that is parted by spaces. It ignores columns beyond these."""
    listed = ", ".join(f"{name}: '{kind}'" for name, kind in columns.items())
    options = "delim = ' ', header = false, quote = '', auto_detect = false, strict_mode = false"
    return f"read_csv('{INPUT}', {options}, columns = {{{listed}}})"


def miller(*arguments: str) -> Command:
    return Command("Miller", ["mlr", *arguments], gzip=[])


def lpeg(script: str) -> Command:
    return Command("LPeg", ["lua5.4", str(HERE / script), INPUT])


def compiled(name: str, build: Path, program: str) -> Command:
    return Command(name, [str(build / "tests" / "bench" / program), INPUT])
