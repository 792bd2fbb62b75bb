Red [
    title:    "JSON, validated, UTF-8 included"
    standard: "RFC 8259"
    case:     true
    exports:  [
        json "one JSON value, with no white space around it"
    ]
    tests:    [
        number accepts "-0.5e+3" rejects "01" "1." "+1"
        string accepts {"\u00e9\n"} rejects {"\x"} {"^-"}
        json   accepts "null" rejects " null" "NULL"
        main   accepts { {"a": [1, true]} } rejects "[1,]" "{a: 1}" ""
    ]
]

white-space: charset " ^-^/^M"
gap:         [any white-space]

; Bytes that are not UTF-8 are in no such range, so they end the string with a mismatch.
character:     exclude charset [#" " - #"^(10FFFF)"] charset {"\}
escape-letter: charset {"\/bfnrt}
high-half:     charset "89abAB"
low-half:      charset "cdefCDEF"
letter-d:      charset "dD"
halves:        [letter-d high-half 2 hex-digit "\u" letter-d low-half 2 hex-digit]
; A backslash escape. A surrogate pair is one escape; ahead and not not keep its halves out of mismatch reports.
escaped:       [mark-as unescape ["\" [escape-letter | "u" ahead hex-digit [not not halves 10 skip | 4 hex-digit]]]]
string:        [mark-as quoted [{"} any character any [escaped any character] {"}]]

; Half of a surrogate pair is no character.
unescape: function [text] [
    unless text/2 = #"u" [return any [select [#"b" "^H" #"f" "^L" #"n" "^/" #"r" "^M" #"t" "^-"] text/2  text/2]]
    code: to integer! debase/base copy/part skip text 2 4 16
    if text/7 [code: code - D800h * 400h + (to integer! debase/base skip text 8 16) - DC00h + 010000h]
    to char! either all [code >= D800h  code <= DFFFh] [FFFDh] [code]
]

sign:     charset "+-"
exponent: charset "eE"
number:   [mark-as number [opt "-" ["0" | some digit] opt ["." some digit] opt [exponent opt sign some digit]]]

member: [string gap ":" gap value gap]
object: [mark-as map ["{" gap opt [member any ["," gap member]] "}"]]
array:  [mark-as list ["[" gap opt [value gap any ["," gap value gap]] "]"]]
value:  [string | number | object | array | mark-as true "true" | mark-as false "false" | mark-as none "null"]

; In a scan, a number or a name must not be part of a longer one. Words are those of the Latin script, since
; others put no space around a number.
accented:  charset [#"À" - #"Ö" #"Ø" - #"ö" #"ø" - #"^(24F)" #"^(1E00)" - #"^(1EFF)"]
accent:    charset [#"^(300)" - #"^(36F)" #"^(1AB0)" - #"^(1AFF)" #"^(1DC0)" - #"^(1DFF)" #"^(FE20)" - #"^(FE2F)"]
word-part: union charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z" "_"] union accented accent

json: [
    case on [
        object | array | string
        | not behind word-part not [behind "." digit] [number | mark-as true "true" | mark-as false "false" | mark-as none "null"]
          not word-part not ["." digit]
    ]
]

main: [gap json gap]

;-- Writing

write-separator: ","

write-text:   func [text] [to-json text]
write-member: func [names source between] [rejoin [to-json names/1  any [between ": "]  source]]
write-map:    func [member] [rejoin ["{" member "}"]]
write-list:   func [item] [rejoin ["[" item "]"]]
