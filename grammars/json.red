Red [
    title:    "JSON, validated, UTF-8 included"
    standard: "RFC 8259"
    case:     true
    exports:  [
        json "one JSON value, with no white space around it"
    ]
]

white-space: charset " ^-^/^M"
gap:         [any white-space]

; Bytes that are not UTF-8 are in no such range, so they end the string with a mismatch.
character:     exclude charset [#" " - #"^(10FFFF)"] charset {"\}
escape-letter: charset {"\/bfnrt}
escaped:       ["\" [escape-letter | "u" 4 hex-digit]]
string:        [{"} any character any [escaped any character] {"}]

sign:     charset "+-"
exponent: charset "eE"
number:   [opt "-" ["0" | some digit] opt ["." some digit] opt [exponent opt sign some digit]]

member: [string gap ":" gap value gap]
object: ["{" gap opt [member any ["," gap member]] "}"]
array:  ["[" gap opt [value gap any ["," gap value gap]] "]"]
value:  [string | number | object | array | "true" | "false" | "null"]

; In a scan, a number or a name must not be part of a longer one. Words are those of the Latin script, since
; others put no space around a number.
accented:  charset [#"À" - #"Ö" #"Ø" - #"ö" #"ø" - #"^(24F)" #"^(1E00)" - #"^(1EFF)"]
accent:    charset [#"^(300)" - #"^(36F)" #"^(1AB0)" - #"^(1AFF)" #"^(1DC0)" - #"^(1DFF)" #"^(FE20)" - #"^(FE2F)"]
word-part: union charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z" "_"] union accented accent

json: [
    case on [
        object | array | string
        | not behind word-part not [behind "." digit] [number | "true" | "false" | "null"]
          not word-part not ["." digit]
    ]
]

main: [gap json gap]
