Red [
    title:    "UUIDs"
    standard: "RFC 9562"
    exports:  [
        uuid "a UUID: 8-4-4-4-12 hexadecimal digits"
    ]
    tests:    [
        uuid accepts "123e4567-e89b-12d3-a456-426614174000" rejects "123e4567-e89b-12d3-a456-42661417400"
        main accepts "FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF" rejects "123e4567e89b12d3a456426614174000"
    ]
]

word-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z"]

; An escape or a terminal's colour code, which ends in m or K, is no part of the word after it.
after-escape: [
    behind "\n" | behind "\r" | behind "\t" | behind "m" | behind "[K"
    | behind "%20" | behind "%22" | behind "%2C" | behind "%2F" | behind "%3A" | behind "%3D"
]

uuid: [
    [not behind word-part | after-escape]
    8 hex-digit "-" 3 [4 hex-digit "-"] 12 hex-digit  not word-part not combining-mark
]

main: [uuid]
