Red [
    title:    "URLs"
    standard: "RFC 3986, with the letters of RFC 3987"
    exports:  [
        url "a URL with :// or mailto:, less any punctuation that closes the sentence around it"
    ]
    tests:    [
        url  accepts "https://jo@example.org:8080/a_(b)?c=%20#d" "mailto:jo@example.org"
             rejects "example.org/a" "https://example.org/a." "https://example.org/a)"
        main accepts "file:///etc/hosts" rejects "http://"
    ]
]

ascii-letter: charset [#"A" - #"Z" #"a" - #"z"]
word-part:    union ascii-letter digit
scheme-part:  union word-part charset "+-."

; Few schemes have a dot, and many a sentence lacks the space after its full stop.
scheme: [ascii-letter 0 63 [not [case off ".http" opt "s" "://"] scheme-part]]

encoded: ["%" 2 hex-digit]

; The digits of the Arabic script, and of those of India and South-East Asia, by their zeros.
numerals: charset collect [
    foreach zero [0660h 06F0h 0966h 09E6h 0A66h 0AE6h 0B66h 0BE6h 0C66h 0CE6h 0D66h 0E50h 0ED0h 1040h 17E0h] [
        keep reduce [zero '- zero + 9]
    ]
]

; Persian and the scripts of India have these invisible characters inside words.
joiner: charset "^(200C)^(200D)"

host-part: union union alnum numerals charset "-_~"
user-part: union host-part charset ".!$&()*+,;=:"
label:     [some [some host-part | encoded | joiner ahead letter]]
host:      ["[" ipv6 opt ["%" some host-part] "]" | label any ["." label] opt ["." ahead ["/" | ":" digit]]]

; A password may hold an @ that nobody encoded.
authority: [any [any [some user-part | encoded] "@"] host opt [":" [some digit | ahead "/"]] not [":" alnum]]

; Punctuation belongs to the URL only if more of it follows, and a bracket only if it has a partner there.
plain:       union host-part charset "/#@$&+="
punctuation: union joiner charset ".,;:!?'*’·・"
in-brackets: [any [some plain | punctuation | encoded]]
bracketed:   ["(" in-brackets any ["(" in-brackets ")" in-brackets] ")" | "[" in-brackets "]"]

; Punctuation that ends an item of a list, such as a comma before the next URL, is no part of the URL.
list-mark:    charset ",;'"
percent-sign: [behind digit "%" ahead plain]
piece: [
    any [not "'," punctuation] not [behind list-mark scheme "://"] [some plain | encoded | bracketed | percent-sign]
]

path-start: charset "/?#"

; A terminal's colour code ends in m.
url: [
    [not behind word-part | behind "m" ahead [case off "http"]] [
        scheme "://" [authority opt [ahead path-start any piece] | ahead "/" some piece]
        | case off "mailto:" email opt [ahead "?" any piece]
    ]
    not ["%" alnum]
]

main: [url]
