Red [
    title:    "Network addresses: IPv4, IPv6 and MAC"
    standard: "RFC 3986, RFC 4291 and IEEE 802"
    exports:  [
        ipv4        "an IPv4 address: four numbers up to 255, with no leading zeros"
        ipv6        "an IPv6 address, full or shortened, which may end in an IPv4 address"
        mac-address "a MAC address: six pairs with colons or dashes, or three fours with dots"
    ]
    tests:    [
        ipv4        accepts "192.0.2.255" rejects "192.0.2.256" "192.0.02.1"
        ipv6        accepts "2001:db8::7" "::ffff:192.0.2.1" rejects "1::2::3"
        mac-address accepts "00:00:5e:00:53:01" "0000.5e00.5301" rejects "00:00:5e-00-53-01"
        main        accepts "::1" rejects "10:30:15"
    ]
]

ascii-letter: charset [#"A" - #"Z" #"a" - #"z"]
hex-letter:   exclude hex-digit digit
word-part:    union ascii-letter digit
word-end:     [not word-part not combining-mark]

; An escape or a terminal's colour code is no part of the word after it.
escape-end: charset "nrtmK02ACDF"
word-start: [
    not behind word-part
    | behind escape-end [
        behind "\n" | behind "\r" | behind "\t" | behind [digit "m"] | behind "[m" | behind "[K"
        | behind "%20" | behind "%22" | behind "%2C" | behind "%2F" | behind "%3A" | behind "%3D"
    ]
]

;-- IPv4

up-to-4: charset "01234"
up-to-5: charset "012345"

octet:       ["25" up-to-5 | "2" up-to-4 digit | "1" 2 digit | "0" | 1 2 digit]
dotted-quad: [octet 3 ["." octet]]

; tcpdump and netstat put a dot before the port. Any other number there makes a longer item.
dotted-port: ["." [4 5 digit | 2 3 digit ahead [" > " | ": "]] not word-part not ["." digit]]
number-end:  [not ["." digit] | ahead dotted-port]

ipv4: [word-start not behind [digit "."] dotted-quad not word-part number-end]

;-- IPv6

group:     [1 4 hex-digit word-end]
chain-end: [not [":" [group | ":"]]]

; "::" stands for at least one group, so it cannot stand among eight.
eight-groups: [6 [0 2 ":" group] 1 2 ":" [dotted-quad | group 1 2 ":" group]]

shortened: [
    not eight-groups
    opt [group 0 6 [":" group]] "::" [0 6 [group ":" ahead group] [dotted-quad | group chain-end] | not ":"]
]

; Java writes a slash, a full address and its port, with no brackets.
full: [
    6 [group ":"] [dotted-quad | group ":" group chain-end]
    | behind "/" 7 [group ":"] group ahead [":" some digit word-end chain-end]
]

; Groups after a colon may be an address after a label, as in node:2001:db8::7, or the tail of a longer chain. They
; count as an address if they begin as addresses in use do, or if the label ends like a word. Pairs are a fingerprint.
first-digit: charset "23f"
usual-start: [first-digit 3 hex-digit ":" | 5 [1 4 "0" ":"] | "64:ff9b:"]
after-word:  [not [7 [2 hex-digit ":"]] [behind [ascii-letter hex-letter ":"] | behind [ascii-letter "6:"]]]

; A quick first test for an IPv6 address. It rules out times of day such as 10:30:15.
outline: [6 [1 4 hex-digit ":"] | opt [1 4 hex-digit 0 6 [":" 1 4 hex-digit]] "::"]

ipv6: [
    case off ahead outline word-start [
        not behind ":" [full | shortened]
        | [ahead ["::" digit] behind [ascii-letter ":"] | ahead "::ffff:"] shortened
        | not ":" [not behind "::" | ahead usual-start] shortened
        | [not behind [hex-digit ":"] not behind "::" | ahead usual-start | after-word] full
    ]
    word-end number-end
]

;-- MAC

pair: [2 hex-digit]

; After a pair that stands alone, six more are the tail of a chain. Other pairs may be the end of a label, as in node:
; or host01:, but few labels end in 00 or aa.
colon-or-space: charset ": "
dash-or-space:  charset "- "
in-colon-chain: [behind [colon-or-space hex-digit hex-digit ":"] | behind "00:" | behind "aa:"]
in-dash-chain:  [behind [dash-or-space hex-digit hex-digit "-"] | behind "00-" | behind "aa-"]

colon-pairs: [pair 5 [":" pair]]
dash-pairs:  [pair 5 ["-" pair]]

; Firewalls log the head of a frame as one chain: two addresses and the type of IPv4 or IPv6.
frame-type: [[":08:00" | ":86:dd"] word-end not [":" pair]]
in-frame:   [colon-pairs ":" colon-pairs frame-type | behind ":" colon-pairs frame-type]

mac-address: [
    case off ahead [colon-pairs | dash-pairs | 2 pair "." 2 pair "."] word-start [
        ahead [colon-pairs not [":" pair word-end]] not in-colon-chain colon-pairs
        | ahead in-frame colon-pairs
        | not in-dash-chain dash-pairs not ["-" pair word-end]
        | not behind [hex-digit "."] 2 pair 2 ["." 2 pair] not ["." 2 pair word-end]
    ]
    word-end
]

main: [ipv4 | mac-address | ipv6]
