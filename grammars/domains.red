Red [
    title:    "Host names and e-mail addresses"
    standard: "RFC 1123, RFC 5321 and RFC 6531"
    exports:  [
        hostname "a host name with a dot in it, localhost, or one label alone on its line"
        email    "an e-mail address: a name, @ and a domain with a dot in it"
    ]
]

; Thai, Lao, Chinese, Japanese and Korean text has no space between its words and an address.
unspaced:  intersect letter charset [#"^(E00)" - #"^(EFF)" #"^(3000)" - #"^(9FFF)" #"^(AC00)" - #"^(D7AF)" #"^(FF66)" - #"^(FF9F)"]
spaced:    exclude alnum unspaced
word-part: union spaced charset "_-"

; After a name, -- is a dash and _ closes emphasis.
name-end: [ahead "--" | not [any "_" word-part]]

; Makes the rule for a domain of at least two labels, given the characters that a label may have.
; The last label starts with a letter, which keeps numbers and IP addresses out.
domain-of: func [part /local label] [
    label: compose [not "-" 1 63 (part) not behind "-"]
    compose/deep/only [
        not [253 (union part charset ".") opt "." (part)]
        some [(label) "." ahead (union part word-part)]
        ahead letter [case off ahead "xn--" (label) | 1 63 [not "--" (part)] not behind "-"]
        name-end
    ]
]

;-- Host names

host-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z" "-"]
host:      domain-of host-part

; Any word is a legal name, so a scan for names without dots would find every word.
lone-label: [
    line-start not [some digit line-end] not "-" 1 63 host-part not behind "-" line-end
    | case off "localhost" not word-part not ["." word-part]
]

hostname: [not behind word-part [not behind "." | behind ".."] [host | lone-label] not "@"]

;-- E-mail addresses

; The standard allows / = ? ` { | } too, but in running text they are what stands around an address.
atom-start: union spaced charset "_%+-"
atom-part:  union atom-start charset "!#$&'*^^~"
local-part: union atom-part charset "."

spaced-domain: domain-of union spaced charset "-"
any-domain:    domain-of union alnum charset "-"

spaced-name:   [ahead [atom-start 0 63 local-part "@"] some atom-part any ["." some atom-part]]
unspaced-name: [not behind unspaced 1 64 unspaced]

email: [
    not behind atom-start [not behind "." | behind "..."] not behind "@"
    [spaced-name | unspaced-name] "@" [spaced-domain | any-domain] not "@"
]

main: [email | hostname]
