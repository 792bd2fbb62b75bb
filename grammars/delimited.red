Red [
    title:    "Text in quotes or brackets"
    standard: "none; quotes and escapes as in C"
    exports:  [
        quoted-string "text in double or single quotes on one line, with backslash escapes"
        balanced      "text in (), [] or {}, in which all such brackets pair up"
    ]
    tests:    [
        quoted-string accepts {"a \" b"} "'it's'" rejects {"a\"} "'a^/b'"
        balanced      accepts "(a [b] {c})" rejects "(a [b)]"
        main          accepts "()" rejects "a"
    ]
]

in-line:   complement charset "^/"
in-double: complement charset {"\^/}
in-single: complement charset "'\^/"
escaped:   ["\" in-line]

; Next to a letter, a single quote is an apostrophe.
apostrophe: [behind alnum "'" ahead letter]

quoted-string: [
    not behind "\" [
        {"} any [some in-double | escaped] {"}
        | not behind alnum "'" any [some in-single | escaped | apostrophe] "'" not alnum
    ]
]

text: complement charset "()[]{}"

balanced: [
    "(" any [some text | balanced] ")"
    | "[" any [some text | balanced] "]"
    | "{" any [some text | balanced] "}"
]

main: [quoted-string | balanced]
