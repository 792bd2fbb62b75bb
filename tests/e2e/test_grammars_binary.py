"""The grammars for PNG and tar, against public data and tar itself."""

import io
import struct
import tarfile
import zlib

from grammar_support import GrammarCase
from support import DATA, SAMPLES, execute, needs_data, needs_tool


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

    def test_sample(self):
        self.expect(self.on_each_engine("-g", "png", SAMPLES / "dot.png"), "true\n")
        rows = self.rows("-g", "png", "-r", "chunks", SAMPLES / "dot.png")
        self.assertEqual([row["type"] for row in rows], ["IHDR", "tEXt", "IDAT", "IEND"])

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


MODE, SIZE, MTIME, MAGIC = 100, 124, 136, 257


def entry(name, flag=b"0", data=b"", fields=None, signed=False):
    """A header and its content, for what tarfile will not write. Fields are bytes by offset."""
    block = bytearray(512)
    usual = {0: name, MODE: b"0000644", SIZE: b"%011o" % len(data), MTIME: b"%011o" % 100, 148: b" " * 8, 156: flag}
    for offset, value in (usual | {MAGIC: b"ustar\x0000", 265: b"own", 297: b"staff"} | (fields or {})).items():
        block[offset:offset + len(value)] = value
    block[148:155] = b"%06o\0" % sum(struct.unpack("512b" if signed else "512B", block))
    return bytes(block) + data + bytes(-len(data) % 512)


def pax(flag, *settings, padding=0):
    records = "".join(f"{len(setting) + 4:02} {setting}\n" for setting in settings)
    return entry(b"pax", flag, records.encode() + bytes(padding))


A, B = entry(b"a"), entry(b"b")


class Tar(GrammarCase):
    def details(self, names, content):
        return self.cells(names, "-g", "tar", "-r", "details", stdin=content)

    def test_sample(self):
        self.assertEqual(self.details("name type size user link", (SAMPLES / "site.tar").read_bytes()), [
            ("site/", "directory", 0, "www", None),
            ("site/index.txt", "file", 6, "www", None),
            ("site/home.txt", "symbolic-link", 0, "www", "index.txt"),
        ])

    @needs_tool("tar")
    def test_types_in_every_format(self):
        self.write("d/a", "x")
        members = [("d/", "directory"), ("d/a", "file")]
        for form in ("v7", "ustar", "oldgnu", "gnu", "pax", "oldgnu -G", "gnu -G", "pax -G", "gnu -V n", "pax -V n"):
            with self.subTest(form):
                self.expect(self.shell(f"tar -cf t.tar -H {form} d"))
                label = [("n", "label")] * ("-V" in form)
                self.assertEqual(self.details("name type", self.read("t.tar")), label + members)

    def test_old_headers(self):
        old = entry(b"d/", b"\0", fields={MAGIC: bytes(8), MODE: b"   755 \0", MTIME: b"\0" + b"%010o " % 100})
        self.assertEqual(self.details("type mode user mtime", old), [("directory", "755", "", 100)])
        self.assertEqual(self.rows("-g", "tar", stdin=entry("é".encode(), signed=True)), ["é"])

    def test_numbers_in_base_256(self):
        fields = {MODE: b"\x80" + 0o640.to_bytes(7, "big"), SIZE: b"\x80" + (3).to_bytes(11, "big")}
        self.assertEqual(self.details("mode size", entry(b"a", data=b"abc", fields=fields)), [("0000640", 3)])

    def test_global_records(self):
        first = pax(b"g", "uname=all", "mtime=5")
        content = first + A + pax(b"x", "uname=one") + A + pax(b"x", "uname=", "mtime=") + A + A
        self.assertEqual(self.details("user mtime", content), [("all", 5), ("one", 5), ("", 100), ("all", 5)])
        self.assertEqual(self.details("user group", first + pax(b"g", "gname=g") + A), [("own", "g")])
        self.assertEqual(self.details("user", pax(b"x", "uname=one") + first + A), [("one",)])
        self.assertEqual(self.details("name", first + bytes(1024)), [])
        paths = [self.write("one", first + A), self.write("two", A)]
        rows = self.rows("-g", "tar", "-r", "details", "--no-filename", *paths)
        self.assertEqual([row["user"] for row in rows], ["all", "own"])

    def test_records_of_a_member(self):
        self.assertEqual(self.details("mtime", pax(b"x", "mtime=1700000000.999999999") + A), [(1700000000,)])
        self.assertEqual(self.details("name size", pax(b"x", "size=512") + A + A + B), [("a", 512), ("b", 0)])
        for before in (pax(b"x", "path=p", padding=9), pax(b"X", "path=p") + entry(b"L", b"L", b"long\0")):
            self.assertEqual(self.rows("-g", "tar", stdin=before + A + B), ["p", "b"])
        self.assertEqual(self.rows("-g", "tar", stdin=pax(b"x", "PATH=p", "path=") + A), ["a"])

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
        self.assertEqual(self.rows("-g", "tar", stdin=A + bytes(100)), ["a"])
        self.assertEqual(self.rows("-g", "tar", stdin=b"", status=1), [])

    def test_reports(self):
        whole = archive([("a", {"size": 600}), ("b", {})])
        cases = [
            (whole[:1000], None, "complete-content"),
            (b"b" + whole[1:], None, "header-with-correct-checksum"),
            (b"plain text" * 100, None, "header-with-correct-checksum"),
            (pax(b"x", "path=p") + bytes(1024), None, "header-with-correct-checksum"),
            (entry(b"a", fields={MODE: b"rw"}), None, "numeric-field"),
            (entry(b"a", fields={SIZE: b"\x80\x01" + bytes(10)}), None, "header"),
            (entry(b"a", fields={SIZE: b"\x80\0\0\0\x7f" + b"\xff" * 7}), None, "complete-content"),
            (pax(b"x", "size=0.5") + A, None, "pax-records"),
            (pax(b"x", "size=\n") + A, None, "pax-records"),
            (pax(b"g", "mtime=1\nx") + A, None, "pax-records"),
        ]
        self.expect_reports(["-g", "tar"], cases)
