"""What the end-to-end tests share: running the binary, a folder for each test, and reasons to skip.

Run one file with `python3 tests/e2e/support.py test_NAME[.Class[.test]]`. $PARSE_BINARY overrides build/parse.
"""

from __future__ import annotations

import csv
import io
import json
import os
import pty
import resource
import shutil
import subprocess
import sys
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
DATA = SHARED / "data"
SAMPLES = ROOT / "tests" / "samples"
BINARY = Path(os.environ.get("PARSE_BINARY", ROOT / "build" / "parse")).resolve()
SANITIZED = bool(os.environ.get("PARSE_SANITIZE"))
# Whether the binary has the fallbacks of engine/platform/portable.cpp.
PORTABLE = bool(os.environ.get("PARSE_PORTABLE")) or sys.platform != "linux"
HAS_EMITTER = os.uname().machine in ("x86_64", "aarch64", "arm64")
ENGINES = ("native", "interpreter", "reference") if HAS_EMITTER else ("interpreter", "reference")
# Only there to end a hang: no test may depend on how fast the machine is.
TIMEOUT = 600 if SANITIZED else 120
SKIPPED = 77


def needs_tool(*names):
    """Decorator: skips unless every program is on PATH."""
    missing = [name for name in names if not shutil.which(name)]
    return unittest.skipIf(missing, f"not installed: {', '.join(missing)}")


def needs_path(path):
    """Decorator: skips unless the file or folder exists."""
    return unittest.skipUnless(Path(path).exists(), f"{path} is absent")


def needs_data(name):
    """Decorator: skips unless the public test files DATA/name are there."""
    return needs_path(DATA / name)


caps_memory = unittest.skipIf(SANITIZED, "sanitizers need more memory than the cap")
needs_native = unittest.skipUnless("native" in ENGINES, "no native matcher on this processor")


def as_bytes(data):
    return data.encode("utf-8", "surrogateescape") if isinstance(data, str) else data


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def with_types(value):
    """The value in a form for comparing, in which 1, 1.0 and True differ."""
    return json.dumps(value, sort_keys=True)


def environment(extra=None):
    """The caller's environment, less what changes the output, with the binary first on PATH."""
    result = {name: value for name, value in os.environ.items() if name not in ("PARSE_PATH", "NO_COLOR")}
    result["PATH"] = f"{BINARY.parent}{os.pathsep}{os.environ['PATH']}"
    result["LC_ALL"] = "C.UTF-8"
    return result | {name: str(value) for name, value in (extra or {}).items()}


@dataclass
class Result:
    """A finished run: stdout and stderr are bytes, out and err the same as text."""

    status: int
    stdout: bytes
    stderr: bytes

    @property
    def out(self):
        return self.stdout.decode("utf-8", "surrogateescape")

    @property
    def err(self):
        return self.stderr.decode("utf-8", "surrogateescape")


def execute(command, *, stdin=b"", cwd=None, env=None, memory=None, file_size=None, timeout=TIMEOUT):
    """Runs any program. memory and file_size are caps in bytes; a test that caps memory skips under sanitizers."""
    if memory and SANITIZED:
        raise unittest.SkipTest("sanitizers need more memory than the cap")
    caps = {resource.RLIMIT_AS: memory, resource.RLIMIT_FSIZE: file_size}
    caps = {kind: size for kind, size in caps.items() if size is not None}

    def apply_caps():
        for kind, size in caps.items():
            resource.setrlimit(kind, (size, size))

    done = subprocess.run(
        [part if isinstance(part, bytes) else str(part) for part in command],
        input=as_bytes(stdin),
        capture_output=True,
        cwd=cwd,
        env=environment(env),
        timeout=timeout,
        preexec_fn=apply_caps if caps else None,
        check=False,
    )
    return Result(done.returncode, done.stdout, done.stderr)


def run(*arguments, **options):
    """Runs the binary, with the options of execute()."""
    return execute([BINARY, *arguments], **options)


def start(*arguments, env=None, **options):
    """Starts the binary, with the options of Popen. Each stream that they do not name is a pipe."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([BINARY, *arguments], env=environment(env), **pipes | options)


def on_terminal(*arguments, cwd=None):
    """What a short run shows on a terminal that takes both of its outputs."""
    screen, terminal = pty.openpty()
    try:
        command = [BINARY, *arguments]
        streams = {"stdin": subprocess.DEVNULL, "stdout": terminal, "stderr": terminal}
        subprocess.run(command, **streams, cwd=cwd, env=environment({"TERM": "xterm"}), timeout=TIMEOUT, check=False)
        os.write(terminal, b"\0")
        shown = b""
        while not shown.endswith(b"\0"):
            shown += os.read(screen, 65536)
        return shown[:-1].decode().replace("\r\n", "\n")
    finally:
        os.close(screen)
        os.close(terminal)


def shell(script, **options):
    """Runs a bash script in which `parse` is the binary, with the options of execute()."""
    return execute(["bash", "-c", script], **options)


class Case(unittest.TestCase):
    """A test with an empty folder of its own, self.folder, in which its commands run."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="parse-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content))
        return path

    def read(self, name):
        return (self.folder / name).read_bytes()

    def parse(self, *arguments, **options):
        return run(*arguments, **{"cwd": self.folder} | options)

    def shell(self, script, **options):
        return shell(script, **{"cwd": self.folder} | options)

    def expect(self, result, out=None, status=0, err=None):
        """Asserts the exit status, the whole output (text or bytes), and that standard error contains err."""
        self.assertEqual(result.status, status, result.err)
        if out is not None:
            self.assertEqual(result.stdout if isinstance(out, bytes) else result.out, out)
        if err is not None:
            self.assertIn(err, result.err)


def main():
    """Runs the named tests. The exit status tells CTest when all of them were skipped."""
    result = unittest.main(module=None, exit=False, verbosity=2).result
    if not result.wasSuccessful() or not (result.testsRun or result.skipped):
        return 1
    skipped = [test for test, _ in result.skipped if not hasattr(test, "test_case")]
    return SKIPPED if len(skipped) >= result.testsRun else 0


if __name__ == "__main__":
    sys.exit(main())
