Red [
    title:         "TOML, a document; no key or table may be defined twice"
    standard:      "TOML 1.0.0"
    case:          true
    only-encoding: "UTF-8"
    tests:         [
        string accepts {"a\u00e9"} "'C:\dir'" rejects {"\uD800"}
        moment accepts "2024-02-29T10:30:00Z" rejects "2026-02-29"
        main   accepts "a.b = 1_000^/[[c]]^/[[c]]^/d = [0xff, {e = true}]" rejects "a = 1^/a = 2" "[c]^/[c]"
    ]
]

; Naming CR turns off the translation of line endings, so a CR on its own is seen, and refused.
line-break: ["^/" | "^M^/"]
printable:  charset ["^-" #" " - #"~" #"^(80)" - #"^(10FFFF)"]
except:     func [characters] [exclude printable charset characters]

gap:      [any blank]
remark:   ["#" any printable]
end-of-line: [gap opt remark [line-break | end]]
nothing:  ""

;-- Strings

in-basic:      except {"\}
in-literal:    except "'"
escape-letter: charset {btnfr"\}
high-digit:    charset "89abcdefABCDEF"

scalar-value: [not [["d" | "D"] high-digit] 4 hex-digit]
code-point:   ["0000" scalar-value | ["000" hex-digit | "0010"] not behind "0000" 4 hex-digit]
escaped:      ["\" commit [escape-letter | "u" ahead scalar-value 4 skip | "U" ahead code-point 8 skip]]

unescape: func [text] [
    if text/3 [return to char! to integer! debase/base skip text 2 16]
    any [select [#"b" "^H" #"f" "^L" #"n" "^/" #"r" "^M" #"t" "^-"] text/2  text/2]
]

basic-string:   [mark-as quoted [{"} commit any [some in-basic | mark-as unescape escaped] {"}]]
literal-string: [mark-as quoted ["'" commit any in-literal "'"]]

; One or two quotes may stand just inside the closing three.
long-basic-string: [
    mark-as text [
        mark-as nothing [{"""} opt line-break] commit
        any [
            some in-basic | mark-as newline line-break | [ahead {""""} not {""""""} | not {"""}] {"}
            | mark-as nothing ["\" some [gap line-break] gap] | mark-as unescape escaped
        ]
        mark-as nothing {"""}
    ]
]

long-literal-string: [
    mark-as text [
        mark-as nothing ["'''" opt line-break] commit
        any [some in-literal | mark-as newline line-break | [ahead "''''" not "''''''" | not "'''"] "'"]
        mark-as nothing "'''"
    ]
]

string: [long-basic-string | basic-string | long-literal-string | literal-string]

;-- Numbers

octal-digit:  charset "01234567"
binary-digit: charset "01"

sign:     [opt ["-" | mark-as nothing "+"]]
digits:   [some digit any [mark-as nothing "_" some digit]]
decimal:  [mark-as number [sign ["0" | digits] opt ["." digits] opt [["e" | "E"] opt ["-" | "+"] digits]]]
infinite: [mark-as without-plus [opt ["-" | "+"] ["inf" | "nan"]]]

; JSON has no such numbers, so they are read as text.
without-plus: func [text] [trim/with text "+"]

based-digits: [
    "0x" some hex-digit any ["_" some hex-digit]
    | "0o" some octal-digit any ["_" some octal-digit]
    | "0b" some binary-digit any ["_" some binary-digit]
]

; The value of a hexadecimal, octal or binary integer, or none if it is too large.
based-value: function [text] [
    base:   select [#"x" 16 #"o" 8 #"b" 2] text/2
    number: 0
    attempt [
        foreach character trim/with copy skip text 2 "_" [
            number: number * base + (index? find "0123456789abcdef" form character) - 1
        ]
        number
    ]
]

integer-of-64-bits: [copy written based-digits if (based-value written)]
based-integer:      [ahead [based-digits] commit ahead integer-of-64-bits mark-as based-value based-digits]

;-- Dates and times, which are read as they are written

days-in: func [year month] [
    if month <> 2 [return pick [31 28 31 30 31 30 31 31 30 31 30 31] month]
    either any [zero? year % 400  all [zero? year % 4  year % 100 <> 0]] [29] [28]
]

valid-date: [
    copy year 4 digit "-" copy month 2 digit "-" copy day 2 digit
    if (all [last-day: days-in to integer! year to integer! month  day <> "00"  last-day >= to integer! day])
]

hour:   [one-of "01" digit | "2" one-of "0-3"]
minute: [one-of "0-5" digit]
time:   [hour ":" minute ":" [minute | "60"] opt ["." some digit]]
zone:   ["Z" | "z" | ["+" | "-"] hour ":" minute]

as-written: func [text] [text]
moment:     [
    mark-as as-written [
        ahead [4 digit "-"] commit ahead valid-date 10 skip opt [one-of "Tt " time opt zone] | ahead [2 digit ":"] time
    ]
]

;-- Which keys are taken

; A table is a map from keys to tables, or to true for other values. Under 0 it has what made it: a header, one that
; appended it to an array, a dotted key, or a longer header that implied it. For an array, its last table stands.
table: func [origin] [make map! reduce [0 origin]]

; The table that is to hold the last of the names, or none.
holder-from: function [outer origin] [
    foreach name copy/part names back tail names [
        outer: any [select/case outer name  put/case outer name table origin]
        unless map? outer [return none]
        if origin = 'dotted [
            unless find [dotted implied] select outer 0 [return none]
            put outer 0 origin
        ]
    ]
    outer
]

claim-value: function [] [
    holder: holder-from last open-tables 'dotted
    all [holder  not select/case holder last names  put/case holder last names true]
]

claim-table: function [origin] [
    unless holder: holder-from root 'implied [return false]
    known: select/case holder last names
    case [
        all [map? known  origin = 'header  'implied = select known 0] [put known 0 origin]
        any [none? known  all [map? known  origin = 'appended  'appended = select known 0]] [
            put/case holder last names known: table origin
        ]
        true [return false]
    ]
    append clear open-tables known
]

; Each condition has a rule of its own, by whose name a report calls it.
new-key:             [if (claim-value)]
new-table:           [if (claim-table 'header)]
new-table-of-a-list: [if (claim-table 'appended)]

;-- Keys

bare:   charset [#"A" - #"Z" #"a" - #"z" #"0" - #"9" "_-"]
period: [gap "." gap]

key:  [mark-as text some bare | basic-string | literal-string]
keys: [key any [period key]]

key-text: [
    copy name some bare
    | "'" copy name any in-literal "'"
    | {"} (name: copy "")
      any [copy piece some in-basic (append name piece) | copy piece escaped (append name unescape piece)] {"}
]

key-names: [(names: copy []) key-text (append names name) any [period key-text (append names name)]]

; What fails within `not` stays out of reports, so a key that is taken is reported at its start.
note-names: [not not key-names | keys fail]

;-- Values

spacing: [any [some blank | remark | line-break]]

array: [mark-as list ["[" commit spacing any [value spacing ["," spacing | ahead "]"]] "]"]]

inline-table: [
    mark-as map ["{" commit (append open-tables table 'header) gap opt [pair any [gap "," commit gap pair]] gap "}"]
    (take/last open-tables)
]

value: [
    string | array | inline-table | mark-as true "true" | mark-as false "false"
    | moment | based-integer | infinite | decimal
]

pair: [note-names commit new-key mark-as member [keys gap "=" gap value]]

;-- The document

pairs: [any [not end gap not "[" commit opt pair end-of-line]]

table-of-a-list: ["[[" commit gap note-names new-table-of-a-list keys gap "]]" mark-as item [end-of-line pairs]]
standard-table:  ["[" commit gap note-names new-table keys gap "]" mark-as section [end-of-line pairs]]

document: [
    (open-tables: reduce [root: table 'header])
    mark-as section [pairs any [gap mark-as member [table-of-a-list | standard-table]]] end
]

main: [document]

;-- Writing

in-double-quotes: func [text] [replace/all to-json text "^(7F)" "\u007F"]

; The quotes stay as they were, if they can hold the text.
write-text: function [text old] [
    if all [old  not find {"'} old/1  parse/case text [moment | based-digits | infinite]] [
        warn [text "is written as a string; --put writes it as a date or a number"]
    ]
    mark: any [all [old  old/1 = #"'"  not find text complement in-literal  "'"]  {"}]
    text: either mark = "'" [rejoin [mark text mark]] [in-double-quotes text]
    either all [old  find/match old rejoin [mark mark mark]] [rejoin [mark mark text mark mark]] [text]
]

; There is no null, and other readers have integers of 64 bits.
write-literal: func [text] [
    if any [find ["true" "false"] text  find text charset ".eE"  attempt [to integer! text]] [text]
]

write-keys: function [names] [
    keys: copy ""
    foreach name names [
        append append keys "." either any [empty? name  find name complement bare] [in-double-quotes name] [name]
    ]
    next keys
]

write-separator: ","

write-member:  func [names source between] [rejoin [write-keys names  any [between " = "]  source]]
write-section: func [names] [rejoin ["[" write-keys names "]"]]
write-map:     func [member] [either empty? member ["{}"] [rejoin ["{ " member " }"]]]
write-list:    func [item] [rejoin ["[" item "]"]]
