"""The grammars for ZIP, ELF and WAV, against Python's modules and readelf, and what damage does to all of them."""

import io
import random
import re
import shutil
import struct
import wave
import zipfile
import zlib

from grammar_support import GrammarCase
from support import DATA, SAMPLES, execute, needs_data, needs_tool


def patched(content, offset, form, *values):
    changed = bytearray(content)
    struct.pack_into(form, changed, offset, *values)
    return bytes(changed)


class ContainerCase(GrammarCase):
    def expect_causes(self, arguments, cases):
        """Each case is an input, and what the report of its mismatch must name."""
        self.expect_reports(arguments, [(content, None, cause) for content, cause in cases])


def archive(members, comment=b"", method=zipfile.ZIP_STORED, **attributes):
    """Members are contents by name, and each gets the attributes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        file.comment = comment
        for name, content in members.items():
            member = zipfile.ZipInfo(name, (2026, 12, 21, 10, 30, 58))
            for attribute, value in attributes.items():
                setattr(member, attribute, value)
            file.writestr(member, content, method)
    return buffer.getvalue()


def zip64(size=2**40, compressed=1, offset=0, count=1, extension=b""):
    """An archive of one member, with every number in its ZIP64 place."""
    full = 2**32 - 1
    data = b"PK\3\4" + bytes(22) + struct.pack("<HH", 1, 0) + b"ax"
    extra = struct.pack("<HHQQQ", 1, 24, size, compressed, offset)
    entry = struct.pack("<4s6H3I5H2I", b"PK\1\2", 45, 45, 0, 8, 0, 33, 7, full, full, 1, len(extra), 0, 0, 0, 0, full)
    directory = entry + b"a" + extra
    totals = struct.pack("<2H2I4Q", 45, 45, 0, 0, count, count, len(directory), len(data)) + extension
    locator = struct.pack("<4sIQI", b"PK\6\7", 0, len(data + directory), 1)
    return data + directory + b"PK\6\6" + struct.pack("<Q", len(totals)) + totals + locator + END_OF_ZIP64


END_OF_ZIP64 = b"PK\5\6" + b"\xff" * 16 + bytes(2)
TWO = archive({"a": "hello", "b": ""})
FIRST_ENTRY = TWO.index(b"PK\1\2")
METHODS = {0: "stored", 8: "deflate", 12: "bzip2", 14: "lzma"}


class Zip(ContainerCase):
    def names(self, content):
        return [row["name"] for row in self.rows("-g", "zip", stdin=content)]

    def expect_as_zipfile(self, content):
        expected = [
            {
                "name": member.filename,
                "size": member.file_size,
                "compressed": member.compress_size,
                "method": METHODS[member.compress_type],
                "crc": member.CRC,
                "time": "{}-{:02}-{:02}T{:02}:{:02}:{:02}".format(*member.date_time),
            }
            for member in zipfile.ZipFile(io.BytesIO(content)).infolist()
        ]
        self.assertEqual(self.rows("-g", "zip", stdin=content), expected)

    def test_sample(self):
        self.expect_as_zipfile((SAMPLES / "site.zip").read_bytes())
        result = self.parse("-g", "zip", "-W", "size > 0", "-S", "name size", SAMPLES / "site.zip")
        self.expect(result, "site/index.txt 6\n")

    def test_lists_what_zipfile_lists(self):
        choose = random.Random(1)
        for method in METHODS:
            names = ["".join(choose.choices("ab/ é字😀", k=choose.randrange(1, 30))) for _ in range(20)]
            members = {name: choose.randbytes(choose.randrange(40)) * 9 for name in names}
            time = [choose.randrange(*ends) for ends in ((1980, 2108), (1, 13), (1, 29), (24,), (60,), (60,))]
            with self.subTest(method=method):
                self.expect_as_zipfile(archive(members, b"note", method, date_time=time))

    @needs_tool("zip")
    def test_what_zip_writes(self):
        self.write("d/a", "x" * 500)
        for command in ("zip -qr z.zip d", "zip -qr -fz z.zip d", "zip -qr - d | cat > z.zip"):
            with self.subTest(command):
                self.expect(self.shell(f"rm -f z.zip; {command}"))
                self.expect_as_zipfile(self.read("z.zip"))

    def test_what_surrounds_the_archive(self):
        for content in (b"#!/bin/sh\n" * 9000 + TWO, TWO + bytes(5000), archive({"c": ""}) + TWO):
            self.assertEqual(self.names(content), ["a", "b"])

    def test_end_records_in_comments_and_members(self):
        for comment in (b"PK\5\6", archive({}), TWO, b"PK\5\6" * 16383 + b"..."):
            self.assertEqual(self.names(archive({"inner.zip": TWO}, comment)), ["inner.zip"])

    def test_empty_archives(self):
        for content in (archive({}), archive({}, b"note"), bytes(100) + archive({})):
            self.assertEqual(self.names(content), [])

    def test_zip64(self):
        for content in (zip64(), b"program" + zip64()):
            self.expect_as_zipfile(content)
        self.assertEqual(self.cells("name size", "-g", "zip", stdin=zip64(extension=bytes(9))), [("a", 2**40)])

    def test_a_count_that_has_wrapped_around(self):
        one = archive({"a": ""})
        data, entry = one[:31], one[31:-22]
        end = struct.pack("<4s4H2IH", b"PK\5\6", 0, 0, 1, 1, len(entry) * 65537, len(data), 0)
        self.expect(self.parse("-g", "zip", "-T", "count", stdin=data + entry * 65537 + end), "65537\n")

    def test_names_without_the_flag_for_utf_8(self):
        def named(name, system, **attributes):
            blank = "?" * len(name)
            return archive({blank: ""}, create_system=system, **attributes).replace(blank.encode(), name)

        for system in (0, 3):
            self.expect_as_zipfile(named(b"a" + bytes(range(128, 256)), system))
        self.assertEqual(self.names(named("é".encode(), 0)), ["├⌐"])
        self.assertEqual(self.names(named("é".encode(), 3)), ["é"])
        for original, name in ((b"old", "я"), (b"other", "old")):
            extra = struct.pack("<HHBI", 0x7075, 7, 1, zlib.crc32(original)) + "я".encode()
            self.assertEqual(self.names(named(b"old", 0, extra=extra)), [name])

    def test_an_unknown_method_and_no_date(self):
        content = patched(TWO, FIRST_ENTRY + 10, "<3H", 77, 0, 0)
        self.assertEqual(self.cells("method time", "-g", "zip", stdin=content)[0], (77, None))

    def test_reports(self):
        self.expect_causes(["-g", "zip"], [
            (b"", "end-record"),
            (TWO[:-1], "end-record"),
            (archive({"inner.zip": TWO})[:-30], "end-record"),
            (patched(TWO, -18, "<H", 1), "single-disk"),
            (patched(TWO, -12, "<H", 3), "as-many-members-as-counted"),
            (patched(TWO, -10, "<I", 2**32 - 1), "directory-within-file"),
            (patched(TWO, -6, "<I", 2**31), "directory-within-file"),
            (patched(TWO, FIRST_ENTRY, "<B", 0), "directory-entry"),
            (patched(TWO, FIRST_ENTRY + 20, "<I", 999), "member-before-directory"),
            (patched(TWO, FIRST_ENTRY + 28, "<H", 999), "directory-entry"),
            (patched(TWO, FIRST_ENTRY + 42, "<I", 999), "member-before-directory"),
            (zip64(compressed=2**63 - 1, offset=2**63 - 1), "member-before-directory"),
            (zip64(offset=2**63), "directory-entry"),
            (zip64(count=2**62), "as-many-members-as-counted"),
            (zip64().replace(b"PK\6\6", b"none"), "zip64-record"),
        ])


def elf(sections, bits=64, order="<", extended=False, **header):
    """An object file. Sections are a name, a type and a size, and a table of names is added to them."""
    wide = "Q" if bits == 64 else "I"
    header_form, entry_form = f"{order}2HI3{wide}I6H", f"{order}2I4{wide}2I2{wide}"
    start = 16 + struct.calcsize(header_form)
    names = b"\0" + b"".join(name.encode() + b"\0" for name, _, _ in sections) + b".shstrtab\0"
    count = len(sections) + 2
    table = [struct.pack(entry_form, 0, 0, 0, 0, 0, count * extended, (count - 1) * extended, 0, 0, 0)]
    content, name_offset = names, 1
    for name, kind, size in sections:
        table.append(struct.pack(entry_form, name_offset, kind, 0, 0, start + len(content), size, 0, 0, 1, 0))
        content += bytes(0 if kind == NOBITS else size)
        name_offset += len(name.encode()) + 1
    table.append(struct.pack(entry_form, name_offset, 3, 0, 0, start, len(names), 0, 0, 1, 0))
    usual = {"type": 1, "machine": 62, "version": 1, "entry": 0, "phoff": 0, "shoff": start + len(content), "flags": 0}
    usual |= {"ehsize": start, "phentsize": 0, "phnum": 0, "shentsize": len(table[0])}
    usual |= {"shnum": 0, "shstrndx": 0xFFFF} if extended else {"shnum": count, "shstrndx": count - 1}
    identity = b"\x7fELF" + bytes([bits // 32, 1 if order == "<" else 2, 1]) + bytes(9)
    return identity + struct.pack(header_form, *(usual | header).values()) + content + b"".join(table)


NOBITS = 8
SECTIONS = [(".text", 1, 5), (".bss", NOBITS, 2**31), (".init_array", 14, 8)]
LAYOUTS = [(32, "<"), (32, ">"), (64, "<"), (64, ">")]
READELF_ROW = re.compile(r"^ +\[ *\d+\] (\S*) +(\S+) +[0-9a-f]{8,16} ([0-9a-f]+) ([0-9a-f]+) ", re.MULTILINE)


class Elf(ContainerCase):
    def test_sample(self):
        rows = self.cells("name type size", "-g", "elf", SAMPLES / "tiny.elf")
        self.assertEqual(rows, [("", "NULL", 0), (".text", "PROGBITS", 4), (".shstrtab", "STRTAB", 17)])

    @needs_tool("readelf")
    def test_lists_what_readelf_lists(self):
        contents = [elf(SECTIONS, *layout, extended) for layout in LAYOUTS for extended in (False, True)]
        paths = [self.write(f"{number}.o", content) for number, content in enumerate(contents)]
        for path in [*paths, shutil.which("readelf"), shutil.which("bash")]:
            with self.subTest(path):
                listed = READELF_ROW.findall(execute(["readelf", "-SW", path]).out)
                expected = [(name, kind, int(offset, 16), int(size, 16)) for name, kind, offset, size in listed]
                self.assertEqual(self.cells("name type offset size", "-g", "elf", path), expected)

    def test_info(self):
        for bits, order in LAYOUTS:
            content = elf(SECTIONS, bits, order, type=2, machine=243, entry=2**bits - 16)
            expected = {"class": bits, "endian": "little" if order == "<" else "big", "type": "EXEC"}
            expected |= {"machine": "RISC-V", "entry": 2**bits - 16}
            self.assertEqual(self.rows("-g", "elf", "-r", "info", stdin=content), [expected])

    def test_numbers_without_a_name(self):
        sections = [("a", 99, 0), ("b", 0x70000001, 0)]
        self.assertEqual(self.cells("type", "-g", "elf", stdin=elf(sections))[1:3], [(99,), ("X86_64_UNWIND",)])
        other = elf(sections, type=77, machine=9999)
        self.assertEqual(self.cells("type", "-g", "elf", stdin=other)[1:3], [(99,), (0x70000001,)])
        self.assertEqual(self.cells("type machine", "-g", "elf", "-r", "info", stdin=other), [(77, 9999)])

    def test_more_sections_than_the_header_can_count(self):
        content = elf([(".a", 1, 0)] * 66000, extended=True)
        self.expect(self.parse("-g", "elf", "-G", "name", stdin=content), " 1\n.a 66000\n.shstrtab 1\n")

    def test_no_sections_and_no_names(self):
        self.assertEqual(self.rows("-g", "elf", stdin=elf([], shoff=0, shnum=0, shstrndx=0, shentsize=0)[:64]), [])
        self.assertEqual(self.cells("name", "-g", "elf", stdin=elf([], shstrndx=0)), [(None,), (None,)])

    def test_reports(self):
        whole, text_entry = elf(SECTIONS), -4 * 64
        self.expect_causes(["-g", "elf"], [
            (b"#!/bin/sh\n", "elf-signature"),
            (patched(whole, 4, "B", 3), "elf-class"),
            (whole[:-1], "section-table-within-file"),
            (elf(SECTIONS, shoff=2**64 - 1), "section-table-within-file"),
            (elf(SECTIONS, shoff=0), "section-table-within-file"),
            (elf(SECTIONS, shentsize=0), "whole-section-entries"),
            (elf(SECTIONS, shstrndx=5), "names-among-the-sections"),
            (elf(SECTIONS, shstrndx=1), "string-table-within-file"),
            (elf(SECTIONS, phoff=2**63 - 1, phnum=1, phentsize=56), "segment-table-within-file"),
            (patched(elf(SECTIONS, extended=True), -5 * 64 + 32, "<Q", 2**63 - 1), "section-table-within-file"),
            (patched(whole, text_entry, "<I", 40), "name-within-string-table"),
            (patched(whole, text_entry + 24, "<Q", 2**63), "section-within-file"),
            (patched(whole, text_entry + 32, "<Q", 2**63 - 1), "section-within-file"),
        ])


def chunk(kind, data=b"", order="<"):
    return kind + struct.pack(order + "I", len(data)) + data + bytes(len(data) % 2)


def riff(*chunks, order="<"):
    return chunk(b"RIFF" if order == "<" else b"RIFX", b"WAVE" + b"".join(chunks), order)


def fmt(code=1, channels=2, rate=8000, block=4, bits=16, more=b"", order="<"):
    return chunk(b"fmt ", struct.pack(order + "2H2I2H", code, channels, rate, rate * block, block, bits) + more, order)


def extensible(code, guid=bytes.fromhex("00001000800000aa00389b71")):
    return fmt(0xFFFE, block=8, bits=32, more=struct.pack("<2H2I", 22, 24, 3, code) + guid)


def rf64(data_size=40):
    rest = fmt() + b"data\xff\xff\xff\xff" + bytes(40)
    return b"RF64\xff\xff\xff\xffWAVE" + chunk(b"ds64", struct.pack("<3QI", 40 + len(rest), data_size, 10, 0)) + rest


SOUND = chunk(b"data", bytes(40))


class Wav(ContainerCase):
    def described(self, content):
        (row,) = self.cells("format channels rate bits frames", "-g", "wav", stdin=content)
        return row

    def test_sample(self):
        expected = {"format": "pcm", "channels": 1, "rate": 8000, "bits": 8, "frames": 8}
        self.assertEqual(self.rows("-g", "wav", SAMPLES / "click.wav"), [expected])

    def test_reads_what_wave_writes(self):
        for channels, width, rate, frames in [(1, 1, 8000, 7), (2, 2, 44100, 3000), (6, 3, 96000, 5), (1, 4, 1, 0)]:
            buffer = io.BytesIO()
            with wave.open(buffer, "wb") as sound:
                sound.setparams((channels, width, rate, 0, "NONE", ""))
                sound.writeframes(bytes(channels * width * frames))
            self.assertEqual(self.described(buffer.getvalue()), ("pcm", channels, rate, 8 * width, frames))

    def test_layouts(self):
        odd = chunk(b"LIST", b"data!")
        for content in [
            riff(odd, fmt(), odd, SOUND, odd),
            riff(SOUND, fmt()),
            riff(fmt(), chunk(b"data", bytes(43))),
            riff(fmt(more=bytes(2)), SOUND, bytes(6)),
            riff(fmt(), SOUND) + b"TAG" + bytes(125),
            riff(fmt(order=">"), chunk(b"data", bytes(40), ">"), order=">"),
            rf64(),
        ]:
            with self.subTest(content):
                self.assertEqual(self.described(content), ("pcm", 2, 8000, 16, 10))

    def test_formats(self):
        count = chunk(b"fact", struct.pack("<I", 505))
        for chunks, expected in [
            ([fmt(3, block=8, bits=32), count], ("float", 2, 8000, 32, 5)),
            ([fmt(block=8, bits=24)], ("pcm", 2, 8000, 24, 5)),
            ([fmt(7, block=2, bits=8)], ("mu-law", 2, 8000, 8, 20)),
            ([extensible(1)], ("pcm", 2, 8000, 32, 5)),
            ([extensible(3)], ("float", 2, 8000, 32, 5)),
            ([extensible(1, bytes(12))], (0xFFFE, 2, 8000, 32, None)),
            ([fmt(17, block=40, bits=4), count], ("ima-adpcm", 2, 8000, 4, 505)),
            ([fmt(999, block=0, bits=0)], (999, 2, 8000, 0, None)),
        ]:
            with self.subTest(expected):
                self.assertEqual(self.described(riff(*chunks, SOUND)), expected)

    def test_one_file_leaves_nothing_to_the_next(self):
        paths = [self.write("long", rf64()), self.write("bare", riff(SOUND))]
        self.expect(self.parse("-g", "wav", *paths), status=1, err="format-chunk")

    def test_reports(self):
        whole = riff(fmt(), SOUND)
        self.expect_causes(["-g", "wav"], [
            (whole.replace(b"WAVE", b"AVI "), "wave-signature"),
            (whole[:-1], "complete-file"),
            (patched(whole, 40, "<I", 2**32 - 1), "complete-chunk"),
            (rf64(2**63 - 1), "complete-chunk"),
            (rf64(2**63), "ds64-chunk"),
            (riff(SOUND), "format-chunk"),
            (riff(fmt()), "data-chunk"),
            (riff(fmt(), SOUND, SOUND), "only-one-of-its-kind"),
            (riff(fmt(channels=0), SOUND), "channel-count"),
            (riff(fmt(bits=8), SOUND), "block-that-holds-a-frame"),
            (riff(fmt(block=0), SOUND), "block-that-holds-a-frame"),
            (riff(fmt(), chunk(b"data")) + bytes(40), "sizes-filled-in"),
        ])


class PngInfo(ContainerCase):
    def test_sample(self):
        expected = {"width": 1, "height": 1, "depth": 8, "colour-type": 2, "interlace": 0}
        self.assertEqual(self.rows("-g", "png", "-r", "info", SAMPLES / "dot.png"), [expected])

    @needs_data("pngsuite")
    def test_pngsuite(self):
        paths = sorted((DATA / "pngsuite").glob("*.png"))
        expected = [struct.unpack_from(">2I2B2xB", path.read_bytes(), 16) for path in paths if path.name[0] != "x"]
        rows = self.rows("-g", "png", "-r", "info", "--no-filename", *paths, status=1)
        self.assertEqual([tuple(row.values()) for row in rows], expected)


def damaged(content, choose):
    """With a few runs of bytes overwritten, mostly by the extremes of a number."""
    changed = bytearray(content)
    for _ in range(choose.randint(1, 3)):
        size = choose.choice([1, 2, 4, 8])
        at = choose.randrange(len(content) - size + 1)
        largest = b"\xff" * (size - 1) + b"\x7f"
        runs = [bytes(size), b"\xff" * size, largest, largest[::-1], choose.randbytes(size)]
        changed[at:at + size] = choose.choice(runs)
    return bytes(changed)


WHOLE = [
    (["zip"], TWO),
    (["zip"], zip64()),
    (["elf"], elf(SECTIONS, extended=True)),
    (["elf", "-r", "info"], elf(SECTIONS, 32, ">")),
    (["wav"], riff(extensible(3), chunk(b"fact", bytes(4)), SOUND)),
    (["wav"], rf64()),
    (["png", "-r", "info"], (SAMPLES / "dot.png").read_bytes()),
]


class Damage(ContainerCase):
    def mismatches(self, grammar, contents):
        """How many of them are refused with an offset. None may be an error."""
        names = [self.write(str(number), content).name for number, content in enumerate(contents)]
        result = self.on_each_engine("-g", *grammar, "--max-memory", "20M", "-o", "jsonl", *names)
        self.expect(result, status=1)
        return len(re.findall(r"^\d+: offset \d+ \S+ mismatch", result.err, re.MULTILINE))

    def test_every_truncation_is_a_mismatch(self):
        for grammar, content in WHOLE:
            with self.subTest(grammar):
                cut = [content[:size] for size in range(len(content))]
                self.assertEqual(self.mismatches(grammar, cut), len(cut))

    def test_changed_bytes_are_never_an_error(self):
        choose = random.Random(1)
        for grammar, content in WHOLE:
            with self.subTest(grammar):
                self.assertGreater(self.mismatches(grammar, [damaged(content, choose) for _ in range(200)]), 0)
