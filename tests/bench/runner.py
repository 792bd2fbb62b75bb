"""Runs commands on one input in turn, times them, and requires the same output of all."""

import hashlib
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

INPUT = "{input}"  # in a command, where the input's path goes; without it, the path comes last
SECONDS_EACH = 3.0  # a command that has had this long is not run again, unless it has been timed only once
HOPELESS = 3.0  # nor is a peer that is this many times slower than the fastest one


class Failure(Exception):
    """A command could not run, or gave other output than the rest."""


@dataclass(frozen=True)
class Command:
    name: str
    words: list[str]
    unicode: bool = False  # otherwise it runs in the C locale, where peers are fastest
    one_thread: list[str] | None = None  # the options that hold it to one thread, if it would use more
    gzip: list[str] | None = None  # the options with which it reads gzip, if it can
    variables: dict[str, str] = field(default_factory=dict)

    def with_options(self, options: list[str]) -> "Command":
        return replace(self, words=[self.words[0], *options, *self.words[1:]])

    def on_one_thread(self) -> "Command":
        if self.one_thread is None:
            return self
        return replace(self.with_options(self.one_thread), name=f"{self.name}, one thread")

    def behind(self, feeder: str) -> "Command":
        """The same, reading a pipe that the feeder fills from the input."""
        words = [word.replace(INPUT, "/dev/stdin") for word in self.words]
        return replace(self, words=["sh", "-c", f'{feeder} "$0" | "$@"', INPUT, *words])

    def on_gzip(self) -> "Command":
        return self.behind("gzip -dc") if self.gzip is None else self.with_options(self.gzip)

    def words_for(self, source: Path) -> list[str]:
        words = [word.replace(INPUT, str(source)) for word in self.words]
        return words if words != self.words else [*words, str(source)]

    def environment(self) -> dict[str, str]:
        return {"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8" if self.unicode else "C", **self.variables}

    def program(self) -> str:
        found = shutil.which(self.words[0])
        if found is None:
            raise Failure(f"{self.words[0]} is not installed")
        return found


@dataclass(frozen=True)
class Terms:
    """How the runs of a race are made and compared."""

    starts: int = 1  # how many runs make one timing
    any_order: bool = False  # of the lines of the output, since peers give groups and files as they please
    may_find_nothing: bool = False  # so that 1 is an exit status of success


def run_once(command: Command, source: Path, terms: Terms) -> tuple[float, bytes]:
    """Seconds of wall time for one run, and a digest of the output.

    Output goes to a new file: grep stops early when it sees /dev/null, and truncating an old file takes time.
    """
    program, words, environment = command.program(), command.words_for(source), command.environment()
    with tempfile.TemporaryFile(dir=None if source.is_dir() else source.parent) as output:
        redirect = [(os.POSIX_SPAWN_DUP2, output.fileno(), 1)]
        began = time.perf_counter()
        for _ in range(terms.starts):
            _, status = os.waitpid(os.posix_spawn(program, words, environment, file_actions=redirect), 0)
            if (code := os.waitstatus_to_exitcode(status)) not in (0, int(terms.may_find_nothing)):
                raise Failure(f"{command.name} ended with status {code}: {words}")
        seconds = time.perf_counter() - began
        output.seek(0)
        digest = hashlib.sha1(b"".join(sorted(output)) if terms.any_order else b"")
        while chunk := output.read(1 << 20):
            digest.update(chunk)
    return seconds / terms.starts, digest.digest()


def race(
    ours: list[Command], peers: list[Command], source: Path, runs: int, terms: Terms = Terms()
) -> dict[str, float]:
    """Each command's best time. They take turns, so that a busy moment hurts all alike."""
    times: dict[str, list[float]] = {command.name: [] for command in ours + peers}
    digests: dict[bytes, str] = {}

    def deserves_another_run(command: Command) -> bool:
        taken = times[command.name]
        if not taken:
            return True
        if command in peers and min(taken) > HOPELESS * min(min(times[peer.name]) for peer in peers):
            return False
        return len(taken) == 1 or sum(taken) * terms.starts < SECONDS_EACH

    for path in filter(Path.is_file, [source, *source.rglob("*")]):
        path.read_bytes()  # into the page cache
    for _ in range(runs):
        for command in filter(deserves_another_run, peers + ours):
            seconds, digest = run_once(command, source, terms)
            times[command.name].append(seconds)
            digests.setdefault(digest, command.name)
            if len(digests) > 1:
                raise Failure(f"{' and '.join(digests.values())} give different output on {source}")
    return {name: min(taken) for name, taken in times.items()}


def peak_memory(command: Command, source: Path, copies: int) -> int:
    """The most bytes that the command holds while it reads so many copies of the source from a pipe."""
    # GNU time forks from a small process. A child of this one would inherit its peak.
    script = 'set -o pipefail; for ((i = 0; i < $1; i++)); do cat "$2"; done | command time -f %M "${@:3}" | wc -c'
    words = ["bash", "-c", script, "bash", str(copies), str(source), *command.words]
    done = subprocess.run(words, env=command.environment(), capture_output=True, text=True, check=False)
    if done.returncode != 0 or int(done.stdout) == 0:
        raise Failure(f"{command.name} failed on a pipe: {done.stderr}")
    return int(done.stderr.split()[-1]) * 1024
