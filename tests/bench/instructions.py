"""Counts the instructions that an AArch64 build runs in QEMU, with machine code and with portable code.

QEMU lists each block of instructions when it translates it, and logs it each time it runs. A count is for the whole
process on one thread, without the kernel's work. It says nothing of time.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import inputs
import rows

SIZE = 2_000_000
JOBS = ("json", "csv-tsv", "field", "addresses")


def count_in_log(log: Iterable[bytes]) -> int:
    sizes: dict[bytes, int] = {}
    total = listed = 0
    for line in log:
        if line.startswith(b"Trace"):
            # A block runs as soon as it has been listed.
            if listed:
                sizes[line], listed = listed, 0
            total += sizes[line]
        elif line.startswith(b"0x"):
            listed += 1
    return total


def measure(command: list[str]) -> tuple[int, bytes]:
    """The count of instructions, and the output."""
    reading, writing = os.pipe()
    emulator = ["qemu-aarch64", "-d", "in_asm,exec,nochain", "-D", f"/dev/fd/{writing}"]
    with tempfile.TemporaryFile() as output, open(reading, "rb") as log:
        with subprocess.Popen([*emulator, *command], stdout=output, pass_fds=[writing]) as process:
            os.close(writing)
            count = count_in_log(log)
        if process.returncode != 0 or count == 0:
            sys.exit(f"could not count: {' '.join(command)}")
        output.seek(0)
        return count, output.read()


def main() -> None:
    binary = Path(sys.argv[1])
    known = rows.all_rows(binary.parent, Path(os.devnull))
    print(f"{'job':<10}{'bytes':>12}{'machine code':>15}{'portable':>15}{'ratio':>7}")
    for row in (known[name] for name in JOBS):
        path = inputs.prepare(row.input, SIZE, binary.parent / "bench")
        (native, output), (portable, portable_output) = (
            measure([str(binary), "--engine", engine, "-j", "1", *row.arguments, str(path)])
            for engine in ("native", "interpreter")
        )
        if output != portable_output:
            sys.exit(f"{row.name}: the outputs differ")
        size = path.stat().st_size
        print(f"{row.name:<10}{size:>12,}{native:>15,}{portable:>15,}{portable / native:>7.1f}", flush=True)


if __name__ == "__main__":
    main()
