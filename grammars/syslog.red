Red [
    title:    "Syslog messages, old and new, giving named rows"
    standard: "RFC 3164 and RFC 5424"
    case:     true
    lines:    true
    strict:   true
]

visible: complement charset " "
absent:  [keep (none)]
nil:     ["-" not visible absent]
word:    [nil | keep some visible]
number:  [copy digits 1 18 digit keep (to integer! digits)]

priority-up-to-191: ["1" ["9" ["0" | "1"] | not "9" 2 digit] ">" | 1 2 digit ">"]

priority: [
    "<" commit ahead priority-up-to-191 copy digits some digit ">" (code: to integer! digits)
    keep (quote priority:) keep (code)
    keep (quote facility:) keep (code >> 3)
    keep (quote severity:) keep (code and 7)
]

; Files under /var/log leave the priority out.
no-priority: [keep (quote priority:) absent  keep (quote facility:) absent  keep (quote severity:) absent]

;-- RFC 5424

name-part:       exclude charset [#"!" - #"~"] charset {=]"}
in-quotes:       complement charset {"\}
parameter:       [1 32 name-part {="} any [some in-quotes | "\" skip] {"}]
structured-data: [some ["[" 1 32 name-part any [" " parameter] "]"]]

new-format: [
    keep (quote version:) number " "
    keep (quote time:)    [nil | keep iso-datetime] " "
    keep (quote host:)    word " "
    keep (quote app:)     word " "
    keep (quote pid:)     [ahead [1 18 digit " "] number | word] " "
    keep (quote msgid:)   word " "
    keep (quote data:)    [nil | keep structured-data]
    keep (quote message:) [" " opt "^(FEFF)" keep to end | end absent]
]

;-- RFC 3164

month: ["Jan" | "Feb" | "Mar" | "Apr" | "May" | "Jun" | "Jul" | "Aug" | "Sep" | "Oct" | "Nov" | "Dec"]
day:   [["1" | "2"] digit | "30" | "31" | opt [" " | "0"] not "0" digit]

; Many daemons write the newer form of time in the older format.
timestamp: [month " " day " " iso-time | iso-datetime]

tag-part: complement charset " :["
tag:      [some tag-part opt ["[" 1 18 digit "]"] ":"]

old-format: [
    keep (quote version:) absent
    keep (quote time:)    keep timestamp " "
    keep (quote host:)    [ahead [tag not visible] absent | keep some visible [" " | end]]
    [
        ahead tag
        keep (quote app:) keep some tag-part
        keep (quote pid:) ["[" number "]" | absent] ":" opt " "
        | keep (quote app:) absent  keep (quote pid:) absent
    ]
    keep (quote msgid:)   absent
    keep (quote data:)    absent
    keep (quote message:) keep to end
]

main: [
    any blank end
    | priority [ahead [not "0" 1 3 digit " "] commit new-format | old-format]
    | not "<" no-priority old-format
]
