Red [
    title:    "Numbers and version numbers"
    standard: "IEEE 754 decimal character sequences, and Semantic Versioning 2.0.0"
    exports:  [
        integer "a whole number with an optional sign, as -42"
        decimal "a number with an optional sign, fraction and exponent, as 3.14 or -1e9"
        semver  "a semantic version, as 1.4.0-rc.1+build.5"
    ]
    tests:    [
        integer accepts "-42" rejects "4.2" "10px"
        decimal accepts "3.14" ".5" "-1e9" rejects "1e" "1.2.3"
        semver  accepts "1.4.0-rc.1+build.5" rejects "1.4" "1.04.0" "1.4.0-01"
        main    accepts "1.4" "1.4.0" rejects "1.4.0.2"
    ]
]

ascii-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z"]
sign:       charset "+-"
exponent:   charset "eE"

; Words are those of the Latin script: others join units and particles to a number.
accented:  charset [#"À" - #"Ö" #"Ø" - #"ö" #"ø" - #"^(24F)" #"^(1E00)" - #"^(1EFF)"]
accent:    charset [#"^(300)" - #"^(36F)" #"^(1AB0)" - #"^(1AFF)" #"^(1DC0)" - #"^(1DFF)" #"^(FE20)" - #"^(FE2F)"]
word-part: union ascii-part union accented accent

; An item is whole if it is no part of a word, or of a longer run of digits and dots.
; `boundary` keeps the bytes of binary input from passing for accented letters.
item-start: [not behind word-part not behind [digit "."]]
item-end:   [not [not boundary word-part] not ["." digit]]

integer: [item-start opt sign some digit item-end]

decimal: [
    item-start opt sign [some digit opt ["." some digit] | not behind "." "." some digit]
    opt [exponent opt sign some digit] item-end
]

;-- Versions

identifier-part: union ascii-part charset "-"

level:       ["0" | some digit]
build:       [some identifier-part]
pre-release: [not ["0" some digit not identifier-part] some identifier-part]

; A leading v is common, and is not part of the version.
semver: [
    [item-start | case off behind "v"]
    level "." level "." level
    opt ["-" pre-release any ["." pre-release]]
    opt ["+" build any ["." build]]
    item-end not [sign ascii-part]
]

main: [semver | decimal]
