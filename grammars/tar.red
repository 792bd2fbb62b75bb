Red [
    title:    "Tar archives, listing the names of members; -r details gives named rows"
    standard: "POSIX.1-2017 ustar and pax, with GNU tar's extensions"
    binary:   true
    tests:    [
        numeric-field accepts "0000644^@" #{80} rejects "0000648^@"
        pax-setting   accepts "size=12^/" rejects "size=-1^/"
        main          rejects "" "ustar"
    ]
]

;-- Fields

; Text ends at the first NUL, or fills its field.
text-of: func [field] [to string! copy/part field any [find field #{00}  tail field]]

; A number is octal, or base 256 after a first byte of 80, FF for a negative one. None if it is neither, or too large.
number-of: func [field /local number] [
    if field/1 >= 128 [
        number: select [128 0 255 -1] field/1
        return attempt [foreach byte next field [number: number * 256 + byte]  number]
    ]
    number: 0
    foreach byte to binary! trim text-of either field/1 = 0 [next field] [field] [
        if any [byte < 48  byte > 55] [return none]
        number: number * 8 + byte - 48
    ]
    number
]

; The mode in octal digits, as most headers have it already.
mode-of: func [field /local bits digits] [
    if field/1 < 128 [return trim text-of field]
    bits: number-of field
    digits: copy ""
    loop 7 [insert digits bits and 7  bits: bits >> 3]
    digits
]

; The low half of Adler-32 is one more than the sum of up to 256 bytes.
sum-of: func [bytes] [(checksum bytes 'adler32) % 65536 - 1]

; The checksum's own field counts as eight spaces.
checksum-of: func [block field] [
    (sum-of copy/part block 256) + (sum-of skip block 256) - (sum-of field) + 256
]

; Some old programs added the bytes up as signed numbers.
signed-checksum-of: func [block field /local sum] [
    sum: checksum-of block field
    foreach byte block [if byte >= 128 [sum: sum - 256]]
    sum
]

;-- The header

header-with-correct-checksum: [
    ahead [148 skip copy stored 8 skip] copy block 512 skip
    if (any [(sum: number-of stored) = checksum-of block stored  sum = signed-checksum-of block stored])
]

octal:   charset "01234567"
padding: charset [#" " #"^@"]

; Only the start of the field is looked at. Its value is left to number-of.
numeric-field: [#{80} | #{FF} | any " " any octal padding | 8 octal]

header: [
    ahead header-with-correct-checksum
    copy name-field 100 skip
    ahead numeric-field copy mode-field 8 skip
    16 skip
    ahead numeric-field copy size-field 12 skip
    ahead numeric-field copy time-field 12 skip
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

; A v7 header ends before the magic, so whatever lies in these fields is no name.
owner-of: func [field] [either find/match magic #{7573746172} [text-of field] [""]]

; A member's data, padded to whole blocks. The size is capped at 2^62 only so that rounding it up cannot overflow.
complete-content: [padded skip]
content:          [(padded: (min size 1 << 62) + 511 >> 9 << 9) commit ahead complete-content complete-content]

;-- Entries that describe other members

long-text: [ahead [copy text size skip] content]

pax-setting: [
    "size=" 0 18 digit "^/" end
    | "mtime=" opt [opt "-" 1 18 digit opt ["." any digit]] "^/" end
    | not ["size=" | "mtime="]
]

; A record is "LENGTH KEY=VALUE" and a newline, and its length counts all of that.
pax-record: [
    ahead [copy digits 1 9 digit " "] (length: to integer! to string! digits)
    within [length skip] [thru " " ahead pax-setting copy key to "=" "=" copy text to ["^/" end]]
    (put/case records to string! key text-of text)
]

pax-records: [(records: make map! []) within [size skip] [any pax-record any #{00} end]]

; A long name, a long link or pax records for the next member, which must follow. Solaris writes the flag x as X.
extension: [
    [
        if (flag == "L") commit long-text (long-name: text-of text)
        | if (flag == "K") commit long-text (long-link: text-of text)
        | if (flag = "x") commit ahead pax-records content (own: records)
    ]
    commit [not end-of-archive | header]
]

; Pax records for all later members. As in GNU tar, they replace those of the previous global header.
global-header: [if (flag == "g") commit ahead pax-records content (global: records)]

; A member's own record hides a global one, even if it is empty.
owner-record: func [key] [any [select/case own key  select/case global key]]

; Other fields cannot be empty, so there an empty record leaves the header's value.
record: func [key /local value] [all [value: owner-record key  not empty? value  value]]

;-- Members

; In GNU's old format, the map of a sparse file may go on in further blocks. Each says whether another follows.
sparse-map: [if (all [flag == "S"  block/483 <> 0]) any [504 skip not #{00} 8 skip] 512 skip]

; A directory has no content, whatever its size says. Neither has a hard link, except by a record.
member: [
    (
        name: any [long-name  header-name]
        link: any [long-link  text-of link-field]
        if flag == "1" [size: 0]
        unless all [empty? own  empty? global] [
            name: any [record "GNU.sparse.name"  record "path"  name]
            link: any [record "linkpath"  link]
            size: to integer! any [record "size"  size]
        ]
        if flag == "5" [size: 0]
    )
    opt sparse-map content
]

; A pax archive has its label in a global header, which otherwise is no member.
label: [if (name: select/case global "GNU.volume.label") (flag: "V"  size: 0  link: "")]

; Whatever follows the first block of zeros is not part of the archive. A last block may be cut short.
end-of-archive: [512 #{00} | behind skip any #{00} end]

no-records:        make map! []
forget-extensions: [(own: no-records  long-name: long-link: none)]

archive-of: func [row] [
    compose/deep/only [
        collect [
            forget-extensions (quote (global: no-records))
            any [
                not end-of-archive commit header
                [global-header opt [label (row)] | extension | member (row) forget-extensions]
            ]
            end-of-archive to end
        ]
    ]
]

kinds: [
    "1" "hard-link" "2" "symbolic-link" "3" "character-device" "4" "block-device" "5" "directory" "6" "fifo"
    "D" "directory" "V" "label"
]

; Before ustar, only the slash at the end of its name marked a directory.
kind: does [any [select/case kinds flag  if #"/" = last name ["directory"]  "file"]]

; A float has too few digits for nanoseconds, and would round up to the next second.
seconds-of: func [text] [to integer! copy/part text any [find text "."  tail text]]

main: archive-of [keep (name)]

details: archive-of [
    collect [
        keep-as name  (name)
        keep-as type  (kind)
        keep-as size  (size)
        keep-as mode  (mode-of mode-field)
        keep-as user  (any [owner-record "uname"  owner-of user-field])
        keep-as group (any [owner-record "gname"  owner-of group-field])
        keep-as mtime (either text: record "mtime" [seconds-of text] [number-of time-field])
        keep-as link  (unless empty? link [link])
    ]
]
