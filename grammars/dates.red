Red [
    title:    "Dates and times"
    standard: "ISO 8601, extended format, and RFC 3339"
    exports:  [
        iso-date     "a date that exists, as 2026-12-21"
        iso-time     "a time of day, as 10:30 or 10:30:15.25+01:00"
        iso-datetime "a date, T or a space, and a time"
    ]
    tests:    [
        iso-date     accepts "2024-02-29" "2000-02-29" rejects "1900-02-29" "2026-04-31"
        iso-time     accepts "10:30" "23:59:60.5+01:00" rejects "24:00" "10:30:60"
        iso-datetime accepts "2026-12-21T10:30Z" rejects "2026-12-21"
        main         accepts "2026-12-21 10:30" rejects "21/12/2026"
    ]
]

word-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z"]

; An escape or a terminal's colour code is no part of the word after it.
escape-end: charset "nrtm"
word-start: [not behind word-part | behind escape-end [behind "\n" | behind "\r" | behind "\t" | behind [digit "m"]]]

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

hour:     [["0" | "1"] digit | "2" up-to-3]
minute:   [up-to-5 digit]
utc:      [["Z" | "z"] not combining-mark]
zone:     [utc | sign hour opt [opt ":" minute]]
time-end: [not word-part not [[":" | "." | sign] digit]]

; A comma may as well end a cell of a table. It starts a fraction only if the digits after it could not be the next
; cell: a zone follows them, or what closes a time in a log, or words that do not end at another comma.
closer: charset {])"'|;:^-}
comma-fraction: [
    "," [
        some digit ahead [not ["-" 2 digit time-end] zone time-end]
        | 3 9 digit ahead [closer not digit | "^-" | " " not [1 20 word-part "," not " "]]
    ]
]

seconds: [[behind ":59:" "60" | up-to-5 digit] opt ["." some digit | comma-fraction]]

; In a range, the dash is no sign of a zone.
range-dash: ["-" [date | hour ":" minute ":" minute]]

time: [hour ":" minute opt [":" seconds] [ahead range-dash | opt zone time-end]]

; After a digit and a colon, what looks like a time is the tail of something longer.
in-longer-time: [behind [digit ":"]]
after-date:     [behind [digit "t"]]
time-mark:      charset "Tt"

iso-date:     [case on word-start date [not word-part | ahead [time-mark digit]]]
iso-time:     [case on [word-start | behind "T" | after-date] not in-longer-time not behind "+" time]
iso-datetime: [case on word-start date [time-mark | " "] time]

main: [iso-datetime | iso-date | iso-time]
