Red [
    title:    "Web server logs, common and combined, giving named rows"
    standard: "NCSA Common Log Format, and Apache's combined format"
    case:     true
    lines:    true
    strict:   true
    tests:    [
        time accepts "21/Dec/2026:10:00:00 +0100" rejects "32/Dec/2026:10:00:00"
        main accepts {::1 - jo [21/Dec/2026:10:00:00 +0100] "GET /a HTTP/1.1" 200 512 "-" "curl"}
             rejects {::1 - jo [21/Dec/2026:10:00:00 +0100] "GET /a HTTP/1.1" OK 512}
    ]
]

visible:   complement charset " "
in-quotes: complement charset {"\}
sign:      charset "+-"
up-to-3:   charset "0123"
up-to-5:   charset "012345"

absent:      [keep (none)]
quoted-text: [any [some in-quotes | "\" skip]]
number:      [copy digits 1 18 digit keep (to integer! digits)]

; The log has a dash for what is not known.
dash:    ["-" not visible]
unknown: [dash absent]
quoted:  [{"-"} absent | {"} keep quoted-text {"}]

;-- Who asked

name-part: union alnum charset "._-"
port:      [":" 1 5 digit]
octet:     ["25" up-to-5 | "2" not "5" up-to-5 digit | ["0" | "1"] 2 digit | 1 2 digit]
address:   [octet 3 ["." octet] not name-part | ipv6 opt ["%" some name-part] | "[" ipv6 "]"]

; A name needs a letter, so that what is left of a damaged address is not one. nginx calls its default server "_".
name: [any [digit | "." | "-"] [letter | "_"] any name-part]

machine:  [[address | "unix:" | name] opt port]
machines: [machine any ["," opt " " machine]]

; Of two bare addresses, either could be the client's. So an address is a virtual host only with a port.
; The first test rules out most lines quickly.
virtual-host: [
    not [some visible " - - ["]
    [address port | opt "*" name opt port]
    ahead [" " [dash | machines] " - " not "[" | " " address]
]

host:  [unknown | keep machines]
ident: [unknown | not address keep some visible]

; A user's name may hold spaces. A dash among its words shows that the line has other fields than these.
user: [unknown | keep [some visible any [not " [" " " not dash some visible]]]

;-- When

month: ["Jan" | "Feb" | "Mar" | "Apr" | "May" | "Jun" | "Jul" | "Aug" | "Sep" | "Oct" | "Nov" | "Dec"]
day:   [not "00" ["0" | "1" | "2"] digit | "30" | "31"]
clock: [[["0" | "1"] digit | "2" up-to-3] ":" up-to-5 digit ":" [up-to-5 digit | "60"] opt ["." some digit]]
time:  [day "/" month "/" 4 digit [":" | " "] clock opt [" " sign 4 digit] | iso-datetime]

;-- The request

capital:     charset [#"A" - #"Z"]
method-part: union capital charset "-_"
path-part:   complement charset {"\ }
protocol:    [some capital "/" digit opt ["." digit]]
path:        [not [protocol {"}] some [some path-part | "\" skip | " " not ["HTTP/" | protocol {"}]]]

; Servers log whatever was sent. What is not a request line is given whole, as the path.
request: [
    {"} copy verb some method-part " " copy target path ahead [opt [" " protocol] {"}]
    keep (quote method:)   keep (verb)
    keep (quote path:)     keep (target)
    keep (quote protocol:) [" " keep protocol | absent] {"}
    | keep (quote method:) absent
      keep (quote path:) quoted
      keep (quote protocol:) absent
]

;-- What servers add at the end

bare-part:  complement charset {" ^-[]}
in-bracket: complement charset "[]"

forwarded-for: [" " {"} [{-"} absent | ahead [machines {"}] ahead [address | "unknown"] keep machines {"}]]

; A timing, a size, an upstream server or the like. Plain words and the time of a second entry are refused.
added-field: [
    {"} quoted-text {"}
    | "[" not time any in-bracket "]"
    | not [some lower not bare-part] some bare-part opt [behind "=" {"} quoted-text {"} opt ","]
]

added-fields: [added-field any [some blank added-field]]

;-- The line

combined-field: [" " ahead {"} commit quoted | absent]

entry: [
    keep (quote host:)    host " "
    keep (quote ident:)   ident " "
    keep (quote user:)    user " "
    keep (quote time:)    "[" keep time "] "
    request " "
    keep (quote status:)  [unknown | ahead [3 digit " "] number] " "
    keep (quote bytes:)   [unknown | number]
    keep (quote referer:) combined-field
    keep (quote agent:)   combined-field
]

; Without an agent only numbers may follow, since quoted text could be a referer that is out of place.
numbers: [some digit any [some digit | "." digit | " " digit]]

main: [
    any blank end
    | opt [virtual-host " "] entry opt [behind {"} some blank added-fields | " " numbers] any blank end
]

details: [
    any blank end
    | [copy server virtual-host " " | (server: none)] entry
      keep (quote vhost:)     keep (server)
      keep (quote forwarded:) [forwarded-for | absent]
      keep (quote extra:)     [behind {"} some blank keep added-fields | " " keep numbers | absent]
      any blank end
]
