Red [
    title:    "Host names and e-mail addresses"
    standard: "RFC 1123, RFC 5321 and RFC 6531"
    exports:  [
        hostname "a host name with a dot in it, localhost, or one label alone on its line"
        email    "an e-mail address: a name, @ and a domain with a dot in it"
    ]
]

word-part: union alnum charset "_-"

; Makes the rule for a domain of at least two labels, given the characters that a label may have.
; The last label starts with a letter, which keeps numbers and IP addresses out.
domain-of: func [part /local label] [
    label: compose [not "-" 1 63 (part) not behind "-"]
    compose/deep/only [
        not [253 (union part charset ".") opt "." (part)]
        some [(label) "." ahead word-part] ahead letter (label)
        not word-part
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
atom-start: union alnum charset "_%+-"
atom-part:  union atom-start charset "!#$&'*^^~"
local-part: union atom-part charset "."

mail-domain: domain-of union alnum charset "-"

email: [
    not behind atom-start [not behind "." | behind "..."] not behind "@"
    ahead [atom-start 0 63 local-part "@"]
    some atom-part any ["." some atom-part] "@" mail-domain not "@"
]

main: [email | hostname]
