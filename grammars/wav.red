Red [
    title:    "WAV sound files, giving one named row that describes the sound"
    standard: "Microsoft's RIFF WAVE, with its extensible format; RIFX; RF64 (EBU Tech 3306)"
    binary:   true
    tests:    [
        wave-signature accepts "RIFF....WAVE" "RF64....WAVE" rejects "RIFF....AVI "
        main accepts #{52494646 26000000 57415645 666D7420 10000000 0100 0100 401F0000 803E0000 0200 1000
                       64617461 02000000 0000}
             rejects #{52494646 04000000 57415645}
    ]
]

;-- Numbers, in the byte order of the file

low-byte: charset [#"^@" - #"^(7F)"]

half: [if (little?) u16le | if (not little?) u16be]
word: [if (little?) u32le | if (not little?) u32be]

; A size of 64 bits, which only RF64 has. It must be below 2^63 to fit an integer.
long: [ahead [7 skip low-byte] u64le]

;-- The format

formats: #[1 "pcm" 2 "ms-adpcm" 3 "float" 6 "a-law" 7 "mu-law" 17 "ima-adpcm" 49 "gsm" 80 "mpeg" 85 "mp3"]

; In uncompressed formats, each block is one frame. The others pack many frames into a block.
uncompressed?: does [find [1 3 6 7] code]

; The extensible format names the real one by a GUID that starts with its code. Ambisonic sound has its own GUIDs.
known-guid: [
    set guid-code word
    [#{00001000} | #{00000010} | #{2107D311}] [#{800000AA00389B71} | #{8644C8C1CA000000}]
]

sub-format: [8 skip ahead 16 skip opt [known-guid (code: guid-code)]]

; A sample takes whole bytes. ALSA gives four to one of 24 bits.
block-that-holds-a-frame: [
    if (any [
        not uncompressed?
        all [bits > 0  block-size = (bits + 7 >> 3 * channels)]
        all [bits = 24  block-size = (4 * channels)]
    ])
]

channel-count: [set channels half if (channels > 0)]
sample-rate:   [set rate word if (rate > 0)]

format-fields: [
    set code half ahead channel-count half ahead sample-rate word word set block-size half set bits half
    [if (code <> FFFEh) | sub-format]
    block-that-holds-a-frame
]

;-- Chunks

id-byte: charset [#" " - #"~"]

; In RF64, the largest number of 32 bits stands for the one in the ds64 chunk.
true-value: func [short long] [either all [long  short = FFFFFFFFh] [long] [short]]

complete-chunk: [
    copy id 4 id-byte set size word (if id = #{64617461} [size: true-value size long-data-size]) size skip
]

only-one-of-its-kind: ["fmt " if (not code) | "data" if (not data-size) | not ["fmt " | "data"]]

content: [
    "fmt " commit word format-fields
    | "data" (data-size: size)
    | "fact" word set counted word (counted: true-value counted long-count)
    | none
]

; A chunk of odd size is followed by one more byte, which many programs leave out after the last.
chunk: [
    ahead complete-chunk commit ahead only-one-of-its-kind
    within [8 skip size skip] content opt [if (odd? size) skip]
]

;-- The file

ds64-chunk: ["ds64" word set long-file-size long set long-data-size long set long-count long]

wave-signature: [["RIFF" | "RIFX" | "RF64" | "BW64"] 4 skip "WAVE"]

header: [
    ahead wave-signature
    ["RIFX" (little?: false) | "RIFF" (little?: true) | 4 skip (little?: true) ahead [8 skip ahead ds64-chunk]]
    set file-size word (file-size: true-value file-size long-file-size)
]

complete-file: [file-size skip]
padding:       [any #{00} end]
format-chunk:  [if (code)]
data-chunk:    [if (data-size)]

; Tags are often added after the end. But after no sound at all, it is a recording whose sizes were never filled in.
sizes-filled-in: [end | if (data-size > 0)]

wav: [
    (code: data-size: counted: long-file-size: long-data-size: long-count: none)
    header ahead complete-file
    within complete-file ["WAVE" any chunk ahead padding]
    format-chunk data-chunk ahead sizes-filled-in to end
]

main: [
    collect [
        wav
        collect [
            keep-as format   (any [select formats code  code])
            keep-as channels (channels)
            keep-as rate     (rate)
            keep-as bits     (bits)
            keep-as frames   (either uncompressed? [data-size - (data-size % block-size) / block-size] [counted])
        ]
    ]
]
