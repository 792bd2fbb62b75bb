"""Runs commands on one input in turn, times them, and requires the same output of all."""

import hashlib
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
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

    def words_for(self, source: Path) -> list[str]:
        words = [word.replace(INPUT, str(source)) for word in self.words]
        return words if words != self.words else [*words, str(source)]

    def environment(self) -> dict[str, str]:
        return {"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8" if self.unicode else "C"}

    def program(self) -> str:
        found = shutil.which(self.words[0])
        if found is None:
            raise Failure(f"{self.words[0]} is not installed")
        return found


def run_once(command: Command, source: Path, starts: int = 1, any_order: bool = False) -> tuple[float, bytes]:
    """Seconds of wall time for one run, and a digest of the output.

    Output goes to a new file: grep stops early when it sees /dev/null, and truncating an old file takes time.
    """
    program, words, environment = command.program(), command.words_for(source), command.environment()
    with tempfile.TemporaryFile(dir=None if source.is_dir() else source.parent) as output:
        redirect = [(os.POSIX_SPAWN_DUP2, output.fileno(), 1)]
        began = time.perf_counter()
        for _ in range(starts):
            _, status = os.waitpid(os.posix_spawn(program, words, environment, file_actions=redirect), 0)
            if status != 0:
                raise Failure(f"{command.name} ended with status {os.waitstatus_to_exitcode(status)}: {words}")
        seconds = time.perf_counter() - began
        output.seek(0)
        # Peers give the files of a tree in any order.
        digest = hashlib.sha1(b"".join(sorted(output)) if any_order or source.is_dir() else b"")
        while chunk := output.read(1 << 20):
            digest.update(chunk)
    return seconds / starts, digest.digest()


def race(
    ours: list[Command], peers: list[Command], source: Path, runs: int, starts: int = 1, any_order: bool = False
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
        return len(taken) == 1 or sum(taken) * starts < SECONDS_EACH

    for path in filter(Path.is_file, [source, *source.rglob("*")]):
        path.read_bytes()  # into the page cache
    for _ in range(runs):
        for command in filter(deserves_another_run, peers + ours):
            seconds, digest = run_once(command, source, starts, any_order)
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
