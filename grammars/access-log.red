Red [
    title:    "Web server logs, common and combined, giving named rows"
    standard: "NCSA Common Log Format, and Apache's combined format"
    case:     true
    lines:    true
    strict:   true
]

visible:   complement charset " "
in-quotes: complement charset {"\}
sign:      charset "+-"

quoted-text: [any [some in-quotes | "\" skip]]
number:      [copy digits 1 18 digit keep (to integer! digits)]

; The log has a dash for what is not known.
unknown: ["-" not visible keep (none)]
word:    [unknown | keep some visible]
quoted:  [{"-"} keep (none) | {"} keep quoted-text {"}]

month: ["Jan" | "Feb" | "Mar" | "Apr" | "May" | "Jun" | "Jul" | "Aug" | "Sep" | "Oct" | "Nov" | "Dec"]
time:  [2 digit "/" month "/" 4 digit 3 [":" 2 digit] " " sign 4 digit]

; A user's name may hold spaces.
user: [unknown | keep [some visible any [not " [" " " some visible]]]

method-part: charset [#"A" - #"Z" "-_"]
path-part:   complement charset {"\ }
protocol:    ["HTTP/" digit opt ["." digit]]
path:        [some [some path-part | "\" skip | not [" " protocol {"}] " "]]

; Servers log whatever was sent. What is not a request line is given whole, as the path.
request: [
    ahead [{"} some method-part " " path]
    {"} keep (quote method:) keep some method-part
    " " keep (quote path:) keep path
    keep (quote protocol:) [" " keep protocol | keep (none)] {"}
    | keep (quote method:) keep (none)
      keep (quote path:) quoted
      keep (quote protocol:) keep (none)
]

combined-field: [" " ahead {"} commit quoted | keep (none)]

entry: [
    keep (quote host:)    keep some visible " "
    keep (quote ident:)   word " "
    keep (quote user:)    user " "
    keep (quote time:)    "[" keep time "] "
    request " "
    keep (quote status:)  [unknown | ahead [3 digit " "] number] " "
    keep (quote bytes:)   [unknown | number]
    keep (quote referer:) combined-field
    keep (quote agent:)   combined-field
]

main: [any blank end | entry any blank end]
