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
        for row in bench.RACES.values():
            with self.subTest(row.name):
                peers = [row.feeding(peer) for peer in row.peers if shutil.which(peer.words[0])]
                if not peers:
                    self.skipTest("no peer is installed")
                try:
                    source = inputs.prepare(row.input, SIZE, self.folder)
                    bench.prepare_operands(row)
                except FileNotFoundError as absent:
                    self.skipTest(str(absent))
                ours = support.execute(row.feeding(bench.ours(row.arguments)).words_for(source))
                self.assertEqual(ours.status, int(row.terms.may_find_nothing), ours.err)
                for peer in peers:
                    theirs = support.execute(peer.words_for(source), env=peer.environment())
                    if "module 'lpeg' not found" in theirs.err:
                        self.skipTest("LPeg is not installed")
                    self.assertIn(theirs.status, (0, ours.status), theirs.err)
                    any_order = row.terms.any_order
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

    def test_each_row_has_a_twin(self):
        self.assertEqual({bench.twins.row_of(name) for name in bench.TWINS}, set(bench.ROWS))

    def test_the_targets_name_each_row_and_twin_that_misses(self):
        ratios = {name: bench.Ratios(0.25, 0.5) for name in bench.RACES}
        ratios |= {"field": bench.Ratios(2, 0.5), "sum": bench.Ratios(0.25 / 8, 0.5)}
        targets = bench.targets_of(ratios)
        missed = {target.claim: target.measured for target in targets if target.measured > target.limit}
        self.assertEqual(missed, {"`field`: ratio": 2, "`sum/crlf`: ratio over that of its row": 8})
        means = [round(target.measured, 6) for target in targets if "mean" in target.claim]
        self.assertEqual(means, [0.25, 0.5])
