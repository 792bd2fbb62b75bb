Red [
    title:    "Network addresses: IPv4, IPv6 and MAC"
    standard: "RFC 3986, RFC 4291 and IEEE 802"
    exports:  [
        ipv4        "an IPv4 address: four numbers up to 255, with no leading zeros"
        ipv6        "an IPv6 address, full or shortened, which may end in an IPv4 address"
        mac-address "a MAC address: six pairs with colons or dashes, or three fours with dots"
    ]
]

word-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z"]

; Makes a rule that succeeds just after one of the characters and the mark: there, a longer item is going on.
behind-one-of: func [characters mark /local choices] [
    choices: copy []
    foreach character characters [append choices reduce ['| 'behind rejoin ["" character mark]]]
    reduce ['behind mark  copy next choices]
]

;-- IPv4

up-to-4: charset "01234"
up-to-5: charset "012345"

octet:       ["25" up-to-5 | "2" up-to-4 digit | "1" 2 digit | "0" | 1 2 digit]
dotted-quad: [octet 3 ["." octet]]
in-number:   behind-one-of "0123456789" "."

ipv4: [not behind word-part not in-number dotted-quad not word-part not ["." digit]]

;-- IPv6

; These labels end in what could be a group of digits.
labelled:       [behind "ipv6:" | behind "inet6:" | behind "mac:" | behind "src:" | behind "source:"]
after-group:    behind-one-of "0123456789abcdef:" ":"
in-colon-chain: [case off after-group not labelled]

group:    [1 4 hex-digit]
last-two: [dotted-quad | group ":" group]

; "::" stands for at least one group, so it cannot stand among eight.
eight-groups: [6 [0 2 ":" group] 1 2 ":" [dotted-quad | group 1 2 ":" group]]

shortened: [
    not eight-groups
    opt [group 0 6 [":" group]] "::" opt [0 6 [group ":" ahead hex-digit] [dotted-quad | group]]
]

between-colons: [behind ":" ":"]

ipv6: [
    not behind word-part not in-colon-chain not between-colons
    [6 [group ":"] last-two | shortened]
    not word-part not [":" [hex-digit | ":"]] not ["." digit] not between-colons
]

;-- MAC

pair:          [2 hex-digit]
in-dash-chain: behind-one-of "0123456789abcdef" "-"
in-dot-chain:  behind-one-of "0123456789abcdef" "."

mac-address: [
    case off not behind word-part [
        not in-colon-chain pair 5 [":" pair] not [":" pair not word-part]
        | not [in-dash-chain not behind "mac-"] pair 5 ["-" pair] not ["-" pair not word-part]
        | not in-dot-chain 2 pair 2 ["." 2 pair] not ["." 2 pair not word-part]
    ]
    not word-part
]

main: [ipv4 | mac-address | ipv6]
