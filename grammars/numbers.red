Red [
    title:    "Numbers and version numbers"
    standard: "IEEE 754 decimal character sequences, and Semantic Versioning 2.0.0"
    exports:  [
        integer "a whole number with an optional sign, as -42"
        decimal "a number with an optional sign, fraction and exponent, as 3.14 or -1e9"
        semver  "a semantic version, as 1.4.0-rc.1+build.5"
    ]
]

word-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z"]
sign:      charset "+-"
exponent:  charset "eE"

after-digit-and-dot: [
    behind "." [
        behind "0." | behind "1." | behind "2." | behind "3." | behind "4."
        | behind "5." | behind "6." | behind "7." | behind "8." | behind "9."
    ]
]

; An item is whole if it is no part of a word, or of a longer run of digits and dots.
item-start: [not behind word-part not after-digit-and-dot]
item-end:   [not word-part not ["." digit]]

integer: [item-start opt sign some digit item-end]

decimal: [
    item-start opt sign [some digit opt ["." some digit] | not behind "." "." some digit]
    opt [exponent opt sign some digit] item-end
]

;-- Versions

identifier-part: union word-part charset "-"

level:       ["0" | some digit]
build:       [some identifier-part]
pre-release: [not ["0" some digit not identifier-part] some identifier-part]

; A leading v is common, and is not part of the version.
semver: [
    [item-start | case off behind "v"]
    level "." level "." level
    opt ["-" pre-release any ["." pre-release]]
    opt ["+" build any ["." build]]
    item-end not [sign word-part]
]

main: [semver | decimal]
