"""On a small input, each row of the benchmark gives what its peers give. Nothing here looks at a time."""

import shutil
import sys

import support

sys.path.insert(0, str(support.ROOT / "tests" / "bench"))
import inputs
import main as bench
import runner

SIZE = 1_000_000


class Rows(support.Case):
    def test_outputs_equal_the_peers(self):
        for row in bench.ROWS.values():
            with self.subTest(row.name):
                peers = [peer for peer in row.peers if shutil.which(peer.words[0])]
                if not peers:
                    self.skipTest("no peer is installed")
                try:
                    source = inputs.prepare(row.input, SIZE, self.folder)
                    bench.prepare_operands(row)
                except FileNotFoundError as absent:
                    self.skipTest(str(absent))
                ours = support.run(*row.arguments, source)
                self.assertEqual(ours.status, 0, ours.err)
                for peer in peers:
                    theirs = support.execute(peer.words_for(source), env=peer.environment())
                    if "module 'lpeg' not found" in theirs.err:
                        self.skipTest("LPeg is not installed")
                    self.assertEqual(theirs.status, 0, theirs.err)
                    any_order = row.any_order or source.is_dir()
                    outputs = [sorted(run.stdout.splitlines()) if any_order else run.stdout for run in (ours, theirs)]
                    self.assertTrue(outputs[0] == outputs[1], f"{peer.name} gives other output")

    def test_a_race_refuses_different_output_and_failures(self):
        source = self.write("input", "b\na\n")
        cat = runner.Command("cat", ["cat"])
        self.assertEqual(set(runner.race([cat], [runner.Command("sed", ["sed", ""])], source, 2)), {"cat", "sed"})
        with self.assertRaisesRegex(runner.Failure, "different output"):
            runner.race([cat], [runner.Command("sort", ["sort"])], source, 1)
        with self.assertRaisesRegex(runner.Failure, "status 1"):
            runner.race([cat], [runner.Command("false", ["false"])], source, 1)

    def test_the_means_count_a_job_once_by_its_slower_form(self):
        ratios = {name: bench.Ratios(1, 1) for name in bench.GROUPS["ten"]}
        ratios |= {"field": bench.Ratios(0.5, 0.5), "field-name": bench.Ratios(1024, 1)}
        measured = {target.claim: round(target.measured, 6) for target in bench.targets_of_rows(ratios)}
        expected = {"worst ratio (field-name)": 1024, "geometric mean": 2, "geometric mean with -j 1": 1}
        self.assertEqual(measured, expected)
