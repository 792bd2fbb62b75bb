Red [
    title:    "MessagePack, a document; -r stream reads one after another"
    standard: "msgpack.org, with its extension for timestamps"
    binary:   true
    tests:    [
        string accepts #{A2 6869} #{D902 6869} rejects #{A3 6869}
        main   accepts #{81 A161 9201C0} rejects #{C1} #{92 01} #{01 02}
        stream accepts #{01 02} rejects #{01 CD00}
    ]
]

range: func [least most] [charset reduce [to char! least '- to char! most]]

small-integer:   union range 00h 7Fh range E0h FFh
small-map:       range 80h 8Fh
small-array:     range 90h 9Fh
small-string:    range A0h BFh
small-extension: range D4h D8h

nothing: ""

number: [
    mark-as i8 small-integer
    | mark-as u8 [#{CC} u8] | mark-as u16be [#{CD} u16be] | mark-as u32be [#{CE} u32be] | mark-as u64be [#{CF} u64be]
    | mark-as i8 [#{D0} i8] | mark-as i16be [#{D1} i16be] | mark-as i32be [#{D2} i32be] | mark-as i64be [#{D3} i64be]
    | mark-as f32be [#{CA} f32be] | mark-as f64be [#{CB} f64be]
]

;-- Values that have a size

string-head: [
    set size small-string (size: size - A0h) | #{D9} set size u8 | #{DA} set size u16be | #{DB} set size u32be
]

array-head: [set size small-array (size: size - 90h) | #{DC} set size u16be | #{DD} set size u32be]
map-head:   [set size small-map (size: size - 80h) | #{DE} set size u16be | #{DF} set size u32be]
bytes-head: [#{C4} set size u8 | #{C5} set size u16be | #{C6} set size u32be]

extension-head: [
    set size small-extension (size: 1 << (size - D4h))
    | #{C7} set size u8 | #{C8} set size u16be | #{C9} set size u32be
]

; Each item takes a byte at least, so a false count shows at once.
as-much-as-its-size-says: [size skip]
content:                  [commit ahead as-much-as-its-size-says size skip]

string:    [mark-as text [mark-as nothing string-head content]]
bytes:     [mark-as bytes-value [bytes-head content]]
extension: [mark-as extension-value [extension-head commit skip content]]

array: [mark-as list [mark-as count array-head commit ahead as-much-as-its-size-says size value]]
map:   [mark-as map [mark-as count map-head commit ahead as-much-as-its-size-says size [value value]]]

value: [
    string | number | map | array | mark-as none #{C0} | mark-as false #{C2} | mark-as true #{C3} | bytes | extension
]

main:   [value]
stream: [any value]

;-- Reading

bytes-value: func [source] [copy skip source 1 + (1 << (source/1 - C4h))]

extension-value: function [source] [
    data: skip source either source/1 >= D4h [1] [1 + (1 << (source/1 - C7h))]
    type: either data/1 > 127 [data/1 - 256] [data/1]
    any [if type = -1 [timestamp next data]  make map! reduce ["type" type "data" copy next data]]
]

; As RFC 3339 writes it. None outside the years of that, or if it is malformed.
timestamp: function [data] [
    parse data [
        set seconds u32be end (fraction: 0)
        | set high u32be set low u32be end (fraction: high >> 2  seconds: high and 3 << 32 + low)
        | set fraction u32be set seconds i64be end
        | (return none)
    ]
    if any [fraction > 999'999'999  seconds < -62'167'219'200  seconds > 253'402'300'799] [return none]
    clock: seconds // 86400
    date:  1-Jan-1970 + (seconds - clock / 86400)
    rejoin [
        format "%04d-%02d-%02dT%02d:%02d:%02d" [
            date/year  date/month  date/day  to integer! clock / 3600  to integer! clock % 3600 / 60  clock % 60
        ]
        either zero? fraction [""] [format ".%09d" fraction]
        "Z"
    ]
]

;-- Writing

; The first form that can hold the number, after its tag.
tagged: function [number forms] [
    foreach [tag form size] forms [
        bytes: append/dup copy tag #{00} size
        if attempt [parse bytes compose [skip change (form) (number)]] [return bytes]
    ]
]

head-for: func [size first-tag most forms] [
    either size <= most [append copy #{} first-tag + size] [tagged size forms]
]

write-text: function [text] [
    bytes: to binary! text
    append head-for length? bytes A0h 31 [#{D9} u8 1 #{DA} u16be 2 #{DB} u32be 4] bytes
]

write-literal: function [text] [
    if constant: select ["null" #{C0} "false" #{C2} "true" #{C3}] text [return constant]
    if find text charset ".eE" [return tagged text [#{CB} f64be 8]]
    if all [number: attempt [to integer! text]  number >= -32  number <= 127] [return append copy #{} number and FFh]
    tagged text [
        #{CC} u8 1 #{CD} u16be 2 #{CE} u32be 4 #{CF} u64be 8 #{D0} i8 1 #{D1} i16be 2 #{D2} i32be 4 #{D3} i64be 8
    ]
]

write-count: func [count old] [
    either any [old/1 < 90h  old/1 >= DEh] [head-for count 80h 15 [#{DE} u16be 2 #{DF} u32be 4]] [
        head-for count 90h 15 [#{DC} u16be 2 #{DD} u32be 4]
    ]
]

write-member: func [names source] [append write-text names/1 source]
write-map:    func [member] [append copy #{81} member]
write-list:   func [item] [append copy #{91} item]
