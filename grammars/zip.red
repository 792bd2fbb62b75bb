Red [
    title:    "ZIP archives, giving a named row for each member"
    standard: "PKWARE's APPNOTE 6.3, with ZIP64"
    binary:   true
    tests:    [
        utf-8 accepts #{61 C3A9} rejects #{61 E9}
        main  accepts #{504B0506 00000000 0000 0000 00000000 00000000 0000}
              rejects #{504B0506 00000000 0100 0100 00000000 00000000 0000}
    ]
]

low-byte: charset [#"^@" - #"^(7F)"]

; A size, count or offset of 64 bits. It must be below 2^63 to fit an integer.
long: [ahead [7 skip low-byte] u64le]

;-- The end of the archive, which tells where its directory is

; Programs that write in blocks add zeros after the comment.
end-record: ["PK" #{0506} 16 skip set comment-size u16le comment-size skip any #{00} end]

; Members and the comment may hold such records too. The archive's own is the first that reaches the end.
; With the longest comment, it has 65,557 bytes.
find-end-record: [
    (too-early: max 0 (length? archive) - 65557) too-early skip
    [to end-record | to end commit ahead end-record]
]

; The number of this disk, and of the one on which the directory starts.
single-disk:       [4 #{00}]
zip64-single-disk: [8 #{00}]

totals: [
    directory-end: 4 skip ahead single-disk 6 skip
    set count u16le set directory-size u32le set directory-offset u32le
]

zip64-locator: ["PK" #{0607}]
zip64-record:  ["PK" #{0606} set record-size long record-size skip here: if (same? here locator)]

; Data before the archive makes the locator's offset wrong, so the record is first sought where it usually is.
zip64-totals: [
    if ((offset? archive ending) >= 76) (locator: skip ending -20  usual-place: skip locator -56)
    :locator ahead zip64-locator commit 8 skip set record-offset long
    [:usual-place ahead zip64-record | :archive record-offset skip ahead zip64-record]
    directory-end: 16 skip ahead zip64-single-disk 16 skip
    set count long set directory-size long set directory-offset long
]

; Offsets leave out any data before the archive, such as a program that extracts it. So the size finds the directory.
directory-within-file: [if (directory-offset <= ((offset? archive directory-end) - directory-size))]

;-- Names

ascii:     [any low-byte end]
follower:  charset [#"^(80)" - #"^(BF)"]
lead-of-2: charset [#"^(C2)" - #"^(DF)"]
lead-of-3: charset [#"^(E0)" - #"^(EF)"]
lead-of-4: charset [#"^(F0)" - #"^(F4)"]
utf-8:     [any [low-byte | lead-of-2 follower | lead-of-3 2 follower | lead-of-4 3 follower] end]

upper-half-of-cp437: rejoin [
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
    "áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■^(A0)"
]

from-cp437: func [bytes /local text] [
    text: copy ""
    foreach byte bytes [append text either byte < 128 [to char! byte] [pick upper-half-of-cp437 byte - 127]]
    text
]

; Programs on Unix (3) and macOS (19) often write UTF-8 without saying so.
in-utf-8: [ascii | if (flags and 2048 <> 0) | if (find [3 19] made-on) utf-8]

member-name: [
    ahead copy name-bytes to end
    [in-utf-8 (name: to string! name-bytes) | (name: from-cp437 name-bytes)]
]

;-- Extra fields

; The ZIP64 field holds only those numbers that were too large for the directory entry.
zip64-field: [
    [if (size < FFFFFFFFh) | set size long]
    [if (compressed < FFFFFFFFh) | set compressed long]
    [if (offset < FFFFFFFFh) | set offset long]
]

; The checksum shows whether the member was renamed by a program that knew nothing of this field.
unicode-name-field: [
    #{01} set name-crc u32le if (name-crc = checksum name-bytes 'crc32) copy text some skip (name: to string! text)
]

extra-field: [
    set id u16le set field-size u16le
    within [field-size skip] [if (id = 1) zip64-field | if (id = 7075h) unicode-name-field | if (id <> 1)]
]

extra-fields: [any extra-field 0 3 skip end]

;-- Members

methods: #[0 "stored" 8 "deflate" 9 "deflate64" 12 "bzip2" 14 "lzma" 93 "zstd" 95 "xz" 98 "ppmd" 99 "aes"]

; MS-DOS counts years from 1980, and seconds in twos. Some programs write zeros, which are no date.
time-of: func [day clock /local text] [
    text: format "%d-%02d-%02dT%02d:%02d:%02d" [
        day >> 9 + 1980  day >> 5 and 15  day and 31  clock >> 11  clock >> 5 and 63  clock and 31 * 2
    ]
    if attempt [to date! text] [text]
]

directory-entry: [
    "PK" #{0102} skip set made-on u8 2 skip
    set flags u16le set method u16le set clock u16le set day u16le
    set crc u32le set compressed u32le set size u32le
    set name-size u16le set extra-size u16le set comment-size u16le 8 skip
    set offset u32le
    within [name-size skip] member-name
    within [extra-size skip] extra-fields
    comment-size skip entry-end:
]

; A header of at least 30 bytes stands before the data.
member-before-directory: [if (all [offset <= directory-offset  compressed <= (directory-offset - offset - 30)])]

member: [
    ahead directory-entry member-before-directory :entry-end
    collect [
        keep-as name       (name)
        keep-as size       (size)
        keep-as compressed (compressed)
        keep-as method     (any [select methods method  method])
        keep-as crc        (crc)
        keep-as time       (time-of day clock)
    ]
    (found: found + 1)
]

; Without ZIP64, the count of a large archive wraps around.
as-many-members-as-counted: [if (any [found = count  found % 65536 = count])]

main: [
    collect [
        archive: find-end-record ending:
        [zip64-totals | totals]
        :directory-end directory-within-file
        (directory: skip directory-end negate directory-size  found: 0)
        :directory within [directory-size skip] [any [not end commit member]]
        as-many-members-as-counted to end
    ]
]
