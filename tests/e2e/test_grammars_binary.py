"""The grammars for PNG and tar, against public data and tar itself."""

import io
import struct
import tarfile
import zlib

from grammar_support import GrammarCase
from support import DATA, execute, needs_data, needs_tool


def chunk(kind, data=b""):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def image(*chunks, width=1, depth=8, colour=2, interlace=0):
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, 1, depth, colour, 0, 0, interlace))
    return b"\x89PNG\r\n\x1a\n" + header + b"".join(chunks) + chunk(b"IEND")


PIXELS = chunk(b"IDAT", zlib.compress(bytes(4)))
PALETTE = chunk(b"PLTE", bytes(9))
GAMMA = chunk(b"gAMA", bytes(4))
CLEAR = chunk(b"tRNS", bytes(1))
TEXT = chunk(b"tEXt", b"a\0b")


class Png(GrammarCase):
    @needs_data("pngsuite")
    def test_pngsuite(self):
        paths = sorted((DATA / "pngsuite").glob("*.png"))
        self.assertEqual(len(paths), 175)
        self.assertEqual(self.accepted(["-g", "png"], paths), {path.name for path in paths if path.name[0] != "x"})

    def test_verdicts(self):
        good = [image(PIXELS), image(TEXT, GAMMA, PALETTE, CLEAR, PIXELS, PIXELS, TEXT, chunk(b"myOw"), colour=3)]
        bad_headers = [{"width": 0}, {"width": 2**31}, {"depth": 4}, {"interlace": 2}, {"colour": 3}]
        bad = [
            *[b"", image(), image(PIXELS)[:-1], image(PIXELS) + b"\n", image(PIXELS[:-1] + b"?")],
            *[image(PIXELS, **header) for header in bad_headers],
            *[image(PIXELS, TEXT, PIXELS), image(PIXELS, GAMMA), image(PALETTE, GAMMA, PIXELS)],
            *[image(GAMMA, GAMMA, PIXELS), image(PALETTE, PALETTE, PIXELS), image(CLEAR, PALETTE, PIXELS)],
            *[image(PALETTE, PIXELS, colour=0), image(PALETTE, PIXELS, colour=3, depth=1)],
            *[image(CLEAR, PIXELS, colour=6), image(chunk(b"PLTE", bytes(4)), PIXELS), image(chunk(b"MYOW"), PIXELS)],
        ]
        self.expect_verdicts(["-g", "png"], good, bad)

    def test_reports(self):
        cases = [
            (b"GIF89a", None, "png-signature"),
            (image(PIXELS[:-1] + b"?"), None, "correct-crc"),
            (image(PIXELS)[:-20], None, "complete-chunk"),
            (image(PIXELS, depth=3), None, "valid-depth-and-colour-type"),
            (image(), None, "IDAT-chunk"),
        ]
        self.expect_reports(["-g", "png"], cases)

    def test_chunks_are_listed(self):
        rows = self.rows("-g", "png", "-r", "chunks", stdin=image(TEXT))
        self.assertEqual(list(rows[0]), ["type", "offset", "length"])
        self.assertEqual([tuple(row.values()) for row in rows], [("IHDR", 8, 13), ("tEXt", 33, 3), ("IEND", 48, 0)])


def archive(members, form=tarfile.PAX_FORMAT, **options):
    """Members are pairs of a name and attributes."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", format=form, **options) as file:
        for name, attributes in members:
            member = tarfile.TarInfo(name)
            for attribute, value in attributes.items():
                setattr(member, attribute, value)
            file.addfile(member, io.BytesIO(bytes(member.size)))
    return buffer.getvalue()


class Tar(GrammarCase):
    @needs_tool("tar")
    def test_lists_what_tar_lists(self):
        for size, name in enumerate(["a", "é b", "x" * 95, "d" * 80 + "/" + "e" * 60 + "/f"]):
            self.write(f"tree/{name}", bytes(size * 512 + size % 2))
        (self.folder / "tree/link").symlink_to("a")
        (self.folder / "tree/hard").hardlink_to(self.folder / "tree/é b")
        self.write("long/" + "n" * 200, "x")
        (self.folder / "long/link").symlink_to("t" * 200)
        with self.write("long/sparse", "").open("wb") as sparse:
            for piece in range(40):
                sparse.seek(piece << 16)
                sparse.write(b"x")
        formats = ["ustar tree", "gnu long", "posix long", "v7 tree/a", "gnu -S long tree", "posix -S long tree"]
        for arguments in formats:
            with self.subTest(arguments):
                self.expect(self.shell(f"tar -cf t.tar --format {arguments}"))
                listed = execute(["tar", "-tf", self.folder / "t.tar"]).out
                self.expect(self.on_each_engine("-g", "tar", "-o", "lines", "t.tar"), listed)

    def test_details(self):
        file = {"size": 3, "mode": 0o640, "mtime": 2**34, "uname": "jo", "gname": "staff"}
        link = {"type": tarfile.SYMTYPE, "linkname": "t" * 150}
        for form in (tarfile.GNU_FORMAT, tarfile.PAX_FORMAT):
            with self.subTest(form=form):
                rows = self.rows("-g", "tar", "-r", "details", stdin=archive([("a=b\n" * 40, file), ("l", link)], form))
                expected = {"name": "a=b\n" * 40, "type": "file", "size": 3, "mode": "0000640", "user": "jo"}
                self.assertEqual(rows[0], expected | {"group": "staff", "mtime": 2**34, "link": None})
                self.assertEqual((rows[1]["type"], rows[1]["link"]), ("symbolic-link", "t" * 150))

    def test_a_time_before_1970(self):
        saved = archive([("a", {"mtime": -315619200})], tarfile.GNU_FORMAT)
        self.assertEqual(self.rows("-g", "tar", "-r", "details", stdin=saved)[0]["mtime"], -315619200)

    def test_global_header_is_no_member(self):
        self.assertEqual(self.rows("-g", "tar", stdin=archive([("a", {})], pax_headers={"comment": "x"})), ["a"])

    def test_ends(self):
        self.assertEqual(self.rows("-g", "tar", stdin=archive([])), [])
        self.assertEqual(self.rows("-g", "tar", stdin=archive([("a", {"size": 1})])[:1024]), ["a"])
        self.assertEqual(self.rows("-g", "tar", stdin=b"", status=1), [])

    def test_reports(self):
        whole = archive([("a", {"size": 600}), ("b", {})])
        cases = [
            (whole[:1000], None, "complete-content"),
            (b"b" + whole[1:], None, "header-with-correct-checksum"),
            (b"plain text" * 100, None, "header-with-correct-checksum"),
        ]
        self.expect_reports(["-g", "tar"], cases)
