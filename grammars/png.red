Red [
    title:    "PNG images, validated; -r chunks lists their chunks, -r info gives the header"
    standard: "PNG, third edition (ISO/IEC 15948)"
    binary:   true
    tests:    [
        valid-depth-and-colour-type accepts #{0103} #{1006} rejects #{1003} #{0402}
        chunk  accepts #{00000000 49454E44 AE426082} rejects #{00000000 49454E44 AE426083}
        chunks accepts #{89504E470D0A1A0A 00000000 49454E44 AE426082}
        main   rejects #{89504E470D0A1A0A 00000000 49454E44 AE426082}
    ]
]

png-signature: [#{89} "PNG" #{0D0A1A0A}]

;-- Any chunk

capital:   charset [#"A" - #"Z"]
small:     charset [#"a" - #"z"]
type-byte: union capital small
low-byte:  charset [#"^@" - #"^(7F)"]

; The format's numbers have 31 bits.
number: [ahead low-byte u32be]

complete-chunk: [set size number 4 type-byte size skip 4 skip]
correct-crc:    [set stored u32be if (stored = checksum body 'crc32)]

chunk: [commit ahead complete-chunk 4 skip copy body [copy type 4 skip size skip] commit ahead correct-crc 4 skip]

;-- The header

dimension: [not #{00000000} number]

valid-depth-and-colour-type: [
    [#{01} | #{02} | #{04} | #{08}] [#{00} | #{03}]
    | [#{08} | #{10}] [#{00} | #{02} | #{04} | #{06}]
]

compression-method: [#{00}]
filter-method:      [#{00}]
interlace-method:   [#{00} | #{01}]

header: [
    ahead [
        #{0000000D} "IHDR" ahead dimension set width u32be ahead dimension set height u32be
        ahead valid-depth-and-colour-type set depth u8 set colour-type u8
        compression-method filter-method set interlace interlace-method
    ]
    chunk
]

;-- The order of chunks

colour-space:  ["cHRM" | "gAMA" | "iCCP" | "sBIT" | "sRGB" | "cICP" | "mDCV" | "cLLI"]
after-palette: ["bKGD" | "hIST" if (palette?) | "tRNS" if (colour-type < 4)]
before-data:   ["pHYs" | "sPLT" | "acTL"]
placed:        [colour-space | "bKGD" | "hIST" | "tRNS" | before-data]
anywhere:      [not placed small 3 type-byte]

single-type: [not "sPLT" placed | "tIME" | "eXIf"]

only-one-of-its-type: [
    4 skip [not single-type | copy type 4 skip if (not find seen type) (append/only seen type)]
]

ancillary: [commit ahead only-one-of-its-type chunk]

palette-that-suits-the-header: [
    set size number
    if (all [
        find [2 3 6] colour-type
        size > 0
        size % 3 = 0
        size / 3 <= either colour-type = 3 [1 << depth] [256]
    ])
]

chunk-allowed-before-palette: [4 skip [colour-space | before-data | anywhere]]
chunk-allowed-before-data:    [4 skip [after-palette | before-data | anywhere]]
chunk-allowed-after-data:     [4 skip anywhere]

PLTE-chunk: [4 skip "PLTE"]
IDAT-chunk: [4 skip "IDAT"]
IEND-chunk: [#{00000000} "IEND"]

palette: [
    ahead PLTE-chunk commit ahead palette-that-suits-the-header chunk (palette?: true)
    | if (colour-type <> 3)
]

png: [
    (seen: copy []  palette?: false)
    ahead png-signature 8 skip
    header
    any [ahead chunk-allowed-before-palette ancillary]
    palette
    any [ahead chunk-allowed-before-data ancillary]
    some [ahead IDAT-chunk chunk]
    any [ahead chunk-allowed-after-data ancillary]
    ahead IEND-chunk chunk
    end
]

main: [png]

info: [
    collect [
        png
        collect [
            keep-as width       (width)
            keep-as height      (height)
            keep-as depth       (depth)
            keep-as colour-type (colour-type)
            keep-as interlace   (interlace)
        ]
    ]
]

; Lists the chunks in whatever order they come. Lengths and checksums must still be right.
chunks: [
    collect [
        ahead png-signature 8 skip (offset: 8)
        any [
            not end chunk
            collect [
                keep-as type   (to string! type)
                keep-as offset (offset)
                keep-as length (size)
            ]
            (offset: offset + size + 12)
        ]
    ]
]
