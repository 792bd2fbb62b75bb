"""What the tests of threads share."""

import random

import support


def log_text(seed, lines):
    generator = random.Random(seed)
    words = ["GET", "post", "Straße", "=sum", "a,b", "((x))"]
    return "".join(
        f"{generator.choice(words)} /{generator.randrange(10**6)} {generator.randrange(100, 600)}\n"
        for _ in range(lines)
    )


class ThreadCase(support.Case):
    def same_for_every_count(self, command):
        """Gives the run on one thread, with standard error in its output."""
        runs = [self.shell(command.replace("parse", f"parse -j{count}") + " 2>&1") for count in (1, 2, 7)]
        for run in runs[1:]:
            self.assertEqual(run.status, runs[0].status)
            self.assertTrue(run.stdout == runs[0].stdout, f"{run.out[-300:]!r} differs from {runs[0].out[-300:]!r}")
        return runs[0]

    def assert_threads(self, command, used):
        """Both --explain and the log of a run must tell the truth."""
        command = command.replace("parse", "parse -j3", 1)
        self.assertIn("threads: yes\n" if used else "threads: no\n", self.shell(command + " --explain").out)
        self.assertEqual("threads: 3" in self.shell(command + " --verbose").err, used)
