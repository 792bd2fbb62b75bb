Red [
    title:    "Dates and times"
    standard: "ISO 8601, extended format, and RFC 3339"
    exports:  [
        iso-date     "a date that exists, as 2026-12-21"
        iso-time     "a time of day, as 10:30 or 10:30:15.25+01:00"
        iso-datetime "a date, T or a space, and a time"
    ]
]

word-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z"]

;-- Dates

; Two digits make a multiple of four if an even one comes before 0, 4 or 8, or an odd one before 2 or 6.
even-digit:    charset "02468"
odd-digit:     charset "13579"
multiple-of-4: [even-digit ["0" | "4" | "8"] | odd-digit ["2" | "6"]]
leap-year:     [multiple-of-4 "00" | 2 digit not "00" multiple-of-4]

month:        [not "00" "0" digit | "10" | "11" | "12"]
long-month:   ["01" | "03" | "05" | "07" | "08" | "10" | "12"]
day-up-to-28: [not "00" not "29" ["0" | "1" | "2"] digit]

date: [
    4 digit "-" [month "-" day-up-to-28 | not "02" month ["-29" | "-30"] | long-month "-31"]
    | leap-year "-02-29"
]

;-- Times

up-to-3: charset "0123"
up-to-5: charset "012345"
sign:    charset "+-"

hour:    [["0" | "1"] digit | "2" up-to-3]
minute:  [up-to-5 digit]
seconds: [[behind ":59:" "60" | up-to-5 digit] opt ["." some digit]]
zone:    ["Z" | sign hour opt [opt ":" minute]]

time: [hour ":" minute opt [":" seconds] opt zone not word-part not [[":" | "." | sign] digit]]

; After a digit and a colon, what looks like a time is the tail of something longer.
in-longer-time: [
    behind ":" [
        behind "0:" | behind "1:" | behind "2:" | behind "3:" | behind "4:"
        | behind "5:" | behind "6:" | behind "7:" | behind "8:" | behind "9:"
    ]
    | behind "+"
]

iso-date:     [case on not behind word-part date [not word-part | ahead ["T" digit]]]
iso-time:     [case on [not behind word-part | behind "T"] not in-longer-time time]
iso-datetime: [case on not behind word-part date ["T" | " "] time]

main: [iso-datetime | iso-date | iso-time]
