"""A query gives the same on any number of threads, and uses them where it can."""

import random

from thread_support import ThreadCase


class Threads(ThreadCase):
    def setUp(self):
        super().setUp()
        chance = random.Random(7)
        notes = ["plain", '"two\nlines, 1,2"', '"say ""a"""']
        rows = [
            f"k{chance.randrange(9000)},{chance.choice(notes)},{chance.uniform(-9, 9) ** 9!r}\n" for _ in range(40_000)
        ]
        self.write("t.csv", "key,note,x\n" + "".join(rows))

    def test_every_stage(self):
        for stages in [
            "-W 'x > 0'",
            "-nu key",
            "-u key -G note -T 'sum x / 3 median x distinct key'",
            "-G key -T 'mean x min x' --top 600",
            "-S 'note x' --sort 'note' -o tsv",
            "-F , -W '$1 = \"k7\"' -E '[0-9]' -t x",
            "-cW 'matches? note [newline]'",
        ]:
            with self.subTest(stages):
                command = f"parse {stages} t.csv t.csv"
                self.assertEqual(self.same_for_every_count(command).status, 0)
                self.assert_threads(command, True)

    def test_a_pipe_gives_the_totals_of_a_file(self):
        command = "parse -g csv --header -T 'sum x mean x * x'"
        self.assertEqual(self.same_for_every_count(f"cat t.csv | {command}").out, self.shell(f"{command} t.csv").out)

    def test_faults_in_late_pieces(self):
        self.shell("(seq 200000; echo '5 x'; seq 200000; echo '0 y') > lines")
        self.shell("(cat t.csv; echo 1,2; tail -n +2 t.csv) > u.csv")
        self.assertIn(
            'lines:400002: error: $2 is "y"', self.same_for_every_count("parse -u '$1' -T 'sum $2' lines").out
        )
        self.assertTrue(self.same_for_every_count("parse -T count u.csv").out.endswith("\n80000\n"))

    def test_what_is_carried_over_needs_one_thread(self):
        for options in ["--begin 'n: 0' -S '(n: n + 1)'", "-W '(print key true)'", "-m 39000 -W true", "-S 'random 9'"]:
            self.assert_threads(f"parse {options} t.csv", False)
