"""Rules whose numbers, offsets and branches are too large for one instruction, and each kind of vector test."""

import random
import string

from support import Case, needs_native


@needs_native
class MachineCode(Case):
    def check_lines(self, rules, matching, others, definitions=""):
        """Machine code picks exactly the matching lines."""
        self.write("rules.red", f"{definitions} main: [{rules}]")
        lines = "".join(f"{line}\n" for line in [*others, *matching, *others])
        result = self.parse("--engine", "native", "-l", "-f", "rules.red", stdin=lines)
        self.expect(result, "".join(f"{line}\n" for line in matching))

    def test_literals_of_any_length(self):
        chance = random.Random(1)
        for size in (*range(1, 18), 263, 1021, 1024, 1025):
            with self.subTest(size=size):
                word = "".join(chance.choices(string.ascii_lowercase + "0-", k=size))
                wrong = [word[:at] + "!" + word[at + 1 :] for at in (0, size // 2, size - 1)]
                # Behind a run, no prefilter can decide in the literal's place.
                self.check_lines(f'any " " "{word}"', [word, word.upper()], [word[:-1], word + "a", *wrong])

    def test_frames_of_any_size(self):
        for depth in (6, 7, 8, 150):
            with self.subTest(depth=depth):
                rules = 'some ["(" ' * depth + '"x"' + ' ")"]' * depth
                line = "(" * depth + "x" + ")" * depth
                self.check_lines(rules, [line], [line[:-1], line[1:], line.replace("x", "y")])

    def test_many_tables(self):
        chance = random.Random(2)
        sets = ["".join(chance.sample(string.ascii_lowercase, 9)) for _ in range(400)]
        definitions = "".join(f's{n}: charset "{members}"\n' for n, members in enumerate(sets))
        runs = ["".join(chance.choices(members, k=chance.randint(1, 40))) for members in sets]
        stranger = min(set(string.ascii_lowercase) - set(sets[-1]))
        line = "".join(f"{run}," for run in runs)
        rules = " ".join(f'some s{n} ","' for n in range(len(sets)))
        self.check_lines(rules, [line], [f"{line[:-1]}{stranger},"], definitions)

    def test_branches_across_megabytes(self):
        chance = random.Random(3)
        # A literal of more than 1,024 characters would be left to a function.
        words = ["".join(chance.choices(string.ascii_lowercase, k=1000)) for _ in range(400)]
        body = " ".join(f'"{word}" opt digit' for word in words)
        line = "1".join(words)
        self.check_lines(f'some [{body} | "-"]', [line + "-" + line, "--"], [line[:-1], "+", "-" + words[0]])

    def test_runs_of_every_kind_of_set(self):
        chance = random.Random(4)
        everything = set(range(256))
        sets = [{0}, {97}, {0, 9, 33}, set(b"0123456789"), set(range(40, 123)), {0x80, 0x8F}, set(range(1, 256, 3))]
        for members in [*sets, *(everything - each for each in sets)]:
            inside, outside = sorted(members), sorted(everything - members)
            lengths = [chance.choice((0, 1, 2, 15, 16, 17, 55, 56, 64, 65, 300)) for _ in outside]
            data = b"".join(bytes([*chance.choices(inside, k=length), stop]) for length, stop in zip(lengths, outside))
            begin = f"member: charset [{' '.join(map(str, inside))}]"
            run = "copy run any member skip (print length? run)"
            # Rules for a whole input read a stop map, and a scan tests vectors in line.
            for arguments in (["-q", f"any [{run}]"], ["-qa", run]):
                with self.subTest(members=inside[:12], arguments=arguments):
                    result = self.parse("--engine", "native", "-b", "--begin", begin, *arguments, stdin=data)
                    self.expect(result, "".join(f"{length}\n" for length in lengths))
