Red [
    title:    "URLs"
    standard: "RFC 3986, with the letters of RFC 3987"
    exports:  [
        url "a URL with :// or mailto:, less any punctuation that closes the sentence around it"
    ]
]

ascii-letter: charset [#"A" - #"Z" #"a" - #"z"]
word-part:    union ascii-letter digit
scheme-part:  union word-part charset "+-."

; Few schemes have a dot, and many a sentence lacks the space after its full stop.
scheme: [ascii-letter 0 63 [not [case off ".http" opt "s" "://"] scheme-part]]

encoded: ["%" 2 hex-digit]

host-part: union alnum charset "-_~"
user-part: union host-part charset ".!$&()*+,;=:"
label:     [some [some host-part | encoded]]
host:      ["[" ipv6 "]" | label any ["." label] opt ["." ahead ["/" | ":" digit]]]
authority: [opt [any [some user-part | encoded] "@"] host opt [":" [some digit | ahead "/"]] not [":" alnum]]

; Punctuation belongs to the URL only if more of it follows, and a bracket only if it has a partner there.
plain:       union host-part charset "/#@$&+="
punctuation: charset ".,;:!?'*"
in-brackets: [any [some plain | punctuation | encoded]]
bracketed:   ["(" in-brackets any ["(" in-brackets ")" in-brackets] ")" | "[" in-brackets "]"]

; Nor does it belong there if it ends an item of a list.
list-mark: charset ",;'"
piece:     [any [not "'," punctuation] not [behind list-mark scheme "://"] [some plain | encoded | bracketed]]

path-start: charset "/?#"

url: [
    not behind word-part [
        scheme "://" [authority opt [ahead path-start any piece] | ahead "/" some piece]
        | case off "mailto:" email opt [ahead "?" any piece]
    ]
    not ["%" alnum]
]

main: [url]
