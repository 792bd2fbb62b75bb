Red [
    title:    "Tar archives, listing the names of members; -r details gives named rows"
    standard: "POSIX.1-2017 ustar and pax, with GNU tar's extensions"
    binary:   true
]

;-- Fields

; Text ends at the first NUL, or fills its field.
text-of: func [field] [to string! copy/part field any [find field #{00}  tail field]]

; A number is octal, or binary after a first byte with its high bit set, FF for a negative one. None if it is neither.
number-of: func [field /local number] [
    if field/1 >= 128 [return to integer! skip tail field either field/1 = 255 [-8] [-7]]
    number: 0
    foreach byte to binary! trim text-of field [
        if any [byte < 48  byte > 55] [return none]
        number: number * 8 + byte - 48
    ]
    number
]

; The low half of Adler-32 is one more than the sum of up to 256 bytes.
sum-of: func [bytes] [(checksum bytes 'adler32) % 65536 - 1]

; The checksum's own field counts as eight spaces.
checksum-of: func [block field] [
    (sum-of copy/part block 256) + (sum-of skip block 256) - (sum-of field) + 256
]

;-- The header

header-with-correct-checksum: [
    ahead [148 skip copy stored 8 skip] copy block 512 skip
    if ((number-of stored) = checksum-of block stored)
]

header: [
    ahead header-with-correct-checksum
    copy name-field 100 skip
    copy mode-field 8 skip
    16 skip
    copy size-field 12 skip
    copy time-field 12 skip
    8 skip
    copy flag skip
    copy link-field 100 skip
    copy magic 6 skip
    2 skip
    copy user-field 32 skip
    copy group-field 32 skip
    16 skip
    copy prefix-field 155 skip
    12 skip
    if (all [size: number-of size-field  size >= 0])
    (flag: to string! flag)
]

; Only ustar has a prefix. GNU tar keeps other things there.
header-name: does [
    either all [magic = #{757374617200}  prefix-field/1 <> 0] [
        rejoin [text-of prefix-field "/" text-of name-field]
    ] [
        text-of name-field
    ]
]

complete-content: [(padded: size + 511 >> 9 << 9) padded skip]
content:          [commit ahead complete-content padded skip]

;-- Entries that describe the next member

long-text: [ahead [copy text size skip] content]

; A record is "LENGTH KEY=VALUE" and a newline, and its length counts all of that.
pax-record: [
    copy digits 1 9 digit " " copy key to "=" "="
    (length: to integer! to string! digits  rest: length - (length? digits) - (length? key) - 3)
    if (all [rest >= 0  length <= left])
    copy text rest skip "^/"
    (left: left - length  put extended to string! key to string! text)
]

pax-records: [(left: size) any [if (left > 0) pax-record] if (left = 0)]

extension: [
    if (flag == "L") commit long-text (put extended "path" text-of text)
    | if (flag == "K") commit long-text (put extended "linkpath" text-of text)
    | if (flag = "x") commit ahead pax-records content
    | if (flag == "g") content
]

;-- Members

; In GNU's old format, the map of a sparse file may go on in further blocks. Each says whether another follows.
sparse-map: [if (all [flag == "S"  block/483 <> 0]) any [504 skip not #{00} 8 skip] 512 skip]

member: [
    (extended: make map! [])
    header any [extension commit header]
    (
        name: any [select extended "GNU.sparse.name"  select extended "path"  header-name]
        link: any [select extended "linkpath"  text-of link-field]
        size: case [
            find ["1" "5"] flag    [0]
            select extended "size" [attempt [to integer! select extended "size"]]
            true                   [size]
        ]
    )
    if (all [size  size >= 0])
    opt sparse-map content
]

; Whatever follows the first block of zeros is not part of the archive.
end-of-archive: [512 #{00} to end]

archive-of: func [row] [
    compose/deep/only [collect [any [not end not end-of-archive commit member (row)] [end-of-archive | behind skip end]]]
]

kinds: [
    "1" "hard-link" "2" "symbolic-link" "3" "character-device" "4" "block-device" "5" "directory" "6" "fifo"
    "V" "label"
]

main: archive-of [keep (name)]

details: archive-of [
    collect [
        keep (quote name:)  keep (name)
        keep (quote type:)  keep (any [select/case kinds flag  "file"])
        keep (quote size:)  keep (size)
        keep (quote mode:)  keep (trim text-of mode-field)
        keep (quote user:)  keep (any [select extended "uname"  text-of user-field])
        keep (quote group:) keep (any [select extended "gname"  text-of group-field])
        keep (quote mtime:) keep (any [attempt [to integer! to float! select extended "mtime"]  number-of time-field])
        keep (quote link:)  keep (unless empty? link [link])
    ]
]
