"""Races parse against other tools and judges the targets. parse-scale(7) gives the method.

The exit status is 0 if every target that was measured holds, 1 if one is missed, and 2 if outputs differ.
"""

import argparse
import os
import platform
import re
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import inputs
import rows
import twins
from rows import Row
from runner import Command, Failure, Terms, peak_memory, race, run_once

BINARY = Path(os.environ.get("PARSE_BINARY", rows.GRAMMARS.parent / "build" / "parse")).resolve()
STRINGS = BINARY.parent / "bench" / "strings-0"
ROWS = rows.all_rows(BINARY.parent, STRINGS)
TWINS = twins.all_twins(ROWS)
RACES = ROWS | TWINS
MEGABYTE = 1_000_000


@dataclass(frozen=True)
class Ratios:
    """Our time over the fastest peer's."""

    default: float
    one_thread: float  # with both sides held to that


@dataclass(frozen=True)
class Target:
    claim: str
    measured: float
    limit: float


def ours(arguments: list[str], name: str = "parse") -> Command:
    return Command(name, [str(BINARY), *arguments], unicode=True, one_thread=["-j", "1"], gzip=[])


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


@dataclass(frozen=True)
class Bench:
    size: int
    runs: int

    def source(self, kind: str, fraction: int = 1) -> Path:
        return inputs.prepare(kind, self.size // fraction, BINARY.parent / "bench")

    def race_row(self, row: Row) -> Ratios:
        prepare_operands(row)
        sides = [[ours(row.arguments)], row.peers]
        free = [[row.feeding(command) for command in side] for side in sides]
        held = [[row.feeding(command.on_one_thread()) for command in side] for side in sides]
        both = [list({command.name: command for command in one + other}.values()) for one, other in zip(free, held)]
        times = race(both[0], both[1], self.source(row.input), self.runs, row.terms)
        cells: list[str] = []
        ratios: list[float] = []
        for (command,), peers in (free, held):
            fastest = min((peer.name for peer in peers), key=times.__getitem__)
            ratios.append(times[command.name] / times[fastest])
            peer = f"{fastest.removesuffix(', one thread')} {milliseconds(times[fastest])}"
            cells += [milliseconds(times[command.name]), peer, f"{ratios[-1]:.2f}"]
        print_cells(f"`{row.name}`", *cells)
        return Ratios(*ratios)

    def bundled(self) -> Target:
        """What a bundled grammar or pattern adds to start-up, beside a literal that gives the same output."""
        print_heading("start-up with", "ms", "with a literal, ms")
        added: list[float] = []
        pairs = [(["-q", "-g", "json"], ["-q", '"{" to end']), (["-a", "ipv4"], ["-a", '"10.0.0.1"'])]
        for bundled, plain in pairs:
            times = race([ours(bundled), ours(plain, "plain")], [], self.source("line"), self.runs, Terms(starts=100))
            print_cells(f"`{' '.join(bundled)}`", milliseconds(times["parse"]), milliseconds(times["plain"]))
            added.append(times["parse"] - times["plain"])
        return Target("ms that a bundled grammar or pattern adds to start-up", max(added) * 1000, 1)

    def scaling(self) -> Target:
        print_heading("row", "a tenth of the input, ms", "all of it, ms", "factor")
        factors: list[float] = []
        for row in (row for row in ROWS.values() if row.input not in ("line", "headers")):
            prepare_operands(row)
            sources = [self.source(row.input, 10), self.source(row.input)]
            # They take turns, as in a race.
            turns = [[run_once(ours(row.arguments), each, Terms())[0] for each in sources] for _ in range(self.runs)]
            small, large = min(turn[0] for turn in turns), min(turn[1] for turn in turns)
            factors.append(large / small * 10 * sources[0].stat().st_size / sources[1].stat().st_size)
            print_cells(row.name, milliseconds(small), milliseconds(large), f"{factors[-1]:.1f}")
        return Target("factor in time for ten times the input, at worst", max(factors), 11)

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
GROUPS = {"rows": list(ROWS), "twins": list(TWINS), "checks": list(CHECKS), "all": [*RACES, *CHECKS]}


def targets_of(ratios: dict[str, Ratios]) -> list[Target]:
    """The means are judged only over all rows, and a twin only beside its row."""
    targets: list[Target] = []
    for side, words, mean, worst in (("default", "", 0.33, 1.0), ("one_thread", " on one thread", 0.55, 1.15)):
        of_rows: dict[str, float] = {name: getattr(ratios[name], side) for name in ROWS if name in ratios}
        if len(of_rows) == len(ROWS):
            targets.append(Target(f"geometric mean{words}", statistics.geometric_mean(of_rows.values()), mean))
        targets += worst_of(of_rows, f"ratio{words}", worst)
    paired = [name for name in TWINS if name in ratios and twins.row_of(name) in ratios]
    factors = {name: ratios[name].default / ratios[twins.row_of(name)].default for name in paired}
    return targets + worst_of(factors, "ratio over that of its row", 2)


def worst_of(figures: dict[str, float], measure: str, limit: float) -> list[Target]:
    """Each figure that is over the limit, or else the highest."""
    ranked = sorted(figures, key=figures.__getitem__, reverse=True)
    named = [name for name in ranked if figures[name] > limit] or ranked[:1]
    return [Target(f"`{name}`: {measure}", figures[name], limit) for name in named]


def processor() -> str:
    information = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", information.read_text()) if information.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} threads"


def measure(bench: Bench, names: list[str]) -> list[Target]:
    print(f"{processor()}; {bench.size // MEGABYTE} MB a row; the best of up to {bench.runs} runs")
    if raced := [RACES[name] for name in names if name in RACES]:
        print_heading("row", "ms", "fastest peer, ms", "ratio", "one thread, ms", "fastest peer, ms", "ratio")
    targets = targets_of({row.name: bench.race_row(row) for row in raced})
    return targets + [CHECKS[name](bench) for name in names if name in CHECKS]


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def main() -> int:
    listing = " ".join(f"{group}: {', '.join(names)}." for group, names in GROUPS.items() if group != "all")
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__, epilog=f"Groups and rows. {listing}")
    parser.add_argument("names", nargs="*", default=["all"], metavar="ROW", help="a row or a group (all)")
    parser.add_argument("--megabytes", type=positive, default=100, metavar="N", help="the size of each input (100)")
    parser.add_argument("--runs", type=positive, default=7, metavar="N", help="the most runs of a command (7)")
    options = parser.parse_args()
    names = list(dict.fromkeys(name for given in options.names for name in GROUPS.get(given, [given])))
    if unknown := [name for name in names if name not in RACES and name not in CHECKS]:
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
