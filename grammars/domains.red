Red [
    title:    "Host names and e-mail addresses"
    standard: "RFC 1123, RFC 5321 and RFC 6531"
    exports:  [
        hostname "a host name with a dot in it, localhost, or one label alone on its line"
        email    "an e-mail address: a name, @ and a domain with a dot in it"
    ]
    tests:    [
        hostname accepts "www.example.org" "localhost" rejects "-a.example.org" "192.0.2.1"
        email    accepts "jo.roe+tag@example.org" rejects "jo@example" "jo..roe@example.org"
        main     accepts "jo@example.org" rejects "example..org"
    ]
]

; The digits of the Arabic script, and of those of India and South-East Asia, by their zeros.
numerals: charset collect [
    foreach zero [0660h 06F0h 0966h 09E6h 0A66h 0AE6h 0B66h 0BE6h 0C66h 0CE6h 0D66h 0E50h 0ED0h 1040h 17E0h] [
        keep reduce [zero '- zero + 9]
    ]
]

; Thai, Lao, Burmese, Khmer, Chinese, Japanese and Korean text has no space between its words and an address.
; The variation selectors are here because they follow Chinese characters.
unspaced: intersect union letter numerals charset [
    #"^(E00)" - #"^(EFF)"    #"^(1000)" - #"^(11FF)"  #"^(1780)" - #"^(17FF)"  #"^(3000)" - #"^(9FFF)"
    #"^(AC00)" - #"^(D7FF)"  #"^(F900)" - #"^(FAFF)"  #"^(FE00)" - #"^(FE0F)"  #"^(FF66)" - #"^(FF9F)"
    #"^(20000)" - #"^(E01EF)"
]
spaced:    exclude union alnum numerals unspaced
word-part: union spaced charset "_-"

; Persian and the scripts of India have these invisible characters inside words.
joiner: charset "^(200C)^(200D)"

; After a name, a hyphen that leads nowhere or -- is a dash, and _ closes emphasis.
name-end: [ahead "--" | not [opt "-" any "_" [spaced | "-"]]]

; Makes the rule for a domain of at least two labels, given the characters of a label and those that only stand inside.
; The last label starts with a letter, which keeps numbers and IP addresses out.
domain-of: func [outer inner /local part label first-letter] [
    part:         union outer inner
    first-letter: intersect letter union outer word-part
    label:        compose [not (inner) 1 63 (part) not behind (inner)]
    compose/deep/only [
        not [253 (union part charset ".") opt "." (part)]
        some [(label) "." ahead [0 8 [digit 0 62 (part) "."] (first-letter)]]
        ahead letter [case off ahead "xn--" (label) | 1 63 [(outer) | (inner) ahead (outer)]]
        name-end
    ]
]

;-- Host names

host-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z" "-"]
host:      domain-of exclude host-part charset "-" charset "-"

; Any word is a legal name, so a scan for names without dots would find every word.
lone-label: [
    line-start not [some digit line-end] not "-" 1 63 host-part not behind "-" line-end
    | case off "localhost" not word-part not ["." word-part]
]

hostname: [not behind word-part [not behind "." | behind ".."] [host not ["." word-part] | lone-label] not "@"]

;-- E-mail addresses

; The standard allows / = ? ` { | } too, but in running text they are what stands around an address.
atom-start: union spaced charset "_%+-"
atom-part:  union union atom-start joiner charset "!#$&'’*^^~"
local-part: union atom-part charset "."

spaced-domain: domain-of spaced union joiner charset "-"
any-domain:    domain-of union spaced unspaced union joiner charset "-"

name-mark:     union joiner charset "._-"
spaced-name:   [ahead [atom-start 0 63 local-part "@"] some atom-part any ["." some atom-part]]
unspaced-name: [not behind unspaced unspaced 0 63 [opt name-mark unspaced]]

email: [
    not behind atom-start [not behind "." | behind "..."] not behind "@"
    [spaced-name | unspaced-name] "@" [spaced-domain | any-domain]
]

main: [email | hostname]
