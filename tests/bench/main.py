"""Races parse against other tools and judges the targets. parse-scale(7) gives the method.

The exit status is 0 if every target that was measured holds, 1 if one is missed, and 2 if outputs differ.
"""

import argparse
import os
import platform
import re
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import inputs
import rows
from rows import Row
from runner import Command, Failure, peak_memory, race

BINARY = Path(os.environ.get("PARSE_BINARY", rows.HERE.parents[1] / "build" / "parse")).resolve()
TARGET_ROWS = rows.target_rows(BINARY.parent)
RECORD_ROWS = rows.record_rows()
STRINGS = BINARY.parent / "bench" / "strings-0"
SEARCH_ROWS = rows.search_rows(STRINGS)
QUERY_ROWS = rows.query_rows()
DOCUMENT_ROWS = rows.document_rows(BINARY.parent)
# Each has a target of its own.
SINGLE_ROWS = [*RECORD_ROWS, *SEARCH_ROWS, *QUERY_ROWS, *DOCUMENT_ROWS, rows.TREE, rows.INTERPRETER]
ROWS = {row.name: row for row in [*TARGET_ROWS, *SINGLE_ROWS, *rows.VARIANTS]}
MEGABYTE = 1_000_000


@dataclass(frozen=True)
class Ratios:
    """Our time over the fastest peer's."""

    default: float
    one_thread: float


@dataclass(frozen=True)
class Target:
    claim: str
    measured: float
    limit: float


def ours(arguments: list[str], name: str = "parse") -> Command:
    return Command(name, [str(BINARY), *arguments], unicode=True)


def prepare_operands(row: Row) -> None:
    if str(STRINGS) in row.arguments:
        inputs.prepare("strings", 0, STRINGS.parent)


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.{2 if seconds < 0.01 else 0}f}"


def print_cells(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_cells(*cells)
    print("|" + "---|" * len(cells))


def matcher_of(row: Row) -> str:
    words = [str(BINARY), "--explain", *row.arguments]
    explained = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False).stdout
    return explained.partition("\n")[0].removeprefix("engine: ")


@dataclass(frozen=True)
class Bench:
    size: int
    runs: int

    def source(self, kind: str, fraction: int = 1) -> Path:
        return inputs.prepare(kind, self.size // fraction, BINARY.parent / "bench")

    def race_row(self, row: Row) -> Ratios:
        prepare_operands(row)
        both = [ours(row.arguments), ours(["-j", "1", *row.arguments], "parse -j 1")]
        times = race(both, row.peers, self.source(row.input), self.runs, row.starts, row.any_order)
        default, one_thread = (times.pop(command.name) for command in both)
        fastest = min(times.values())
        print_cells(
            row.name,
            matcher_of(row),
            milliseconds(default),
            milliseconds(one_thread),
            f"{default / fastest:.2f}",
            f"{one_thread / fastest:.2f}",
            ", ".join(f"{name} {milliseconds(times[name])}" for name in sorted(times, key=times.__getitem__)),
        )
        return Ratios(default / fastest, one_thread / fastest)

    def bundled(self) -> Target:
        """What a bundled grammar or pattern adds to start-up, beside a literal that gives the same output."""
        print_heading("start-up with", "ms", "with a literal, ms")
        added: list[float] = []
        pairs = [(["-q", "-g", "json"], ["-q", '"{" to end']), (["-a", "ipv4"], ["-a", '"10.0.0.1"'])]
        for bundled, plain in pairs:
            times = race([ours(bundled), ours(plain, "plain")], [], self.source("line"), self.runs, starts=100)
            print_cells(f"`{' '.join(bundled)}`", milliseconds(times["parse"]), milliseconds(times["plain"]))
            added.append(times["parse"] - times["plain"])
        return Target("ms that a bundled grammar or pattern adds to start-up", max(added) * 1000, 1)

    def scaling(self) -> Target:
        print_heading("row", "a tenth of the input, ms", "all of it, ms", "factor")
        factors: list[float] = []
        for row in (row for row in TARGET_ROWS if row.input != "line"):
            sources = [self.source(row.input, 10), self.source(row.input)]
            small, large = (race([ours(row.arguments)], [], source, self.runs)["parse"] for source in sources)
            factors.append(large / small * 10 * sources[0].stat().st_size / sources[1].stat().st_size)
            print_cells(row.name, milliseconds(small), milliseconds(large), f"{factors[-1]:.1f}")
        return Target("factor in time for ten times the input, at worst", max(factors), 12)

    def memory(self) -> Target:
        print_heading("row", f"peak MB on a pipe of {10 * self.size // MEGABYTE:,} MB")
        peaks: list[float] = []
        names = ["literal", "addresses", "field", "replace", "redact", "sum", "log-groups", "jsonl-filter"]
        for row in [*(ROWS[name] for name in names), *rows.ONLY_FOR_MEMORY]:
            peaks.append(peak_memory(ours(row.arguments), self.source(row.input), copies=10) / MEGABYTE)
            print_cells(row.name, f"{peaks[-1]:.1f}")
        # Copies of one document would be no document.
        peaks.append(peak_memory(ours(["--get", ".events[]"]), self.source("report"), copies=1) / MEGABYTE)
        print_cells(f"the items of one array of {self.size // MEGABYTE:,} MB", f"{peaks[-1]:.1f}")
        return Target("peak MB on a pipe", max(peaks), 64)


CHECKS: dict[str, Callable[[Bench], Target]] = {
    "bundled": Bench.bundled,
    "scaling": Bench.scaling,
    "memory": Bench.memory,
}
GROUPS = {
    "ten": [row.name for row in TARGET_ROWS],
    "records": [row.name for row in RECORD_ROWS],
    "search": [row.name for row in SEARCH_ROWS],
    "queries": [row.name for row in QUERY_ROWS],
    "targets": [row.name for row in [*TARGET_ROWS, *SINGLE_ROWS]] + list(CHECKS),
    "variants": [row.name for row in rows.VARIANTS],
}


def targets_of_rows(ratios: dict[str, Ratios]) -> list[Target]:
    targets: list[Target] = []
    if raced := [name for name in GROUPS["ten"] if name in ratios]:
        worst = max(raced, key=lambda name: ratios[name].default)
        targets.append(Target(f"worst ratio ({worst})", ratios[worst].default, 1))
    if raced == GROUPS["ten"]:
        jobs: dict[str, list[Ratios]] = {}
        for row in TARGET_ROWS:
            jobs.setdefault(row.job or row.name, []).append(ratios[row.name])
        default = statistics.geometric_mean(max(form.default for form in job) for job in jobs.values())
        one_thread = statistics.geometric_mean(max(form.one_thread for form in job) for job in jobs.values())
        targets += [Target("geometric mean", default, 0.5), Target("geometric mean with -j 1", one_thread, 0.8)]
    return targets + [Target(row.name, ratios[row.name].default, row.limit) for row in SINGLE_ROWS if row.name in ratios]


def processor() -> str:
    information = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", information.read_text()) if information.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} threads"


def measure(bench: Bench, names: list[str]) -> list[Target]:
    print(f"{processor()}; {bench.size // MEGABYTE} MB a row; the best of up to {bench.runs} runs")
    if raced := [ROWS[name] for name in names if name in ROWS]:
        print_heading("row", "matcher", "ms", "-j 1, ms", "ratio", "-j 1, ratio", "peers, ms")
    targets = targets_of_rows({row.name: bench.race_row(row) for row in raced})
    return targets + [CHECKS[name](bench) for name in names if name in CHECKS]


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def main() -> int:
    listing = " ".join(f"{group}: {', '.join(names)}." for group, names in GROUPS.items())
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__, epilog=f"Groups and rows. {listing}")
    parser.add_argument("names", nargs="*", default=["targets"], metavar="ROW", help="a row or a group (targets)")
    parser.add_argument("--megabytes", type=positive, default=100, metavar="N", help="the size of each input (100)")
    parser.add_argument("--runs", type=positive, default=7, metavar="N", help="the most runs of a command (7)")
    options = parser.parse_args()
    names = list(dict.fromkeys(name for given in options.names for name in GROUPS.get(given, [given])))
    if unknown := [name for name in names if name not in ROWS and name not in CHECKS]:
        parser.error(f"no such row: {', '.join(unknown)}; --help lists them")
    try:
        targets = measure(Bench(options.megabytes * MEGABYTE, options.runs), names)
    except (Failure, FileNotFoundError) as failure:
        print(f"bench: {failure}", file=sys.stderr)
        return 2
    if targets:
        print_heading("target", "measured", "at most", "verdict")
    for target in targets:
        verdict = "holds" if target.measured <= target.limit else "MISSED"
        print_cells(target.claim, f"{target.measured:.2f}", f"{target.limit:g}", verdict)
    return 0 if all(target.measured <= target.limit for target in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
