Red [
    title:    "Syslog messages, old and new, giving named rows"
    standard: "RFC 3164 and RFC 5424"
    case:     true
    lines:    true
    strict:   true
    tests:    [
        structured-data accepts {[id a="1\"2"][b]} rejects "[id a=1]"
        main accepts "<38>Dec 21 10:00:00 gate sshd[812]: hi" "<38>1 2026-12-21T10:00:00Z gate sshd - - - hi"
             rejects "<192>Dec 21 10:00:00 gate sshd: hi" "gate sshd: hi"
    ]
]

visible: complement charset " "
absent:  [keep (none)]
nil:     ["-" not visible absent]
word:    [nil | keep some visible]
number:  [copy digits 1 18 digit keep (to integer! digits)]

;-- The priority

priority-up-to-191: ["1" ["9" ["0" | "1"] | not "9" 2 digit] ">" | 1 2 digit ">"]

priority-fields: [
    keep (quote priority:) keep (code)
    keep (quote facility:) keep (code >> 3)
    keep (quote severity:) keep (code and 7)
]

priority: ["<" commit ahead priority-up-to-191 copy digits some digit ">" (code: to integer! digits) priority-fields]

; Files under /var/log leave the priority out.
no-priority: [keep (quote priority:) absent  keep (quote facility:) absent  keep (quote severity:) absent]

facilities: #[
    "kern" 0 "user" 1 "mail" 2 "daemon" 3 "auth" 4 "syslog" 5 "lpr" 6 "news" 7 "uucp" 8 "cron" 9 "authpriv" 10 "ftp" 11
    "local0" 16 "local1" 17 "local2" 18 "local3" 19 "local4" 20 "local5" 21 "local6" 22 "local7" 23
]

severities: #[
    "emerg" 0 "panic" 0 "alert" 1 "crit" 2 "err" 3 "error" 3 "warn" 4 "warning" 4 "notice" 5 "info" 6 "debug" 7
]

small: charset [#"a" - #"z"]

; BusyBox spells it out, as daemon.info, and the BSDs as <daemon.info>.
priority-name: [
    opt "<" ahead [some small opt digit "." some small opt ">" " "]
    copy facility to "." "." copy severity some small opt ">" " "
    if (all [facility: select facilities facility  severity: select severities severity])
]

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
    keep (quote msgid:)   not [structured-data " "] word " "
    keep (quote data:)    [nil | keep structured-data]
    keep (quote message:) [" " opt "^(FEFF)" keep to end | end absent]
]

;-- RFC 3164: the time

weekday: ["Mon" | "Tue" | "Wed" | "Thu" | "Fri" | "Sat" | "Sun"]
month:   ["Jan" | "Feb" | "Mar" | "Apr" | "May" | "Jun" | "Jul" | "Aug" | "Sep" | "Oct" | "Nov" | "Dec"]
day:     [["1" | "2"] digit | "30" | "31" | opt [" " | "0"] not "0" digit]
year:    [["19" | "20"] 2 digit]

; The usual form comes first, since it is quicker to check.
up-to-3: charset "0123"
up-to-5: charset "012345"
clock:   [[["0" | "1"] digit | "2" up-to-3] 2 [":" up-to-5 digit] ahead " " | iso-time]

; Only a list can tell a zone from a host whose name is in capitals.
zone: [
    ["+" | "-"] 2 digit opt [opt ":" 2 digit]
    | "UTC" | "GMT" | "BST" | "IST" | "JST" | "KST" | "MSK" | "HKT" | "SGT" | "SAST" | "BRT" | "HST" | "AWST"
    | ["WE" | "CE" | "EE"] opt "S" "T"
    | ["AE" | "AC" | "AK" | "NZ" | "A" | "E" | "C" | "M" | "P"] ["ST" | "DT"]
]

; Many daemons write the newer form of time in the older format.
timestamp: [
    opt [weekday " "] [opt [year " "] month " " day " " opt [year " "] clock | iso-datetime]
    0 2 [" " [year | zone] ahead [opt ":" not visible]]
]

after-time: [opt ":" [some " " | end]]

;-- RFC 3164: the host

host-part: union alnum charset "._-/@"

; These stand where a host or a tag would, in lines that have none.
level:    [["DEBUG" | "INFO" | "NOTICE" | "WARN" opt "ING" | "ERR" opt "OR" | "CRIT" opt "ICAL" | "FATAL"] " "]
repeated: ["last message repeated "]

; A stranger word is a host only if a tag with a process ID follows it.
host-name: [
    [alnum | "_"] any host-part opt [":" some digit] ahead after-host
    | [ipv6 opt ["%" some alnum] | "[" [ipv4 | ipv6] "]" | "(none)" | "-"] ahead after-host
    | some tag-part ahead [" " tag-word process-id]
]

; Cisco puts a colon between the host and a tag such as %SYS-5-RELOAD.
after-host: [
    opt " " ": " ahead ["%" some [upper | digit | "_"] "-"]
    | " " opt [some " " ahead [tag-word process-id]]
    | end
]

host: [not level not repeated not priority-name host-name]

;-- RFC 3164: the tag

tag-part: complement charset { ^-:[]"{}<>=,|}

; A colon may be part of a name, as in php:7.4, but not that of a URL or before a port.
tag-word: [some tag-part any [":" not "/" not [some digit ":"] some tag-part]]

; A name of several words is known by its process ID. Beyond two they need capitals, or any sentence would do.
long-name: [
    not level letter opt tag-word 1 5 [" " ahead [upper | digit | "("] tag-word] ahead "["
    | not level copy first-word some letter " " tag-word ahead "[" if (not select severities first-word)
]

; macOS may put a remark before the colon. It stays in the message.
after-pid: [":" opt " " | " " ahead ["(" thru "):" | "<" some letter ">:"]]

; With no space after the colon, only a plain word or a bracket shows that this is no URL, address or path.
after-name: [":" [" " | end | ahead ["[" | some letter not visible]]]

process-id: ["[" 1 18 digit "]" after-pid]

; A number, a time or a MAC address before a colon is not a name.
lone-name: [
    ahead [any [not letter tag-part] letter] not [2 hex-digit 5 [":" 2 hex-digit]] tag-word ahead [":" not visible]
    | letter some tag-part
]

tag: [
    ahead [tag-word process-id]
        keep (quote app:) keep tag-word   keep (quote pid:) "[" number "]" after-pid
    | ahead [lone-name after-name]
        keep (quote app:) keep lone-name  keep (quote pid:) absent after-name
    | ahead [long-name process-id]
        keep (quote app:) keep long-name  keep (quote pid:) "[" number "]" after-pid
    | ahead [tag-word "[" some host-part "]:" not visible]
        keep (quote app:) keep tag-word   keep (quote pid:) "[" keep some host-part "]" after-pid
]

old-format: [
    keep (quote version:) absent
    keep (quote time:)    keep timestamp after-time
    opt priority-name
    keep (quote host:)    [["-" ahead " " absent | keep host] after-host opt priority-name | absent]
    [tag | keep (quote app:) absent  keep (quote pid:) absent]
    keep (quote msgid:)   absent
    keep (quote data:)    absent
    keep (quote message:) keep to end
]

named-priority: [
    ahead [timestamp after-time opt [host after-host] priority-name] (code: facility * 8 + severity) priority-fields
]

main: [
    any blank end
    | priority [ahead [not "0" 1 3 digit " "] commit new-format | opt " " old-format]
    | not "<" [named-priority | no-priority] old-format
]
