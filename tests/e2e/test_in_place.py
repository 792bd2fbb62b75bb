"""-i and --diff: a file is wholly old or wholly new, and keeps all that is not its content."""

import errno
import gzip
import lzma
import os
import random
import shutil
import signal
import struct
import unittest

from support import BINARY, PORTABLE, SANITIZED, TIMEOUT, Case, execute, needs_tool, start

EDIT = 'change "old" "newer"'
NOBODY = 65534
needs_root = unittest.skipUnless(os.geteuid() == 0, "only root can give files away")
needs_rename = unittest.skipIf(PORTABLE, "the fallbacks write through every file")


def access_list(user):
    """An access control list, as the kernel stores it, that lets one more user read."""
    anyone = 0xFFFFFFFF
    entries = [(1, 6, anyone), (2, 4, user), (4, 0, anyone), (16, 4, anyone), (32, 0, anyone)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)


class InPlaceCase(Case):
    def names(self):
        return sorted(os.listdir(self.folder))

    def set_attribute(self, path, name, value):
        try:
            os.setxattr(path, name, value)
        except OSError as error:
            if error.errno != errno.ENOTSUP:
                raise
            self.skipTest("the file system has no such attributes")

    def parse_unprivileged(self, *arguments):
        """Root may write anywhere, so it runs a copy of the binary as another user."""
        if os.geteuid() != 0:
            return self.parse(*arguments)
        if not shutil.which("setpriv"):
            self.skipTest("not installed: setpriv")
        self.folder.chmod(0o777)
        copy = shutil.copy(BINARY, self.folder / "parse")
        user = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
        return execute([*user, copy, *arguments], cwd=self.folder)


class WhatIsKept(InPlaceCase):
    def test_an_unchanged_file_is_not_touched(self):
        path = self.write("f", "aa old\r\n")
        before = path.stat()
        for rules in ('change "absent" "x"', 'change "old" "old"', 'remove "a" "a" insert "a"'):
            self.parse("-ia", "--backup", "~", rules, "f")
            after = path.stat()
            self.assertEqual((after.st_ino, after.st_ctime_ns), (before.st_ino, before.st_ctime_ns), rules)
        self.assertEqual(self.names(), ["f"])

    def test_a_file_is_renamed_over_only_where_its_attributes_can_be_read(self):
        path = self.write("f", "old\n")
        path.chmod(0o640)
        os.utime(path, ns=(10**9, 2 * 10**9))
        before = path.stat()
        self.expect(self.parse("-ia", "--backup", "~", EDIT, "f"), "")
        self.assertEqual(path.stat().st_ino == before.st_ino, PORTABLE)
        self.assertEqual({name: self.read(name) for name in self.names()}, {"f": b"newer\n", "f~": b"old\n"})
        backup = (self.folder / "f~").stat()
        self.assertEqual((backup.st_mode, backup.st_mtime_ns), (before.st_mode, before.st_mtime_ns))

    def test_a_file_under_many_names_is_edited_once(self):
        path = self.write("f", "a\n")
        (self.folder / "soft").symlink_to("f")
        self.expect(self.parse("-ia", 'change "a" "aa"', "f", "soft", "./f"), "")
        os.link(path, self.folder / "hard")
        self.expect(self.parse("-ia", 'change "a" "aa"', "soft", "hard"), "")
        self.assertEqual((self.read("f"), self.read("hard")), (b"aaaa\n", b"aaaa\n"))
        self.assertEqual(self.names(), ["f", "hard", "soft"])

    @needs_tool("patch")
    def test_a_diff_through_a_link_can_be_applied(self):
        self.write("deep/f", "old\n")
        (self.folder / "link").symlink_to("deep/f")
        self.expect(self.shell(f"parse -a --diff '{EDIT}' link | patch -s -p0"), "")
        self.assertEqual(self.read("link"), b"newer\n")

    @needs_tool("patch")
    def test_a_diff_with_an_absolute_name_is_applied_from_the_root(self):
        self.write("f", "old\n")
        self.expect(self.shell(f"parse -a --diff '{EDIT}' \"$PWD/f\" | patch -s -p0 -d /"), "")
        self.assertEqual(self.read("f"), b"newer\n")

    def test_quit_says_that_it_drops_the_edits(self):
        self.write("f", "old\nold\n")
        self.expect(self.parse("-il", f"{EDIT} (if line-number = 2 [quit])", "f"), "", 0, "f: warning: the run ended")
        self.assertEqual(self.read("f"), b"old\nold\n")

    def test_a_large_file_with_hard_links_can_shrink(self):
        os.link(self.write("f", "some old line\n" * 100_000), self.folder / "twin")
        self.expect(self.parse("-ia", 'remove "old "', "f"), "")
        self.assertEqual(self.read("twin"), b"some line\n" * 100_000)

    def test_attributes_and_access_lists(self):
        listed, plain = self.write("listed", "old\n"), self.write("plain", "old\n")
        attributes = {"user.note": b"kept\0", "system.posix_acl_access": access_list(1)}
        for name, value in attributes.items():
            self.set_attribute(listed, name, value)
        self.set_attribute(self.folder, "system.posix_acl_default", access_list(2))
        self.expect(self.parse("-ia", EDIT, "listed", "plain"), "")
        self.assertEqual({name: os.getxattr(listed, name) for name in attributes}, attributes)
        self.assertNotIn("system.posix_acl_access", os.listxattr(plain))
        self.assertEqual(self.read("listed"), b"newer\n")

    @needs_root
    def test_the_owner_is_kept_by_whoever_edits(self):
        for run in (self.parse, self.parse_unprivileged):
            path = self.write("f", "old\n")
            os.chown(path, 1, 2)
            path.chmod(0o666)
            self.expect(run("-ia", EDIT, "f"), "")
            status = path.stat()
            self.assertEqual((status.st_uid, status.st_gid, status.st_mode & 0o7777), (1, 2, 0o666))
            self.assertEqual(self.read("f"), b"newer\n")

    def test_the_name_and_time_in_a_gzip_file(self):
        with open(self.folder / "f", "wb") as file, gzip.GzipFile("notes.txt", "wb", 6, file, 86400) as packed:
            packed.write(b"old\n")
        header = self.read("f")[:20]
        self.expect(self.parse("-ia", EDIT, "f"), "")
        self.assertEqual((self.read("f")[:20], gzip.decompress(self.read("f"))), (header, b"newer\n"))

    @needs_rename
    def test_a_read_only_file_stays_so(self):
        path = self.write("f", "old\n")
        path.chmod(0o444)
        if os.geteuid() == 0:
            os.chown(path, NOBODY, NOBODY)
        self.expect(self.parse_unprivileged("-ia", EDIT, "f"), "")
        self.assertEqual((self.read("f"), path.stat().st_mode & 0o777), (b"newer\n", 0o444))
        os.link(path, self.folder / "other")
        self.expect(self.parse_unprivileged("-ia", 'change "newer" "old"', "f"), "", 2, "Permission denied")
        self.assertEqual(self.read("f"), b"newer\n")

    def test_what_lies_beyond_the_part(self):
        self.write("f", "old\r\nold\n")
        self.expect(self.parse("-i", "--part", "3", EDIT, "f"), "")
        self.assertEqual(self.read("f"), b"newer\r\nold\n")

    def test_a_late_change_in_a_large_file(self):
        text = "a line\r\n" * 200_000
        for encoding in ("utf-8", "utf-16"):
            self.write("f", (text + "old\r\n" + text).encode(encoding))
            self.expect(self.parse("-ia", EDIT, "f"), "")
            self.assertTrue(self.read("f") == (text + "newer\r\n" + text).encode(encoding))


class Faults(InPlaceCase):
    def test_a_cap_on_file_sizes(self):
        text = b"an old line\n" * 50_000
        self.write("f", text)
        for names in (["f"], ["f", "twin"]):
            if "twin" in names:
                os.link(self.folder / "f", self.folder / "twin")
            for cap in (0, 4096, len(text), len(text) + 99_999):
                result = self.parse("-ia", "--backup", "~", EDIT, "f", file_size=cap)
                self.expect(result, "", 2, "f: error: cannot write: File too large")
                self.assertTrue(self.read("f") == text)
                self.assertEqual(self.names(), names)

    def test_binary_content_of_a_compressed_file_is_edited_only_on_request(self):
        filler = b"text\n" * 200_000
        for module, content in ((gzip, b"old\n" + filler + b"\0"), (lzma, b"\0" + filler + b"old\n")):
            packed = module.compress(content)
            for mode in ("-a", "-la"):
                self.write("f", packed)
                self.expect(self.parse("-i", mode, EDIT, "f"), "", 2, "-b --decompress")
                self.assertEqual((self.read("f"), self.names()), (packed, ["f"]))
            self.expect(self.parse("-ia", 'change "absent" ""', "f"), "", 1)
            for options in (["-b", "--decompress"], ["-z"]):
                self.write("f", packed)
                self.expect(self.parse("-ia", *options, EDIT, "f"), "")
                self.assertTrue(module.decompress(self.read("f")) == content.replace(b"old", b"newer"))

    def test_nul_in_wide_or_uncompressed_text_is_no_fault(self):
        self.write("wide", gzip.compress("old\n".encode("utf-16")))
        self.write("plain", b"\0old")
        self.expect(self.parse("-ia", EDIT, "wide", "plain"), "")
        self.assertEqual(gzip.decompress(self.read("wide")).decode("utf-16"), "newer\n")
        self.assertEqual(self.read("plain"), b"\0newer")

    def test_a_read_only_folder(self):
        self.write("locked/f", "old\n").chmod(0o666)
        (self.folder / "locked").chmod(0o555)
        self.expect(self.parse_unprivileged("-ia", EDIT, "locked/f"), "", 2, "locked/f: error: cannot create")
        self.expect(self.parse_unprivileged("-ia", 'change "old" "old"', "locked/f"), "")
        self.assertEqual(self.read("locked/f"), b"old\n")

    def test_one_bad_file_does_not_stop_the_others(self):
        bad = {"cut.gz": b"\x1f\x8b\x08\0\0\0\0\0\0\3\xcb", "odd": "old".encode("utf-16") + b"x", "narrow": b"old\xe9"}
        for name, content in bad.items():
            self.write(name, content)
        self.write("good", "\ufeffold")
        os.mkfifo(self.folder / "pipe")
        others = ["pipe", ".", "missing"]
        result = self.parse("-ia", "--encoding", "latin1", 'change "old" "€"', *bad, *others, "good")
        self.expect(result, "", 2, "ISO-8859-1, cannot hold")
        for name in (*bad, *others):
            self.assertIn(f"{name}: error: ", result.err)
        self.assertEqual({name: self.read(name) for name in bad}, bad)
        self.assertEqual(self.read("good").decode(), "\ufeff€")

    def test_a_mismatch_or_an_error_changes_nothing(self):
        self.write("f", "old\nx\n")
        for mode in ("-i", "--diff"):
            self.expect(self.parse(mode, EDIT, "f"), "", 1)
            self.expect(self.parse(mode, "-l", "--strict", EDIT, "f"), "", 1)
            self.expect(self.parse(mode, "-l", f'{EDIT} | "x" (1 / 0)', "f"), "", 2)
        self.assertEqual((self.read("f"), self.names()), (b"old\nx\n", ["f"]))

    def test_a_file_that_changes_during_the_run(self):
        path = self.write("f", "old\n" * 100_000)
        with start("-il", f'{EDIT} (print "more than a pipe holds")', "f", cwd=self.folder) as process:
            process.stdout.peek(1)
            with path.open("a") as file:
                file.write("appended\n")
            _, errors = process.communicate(timeout=TIMEOUT)
        self.assertEqual(process.returncode, 2)
        self.assertIn(b"f: error: the file changed on disk", errors)
        self.assertTrue(self.read("f") == b"old\n" * 100_000 + b"appended\n")


@needs_tool("strace")
@unittest.skipIf(SANITIZED, "the faults would also hit the sanitizer's own system calls")
class Kills(InPlaceCase):
    """strace delivers a signal, or a fault, at each call in turn of those that change anything on disk."""

    CALLS = ("write", "fchmod", "fsync", "link", "linkat", "rename", "fallocate", "ftruncate", "unlink")
    OLD = b"an old line\n" * 20_000
    NEW = OLD.replace(b"old", b"newer")

    def setUp(self):
        super().setUp()
        if execute(["strace", "-o", os.devnull, "true"]).status != 0:
            self.skipTest("processes cannot be traced here")

    def disturbed_runs(self, injection, linked, *options):
        """Yields the exit status of each run that was disturbed."""
        count = 0
        for call in self.CALLS:
            for turn in range(1, 100):
                for name in self.names():
                    (self.folder / name).unlink()
                path = self.write("f", self.OLD)
                if linked:
                    os.link(path, self.folder / "twin")
                tracer = ["strace", "-f", "-o", os.devnull, "-e", f"inject=?{call}:{injection}:when={turn}"]
                command = [*tracer, *options, BINARY, "-ia", "-j1", "--backup", "~", EDIT, "f"]
                status = execute(command, cwd=self.folder).status
                if status == 0:
                    self.assertTrue(self.read("f") == self.NEW)
                    break
                count += 1
                yield status
        self.assertGreater(count, 3)

    def assert_old_is_kept(self):
        self.assertTrue(self.OLD in [self.read(name) for name in self.names() if name in ("f", "f~")])

    @needs_rename
    def test_a_kill_leaves_the_file_old_or_new(self):
        for _ in self.disturbed_runs("signal=KILL", linked=False):
            self.assertTrue(self.read("f") in (self.OLD, self.NEW))
            self.assert_old_is_kept()

    def test_writing_through_is_cut_short_only_with_a_rescue_copy(self):
        for injection in ("signal=KILL", "error=ENOSPC"):
            for _ in self.disturbed_runs(injection, linked=True):
                self.assertTrue(self.read("f") in (self.OLD, self.NEW) or self.read("f.parse-new") == self.NEW)
                self.assert_old_is_kept()

    def test_an_interrupt_leaves_no_temporary_file(self):
        # Without /proc, as on file systems that have no unnamed files, the new content has a name from the start.
        named = ["-e", "inject=?access,?faccessat:error=ENOENT"]
        cases = [(signal.SIGINT, False, []), (signal.SIGTERM, True, []), (signal.SIGHUP, False, named)]
        for number, linked, options in cases:
            for status in self.disturbed_runs(f"signal={number:d}", linked, *options):
                self.assertEqual(status, -number)
                self.assertTrue(self.read("f") in (self.OLD, self.NEW))
                self.assertLessEqual(set(self.names()), {"f", "f~", "twin"})

    @needs_rename
    def test_a_full_disk_leaves_only_the_old_file(self):
        for status in self.disturbed_runs("error=ENOSPC", linked=False):
            self.assertEqual((status, self.names()), (2, ["f"]))
            self.assertTrue(self.read("f") == self.OLD)


@needs_tool("patch")
class Diffs(Case):
    def test_patch_gives_what_in_place_gives(self):
        choose = random.Random(4)
        parts = [b"a", b"b", b"word ", b"\n", b"\n", b"\n", b"\r\n", b"\r", b"\xc3\xa9", b"\xff", b"--- ", b"\\"]
        names = ["plain", "with space", 'quote"d', "tab\tbed", "é", "-dash"]
        all_rules = [
            ("-a", 'change "a" "x^/y"'),
            ("-a", 'remove ["b" newline]'),
            ("-a", 'change ["a" newline] "a"'),
            ("-a", 'end insert "tail"'),
            ("-la", 'change "é" "e"'),
            ("-l", 'insert "> " to end'),
            ("-s", 'insert "head^/" any [remove "b" | skip]'),
            ("-s", "remove to end"),
        ]
        for mode, rules in all_rules:
            for _ in range(4):
                for name in names:
                    mark = choose.choice([b"", b"\xef\xbb\xbf"])
                    content = mark + b"".join(choose.choices(parts, k=choose.choice([0, 3, 30, 300])))
                    self.write(f"edited/{name}", content)
                    self.write(f"patched/{name}", content)
                patched = self.folder / "patched"
                diff = self.parse(mode, "--diff", rules, "--", *names, cwd=patched).stdout
                self.expect(execute(["patch", "-p0", "--fuzz=0", "--batch"], stdin=diff, cwd=patched))
                self.assertIn(self.parse(mode, "-i", rules, "--", *names, cwd=self.folder / "edited").status, (0, 1))
                for name in names:
                    self.assertEqual(self.read(f"patched/{name}"), self.read(f"edited/{name}"), (rules, name))
