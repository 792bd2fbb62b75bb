"""A grammar of records streams: it needs little memory, gives rows as they arrive, and does nothing twice."""

import io
import os
import select
import tarfile

import support

SMALL_CAP = "--max-memory 16M"


def archive(members):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w", format=tarfile.PAX_FORMAT) as tar:
        for name, size in members:
            member = tarfile.TarInfo(name)
            member.size = size
            tar.addfile(member, io.BytesIO(b"\1" * size))
    return data.getvalue()


class Memory(support.Case):
    def test_tables_and_settings(self):
        lines = 300_000 if support.SANITIZED else 3_000_000
        for grammar, line in [("csv", '1,"a,b",three'), ("ini", "some-key = some value")]:
            with self.subTest(grammar):
                command = f"yes '{line}' | head -n {lines} | parse {SMALL_CAP} -j2 -g {grammar} -o jsonl"
                self.expect(self.shell(f"{command} | uniq -c | wc -l; exit ${{PIPESTATUS[2]}}"), "1\n")

    def test_a_table_whose_rows_end_in_carriage_returns(self):
        command = f"yes a,b,three,four | head -n 2000000 | tr '\\n' '\\r' | parse {SMALL_CAP} -j2 -g csv -o tsv | wc -l"
        self.expect(self.shell(command), "2000000\n")

    def test_an_archive_with_large_members(self):
        members = [("a", 40_000_000), ("b" * 300, 262_144), ("c", 0), ("d", 1_000_001)]
        data = archive(members)
        self.write("in.tar", data)
        names = "".join(f"{name}\n" for name, _ in members)
        self.expect(self.shell(f"cat in.tar | parse {SMALL_CAP} -g tar -o lines"), names)
        self.expect(self.shell(f"(cat in.tar; head -c 40M /dev/zero) | parse {SMALL_CAP} -g tar -o lines"), names)
        cut = "offset 512 (0x200): mismatch: expected complete-content"
        self.expect(self.shell(f"head -c 30000000 in.tar | parse {SMALL_CAP} -g tar -o lines"), "", 1, cut)

    def test_a_record_that_is_all_of_a_file_is_matched_where_it_lies(self):
        self.write("in", "(" + "a line\n" * 4_000_000 + ")")
        self.expect(self.shell(f"""parse {SMALL_CAP} -j1 'any ["(" thru ")"]' in"""), "true\n")
        self.write("in.csv", 'a,b\n1,"' + "a,b\n" * 200_000 + '"\n')
        self.expect(self.parse("--max-memory", "1M", "-q", "-g", "csv", "in.csv"))


class Arrival(support.Case):
    def first_output(self, arguments, data):
        """What is written while the input is still open."""
        with support.start(*arguments, stderr=None) as process:
            process.stdin.write(data)
            process.stdin.flush()
            self.assertTrue(select.select([process.stdout], [], [], support.TIMEOUT)[0])
            output = os.read(process.stdout.fileno(), 4096)
            process.kill()
        return output

    def test_rows_come_before_the_input_ends(self):
        for arguments, data, start in [
            (["-g", "csv", "-o", "tsv"], b"a,b\n" * 25, b"a\tb\n"),
            (["-g", "csv", "--arg", "separator", ";", "-o", "tsv"], b"name;age\n", b"name\tage\n"),
            (["-g", "ini", "-o", "jsonl"], b"[s]\na=1\nb=2\n", b'{"section":"s","key":"a","value":"1"}\n'),
            (["-g", "tar", "-o", "lines"], archive([("one", 5), ("two", 5000)])[:2048], b"one\n"),
        ]:
            with self.subTest(arguments):
                self.assertEqual(self.first_output(arguments, data)[: len(start)], start)


class UsersGrammars(support.Case):
    def explain(self, *arguments):
        return self.parse("--explain", *arguments).out

    def test_a_record_that_is_tried_again_counts_and_prints_once(self):
        self.write("in", "head\nline\n\n" * 100_000)
        rules = '(n: 0) any [(n: n + 1 prin "+") thru "^/^/"]'
        self.assertIn("streams: yes", self.explain("-q", rules))
        self.expect(self.shell(f"cat in | parse -q --end 'print n' '{rules}'"), "+" * 100_001 + "100001\n")

    def test_explain_says_why_rules_do_not_stream(self):
        for arguments, reason in [
            (["thru newline to end"], "not a loop over records"),
            (["--begin", "b: []", "any [copy s thru newline (append b s)]"], "the rules change b"),
            (["any [change {a} {b} thru newline]"], "needs all of the input"),
            (["any [p: thru newline]"], "marks"),
        ]:
            with self.subTest(arguments):
                self.assertRegex(self.explain(*arguments), f"streams: no\n.*\n.*{reason}")
