"""Runs the Spark recipe of parse-scale(7), as printed there, in a cluster on loopback. ./dev spark starts this."""

import importlib.util
import json
import os
import re
import runpy
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("PARSE_BINARY", ROOT / "build" / "parse")).resolve()
LOG_SIZE = 20_000_000
EXECUTORS = 2
LOOPBACK = "127.0.0.1"


class Recipe(NamedTuple):
    """The code blocks of the manual's section, in their order."""

    job: str
    submit: str
    one_process: str


def read_recipe() -> Recipe:
    page = (ROOT / "man" / "parse-scale.7.md").read_text(encoding="utf-8")
    section = page.partition("\n# SPARK\n")[2].partition("\n# ")[0]
    return Recipe(*re.findall(r"^```\w+\n(.*?)^```$", section, re.M | re.S))


def cluster_environment(folder: Path) -> dict[str, str]:
    """Settings under which a plain spark-submit starts a cluster of its own, which writes only in the folder."""
    pyspark = importlib.util.find_spec("pyspark")
    if pyspark is None or pyspark.origin is None:
        sys.exit("spark: pyspark is not installed; run ./dev spark")
    # Workers keep their files in Spark's home, so it gets a new one.
    home, scratch, events = folder / "home", folder / "scratch", folder / "events"
    for each in (home / "conf", scratch, events):
        each.mkdir(parents=True)
    for part in ("bin", "jars", "python"):
        (home / part).symlink_to(Path(pyspark.origin).with_name(part))
    settings = {
        "master": f"local-cluster[{EXECUTORS},1,1024]",
        "driver.host": LOOPBACK,
        "driver.bindAddress": LOOPBACK,
        "ui.enabled": "false",
        "scheduler.minRegisteredResourcesRatio": "1",
        "eventLog.enabled": "true",
        "eventLog.dir": events.as_uri(),
        "eventLog.compress": "false",
        "eventLog.rolling.enabled": "false",
    }
    (home / "conf" / "spark-defaults.conf").write_text("".join(f"spark.{k} {v}\n" for k, v in settings.items()))
    # The user's own settings could name another cluster.
    inherited = {name: value for name, value in os.environ.items() if not re.match("(PY)?SPARK_|HADOOP_|MASTER$", name)}
    return inherited | {
        "PATH": os.pathsep.join([str(BINARY.parent), str(home / "bin"), os.environ["PATH"]]),
        "PYSPARK_PYTHON": sys.executable,
        "SPARK_HOME": str(home),
        "SPARK_LOCAL_IP": LOOPBACK,
        "SPARK_LOCAL_HOSTNAME": LOOPBACK,
        "JAVA_TOOL_OPTIONS": f'-XX:-UsePerfData "-Djava.io.tmpdir={scratch}"',
        "TMPDIR": str(scratch),
    }


class Site:
    """A folder with the job and its logs, in which the recipe's commands run."""

    def __init__(self, folder: Path, job: str, logs: dict[str, bytes]) -> None:
        self.folder = folder
        self.environment = cluster_environment(folder)
        (folder / "errors.py").write_text(job, encoding="utf-8")
        (folder / "logs").mkdir()
        for name, content in logs.items():
            (folder / "logs" / name).write_bytes(content)

    def run(self, script: str) -> subprocess.CompletedProcess[bytes]:
        command = ["sh", "-c", script]
        return subprocess.run(command, cwd=self.folder, env=self.environment, capture_output=True, check=False)

    def tasks_by_executor(self) -> Counter[str]:
        """Of the first stage, which has one for each partition."""
        lines = [line for path in (self.folder / "events").glob("app-*") for line in path.read_bytes().splitlines()]
        ends = [event for event in map(json.loads, lines) if event["Event"] == "SparkListenerTaskEnd"]
        return Counter(end["Task Info"]["Executor ID"] for end in ends if end["Stage ID"] == 0)


def require(holds: bool, fault: str, result: subprocess.CompletedProcess[bytes]) -> None:
    if not holds:
        sys.stderr.buffer.write(result.stdout[-4000:] + result.stderr[-8000:])
        sys.exit(f"spark: {fault}")


def check_totals(folder: Path, recipe: Recipe, log: bytes) -> None:
    # No partition spans two files, so those of the quiet one match nothing.
    quiet = b"".join(line for line in log.splitlines(keepends=True)[:10_000] if b'" 200 ' in line)
    site = Site(folder, recipe.job, {"quiet": quiet})
    alone = site.run(recipe.one_process)
    require(alone.returncode == 1, "the quiet log should match nothing", alone)

    (folder / "logs" / "busy").write_bytes(log)
    alone = site.run(recipe.one_process)
    require(alone.returncode == 0, "the single process failed", alone)
    job = site.run(recipe.submit)
    require(job.returncode == 0, "the job failed", job)
    merged = (folder / "errors" / "part-00000").read_bytes()
    require(merged == alone.stdout, "the job's result differs from that of one process", job)
    tasks = site.tasks_by_executor()
    require(len(tasks) == EXECUTORS, "an executor had no partition", job)
    rows = len(merged.splitlines())
    print(f"{sum(tasks.values())} partitions on {len(tasks)} executors gave the same {rows:,} rows as one process")


def check_failure(folder: Path, recipe: Recipe, log: bytes) -> None:
    # The query names a field that no record has, which is an error in each partition.
    site = Site(folder, recipe.job.replace("status", "no-such-field"), {"busy": log})
    job = site.run(recipe.submit)
    failed = job.returncode != 0 and not (folder / "errors" / "_SUCCESS").exists()
    blames_parse = b"PIPE_FUNCTION_EXITED" in job.stdout + job.stderr
    require(failed and blames_parse, "an error in parse did not fail the job", job)
    print("an error in parse failed the job")


def main() -> None:
    recipe = read_recipe()
    log = runpy.run_path(str(ROOT / "tests" / "bench" / "inputs.py"))["log"](LOG_SIZE)
    for check in (check_totals, check_failure):
        with tempfile.TemporaryDirectory(prefix="parse-spark-") as folder:
            check(Path(folder).resolve(), recipe, log)


if __name__ == "__main__":
    main()
